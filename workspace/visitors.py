"""The small, private workspaces of a public demo's visitors. One starts with its first upload."""

import hashlib
import secrets
import shutil
import threading
import time
from contextlib import suppress
from pathlib import Path

from ingest import LimitError
from workspace import folders
from workspace.errors import WorkspaceError
from workspace.settings import positive_setting

_MOST_VISITORS, _MOST_BYTES = 100, 100_000_000
_ARRIVED = "arrived"
_SWEEP_SECONDS = 30
_ADMITTING = threading.Lock()


def lifetime_seconds() -> int:
    return positive_setting("OFFBEAT_DEMO_SECONDS", 3_600)


def name_for(key: str) -> str:
    """The workspace that a cookie opens. Empty if there is none, or its time is up."""
    own = _folder_for(key)
    return own.name if key and _is_current(own) else ""


def admit() -> str:
    """Make a workspace, and return the secret that opens it."""
    key = secrets.token_urlsafe(24)
    with _ADMITTING:
        if len(list(_folder().iterdir())) >= _MOST_VISITORS:
            raise WorkspaceError("The demo holds all the uploads it can. Try again later.")
        own = _folder_for(key)
        own.mkdir(mode=0o700)
        (own / _ARRIVED).touch()
    return key


def check_room() -> None:
    """Refuse more work for a visitor whose workspace is full."""
    used = 0
    for path in folders.root().rglob("*"):
        with suppress(OSError):
            used += path.stat().st_size
    if used > _MOST_BYTES:
        raise LimitError(f"A visitor can keep {_MOST_BYTES // 10**6} MB here. Delete a dataset.")


def sweep(folder: Path) -> None:
    """Remove the workspaces whose time is up."""
    with _ADMITTING:
        for own in folder.iterdir():
            if not _is_current(own):
                shutil.rmtree(own, ignore_errors=True)


def keep_sweeping() -> None:
    while True:
        with suppress(OSError, WorkspaceError):
            sweep(_folder())
        time.sleep(_SWEEP_SECONDS)


def _folder() -> Path:
    return folders.folder(folders.VISITORS, shared=True)


def _folder_for(key: str) -> Path:
    return _folder() / hashlib.sha256(key.encode(errors="replace")).hexdigest()[:32]


def _is_current(own: Path) -> bool:
    try:
        return time.time() - (own / _ARRIVED).stat().st_mtime < lifetime_seconds()
    except OSError:
        return False
