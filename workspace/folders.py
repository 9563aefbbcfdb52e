"""Where the workspace is, and how a file gets into it whole or not at all."""

import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import platformdirs

from workspace import callers, settings
from workspace.errors import WorkspaceError

VISITORS = "visitors"


def root(*, shared: bool = False) -> Path:
    """The caller's workspace. A public demo has its own, and so has a visitor who uploads."""
    if chosen := os.environ.get("OFFBEAT_WORKSPACE"):
        path = Path(chosen).expanduser().absolute()
    else:
        path = platformdirs.user_data_path("offbeat", appauthor=False)
    path = path / "public-demo" if settings.is_demo() else path
    visitor = "" if shared else callers.current.get().visitor
    return path / VISITORS / visitor if visitor else path


def folder(name: str, *, shared: bool = False) -> Path:
    """A folder of the workspace, made on first use and private to this user."""
    top = root(shared=shared)
    path = top / name
    try:
        top.mkdir(mode=0o700, parents=True, exist_ok=True)
        path.mkdir(mode=0o700, exist_ok=True)
    except OSError as error:
        raise WorkspaceError(
            f"The workspace {root()} cannot be used: {error.strerror}. "
            "Set OFFBEAT_WORKSPACE to a folder that you can write to."
        ) from error
    return path


@contextmanager
def draft_in(directory: Path) -> Iterator[Path]:
    """A path to write to and then `publish`. Whatever is not published is removed."""
    draft = directory / f"draft-{uuid.uuid4().hex}"
    try:
        yield draft
    except OSError as error:
        raise WorkspaceError(
            f"Writing to the workspace {root()} failed: {error.strerror or error}."
        ) from error
    finally:
        draft.unlink(missing_ok=True)


def publish(draft: Path, target: Path) -> None:
    """Give a finished file its name, only once its bytes are on the disk."""
    with draft.open("rb+") as file:
        os.fsync(file.fileno())
    draft.replace(target)
