"""From a sensor's daily series to the stretches in which it was away from its baseline."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats, Ints, Mask
from analytics.findings.lasting.drift import regress
from analytics.findings.lasting.search import SHORTEST, Series, find_levels, steps
from analytics.findings.robust import runs

FIRST_LEVEL_SHARE, FIRST_LEVEL_DAYS = 0.25, 28  # either makes a log's first level its baseline
FRINGE = 1 / 3  # of a stretch's largest shift: what leads up to it with less is not yet the fault
ALARMING_GAIN = 40.0
ALARMING_EDGE = 3.0  # times the large ones among the sensor's ordinary changes of level
NEARBY = 30  # readings on each side of an edge, which show what is ordinary in that season


@dataclass(frozen=True, eq=False)
class View:
    """One series of a sensor, such as its nights.

    Attributes:
        rows: (readings,): the index of each reading's day.
        trusted: (readings,): those that may be learned from.
        least_size: the smallest shift that is worth a finding.
        joint: the series is the sensor's miss against the other sensors.
    """

    rows: Ints
    series: Series
    trusted: Mask
    least_size: float
    joint: bool


@dataclass(frozen=True, eq=False)
class Stretch:
    """Days `first` to `end` (not included) at another level, which changes again at `inner`.

    Attributes:
        size: the mean shift, unit-free.
        strength: 1 at alarm.
        adjusted: (readings of the view,): its values less what the causes explain.
    """

    first: int
    end: int
    inner: tuple[int, ...]
    size: float
    strength: float
    gain: float
    view: View
    adjusted: Floats
    wandering: float

    def overlap(self, other: "Stretch") -> int:
        return max(min(self.end, other.end) - max(self.first, other.first), 0)


def find_stretches(view: View, days: int, is_meter: bool) -> Iterator[Stretch]:
    if len(view.rows) < 3 * SHORTEST or not (levels := find_levels(view.series, view.least_size)):
        return
    shift = levels.shift - _baseline(view, levels.shift, is_meter)
    ordinary = np.abs(steps(levels.adjusted - shift))
    edges = np.abs(steps(levels.adjusted))
    for sign in (1, -1):
        for start, stop in runs(sign * shift > view.least_size / 2):
            within = sign * shift[start:stop]
            for first, end in start + runs(within > FRINGE * np.quantile(within, 0.8)):
                size = float(shift[first:end].mean())
                if end - first < SHORTEST or abs(size) < view.least_size:
                    continue
                bounds = np.flatnonzero(np.diff(shift)) + 1
                gain = float(levels.gain[max(first - 1, 0) : end + 1].max())
                sharp = max(
                    (
                        edges[edge] / _ordinary_near(ordinary, edge, view)
                        for edge in bounds[(bounds >= first) & (bounds <= end)]
                    ),
                    default=0.0,
                )
                rows = view.rows
                yield Stretch(
                    first=int(rows[first]) if first or rows[0] > 6 else 0,
                    end=days if end == len(rows) and days - rows[-1] <= 6 else rows[end - 1] + 1,
                    inner=tuple(rows[bounds[(bounds > first) & (bounds < end)]].tolist()),
                    size=size,
                    strength=min((gain / ALARMING_GAIN) ** 0.5, sharp / ALARMING_EDGE),
                    gain=gain,
                    view=view,
                    adjusted=levels.adjusted,
                    wandering=levels.wandering,
                )


def size_in(view: View, stretch: Stretch) -> float:
    """The shift that another view shows on the days of a stretch."""
    inside = (view.rows >= stretch.first) & (view.rows < stretch.end)
    series = view.series.given(inside[:, None])
    weights = np.ones(len(inside))
    slopes = regress(series.causes, series.ridge, series.values, series.days, weights, 0.3)[0]
    return float(slopes[-1, 0])


def _baseline(view: View, shift: Floats, is_meter: bool) -> float:
    """The level that the log began with, if it held for a while; else the one in the middle."""
    known = shift[view.trusted] if view.trusted.any() else shift
    held = np.abs(known - known[0]) < view.least_size / 2
    middle = float(np.sort(known)[len(known) // 2])
    days = held.sum() * np.ptp(view.series.days) / len(shift)
    # Where a meter has come down for good, more likely a fault has ended than begun.
    began_well = days >= FIRST_LEVEL_DAYS and not (is_meter and known[0] > middle)
    return float(known[0]) if began_well or held.mean() >= FIRST_LEVEL_SHARE else middle


def _ordinary_near(changes: Floats, edge: int, view: View) -> float:
    nearby = changes[max(edge - NEARBY, 0) : edge + NEARBY]
    large = max(np.sort(some)[int(0.8 * len(some))] for some in (nearby, changes))
    return float(large + view.series.least_noise)
