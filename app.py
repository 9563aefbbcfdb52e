"""Assembles the Dash app. `python app.py` serves it, and `app:server` is the WSGI entry."""

import contextlib
import gc
import sys
import threading
import webbrowser
from pathlib import Path

import dash
from dash import Input, dcc, html

from components import shell
from pages.registry import register_pages
from web.access import access
from web.curves import curves
from web.exports import exports
from web.files import files
from web.jobs import JobManager
from web.server import address_of, health, is_loopback, listen
from web.streams import streams
from workspace import cache, folders
from workspace.datasets import OPENED_FILES, Entry
from workspace.settings import positive_setting
from workspace.streams import hub

_INDEX = Path(__file__).with_name("assets") / "index.html"

cache.pin_version()
jobs = JobManager(
    folders.folder("jobs"), positive_setting("OFFBEAT_JOBS", 2), preload=["pages.registry"]
)
app = dash.Dash(
    __name__,
    title="Offbeat",
    update_title=None,
    index_string=_INDEX.read_text(encoding="utf-8"),
    assets_folder=str(_INDEX.parent),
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
server.config[OPENED_FILES] = []
for blueprint in (access, curves, exports, files, health, streams):
    server.register_blueprint(blueprint)


def serve(opened: list[Entry], host: str, port: int, *, browser: bool) -> None:
    """Serve until interrupted. `opened` are offered first in the dataset picker."""
    server.config[OPENED_FILES] = opened
    listener = listen(server, host, port)
    address = address_of(listener)
    if not is_loopback(host):
        print(f"Warning: there is no login, so anyone who reaches {host} gets in.", file=sys.stderr)
    print(f"Offbeat is at {address} (Ctrl+C stops it)", flush=True)
    # Otherwise the collector runs several times for each batch of records.
    gc.freeze()
    gc.set_threshold(20_000)
    threading.Thread(target=jobs.warm_up, daemon=True).start()
    threading.Thread(target=hub().watch_catalog, daemon=True).start()
    if browser:
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    with contextlib.suppress(KeyboardInterrupt):
        listener.run()


if __name__ == "__main__":
    import cli

    # Only one app may live in a process, so `import app` has to find this one.
    sys.modules["app"] = sys.modules["__main__"]
    cli.main()
