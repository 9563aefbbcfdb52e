"""Keeps other web sites from using the server through their visitors' browsers."""

import ipaddress
import os
import socket
from urllib.parse import urlsplit

import flask

access = flask.Blueprint("access", __name__)


@access.before_app_request
def refuse_other_sites() -> tuple[dict[str, str], int] | None:
    request = flask.request
    if not _is_ours(request.host):
        return {"error": "This host name is not allowed. Add it to OFFBEAT_ALLOWED_HOSTS."}, 421
    origin = request.headers.get("Origin")
    reads = request.method in ("GET", "HEAD", "OPTIONS")
    if not reads and origin is not None and origin.partition("://")[2] != request.host:
        return {"error": "A page on another site may not write here."}, 403
    return None


def _is_ours(host: str) -> bool:
    """Only a name can be pointed at this machine by a stranger, so any address passes."""
    try:
        name = urlsplit(f"//{host}").hostname or ""
    except ValueError:
        return False
    try:
        ipaddress.ip_address(name)
    except ValueError:
        allowed = os.environ.get("OFFBEAT_ALLOWED_HOSTS", "").lower().replace(",", " ").split()
        return name in ("localhost", socket.gethostname().lower(), *allowed)
    return True
