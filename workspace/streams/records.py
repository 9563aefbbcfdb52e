"""A stream's records and alarms, and the features that its records have."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from analytics.arrays import Floats, Ints, Mask
from analytics.stream import Estimate
from ingest.live.scripts import Per, hours_of, sensor_of

_MOST_NAMES, _MOST_IN_USE = 24_000, 2_400
_LONGEST_NAME = 200


@dataclass(slots=True, eq=False)
class Record:
    """Attributes:
    key: its number in order of first arrival; `sequence` is its number in order of finishing.
    values: by the schema's names when it last changed; NaN where missing.
    filled: the features in use, with none missing, once it is finished.
    path: for an unfinished record, the x, y and uncertainty of each estimate so far.
    """

    key: int
    id: str
    group: str | None
    time: str | None
    received: float
    values: Floats
    final: bool = False
    sequence: int | None = None
    score: float | None = None
    alarm: bool = False
    revision: int = 0
    filled: Floats | None = None
    estimate: Estimate | None = None
    path: tuple[tuple[float, float, float], ...] = ()
    stages: tuple[Mask, ...] = ()

    def forget_estimates(self) -> None:
        self.estimate, self.path, self.stages = None, (), ()


@dataclass
class Alarm:
    """Attributes:
    first_sequence: of the record that set it off.
    blame: by feature, its shares of the records over the limit, summed.
    told: how many of its two events, the start and the end, the webhook has had.
    """

    id: int
    started: str | float
    first_record: str
    first_sequence: int
    ended: str | float | None = None
    records: int = 0
    peak: float = 0.0
    blame: dict[str, float] = field(default_factory=dict)
    acknowledged: bool = False
    told: int = 0

    def to_json(self) -> dict[str, Any]:
        total = sum(self.blame.values())
        worst = sorted(self.blame.items(), key=lambda item: -item[1])[:5]
        blame = [
            {"feature": name, "share": round(part / total, 3)}
            for name, part in worst
            if part >= worst[0][1] / 3
        ]
        shown = ("id", "started", "ended", "first_record", "records", "peak", "acknowledged")
        return {**{name: getattr(self, name) for name in shown}, "blame": blame}


class Schema:
    """A family is what a user calls a feature: itself, or for days the sensor of 24 hours."""

    def __init__(self, per: Per, families: Iterable[str], chosen: Iterable[str]) -> None:
        self.per, self.width = per, 24 if per == "day" else 1
        self.families = list(families)
        names = [name for one in self.families for name in self._members(one)]
        self._index = {name: at for at, name in enumerate(names)}
        wanted = set(chosen)
        used = [at for at, one in enumerate(self.families) if one in wanted]
        used = used[: _MOST_IN_USE // self.width]
        self.chosen = [self.families[at] for at in used]
        self.in_use: Ints = (np.array(used, int)[:, None] * self.width + range(self.width)).ravel()
        self.names, self.size = names, len(names)
        self._placed: dict[tuple[str, ...], tuple[Ints | None, bool]] = {}

    @property
    def scale_families(self) -> Ints | None:
        """A sensor's hours share one scale, or its quietest hour would set off alarms."""
        return np.arange(len(self.in_use) or 1) // self.width if self.width > 1 else None

    def unknown(self, names: tuple[str, ...], coming: int) -> list[str]:
        """The families that these names would add. Raises ValueError if they cannot be."""
        if names in self._placed:
            return []
        new = [name for name in names if name not in self._index]
        if any(not 0 < len(name) <= _LONGEST_NAME for name in new):
            raise ValueError(f"A feature's name needs from 1 to {_LONGEST_NAME} characters.")
        if new and self.size + max(len(new), coming) * self.width > _MOST_NAMES:
            raise ValueError(f"A stream can have {_MOST_NAMES:,} features.")
        if not new:
            self.columns_of(names)
        return list(map(sensor_of, new)) if self.per == "day" else new

    def columns_of(self, names: tuple[str, ...]) -> tuple[Ints | None, bool]:
        """Their columns, or None if they are all in order; and whether they cover those in use."""
        if (found := self._placed.get(names)) is None:
            if len(self._placed) > 1_000:
                self._placed.clear()
            columns = np.array([self._index[name] for name in names], int)
            whole = np.array_equal(columns, np.arange(self.size))
            covers = bool(np.isin(self.in_use, columns).all())
            found = self._placed[names] = (None if whole else columns, covers)
        return found

    def widened(self, values: Floats) -> Floats:
        missing = self.size - len(values)
        return np.concatenate([values, np.full(missing, np.nan)]) if missing else values

    def rows(self, records: Iterable[Record]) -> Floats:
        """(records, features in use)"""
        size = self.size
        values = [r.values if len(r.values) == size else self.widened(r.values) for r in records]
        rows = np.array(values).reshape(len(values), size)
        return rows if len(self.in_use) == size else rows[:, self.in_use]

    def _members(self, family: str) -> list[str]:
        return hours_of(family) if self.per == "day" else [family]
