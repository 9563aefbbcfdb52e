"""The workspace's SQLite file and its format version."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress

from workspace import callers, folders, settings
from workspace.errors import WorkspaceError

# Item n takes the format from version n to n + 1. A released item is never edited.
_MIGRATIONS = (
    (
        """CREATE TABLE datasets (
            id TEXT PRIMARY KEY,
            title TEXT NOT NULL,
            description TEXT NOT NULL,
            recipe TEXT NOT NULL,
            snapshot TEXT,
            updated TEXT NOT NULL,
            warning TEXT NOT NULL DEFAULT ''
        )""",
        # Demos and opened files have these too, so they hold no foreign key.
        """CREATE TABLE marks (
            dataset_id TEXT NOT NULL,
            id TEXT NOT NULL,
            first TEXT NOT NULL,
            last TEXT NOT NULL,
            sensor TEXT NOT NULL,
            status TEXT NOT NULL,
            note TEXT NOT NULL,
            kept_out INTEGER NOT NULL,
            PRIMARY KEY (dataset_id, id)
        )""",
        "CREATE TABLE sites (dataset_id TEXT PRIMARY KEY, settings TEXT NOT NULL)",
        "CREATE TABLE topologies (dataset_id TEXT PRIMARY KEY, parts TEXT NOT NULL)",
        "CREATE TABLE streams (name TEXT PRIMARY KEY, definition TEXT NOT NULL)",
        """CREATE TRIGGER forget_dataset AFTER DELETE ON datasets BEGIN
            DELETE FROM marks WHERE dataset_id = OLD.id;
            DELETE FROM sites WHERE dataset_id = OLD.id;
            DELETE FROM topologies WHERE dataset_id = OLD.id;
        END""",
    ),
    (
        "ALTER TABLE marks ADD COLUMN fixed_on TEXT",
        "ALTER TABLE marks ADD COLUMN symptom TEXT",
        """CREATE TABLE point_corrections (
            dataset_id TEXT NOT NULL,
            scope TEXT NOT NULL,
            subject TEXT NOT NULL,
            role TEXT,
            equipment TEXT,
            example TEXT NOT NULL,
            PRIMARY KEY (dataset_id, scope, subject)
        )""",
        """CREATE TRIGGER forget_points AFTER DELETE ON datasets BEGIN
            DELETE FROM point_corrections WHERE dataset_id = OLD.id;
        END""",
    ),
)
FORMAT_VERSION = len(_MIGRATIONS)


@contextmanager
def transaction(*, write: bool = False) -> Iterator[sqlite3.Connection]:
    """Commits at the end of the block, or changes nothing. Writers take turns."""
    if write:
        callers.check_may_change(shared=False)
    path = folders.folder("") / "catalog.sqlite"
    try:
        with closing(sqlite3.connect(path, timeout=30, isolation_level=None)) as connection:
            connection.row_factory = sqlite3.Row
            connection.execute("PRAGMA foreign_keys = ON")
            connection.execute("PRAGMA synchronous = FULL")
            _upgrade(connection)
            connection.execute("BEGIN IMMEDIATE" if write else "BEGIN")
            yield connection
            connection.execute("COMMIT")
    except sqlite3.Error as error:
        hint = " Is the disk full?" * ("I/O" in str(error))
        raise WorkspaceError(f"The catalog {path} cannot be used: {error}.{hint}") from error


def _upgrade(connection: sqlite3.Connection) -> None:
    version = _version_of(connection)
    if settings.broker():  # WAL needs shared memory, which workers on other hosts do not have.
        with suppress(sqlite3.OperationalError):  # It is in use; the next caller tries again.
            connection.execute("PRAGMA journal_mode = DELETE")
    elif not version:
        connection.execute("PRAGMA journal_mode = WAL")
    if version == FORMAT_VERSION:
        return
    connection.execute("BEGIN IMMEDIATE")
    for statements in _MIGRATIONS[_version_of(connection) :]:
        for statement in statements:
            connection.execute(statement)
    connection.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
    connection.execute("COMMIT")


def _version_of(connection: sqlite3.Connection) -> int:
    version: int = connection.execute("PRAGMA user_version").fetchone()[0]
    if version > FORMAT_VERSION:
        raise WorkspaceError(
            f"The workspace {folders.root()} has format {version}, and this Offbeat reads up to "
            f"{FORMAT_VERSION}. Upgrade Offbeat."
        )
    return version
