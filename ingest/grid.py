"""Readings at their own times to values on the common grid of steps."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ingest.cadence import SHORTEST_OUTAGE, Cadence, lead, longest_silence
from ingest.stamps import DAY, HOUR, Floats, Integers
from ingest.zones import Zone

Flags = NDArray[np.bool_]
FOREVER = 2**40


@dataclass(frozen=True)
class Grid:
    """Slots of `width` seconds, numbered from 1970.

    Slots of over an hour follow the wall clock, so that a day starts at midnight all year.
    """

    width: int
    zone: Zone

    def position(self, instants: Integers) -> Integers:
        """Seconds along the grid, never falling."""
        if self.width > HOUR:
            return np.maximum.accumulate(self.zone.to_clock(instants))
        return instants + int(self.zone.offsets[0])

    def starts(self, slots: Integers) -> tuple[Integers, Integers]:
        """The instant and the clock time at which each slot starts."""
        if self.width > HOUR:
            clock = slots * self.width
            return self.zone.to_instants(clock, in_file_order=False), clock
        instants = slots * self.width - self.zone.offsets[0]
        return instants, self.zone.to_clock(instants)

    def settle(self, instants: Integers, cadence: Cadence, ends: bool) -> Integers:
        """Positions without jitter, at the start of each reading's interval."""
        positions = self.position(instants)
        if not cadence.regular:
            return positions - ends
        period = min(cadence.step, self.width, DAY)
        if period > 1 and self.width % period == 0 and len(positions):
            positions = (positions + lead(positions, period)) // period * period
        return positions - cadence.step * ends


@dataclass(frozen=True)
class Slotted:
    """Values in rising slots. Each fills `reach` slots, or only its own if that is None.

    `carried` is the value that fills the further slots.
    """

    slots: Integers
    values: Floats
    reach: Integers | None = None
    carried: Floats | None = None


def run_starts(slots: Integers) -> Integers:
    return np.flatnonzero(np.append(len(slots) > 0, slots[1:] != slots[:-1]))


def averaged(slots: Integers, values: Floats, starts: Integers) -> Floats:
    """The mean of each run of equal slots, ignoring NaN."""
    if len(starts) == len(slots):
        return values
    known = ~np.isnan(values)
    counts = np.add.reduceat(known, starts, dtype=np.int64)
    sums = np.add.reduceat(np.where(known, values, 0), starts)
    means = np.full(len(starts), np.nan)
    np.divide(sums, counts, out=means, where=counts > 0)
    return means


def held(slots: Integers, values: Floats, longest: Integers, least: int, last_slot: int) -> Slotted:
    """Carry each value to the next, if that comes within `longest` slots; else for `least`.

    A NaN among the values is a word such as `unavailable`, which ends the step before it.
    """
    starts = run_starts(slots)
    lasts = np.append(starts[1:], len(slots)) - 1
    gaps = np.diff(slots[starts], append=max(last_slot + 1, slots[-1] + least))
    reach = np.where(gaps <= longest[lasts], gaps, np.minimum(gaps, least))
    reach[np.isnan(values[lasts])] = 1
    return Slotted(slots[starts], averaged(slots, values, starts), reach, values[lasts])


def expand(firsts: Integers, counts: Integers) -> tuple[Integers, Integers]:
    """All slots of the runs that start at `firsts`, and the run that each belongs to."""
    owners = np.repeat(np.arange(len(firsts)), counts)
    return firsts[owners] + np.arange(len(owners)) - (np.cumsum(counts) - counts)[owners], owners


def counter_outages(positions: Integers, use: Floats, cadence: Cadence) -> Flags:
    """The gaps between a counter's readings that stay open instead of sharing their use."""
    gaps = np.diff(positions)
    if cadence.regular:
        return gaps > max(SHORTEST_OUTAGE, 3 * cadence.step + cadence.step // 2)
    # Logged on change, a meter at rest is silent too. In an outage it ran on at its usual rate.
    long = gaps > longest_silence(positions)
    amounts = np.abs(np.nan_to_num(use))
    if long.all() or not long.any():
        return np.zeros(len(gaps), bool)
    usual_rate = amounts[~long].sum() / max(1, gaps[~long].sum())
    ran_on = (amounts > 0.25 * usual_rate * gaps) & (amounts > np.quantile(amounts[~long], 0.99))
    # A meter that often rests as long, as a solar one does in winter, gives no sign of an outage.
    rests = np.sort(gaps[long & ~ran_on])
    return np.asarray(long & ran_on & (gaps > (rests[-3] if len(rests) >= 3 else 0)))


def use_per_slot(positions: Integers, use: Floats, width: int) -> Slotted:
    """Share each interval's use among the slots that it covers, in proportion to time."""
    known = np.flatnonzero(~np.isnan(use))
    start, end = positions[known], positions[known + 1]
    # Two readings at one position: their difference belongs to the moment before.
    start = np.where(start == end, np.maximum(start - 1, positions[0]), start)
    end = np.maximum(end, start + 1)
    slots, owners = expand(start // width, (end - 1) // width - start // width + 1)
    inside = np.minimum(end[owners], (slots + 1) * width) - np.maximum(start[owners], slots * width)
    shares = use[known][owners] * (inside / (end - start)[owners])
    starts = run_starts(slots)
    return Slotted(slots[starts], np.add.reduceat(shares, starts) if len(slots) else shares)


def union(arrays: Sequence[Integers]) -> Integers:
    """The sorted distinct values of rising arrays, many of which may be one and the same."""
    result = np.zeros(0, np.int64)
    pending: list[Integers] = []
    for array in {id(array): array for array in arrays}.values():
        if not np.array_equal(array, result):
            pending.append(array)
        if pending and sum(map(len, pending)) >= len(result):
            result, pending = _merged([result, *pending]), []
    return _merged([result, *pending]) if pending else result


def _merged(arrays: list[Integers]) -> Integers:
    joined = np.concatenate(arrays)
    joined.sort(kind="stable")
    return joined[run_starts(joined)]
