"""Assembles the Dash app. `python app.py` serves it, and `app:server` is the WSGI entry."""

import contextlib
import gc
import sys
import threading
import webbrowser
from collections.abc import Callable
from pathlib import Path
from urllib.parse import urlencode

if __name__ == "__main__":
    # The flags decide how the app is assembled, so the command imports this file anew.
    import cli

    sys.exit(cli.run(sys.argv[1:]))

import dash
from dash import Input, dcc, html

from components import shell
from pages.ahead import compute_demos
from pages.registry import register_pages
from web import access, envelope
from web.broker import BrokerJobs
from web.curves import curves
from web.exports import exports
from web.files import files
from web.freshness import freshness
from web.hosting import Hosting
from web.jobs import JobLimits, JobManager
from web.server import address_of, health, listen
from web.streams import streams
from workspace import cache, folders, settings, visitors
from workspace.datasets import OPENED_FILES, Entry
from workspace.streams import DEMO, hub

_INDEX = Path(__file__).with_name("assets") / "index.html"
_chores = threading.Lock()

hosting = Hosting.from_environment()
cache.pin_version()
jobs = (
    BrokerJobs(settings.broker())
    if settings.broker()
    else JobManager(folders.folder("jobs"), JobLimits.from_environment(), ["pages.registry"])
)
app = dash.Dash(
    __name__,
    title="Offbeat",
    update_title=None,
    index_string=_INDEX.read_text(encoding="utf-8"),
    assets_folder=str(_INDEX.parent),
    requests_pathname_prefix=f"{hosting.prefix}/",
    routes_pathname_prefix="/",
    use_pages=True,
    pages_folder="",
    include_pages_meta=False,
    suppress_callback_exceptions=True,
    background_callback_manager=jobs,
    compress=True,
    enable_mcp=False,
    routing_callback_inputs={"_visit": Input(shell.VISIT, "data")},
)
register_pages()
app.layout = html.Div([dcc.Store(id=shell.THEME), dcc.Store(id=shell.VISIT), dash.page_container])

server = app.server
server.config.update({OPENED_FILES: [], settings.HOSTING: hosting})
access.guard(server)
envelope.wrap(server, hosting, app.csp_hashes)
for blueprint in (curves, exports, files, freshness, health, streams):
    server.register_blueprint(blueprint)


def _start_chores() -> None:
    """Once: from `serve`, or under another WSGI server with the first request."""
    if not _chores.acquire(blocking=False):
        return
    _in_background(jobs.warm_up)
    _in_background(hub().watch_catalog)
    if hosting.demo:
        _in_background(visitors.keep_sweeping)
        _in_background(lambda: hub().stream(DEMO.name))
        _in_background(lambda: compute_demos(lambda title: print(f"Ready: {title}", flush=True)))


server.before_request(_start_chores)


def serve(opened: list[Entry], host: str, port: int, *, browser: bool) -> None:
    """Serve until interrupted. `opened` are offered first in the dataset picker."""
    server.config[OPENED_FILES] = opened
    listener = listen(server, host, port)
    address = link = address_of(listener) + hosting.prefix
    lines = [f"Offbeat is at {address} (Ctrl+C stops it)"]
    if hosting.token:
        link, view = (
            f"{address}/?{urlencode({'token': one})}" for one in (hosting.token, hosting.view_token)
        )
        lines += [f"Sign in:   {link}", f"View only: {view}"]
    print("\n".join(lines), flush=True)
    # Otherwise the collector runs several times for each batch of records.
    gc.freeze()
    gc.set_threshold(20_000)
    _start_chores()
    if browser:
        _in_background(lambda: webbrowser.open(link))
    with contextlib.suppress(KeyboardInterrupt):
        listener.run()


def _in_background(work: Callable[[], object]) -> None:
    threading.Thread(target=work, daemon=True).start()
