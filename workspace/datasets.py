"""Datasets by id: the files that a server was started on, the saved ones, and the demos."""

import functools
import re
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ingest import Dataset, Table, read_table
from workspace import catalog, folders, snapshots
from workspace.demos import DEMOS
from workspace.demos.tables import DEMO_TABLES
from workspace.errors import WorkspaceError

# The key in the server's configuration under which it lists the files that it was started on.
OPENED_FILES = "OFFBEAT_OPENED_FILES"

_OPENED_ID = re.compile(r"file-([0-9a-f]{16})")
_KEEP_OPENED_SECONDS = 30 * 86_400


@dataclass(frozen=True)
class Entry:
    """A dataset as the picker lists it. Only a saved one can be changed."""

    id: str
    title: str
    description: str
    simulated: bool = False
    saved: bool = False
    has_time: bool = True
    updated: str = ""
    warning: str = ""


def entries(opened: Sequence[Entry] = ()) -> list[Entry]:
    """Every dataset on offer. The first that has time is the default."""
    saved = [
        Entry(
            one.id,
            one.title,
            one.description,
            saved=True,
            has_time=bool(one.snapshot),
            updated=one.updated,
            warning=one.warning,
        )
        for one in catalog.listed()
    ]
    demos = [Entry(key, demo.title, demo.description, True) for key, demo in DEMOS.items()]
    tables = [
        Entry(key, demo.title, demo.description, has_time=False)
        for key, demo in DEMO_TABLES.items()
    ]
    return [*opened, *saved, *demos, *tables]


def find(dataset_id: str | None, offered: Sequence[Entry]) -> Entry:
    for entry in offered:
        if entry.id == dataset_id or (not dataset_id and entry.has_time):
            return entry
    raise catalog.not_found(dataset_id or "")


def describe(dataset: Dataset) -> str:
    count, (first, last) = len(dataset.sensors), dataset.clock[[0, -1]].astype("datetime64[D]")
    return f"{count:,} sensor{'s' * (count != 1)}, {first} to {last}"


def open_for_viewing(dataset: Dataset, title: str) -> Entry:
    """Put a dataset where jobs can load it, without adding it to the catalog."""
    directory = folders.folder("opened")
    for old in directory.iterdir():
        if time.time() - old.stat().st_mtime > _KEEP_OPENED_SECONDS:
            old.unlink(missing_ok=True)
    path = snapshots.save(dataset, directory)
    return Entry(f"file-{path.stem[:16]}", title, describe(dataset))


def load(dataset_id: str) -> Dataset:
    return _demo(dataset_id) if dataset_id in DEMOS else _snapshot(_path_of(dataset_id))


def load_snapshot(name: str) -> Dataset:
    return _snapshot(folders.folder(catalog.SNAPSHOTS) / name)


def load_table(dataset_id: str) -> Table:
    """A table that has no time."""
    if dataset_id in DEMO_TABLES:
        return DEMO_TABLES[dataset_id].build()
    return _table(catalog.get(dataset_id).recipe)


def fingerprint(dataset_id: str) -> str:
    """A hash of the data. A demo's data follows from the code, which cache keys include."""
    if dataset_id in DEMOS or dataset_id in DEMO_TABLES:
        return dataset_id
    return (
        _path_of(dataset_id).stem if has_time(dataset_id) else repr(catalog.get(dataset_id).recipe)
    )


def version(entry: Entry) -> str:
    """Changes whenever a page of the dataset should be built anew."""
    return f"{entry.id} {entry.updated} {len(entry.warning)}"


def newest(dataset_id: str) -> str:
    """When the last step ends: in UTC where the zone is known, else on the log's own clock."""
    return _newest(dataset_id, fingerprint(dataset_id))


@functools.lru_cache(maxsize=64)
def _newest(dataset_id: str, _fingerprint: str) -> str:
    log = load(dataset_id)
    last = (log.instants if log.timezone else log.clock)[-1] + log.step_seconds
    return f"{last}{'Z' * bool(log.timezone)}"


def has_time(dataset_id: str) -> bool:
    if dataset_id in DEMOS or _OPENED_ID.fullmatch(dataset_id):
        return True
    return dataset_id not in DEMO_TABLES and bool(catalog.get(dataset_id).snapshot)


def _path_of(dataset_id: str) -> Path:
    if match := _OPENED_ID.fullmatch(dataset_id):
        for path in folders.folder("opened").glob(f"{match[1]}*.parquet"):
            return path
    snapshot = None if dataset_id in DEMO_TABLES else catalog.get(dataset_id).snapshot
    if snapshot is None:
        raise WorkspaceError(
            "This is a table with no dates, and this page needs a log over time. Open it under "
            "Radii or Stream, or choose another dataset."
        )
    return folders.folder(catalog.SNAPSHOTS) / snapshot


@functools.cache
def _demo(dataset_id: str) -> Dataset:
    return DEMOS[dataset_id].build()


@functools.lru_cache(maxsize=2)
def _table(recipe: catalog.Recipe) -> Table:
    return read_table(recipe.files[0].source(), recipe.options)


_snapshot = functools.lru_cache(maxsize=2)(snapshots.load)
