"""How the server is hosted, as its environment says. `offbeat serve` sets these from its flags."""

import hmac
import logging
import os
import re
import secrets
from dataclasses import dataclass
from typing import Self

import flask

from workspace import folders, settings
from workspace.errors import WorkspaceError

_SHORTEST_TOKEN = 16
_log = logging.getLogger(__name__)
_DEMO_LIMITS = {
    "OFFBEAT_MAX_FILE_BYTES": "5000000",
    "OFFBEAT_MAX_UNPACKED_BYTES": "25000000",
    "OFFBEAT_MAX_COLUMNS": "200",
    "OFFBEAT_MAX_CELLS": "2000000",
    "OFFBEAT_JOB_SECONDS": "90",
    "OFFBEAT_JOB_MB": "1500",
    "OFFBEAT_JOBS_WAITING": "8",
}


@dataclass(frozen=True)
class Hosting:
    """`prefix` is empty, or starts with a slash and ends without one."""

    token: str = ""
    view_token: str = ""
    prefix: str = ""
    demo: bool = False

    @classmethod
    def from_environment(cls) -> Self:
        token, view_token = map(_token, ("OFFBEAT_TOKEN", "OFFBEAT_VIEW_TOKEN"))
        if view_token and view_token == token:
            raise WorkspaceError("OFFBEAT_VIEW_TOKEN must differ from OFFBEAT_TOKEN.")
        token = token or (stored_token() if view_token else "")
        view_token = view_token or (token and derived(token, "view"))
        prefix = os.environ.get("OFFBEAT_PREFIX", "").strip("/")
        if not re.fullmatch(r"[\w-]*(/[\w-]+)*", prefix, re.ASCII):
            raise WorkspaceError(f"The prefix {prefix!r} must be a plain path, such as /offbeat.")
        if demo := settings.is_demo():
            if settings.broker():
                raise WorkspaceError("A public demo runs its own jobs. Leave the broker out.")
            for variable, limit in _DEMO_LIMITS.items():
                os.environ.setdefault(variable, limit)
        return cls(token, view_token, prefix and f"/{prefix}", demo)


def hosting() -> Hosting:
    found: Hosting = flask.current_app.config.get(settings.HOSTING, Hosting())
    return found


def derived(token: str, purpose: str) -> str:
    """A secret from which the token cannot be found."""
    return hmac.new(token.encode(), purpose.encode(), "sha256").hexdigest()[:32]


def stored_token() -> str:
    """Made once and kept, so that walls and links outlive a restart."""
    path = folders.folder("") / "token"
    if not path.exists():
        with folders.draft_in(path.parent) as draft:
            draft.touch(0o600)
            draft.write_text(secrets.token_urlsafe(24))
            folders.publish(draft, path)
    if len(token := path.read_text().strip()) < _SHORTEST_TOKEN:
        raise WorkspaceError(f"{path} holds no token. Delete it to have a new one made.")
    return token


def _token(variable: str) -> str:
    token = os.environ.get(variable, "").strip()
    if not re.fullmatch("[!-~]*", token):
        raise WorkspaceError(f"{variable} can hold only ASCII letters, digits and signs.")
    if 0 < len(token) < _SHORTEST_TOKEN:
        _log.warning("%s is short enough to guess. Use %d characters.", variable, _SHORTEST_TOKEN)
    return token
