"""One stream's SQLite file. Only one process can have it open."""

import hashlib
import io
import json
import sqlite3
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from workspace import folders
from workspace.errors import WorkspaceError
from workspace.streams.records import Alarm, Record

FORMAT_VERSION = 1
_TABLES = f"""
    BEGIN;
    CREATE TABLE records (
        key INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, grp TEXT, time TEXT,
        received REAL NOT NULL, features BLOB NOT NULL, final INTEGER NOT NULL,
        sequence INTEGER, score REAL, alarm INTEGER NOT NULL
    );
    CREATE TABLE alarms (id INTEGER PRIMARY KEY, alarm TEXT NOT NULL);
    CREATE TABLE state (name TEXT PRIMARY KEY, value NOT NULL);
    PRAGMA user_version = {FORMAT_VERSION};
    COMMIT;
"""
_SETTINGS = (
    "page_size = 8192",
    "cache_size = -16000",
    "locking_mode = EXCLUSIVE",
    "journal_mode = WAL",
    "synchronous = FULL",
)
_IDS_AT_ONCE = 900


class InUseError(WorkspaceError):
    pass


def check_unused(name: str) -> None:
    """Raises InUseError if another process has the stream open. A damaged file passes."""
    try:
        Store(name).close()
    except WorkspaceError as error:
        if isinstance(error, InUseError):
            raise


def path_of(name: str) -> Path:
    return (
        folders.folder("streams", shared=True)
        / f"{hashlib.sha256(name.encode()).hexdigest()[:24]}.sqlite"
    )


class Store:
    def __init__(self, name: str) -> None:
        self._name = name
        with self._refusing():
            self._database = sqlite3.connect(
                path_of(name), timeout=0.2, isolation_level=None, check_same_thread=False
            )
            for setting in _SETTINGS:
                self._database.execute(f"PRAGMA {setting}")
            version = self._database.execute("PRAGMA user_version").fetchone()[0]
            if version > FORMAT_VERSION:
                self.close()
                raise WorkspaceError(f"The stream {name} is from a newer Offbeat. Upgrade.")
            if not version:
                self._database.executescript(_TABLES)

    def close(self) -> None:
        self._database.close()

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """Everything in the block is on the disk when it ends, or none of it is."""
        with self._refusing():
            self._database.execute("BEGIN IMMEDIATE")
            with self._database:
                yield

    def state(self) -> dict[str, Any]:
        found: dict[str, Any] = json.loads(self._value("state") or "{}")
        return found

    def put_state(self, state: dict[str, Any]) -> None:
        self._put_value("state", json.dumps(state))

    def checkpoint(self) -> dict[str, Any]:
        """The monitor's arrays. They only save time, so damaged ones count as none."""
        try:
            return dict(np.load(io.BytesIO(self._value("checkpoint") or b""), allow_pickle=False))
        except (ValueError, EOFError, zipfile.BadZipFile):
            return {}

    def put_checkpoint(self, arrays: dict[str, Any]) -> None:
        packed = io.BytesIO()
        np.savez(packed, **arrays)
        self._put_value("checkpoint", packed.getvalue())

    def put(self, records: Iterable[Record]) -> None:
        self._database.executemany(
            "INSERT OR REPLACE INTO records VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            [
                (r.key, r.id, r.group, r.time, r.received, r.values.tobytes(), int(r.final),
                 r.sequence, r.score, int(r.alarm))
                for r in records
            ],
        )  # fmt: skip

    def with_ids(self, ids: Sequence[str]) -> list[Record]:
        found = []
        for start in range(0, len(ids), _IDS_AT_ONCE):
            some = ids[start : start + _IDS_AT_ONCE]
            found += self._select(f"WHERE id IN ({','.join('?' * len(some))})", some)
        return found

    def latest(self, count: int) -> list[Record]:
        return self._select("ORDER BY key DESC LIMIT ?", [count])[::-1]

    def unfinished(self) -> list[Record]:
        return self._select("WHERE sequence IS NULL ORDER BY key", [])

    def finished_after(self, sequence: int, most: int = -1) -> list[Record]:
        """In the order of finishing. With `most`, the latest of them."""
        clause = "WHERE sequence > ? ORDER BY sequence DESC LIMIT ?"
        return self._select(clause, [sequence, most])[::-1]

    def clear_alarm_marks(self, first_sequence: int) -> None:
        self._database.execute("UPDATE records SET alarm = 0 WHERE sequence >= ?", [first_sequence])

    def drop_old(self, below_key: int, before: float) -> int:
        """Remove finished records that came before either, and return the first key to keep."""
        young = "SELECT key FROM records WHERE received >= ? ORDER BY key LIMIT 1"
        first = self._database.execute(young, [before]).fetchone()
        below_key = max(below_key, first[0] if first else 1 << 62)
        self._database.execute("DELETE FROM records WHERE key < ? AND sequence > 0", [below_key])
        return below_key

    def alarms(self) -> list[Alarm]:
        rows = self._database.execute("SELECT alarm FROM alarms ORDER BY id")
        return [Alarm(**json.loads(text)) for (text,) in rows]

    def put_alarms(self, changed: Iterable[Alarm], first_kept: int) -> None:
        rows = [(alarm.id, json.dumps(asdict(alarm))) for alarm in changed]
        self._database.executemany("INSERT OR REPLACE INTO alarms VALUES (?, ?)", rows)
        self._database.execute("DELETE FROM alarms WHERE id < ?", [first_kept])

    def _select(self, clause: str, parameters: Sequence[Any]) -> list[Record]:
        rows = self._database.execute(f"SELECT * FROM records {clause}", parameters)
        return [_record(row) for row in rows]

    def _value(self, name: str) -> Any:
        row = self._database.execute("SELECT value FROM state WHERE name = ?", [name]).fetchone()
        return row and row[0]

    def _put_value(self, name: str, value: str | bytes) -> None:
        self._database.execute("INSERT OR REPLACE INTO state VALUES (?, ?)", [name, value])

    @contextmanager
    def _refusing(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            if "locked" in str(error):
                raise InUseError(f"Another Offbeat is running the stream {self._name}.") from error
            raise WorkspaceError(f"The stream {self._name} cannot be stored: {error}.") from error


def _record(row: Sequence[Any]) -> Record:
    key, name, group, time, received, values, final, sequence, score, alarm = row
    values = np.frombuffer(values)
    return Record(key, name, group, time, received, values, bool(final), sequence, score, alarm > 0)
