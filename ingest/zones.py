"""A wall clock as a table of offsets, from a zone's rules or from the log itself."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ingest.options import named_zone
from ingest.stamps import DAY, HOUR, Integers

# One zone for each usual offset and set of dates on which clocks change.
COMMON_ZONES = (
    "America/New_York",
    "Europe/Berlin",
    "Europe/London",
    "Europe/Helsinki",
    "America/Chicago",
    "America/Denver",
    "America/Los_Angeles",
    "America/Anchorage",
    "America/Halifax",
    "America/St_Johns",
    "Australia/Sydney",
    "Australia/Adelaide",
    "Pacific/Auckland",
    "America/Mexico_City",
    "America/Santiago",
    "America/Sao_Paulo",
    "Asia/Jerusalem",
    "Africa/Cairo",
)


@dataclass(frozen=True)
class Zone:
    """`offsets[i]` holds before the instant `changes[i]`, and the last one after them all."""

    name: str | None
    changes: Integers
    offsets: Integers

    @classmethod
    def fixed(cls, name: str | None, offset: int) -> Self:
        return cls(name, np.zeros(0, np.int64), np.array([offset], np.int64))

    @classmethod
    def named(cls, name: str, first: int, last: int) -> Self:
        """The zone's rules between two instants."""

        def offsets_at(instants: Integers) -> Integers:
            index = pd.DatetimeIndex(instants.astype("datetime64[s]"), tz="UTC")
            local = index.tz_convert(named_zone(name)).tz_localize(None)
            return np.asarray(local.as_unit("s").asi8 - instants, np.int64)

        days = np.arange(first // DAY - 2, last // DAY + 9, 7) * DAY
        weekly = offsets_at(days)
        weeks = np.flatnonzero(np.diff(weekly))
        quarters = days[weeks, None] + np.arange(0, 7 * DAY + 1, 900)
        changed = offsets_at(quarters.ravel()).reshape(quarters.shape) != weekly[weeks, None]
        changes = quarters[np.arange(len(weeks)), changed.argmax(axis=1)]
        return cls(name, changes, np.append(weekly[0], weekly[weeks + 1]))

    def to_clock(self, instants: Integers) -> Integers:
        if not self.changes.size:
            return instants + int(self.offsets[0])
        return instants + self.offsets[np.searchsorted(self.changes, instants, side="right")]

    def windows(self) -> Iterator[tuple[int, int, bool]]:
        """For each change, the span of clock times that it affects, and whether they repeat."""
        for change, before, after in zip(
            self.changes, self.offsets, self.offsets[1:], strict=False
        ):
            yield int(change + min(before, after)), int(change + max(before, after)), after < before

    def to_instants(self, clock: Integers, in_file_order: bool = True) -> Integers:
        """Row order tells the two passes of a repeated hour apart."""
        if not self.changes.size:
            return clock - int(self.offsets[0]) if self.offsets[0] else clock
        edges = np.array([end for _, end, _ in self.windows()], np.int64)
        period = np.searchsorted(edges, clock, side="right")
        for index, (start, end, repeats) in enumerate(self.windows()):
            if repeats and in_file_order:
                rows, second = _passes(clock, start, end)
                period[rows] = index + second
        return clock - self.offsets[period]

    def skipped(self, clock: Integers, ends: bool) -> NDArray[np.bool_]:
        """Which stamps lie in an hour that the clock left out."""
        found = np.zeros(len(clock), bool)
        for start, end, repeats in self.windows():
            if not repeats:
                found |= (clock >= start + ends) & (clock < end)
        return found


def _passes(clock: Integers, start: int, end: int) -> tuple[Integers, NDArray[np.bool_]]:
    """The rows in a repeated span, oldest first, and which are of the second pass."""
    rows = np.flatnonzero((clock >= start) & (clock <= end))
    if len(rows) > 1 and _is_newest_first(clock):
        rows = rows[::-1]
    times = clock[rows]
    gaps = np.diff(times)
    back = np.flatnonzero(gaps < 0) if np.any(gaps < 0) else np.flatnonzero(gaps == 0)
    if len(back) == 1 and (gaps[back[0]] < 0 or len(rows) <= 3):
        return rows, np.arange(len(rows)) > back[0]
    # Sorted or shuffled rows: the second mention of a time is the later one.
    again = pd.Index(times).duplicated()
    return rows, again | ((times == end) & (np.count_nonzero(times == end) == 1))


def _is_newest_first(clock: Integers) -> bool:
    gaps = np.diff(clock)
    return bool(np.count_nonzero(gaps < 0) > 2 * np.count_nonzero(gaps > 0))


def zone_of_offsets(instants: Integers, offsets: Integers) -> Zone:
    """The zone in which stamps with these offsets were written."""
    first, last = int(instants.min()), int(instants.max())
    if offsets.min() == offsets.max():
        hours, minutes = divmod(abs(int(offsets[0])) // 60, 60)
        name = f"UTC{'+' if offsets[0] > 0 else '-'}{hours:02}:{minutes:02}"
        return Zone.fixed(name if offsets[0] else "UTC", int(offsets[0]))
    for name in COMMON_ZONES:
        zone = Zone.named(name, first, last)
        # A stamp on the very instant of a change may carry either offset.
        fits = [zone.to_clock(instants - early) + early == instants + offsets for early in (0, 1)]
        if np.all(fits[0] | fits[1]):
            return zone
    order = np.argsort(instants, kind="stable")
    turns = np.flatnonzero(np.diff(offsets[order])) + 1
    if len(turns) > 2 + (last - first) // (30 * DAY):  # Several zones at once.
        return zone_of_offsets(instants[:1], offsets[:1])
    return Zone(None, instants[order][turns], offsets[order][np.append(0, turns)])


def zone_of_clocks(clocks: Sequence[Integers], first: int, last: int) -> Zone:
    """The clock changes that stamps without a zone show, on dates when some country has one."""
    ordered = [np.sort(clock) if np.any(clock[1:] < clock[:-1]) else clock for clock in clocks]
    verdicts: dict[tuple[int, int, bool], bool] = {}
    best: list[tuple[int, int, bool]] = []
    for name in COMMON_ZONES if last - first < 100 * 365 * DAY else ():
        windows = list(Zone.named(name, first, last).windows())
        for window in (window for window in windows if window not in verdicts):
            start, end, repeats = window
            verdicts[window] = (
                any(_shows_repeat(*pair, start, end) for pair in zip(clocks, ordered, strict=True))
                if repeats
                else _shows_skip(ordered, start, end)
            )
        shown = [window for window in windows if verdicts[window]]
        best = max(best, shown, key=lambda found: sum(1 + 2 * repeats for *_, repeats in found))
    changes, offsets = [], [0]
    for start, end, repeats in best:
        changes.append((end if repeats else start) - offsets[-1])
        offsets.append(offsets[-1] + (start - end if repeats else end - start))
    return Zone(None, np.array(changes, np.int64), np.array(offsets, np.int64))


def _around(ordered: Integers, start: int, end: int) -> Integers:
    return ordered[np.searchsorted(ordered, start) : np.searchsorted(ordered, end, side="right")]


def _shows_repeat(clock: Integers, ordered: Integers, start: int, end: int) -> bool:
    inside = _around(ordered, start, end)
    if len(inside) < 2:
        return False
    outside = np.append(
        _around(ordered, start - 3 * HOUR, start - 1), _around(ordered, end + 1, end + 3 * HOUR)
    )
    if np.count_nonzero(np.diff(outside) == 0) > 0.25 * len(outside):
        return False
    if np.any(np.diff(inside) == 0):
        return True
    if clock is ordered:
        return False
    gaps = np.diff(clock[(clock >= start - HOUR) & (clock <= end + HOUR)])
    against = np.sort(-gaps if _is_newest_first(clock) else gaps)
    return bool(np.count_nonzero(against < 0) == 1 and against[0] >= start - end)


def _shows_skip(ordered: Sequence[Integers], start: int, end: int) -> bool:
    near = np.unique(
        np.concatenate([_around(one, start - 3 * HOUR, end + 3 * HOUR) for one in ordered])
    )
    before, after = near[near <= start], near[near > start]
    if not before.size or not after.size or len(near) < 4 or after[0] < end:
        return False
    usual = float(np.median(np.diff(near)))
    return usual <= HOUR and abs(after[0] - before[-1] - (end - start) - usual) <= 0.25 * usual
