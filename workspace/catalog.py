"""The saved datasets. A dataset exists once its row does, which is written after its files."""

import json
import secrets
import sqlite3
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Self

from ingest import ReadOptions
from workspace import folders, originals
from workspace.database import transaction
from workspace.errors import WorkspaceError
from workspace.originals import Original

SNAPSHOTS = "tables"
_LONGEST_TITLE = 200
# A file that no dataset uses may still belong to a preview that someone has open.
_KEEP_UNUSED_SECONDS = 86_400


@dataclass(frozen=True)
class Recipe:
    """All that is needed to read a dataset again, which is what makes each cleaning reversible."""

    files: tuple[Original, ...]
    options: ReadOptions = field(default_factory=ReadOptions)

    def with_files(self, added: list[Original]) -> Self:
        """A file given again moves to the end, where it wins any overlap."""
        kept = [file for file in self.files if file not in added]
        return replace(self, files=(*kept, *dict.fromkeys(added)))

    def to_json(self) -> dict[str, Any]:
        return {"files": [asdict(file) for file in self.files], "options": self.options.to_json()}

    @classmethod
    def from_json(cls, plain: Mapping[str, Any]) -> Self:
        files = tuple(Original(file["digest"], file["name"]) for file in plain["files"])
        return cls(files, ReadOptions.from_json(plain["options"]))


@dataclass(frozen=True)
class Saved:
    """`snapshot` names the cleaned table's file. A plain table, which has no time, has none."""

    id: str
    title: str
    description: str
    recipe: Recipe
    snapshot: str | None
    updated: str
    warning: str = ""

    def paths(self) -> set[Path]:
        used = {folders.root() / originals.FOLDER / file.digest for file in self.recipe.files}
        return used | ({folders.root() / SNAPSHOTS / self.snapshot} if self.snapshot else set())


def listed() -> list[Saved]:
    """The one changed last comes first."""
    with transaction() as database:
        return _all(database)


def get(dataset_id: str) -> Saved:
    with transaction() as database:
        return _one(database, dataset_id)


def named(title_or_id: str) -> Saved:
    for saved in listed():
        if title_or_id in (saved.id, saved.title):
            return saved
    raise not_found(title_or_id)


def put(
    title: str,
    description: str,
    recipe: Recipe,
    snapshot: str | None,
    replacing: Saved | None,
    new_id: str = "",
) -> Saved:
    """Add a dataset, or replace one provided that nobody has changed it since it was read."""
    dataset_id = replacing.id if replacing else new_id or secrets.token_hex(6)
    now = datetime.now(UTC).isoformat(timespec="microseconds")
    with transaction(write=True) as database:
        if replacing and _one(database, dataset_id).updated != replacing.updated:
            raise WorkspaceError(
                f"{replacing.title} was changed meanwhile. Open it again and repeat your change."
            )
        title = _free_title(database, title, dataset_id)
        saved = Saved(dataset_id, title, description, recipe, snapshot, now)
        if not all(path.exists() for path in saved.paths()):
            raise WorkspaceError("The files were removed meanwhile. Add them again.")
        database.execute(
            """INSERT INTO datasets
            VALUES (:id, :title, :description, :recipe, :snapshot, :updated, :warning)
            ON CONFLICT (id) DO UPDATE SET title = :title, description = :description,
                recipe = :recipe, snapshot = :snapshot, updated = :updated""",
            {**vars(saved), "recipe": json.dumps(recipe.to_json())},
        )
    sweep()
    return saved


def rename(dataset_id: str, title: str) -> None:
    with transaction(write=True) as database:
        _one(database, dataset_id)
        title = _free_title(database, title, dataset_id)
        database.execute("UPDATE datasets SET title = ? WHERE id = ?", (title, dataset_id))


def set_warning(dataset_id: str, warning: str) -> None:
    """Shown on every page of the dataset until it is set to nothing."""
    with transaction(write=True) as database:
        database.execute("UPDATE datasets SET warning = ? WHERE id = ?", (warning, dataset_id))


def delete(dataset_id: str) -> None:
    with transaction(write=True) as database:
        gone = _one(database, dataset_id)
        database.execute("DELETE FROM datasets WHERE id = ?", (dataset_id,))
    sweep(at_once=gone.paths())


def sweep(at_once: set[Path] | None = None) -> None:
    """Remove the files that no dataset uses: old ones, and those in `at_once`."""
    with transaction(write=True) as database:
        used = {path for saved in _all(database) for path in saved.paths()}
        for name in (originals.FOLDER, SNAPSHOTS):
            for path in set(folders.folder(name).iterdir()) - used:
                with suppress(OSError):  # It is open on Windows, or was just renamed.
                    old = time.time() - path.stat().st_mtime > _KEEP_UNUSED_SECONDS
                    if old or path in (at_once or ()):
                        path.unlink()


def not_found(dataset_id: str) -> WorkspaceError:
    return WorkspaceError(f"There is no dataset {dataset_id!r}. It may have been deleted.")


def _all(database: sqlite3.Connection) -> list[Saved]:
    return list(map(_saved, database.execute("SELECT * FROM datasets ORDER BY updated DESC")))


def _one(database: sqlite3.Connection, dataset_id: str) -> Saved:
    row = database.execute("SELECT * FROM datasets WHERE id = ?", (dataset_id,)).fetchone()
    if row is None:
        raise not_found(dataset_id)
    return _saved(row)


def _saved(row: sqlite3.Row) -> Saved:
    return Saved(**{**dict(row), "recipe": Recipe.from_json(json.loads(row["recipe"]))})


def _free_title(database: sqlite3.Connection, wanted: str, own_id: str) -> str:
    """The title, numbered if another dataset has it, so that the picker tells them apart."""
    wanted = " ".join(wanted.split())
    if not 0 < len(wanted) <= _LONGEST_TITLE:
        raise WorkspaceError(f"A name needs from 1 to {_LONGEST_TITLE} characters.")
    others = database.execute("SELECT title FROM datasets WHERE id != ?", (own_id,))
    taken = {row["title"] for row in others}
    numbered = (f"{wanted} ({number})" for number in range(2, len(taken) + 2))
    return next(title for title in (wanted, *numbered) if title not in taken)
