"""Datasets by id: the demos, and the files that a server was started on."""

import functools
import re
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ingest import Dataset
from workspace import folders, snapshots
from workspace.demos import DEMOS
from workspace.errors import WorkspaceError

_OPENED_ID = re.compile(r"file-([0-9a-f]{16})")
_KEEP_OPENED_SECONDS = 30 * 86_400


@dataclass(frozen=True)
class Entry:
    """A dataset as the picker lists it."""

    id: str
    title: str
    description: str
    simulated: bool = False


def entries(opened: Sequence[Entry] = ()) -> list[Entry]:
    """Every dataset on offer, the default first."""
    demos = [Entry(key, demo.title, demo.description, True) for key, demo in DEMOS.items()]
    return [*opened, *demos]


def find(dataset_id: str, offered: Sequence[Entry]) -> Entry:
    for entry in offered:
        if entry.id == dataset_id:
            return entry
    raise _not_found(dataset_id)


def open_for_viewing(dataset: Dataset, title: str) -> Entry:
    """Put a dataset where jobs can load it, without adding it to the catalog."""
    directory = folders.folder("opened")
    for old in directory.iterdir():
        if time.time() - old.stat().st_mtime > _KEEP_OPENED_SECONDS:
            old.unlink(missing_ok=True)
    path = snapshots.save(dataset, directory)
    first, last = dataset.clock[[0, -1]].astype("datetime64[D]")
    description = f"{len(dataset.sensors):,} sensors, {first} to {last}"
    return Entry(f"file-{path.stem[:16]}", title, description)


def load(dataset_id: str) -> Dataset:
    return _demo(dataset_id) if dataset_id in DEMOS else _snapshot(_path_of(dataset_id))


def fingerprint(dataset_id: str) -> str:
    """A hash of the data. A demo's data follows from the code, which cache keys include."""
    return dataset_id if dataset_id in DEMOS else _path_of(dataset_id).stem


def _path_of(dataset_id: str) -> Path:
    if match := _OPENED_ID.fullmatch(dataset_id):
        for path in folders.folder("opened").glob(f"{match[1]}*.parquet"):
            return path
    raise _not_found(dataset_id)


def _not_found(dataset_id: str) -> WorkspaceError:
    return WorkspaceError(
        f"There is no dataset {dataset_id!r}. It may have been deleted; choose another above."
    )


@functools.cache
def _demo(dataset_id: str) -> Dataset:
    return DEMOS[dataset_id].build()


_snapshot = functools.lru_cache(maxsize=2)(snapshots.load)
