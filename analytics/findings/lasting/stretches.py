"""From the edges of a daily series to the stretches in which it was away from its baseline.

Any two edges may bound one. It counts if its level is clear of the days on both sides of it.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy.ndimage import median_filter

from analytics.arrays import Floats, Ints, Mask
from analytics.findings.lasting.drift import WANDERINGS, regress
from analytics.findings.lasting.search import (
    SHORTEST,
    Edges,
    Series,
    find_edges,
)
from analytics.findings.robust import FEW_DAYS

# A baseline must hold for a third as long as the fault against it, or for a season.
BASELINE_SHARE, BASELINE_DAYS = 1 / 3, 90
FLANK = 30  # readings on each side, which show what is ordinary in that season
SHORTEST_FLANK = 10
HELD = 0.15  # the share of a stretch that may be back at the baseline
# Both were set so that simulated years of noise and drift, and the twins of LBNL's buildings
# that have no event, give no stretch.
ALARMING_EDGE = 3.0  # times the large ones among the sensor's ordinary changes of level
ALARMING_CLEARANCE = 3.0  # times the scatter of the flanks
WEEK = 7
WIDTHS = (5, 13)  # readings whose median is the level: the wider sees a small shift in much noise
STEADY = 0.01  # the most wandering for the wider: with more, it would take a season for an edge
JUMPED = 1.5  # times the evidence, where the readings themselves jump at an edge


@dataclass(frozen=True, eq=False)
class View:
    """One series of a sensor, such as its nights.

    Attributes:
        rows: (readings,): the index of each reading's day.
        trusted: (readings,): those that may be learned from.
        jumps: (readings,): those on whose day a temperature or the like looked broken.
        least_size: the smallest shift that is worth a finding.
        least_strength: 1, or more where many sensors give chance many tries.
        joint: the series is the sensor's miss against the other sensors.
    """

    rows: Ints
    series: Series
    trusted: Mask
    jumps: Mask
    least_size: float
    least_strength: float
    joint: bool


@dataclass(frozen=True, eq=False)
class Stretch:
    """Days `first` to `end` (not included) at another level, which changes again at `inner`.

    Attributes:
        size: the mean shift, unit-free.
        strength: 1 at alarm.
        weight: settles which of two stretches over the same days is kept.
        jumped: the readings themselves jump at one of its ends.
    """

    first: int
    end: int
    inner: tuple[int, ...]
    size: float
    strength: float
    weight: float
    jumped: bool
    view: View
    edges: Edges

    def clashes(self, other: "Stretch") -> bool:
        """Whether they tell of the same days, or one is only the end of the other."""
        gap = max(self.first, other.first) - min(self.end, other.end)
        return gap < -2 or (gap <= 2 and self.size * other.size < 0)


@dataclass(frozen=True)
class _Candidate:
    """In readings of the view."""

    first: int
    end: int
    size: float
    strength: float
    weight: float
    jumped: bool


def find_stretches(view: View, days: int) -> Iterator[Stretch]:
    """The weightiest first. Once found, a stretch is no part of another's flanks."""
    rows = view.rows
    if len(rows) < 3 * SHORTEST or not (edges := find_edges(view.series, view.least_size)):
        return
    free = np.ones(len(rows), dtype=bool)
    widths = WIDTHS if edges.wandering <= STEADY else WIDTHS[:1]
    levels = {width: median_filter(edges.adjusted, width, mode="mirror") for width in widths}
    changes = {width: _changes(levels[width], width) for width in widths}
    pairs = [
        (first, end, width, sharp)
        for first, end in combinations([0, *edges.at.tolist(), len(rows)], 2)
        for width in widths
        if end - first >= max(SHORTEST, 2 * (width - WIDTHS[0]))
        and (sharp := _sharpness(view, changes[width], first, end, width)) >= 1
    ]
    while True:
        weighed = (
            _weigh(view, levels[width], free, first, end, sharp)
            for first, end, width, sharp in pairs
        )
        best = max(filter(None, weighed), key=lambda one: one.weight, default=None)
        if best is None:
            return
        free[best.first : best.end] = False
        pairs = [pair for pair in pairs if free[pair[0] : pair[1]].all()]
        # A view of working days cannot tell whether the log's first or last weekend was off too.
        yield Stretch(
            first=int(rows[best.first]) if best.first or rows[0] >= WEEK else 0,
            end=days
            if best.end == len(rows) and days - rows[-1] < WEEK
            else rows[best.end - 1] + 1,
            inner=tuple(rows[edges.at[(edges.at > best.first) & (edges.at < best.end)]].tolist()),
            size=best.size,
            strength=best.strength,
            weight=best.weight,
            jumped=best.jumped,
            view=view,
            edges=edges,
        )


def size_in(view: View, stretch: Stretch) -> float:
    """The shift that another view shows on the days of a stretch."""
    inside = (view.rows >= stretch.first) & (view.rows < stretch.end)
    series, weights = view.series.given(inside[:, None]), np.ones(len(inside))
    fit = regress(series.causes, series.ridge, series.values, series.days, weights, WANDERINGS[3])
    return float(fit[-1, 0])


def _changes(level: Floats, width: int) -> Floats:
    """How far the level from each reading on is from the level before it."""
    rows, half = np.arange(len(level)), width // 2
    return np.abs(level.take(rows + half, mode="clip") - level.take(rows - half - 1, mode="clip"))


def _sharpness(view: View, changes: Floats, first: int, end: int, width: int) -> float:
    """The sharper end against the other changes of level, 1 at alarm.

    A fault adds a level. A season adds ups and downs as well, so those within count too.
    """
    rows, half = np.arange(len(changes)), width // 2
    others = (np.abs(rows - first) > half) & (np.abs(rows - end) > half)
    edge = max((at for at in (first, end) if 0 < at < len(rows)), key=changes.take, default=None)
    if edge is None or others.sum() < width:
        return 0.0
    within = others & (rows > first) & (rows < end) & (end - first >= FLANK)
    pools = (others, 0.8), (others & (np.abs(rows - edge) <= FLANK + half), 0.8), (within, 0.65)
    ordinary = max(_quantile(changes[pool], at) for pool, at in pools) + view.series.least_noise
    return float(changes[edge] / ordinary / ALARMING_EDGE)


def _weigh(
    view: View, level: Floats, free: Mask, first: int, end: int, sharp: float
) -> _Candidate | None:
    before, after = np.flatnonzero(free[:first])[::-1], end + np.flatnonzero(free[end:])
    sides = [side for side in (before, after) if len(side) >= 3]
    if not sides:
        return None
    # With one flank, a season could pass for a shift, unless the flank is as long as the stretch.
    length, inside = end - first, level[first:end]
    reach = np.clip(length, SHORTEST_FLANK, FLANK) if len(sides) == 2 else max(length, FLANK)
    flanks = [level[side[:reach]] for side in sides]
    middles = np.array([_quantile(flank, 0.5) for flank in flanks])
    size = float(inside.mean() - middles.mean())
    if abs(size) < view.least_size:
        return None
    sign = np.sign(size)
    around = np.concatenate([flank - middle for flank, middle in zip(flanks, middles, strict=True)])
    scatter = _quantile(np.abs(around), 0.75) + view.series.least_noise
    clearance = (_quantile(sign * inside, HELD) - max(sign * middles)) / scatter
    # A few days are more easily off by chance.
    sure = (length / (length + FEW_DAYS)) ** 0.5
    jumped = view.jumps[max(first - 1, 0) : first + 1].any() or view.jumps[end - 1 : end + 1].any()
    sure *= JUMPED if jumped else 1
    strength = sure * min(sharp, clearance / ALARMING_CLEARANCE)
    like_flanks = free & (sign * (level - middles.mean()) < abs(size) / 2)
    if strength < view.least_strength or not _is_the_exception(view, like_flanks, free, first, end):
        return None
    weight = abs(size) / view.least_size * length * min(clearance, 3 * ALARMING_CLEARANCE)
    return _Candidate(
        first, end, size, strength / view.least_strength, weight * len(sides), bool(jumped)
    )


def _is_the_exception(view: View, like_flanks: Mask, free: Mask, first: int, end: int) -> bool:
    """Whether the stretch is the fault and its flanks the baseline, not the other way round."""
    rows, known = np.arange(len(free)), view.trusted
    inside = (rows >= first) & (rows < end)
    if known[inside].any() != known[like_flanks].any():
        return bool(known[like_flanks].any())
    a_day = len(rows) / (np.ptp(view.series.days) + 1)

    def holds(readings: int, against: int) -> bool:
        return bool(readings >= min(BASELINE_SHARE * against, BASELINE_DAYS * a_day))

    # The level that a log begins with is its baseline, if it holds for a while.
    usual, unusual = int(like_flanks.sum()), int((free & ~like_flanks).sum())
    if free[:first].sum() < 3:
        return not holds(unusual, usual)
    # The spell between two faults is clear of its flanks too, but lies where the log mostly does.
    if like_flanks[:first].sum() > (1 - HELD) * free[:first].sum():
        return holds(usual, end - first) and unusual - (end - first) < usual
    return usual > max(2 * (end - first), unusual / 3)


def _quantile(values: Floats, level: float) -> float:
    return float(np.sort(values)[int(level * len(values))]) if len(values) else 0.0
