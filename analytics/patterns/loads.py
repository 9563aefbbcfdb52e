"""Questions about the readings themselves: when power flows back, and when least of it flows."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from analytics.arrays import Floats, Mask
from analytics.patterns.days import Patterns
from analytics.periods import DAY, WEEK

_WINDOWS = 7
_BUSY_PERCENTILE = 90


@dataclass(frozen=True, eq=False)
class Backflow:
    """For each pattern: whether it goes below zero, its lowest reading, and for how many hours."""

    mask: Mask
    peak: Floats
    hours: Floats


@dataclass(frozen=True)
class Window:
    """Some hours of the week. Monday is weekday 0.

    Attributes:
        typical_load: the median over the weeks of the mean load in these hours.
        high_load: their peak load, which nine weeks in ten stay below.
    """

    weekday: int
    start_seconds: int
    typical_load: float
    high_load: float
    share_of_peak: float


def backflow(patterns: Patterns, can_feed: Mask) -> Backflow:
    """`can_feed` (stations,) leaves out sensors, such as thermometers, whose sign says nothing."""
    below = (patterns.readings < 0).sum(axis=1) * can_feed[patterns.station]
    lowest = np.nanmin(patterns.readings, axis=1).astype(float)
    return Backflow(below > 0, lowest, below * patterns.slot_seconds / 3600)


def quiet_windows(
    patterns: Patterns,
    stations: Sequence[int],
    first: np.datetime64,
    last: np.datetime64,
    hours: int,
) -> tuple[Window, ...]:
    """The weekly windows, quietest first and not overlapping, in which the stations carry least.

    Feed-in counts as load, since it is lost too. A window with a gap at any station is not used.
    """
    slot = patterns.slot_seconds
    load = _joint_load(patterns, stations, first, last)
    length = -(-hours * 3600 // slot)
    if len(load) < length:
        return ()
    stride = max(1, 3600 // slot)
    spans = sliding_window_view(load, length)[::stride]
    means, peaks = spans.mean(axis=1), spans.max(axis=1)
    monday_to_first = (first.astype("datetime64[D]").astype(int) + 3) % 7 * DAY
    starts = (monday_to_first + np.arange(len(spans)) * stride * slot) % WEEK
    whole = np.isfinite(means)
    candidates = sorted(
        (
            float(np.percentile(peaks[whole & (starts == start)], _BUSY_PERCENTILE)),
            float(np.median(means[whole & (starts == start)])),
            start,
        )
        for start in np.unique(starts[whole]).tolist()
    )
    taken: dict[int, Window] = {}
    for high, typical, start in candidates:
        gaps = (min((start - other) % WEEK, (other - start) % WEEK) for other in taken)
        if len(taken) < _WINDOWS and all(gap >= length * slot for gap in gaps):
            share = high / (float(np.nanmax(load)) or 1)
            taken[start] = Window(start // DAY, start % DAY, typical, high, share)
    return tuple(taken.values())


def _joint_load(
    patterns: Patterns, stations: Sequence[int], first: np.datetime64, last: np.datetime64
) -> Floats:
    days = max(int((last - first).astype("timedelta64[D]").astype(int)) + 1, 0)
    total = np.zeros((days, patterns.readings.shape[1]))
    for station in stations:
        rows = patterns.rows_of(station)
        day = (patterns.dates[patterns.day[rows]] - first).astype(int)
        inside = (day >= 0) & (day < days)
        own = np.full_like(total, np.nan)
        own[day[inside]] = np.abs(patterns.readings[rows][inside])
        total += own
    return total.ravel()
