"""The latest records, as viewers see them, and what has changed since a viewer last asked."""

import base64
import itertools
import secrets
from typing import Any

import numpy as np

from analytics.stream import Monitor
from workspace.streams.records import Record, Schema

_MOST_SHOWN, _MOST_SHOWN_VALUES = 1_500, 2_000_000
_MOST_COLUMNS = 12
_LONGEST_PATH = 24
_FARTHEST = 1e30


class Window:
    """`epoch` names this window, so that a viewer of an earlier one is sent everything."""

    def __init__(self, schema: Schema, monitor: Monitor) -> None:
        self.epoch, self.revision = secrets.token_hex(4), 0
        self._columns: list[int] = []
        self.capacity = min(_MOST_SHOWN, _MOST_SHOWN_VALUES // max(len(schema.in_use), 1))
        self.schema, self._monitor = schema, monitor
        self._records: dict[int, Record] = {}
        self._positions = ((-1, -1), "")

    @property
    def first_key(self) -> int:
        """Viewers drop the records below it."""
        return next(iter(self._records), 0)

    def show(self, changed: list[Record]) -> None:
        if not changed:
            return
        self.revision += 1
        last = next(reversed(self._records), 0)
        shown, revision = self._records, self.revision
        for record in changed:
            if record.key > last or record.key in shown:
                record.revision, shown[record.key] = revision, record
        for key in list(
            itertools.islice(self._records, max(len(self._records) - self.capacity, 0))
        ):
            del self._records[key]
        for record in changed:
            if record.sequence is None and record.key in self._records:
                self._advance(record)

    def drop_below(self, key: int) -> None:
        if 0 < self.first_key < key:
            self._records = {at: record for at, record in self._records.items() if at >= key}
            self.revision += 1

    def choose_columns(self, blamed: list[str]) -> None:
        """Only a few features can be drawn: those `blamed`, and the first others that move."""
        chosen = self.schema.chosen
        moving = (
            np.resize(self._monitor.moving, (len(chosen), self.schema.width)).sum(axis=1).tolist()
        )
        ranked = sorted(
            range(len(chosen)), key=lambda at: (chosen[at] not in blamed, not moving[at])
        )
        if (columns := sorted(ranked[:_MOST_COLUMNS])) != self._columns:
            self._columns, self.epoch = columns, secrets.token_hex(4)

    def since(self, revision: int, version: int) -> dict[str, Any]:
        changed = [record for record in self._records.values() if record.revision > revision]
        moved = (revision, version) != (self.revision, self._monitor.version)
        return {
            "columns": [self.schema.chosen[at] for at in self._columns] if revision < 0 else None,
            "first_key": self.first_key if self._records else 1 << 52,
            "records": self._described(changed),
            "positions": self._packed_positions() if moved else None,
        }

    def _advance(self, record: Record) -> None:
        row = self._row(record)
        record.estimate = found = self._monitor.estimate(row)
        if found:
            x, y = found.position.tolist()
            record.path = (*record.path, (x, y, found.uncertainty))[-_LONGEST_PATH:]
            record.stages = (*record.stages, ~np.isnan(row))[-_LONGEST_PATH:]

    def _row(self, record: Record) -> Any:
        return self.schema.rows([record])[0]

    def _packed_positions(self) -> str:
        """Pairs of little-endian 32-bit floats, in the order of the keys."""
        now = (self.revision, self._monitor.version)
        if self._positions[0] != now:
            records = list(self._records.values())
            places = np.full((len(records), 2), np.nan)
            done = [at for at, record in enumerate(records) if record.sequence]
            for at, record in enumerate(records):
                if record.sequence and record.filled is None:
                    record.filled = self._monitor.fill(self._row(record)[None])[0]
                elif not record.sequence and record.estimate:
                    places[at] = record.estimate.position
            if done and self._monitor.version:
                places[done] = self._monitor.plane.place(
                    np.array([records[at].filled for at in done])
                )
            packed = np.clip(places, -_FARTHEST, _FARTHEST).astype("<f4").tobytes()
            self._positions = (now, base64.b64encode(packed).decode())
        return self._positions[1]

    def _described(self, records: list[Record]) -> list[dict[str, Any]]:
        if not records or not self.schema.chosen:
            return []
        rows = self.schema.rows(records)
        hours = rows.reshape(len(rows), -1, self.schema.width)[:, self._columns]
        counts = (~np.isnan(hours)).sum(axis=2)
        means = np.nansum(hours, axis=2) / np.where(counts, counts, np.nan)
        shares = (~np.isnan(rows)).mean(axis=1).tolist()
        values = np.ascontiguousarray(means, np.float32)
        return list(map(_described, records, values, shares))


def _described(record: Record, values: Any, known: float) -> dict[str, Any]:
    described = {
        "key": record.key,
        "id": record.id,
        "group": record.group,
        "values": values,
        "known": known,
        "complete": bool(record.sequence),
        "alarm": record.alarm and (record.score or 0) > 1,
        "score": record.score,
    }
    if found := record.estimate:
        spread = None if found.covariance is None else found.covariance.flat[[0, 1, 3]]
        described |= {"uncertainty": found.uncertainty, "covariance": spread, "path": record.path}
        described |= {"u": found.u, "v": found.v}
    return described
