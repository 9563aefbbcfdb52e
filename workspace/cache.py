"""Results by data hash, settings and version. The cache may be deleted at any time."""

import functools
import hashlib
import logging
import os
import pickle
import shutil
import sqlite3
from pathlib import Path
from typing import Any

import diskcache

from workspace import callers, folders, settings
from workspace.errors import WorkspaceError

_PINNED = "_OFFBEAT_CODE_VERSION"
_VISITOR_MB = 50
_WEEK_SECONDS = 7 * 86_400
_log = logging.getLogger(__name__)


def key_for(*parts: object) -> str:
    """One key for the parts, which must have a stable `repr`, and for this version of the code."""
    return hashlib.sha256(repr((_code_version(), parts)).encode()).hexdigest()


def get(key: str) -> Any | None:
    """The stored result, or None. A damaged entry counts as a miss."""
    try:
        return _recall(folders.root(), key)
    except KeyError:
        return None


def get_fresh(key: str) -> Any | None:
    """Like `get`, for a key whose value can be replaced. A visitor also sees shared results."""
    try:
        if settings.broker():
            stored = _redis(settings.broker()).get(f"offbeat-result-{key}")
            return None if stored is None else pickle.loads(stored)
        for shared in (False, True)[: 1 + bool(callers.current.get().visitor)]:
            with _open(shared=shared) as store:
                if (found := store.get(key)) is not None:
                    return found
    except WorkspaceError:
        raise
    except Exception as error:  # A damaged pickle can raise anything.
        _log.warning("Ignored a damaged cache entry: %r", error)
    return None


def put(key: str, result: object) -> None:
    if settings.broker():
        _redis(settings.broker()).set(f"offbeat-result-{key}", pickle.dumps(result), _WEEK_SECONDS)
        return
    try:
        with _open(shared=False) as store:
            store.set(key, result, retry=True)
    except (OSError, sqlite3.Error) as error:
        raise WorkspaceError(
            f"The result could not be stored in {folders.root()}: {error}. Is the disk full?"
        ) from error


@functools.cache
def _redis(url: str) -> Any:
    import redis

    return redis.Redis.from_url(url, socket_connect_timeout=5)


@functools.lru_cache(maxsize=6)
def _recall(_root: Path, key: str) -> Any:
    """Keeps the latest results in memory. A miss raises, so that it is not remembered."""
    result = get_fresh(key)
    if result is None:
        raise KeyError(key)
    return result


def _open(*, shared: bool) -> diskcache.Cache:
    private = callers.current.get().visitor and not shared
    megabytes = _VISITOR_MB if private else settings.positive_setting("OFFBEAT_CACHE_MB", 2_000)

    def connect() -> diskcache.Cache:
        return diskcache.Cache(
            folders.folder("cache", shared=shared),
            size_limit=megabytes * 1_000_000,
            eviction_policy="least-recently-used",
        )

    try:
        return connect()
    except sqlite3.OperationalError:
        raise  # A busy or full database is not a damaged one.
    except sqlite3.DatabaseError as error:
        _log.warning("The cache is damaged (%s), so it starts empty.", error)
        shutil.rmtree(folders.folder("cache", shared=shared), ignore_errors=True)
        return connect()


def pin_version() -> None:
    """Make this process's jobs use its version, even if the files are upgraded meanwhile."""
    os.environ[_PINNED] = _code_version()


@functools.cache
def _code_version() -> str:
    """A hash of the source, since installs from git differ under one version number."""
    if pinned := os.environ.get(_PINNED):
        return pinned
    top = Path(__file__).parent.parent
    digest = hashlib.sha256()
    for package in ("analytics", "ingest", "workspace"):
        for source in sorted((top / package).rglob("*.py")):
            digest.update(source.read_bytes())
    return digest.hexdigest()
