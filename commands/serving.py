"""The commands that keep running."""

import os
from pathlib import Path
from typing import Annotated

import typer

from commands.shared import read_log, reading, title_of
from ingest import ReadOptions
from workspace import settings
from workspace.errors import WorkspaceError

Broker = Annotated[str, typer.Option(help="A Redis URL through which jobs go to workers.")]


@reading
def serve(
    options: ReadOptions,
    files: Annotated[list[Path] | None, typer.Argument(help="Sensor logs to open.")] = None,
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 8050,
    browser: Annotated[bool, typer.Option(help="Open the app in a browser.")] = True,
    watch: Annotated[
        list[Path] | None, typer.Option(help="Append the exports that land in this folder.")
    ] = None,
    prefix: Annotated[str, typer.Option(help="The path under which a proxy serves it.")] = "",
    demo: Annotated[bool, typer.Option("--demo", help="Be a public demo, with no token.")] = False,
    broker: Broker = "",
) -> None:
    """Serve the app, on the files given or on what the workspace holds."""
    from web.hosting import stored_token
    from web.server import is_loopback
    from workspace import datasets
    from workspace.watching import Watcher

    _pass_on(OFFBEAT_PREFIX=prefix, OFFBEAT_DEMO="1" * demo, OFFBEAT_BROKER=broker)
    if settings.is_demo():
        if files or watch:
            raise WorkspaceError("A public demo shows only the demos. Leave out files and --watch.")
    elif not is_loopback(host) and not os.environ.get("OFFBEAT_TOKEN", "").strip():
        _pass_on(OFFBEAT_TOKEN=stored_token())
    watchers = [Watcher(folder, options) for folder in watch or ()]
    opened = [datasets.open_for_viewing(read_log(files, options), title_of(files))] if files else []

    import app

    for watcher in watchers:
        watcher.start()
    app.serve(opened, host, port, browser=browser)


def worker(broker: Broker = "") -> None:
    """Run the jobs of a server that was started with the same broker and workspace."""
    _pass_on(OFFBEAT_BROKER=broker)
    if not settings.broker():
        raise WorkspaceError("Give the broker with --broker or OFFBEAT_BROKER.")

    import app
    from web.broker import BrokerJobs

    assert isinstance(app.jobs, BrokerJobs)
    app.jobs.work(settings.positive_setting("OFFBEAT_JOBS", 2))


def _pass_on(**variables: str) -> None:
    """The app and its jobs read their settings from the environment."""
    os.environ.update({name: value for name, value in variables.items() if value})
