"""The HTTP server and its health check."""

import ipaddress
import logging
from typing import Any

import flask
import waitress

from ingest import Limits
from workspace.errors import WorkspaceError

# Room for callbacks where the limit on files is set very low.
_BODY_MARGIN = 20_000_000

health = flask.Blueprint("health", __name__)


@health.get("/healthz")
def healthz() -> dict[str, str]:
    return {"status": "ok"}


def listen(application: flask.Flask, host: str, port: int) -> Any:
    """A waitress server that is bound but not yet running. Port 0 takes any free port."""
    # A page's first load queues a few requests, which is no cause for a warning.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    most_bytes = Limits.from_environment().file_bytes + _BODY_MARGIN
    try:
        return waitress.create_server(
            application,
            host=host,
            port=port,
            threads=8,
            recv_bytes=1 << 18,
            inbuf_overflow=1 << 22,
            trusted_proxy="127.0.0.1",
            trusted_proxy_headers="x-forwarded-proto",
            ident="Offbeat",
            max_request_body_size=most_bytes,
        )
    except (OSError, ValueError, OverflowError) as error:
        reason = getattr(error, "strerror", None) or str(error).rstrip(".")
        raise WorkspaceError(
            f"Cannot listen on {host} port {port}: {reason}. Choose another --port or --host."
        ) from error


def address_of(server: Any) -> str:
    """Where a browser on this machine finds the server."""
    listening = getattr(server, "effective_listen", None)
    host, port = listening[0] if listening else (server.effective_host, server.effective_port)
    address = ipaddress.ip_address(host)
    if address.is_unspecified:
        return f"http://localhost:{port}"
    return f"http://[{host}]:{port}" if address.version == 6 else f"http://{host}:{port}"


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host.removeprefix("::ffff:")).is_loopback
    except ValueError:
        return host == "localhost"
