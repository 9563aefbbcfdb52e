"""The commands that keep running."""

from pathlib import Path
from typing import Annotated

import typer

from commands.shared import (
    read_log,
    reading,
    title_of,
)
from ingest import ReadOptions


@reading
def serve(
    options: ReadOptions,
    files: Annotated[list[Path] | None, typer.Argument(help="Sensor logs to open.")] = None,
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 8050,
    browser: Annotated[bool, typer.Option(help="Open the app in a browser.")] = True,
) -> None:
    """Serve the app, on the files given or on what the workspace holds."""
    from workspace import datasets

    opened = []
    if files:
        opened.append(datasets.open_for_viewing(read_log(files, options), title_of(files)))

    import app

    app.serve(opened, host, port, browser=browser)
