"""What a stretch or a season adds to each hour of each kind of day."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from analytics.arrays import Floats, Ints, Mask
from analytics.findings.days import weekdays
from analytics.findings.lasting.drift import WANDERINGS, regress
from analytics.findings.lasting.search import Series, outlier_weights
from analytics.findings.lasting.stretches import Stretch, View
from analytics.findings.results import Singles
from analytics.findings.scene import Scene

FLANK_DAYS = 28
FEWEST_ROWS = 5
WEEKEND = 3  # days by which a view of one kind of day may misplace an end


def measure_stretch(
    scene: Scene, sensor: int, view: View, stretch: Stretch, every: Sequence[Stretch]
) -> tuple[Stretch, Singles]:
    """The stretch without end days that do not share it, and what it adds (its days, hours)."""
    offsets, departures = _measure(scene, sensor, view, stretch, every)
    off = scene.off[stretch.first : stretch.end]
    typical = np.array([offsets[off == kind].mean(axis=0) for kind in off])
    shared = np.nansum(departures * typical - typical**2 / 2, axis=1)
    reach = min(WEEKEND, len(shared) // 4)
    early, late = (
        int(np.append(0, np.cumsum(end[:reach])).argmin()) for end in (shared, shared[::-1])
    )
    if early or late:
        first, end = (
            stretch.first + early * (stretch.first > 0),
            stretch.end - late * (stretch.end < len(scene.dates)),
        )
        inner = tuple(edge for edge in stretch.inner if first < edge < end)
        trimmed = replace(stretch, first=first, end=end, inner=inner)
        every, stretch = [trimmed if one is stretch else one for one in every], trimmed
        offsets = _measure(scene, sensor, view, stretch, every)[0]
    return stretch, offsets


def _measure(
    scene: Scene, sensor: int, view: View, stretch: Stretch, every: Sequence[Stretch]
) -> tuple[Singles, Singles]:
    """Each of its levels, and each of its days, less a line between the days on its two sides."""
    offsets, departures = np.zeros((2, *scene.hourly.shape[:2]), dtype=np.float32)
    free = _free_days(scene, every)
    for days, rows, series, hourly, slopes in _fits(scene, sensor, view, every):
        adjusted = hourly - series.causes @ slopes
        weights = outlier_weights(adjusted.mean(axis=1), series.least_noise)
        count = max(round(FLANK_DAYS * len(days) / len(offsets)), 1)
        before = np.flatnonzero(free[rows] & (rows < stretch.first))[-count:]
        after = np.flatnonzero(free[rows] & (rows >= stretch.end))[:count]
        flanks = [np.average(adjusted[at], 0, weights[at]) for at in (before, after) if len(at)]
        for first, end in pairwise((stretch.first, *stretch.inner, stretch.end)):
            inside = (rows >= first) & (rows < end)
            if flanks and inside.any():
                along = ((first + end) / 2 - stretch.first) / (stretch.end - stretch.first)
                baseline = flanks[0] + along * (flanks[-1] - flanks[0])
                level = np.average(adjusted[inside], 0, weights[inside])
                offsets[days[(days >= first) & (days < end)]] = level - baseline
                departures[rows[inside]] = adjusted[inside] - baseline
    return offsets[stretch.first : stretch.end], departures[stretch.first : stretch.end]


def measure_seasons(
    scene: Scene, sensor: int, view: View, stretches: Sequence[Stretch], count: int
) -> Singles:
    """(days, hours): what the last `count` causes of the view add."""
    offsets = np.zeros(scene.hourly.shape[:2], dtype=np.float32)
    free, weekday = _free_days(scene, stretches), weekdays(scene.dates)
    for _, rows, series, hourly, slopes in _fits(scene, sensor, view, stretches):
        seasons, left = series.causes[:, -count:], hourly - series.causes @ slopes
        offsets[rows] = seasons @ slopes[-count:]
        # A vacation has a week of its own, such as Fridays off.
        for season in (one for one in seasons.T > 0 if (one & free[rows]).any()):
            usual = np.median(left[season & free[rows]], axis=0)
            for day in (season & (weekday[rows] == number) for number in range(7)):
                if (day & free[rows]).sum() >= FEWEST_ROWS:
                    offsets[rows[day]] += np.median(left[day & free[rows]], axis=0) - usual
    return offsets


def _free_days(scene: Scene, stretches: Sequence[Stretch]) -> Mask:
    free = np.ones(len(scene.dates), dtype=bool)
    for one in stretches:
        free[one.first : one.end] = False
    return free


def _fits(
    scene: Scene, sensor: int, view: View, stretches: Sequence[Stretch]
) -> Iterator[tuple[Ints, Ints, Series, Floats, Floats]]:
    """For each kind of day: its days, those with readings, their series, hours and slopes."""
    hourly = (scene.misses if view.joint else scene.hourly)[:, :, sensor].astype(np.float64)
    edges = sorted({edge for one in stretches for edge in (one.first, *one.inner, one.end)})
    wandering = stretches[0].edges.wandering if stretches else WANDERINGS[2]
    whole = view.series
    for kind in (scene.off, ~scene.off):
        chosen = kind[view.rows]
        rows = view.rows[chosen]
        if len(rows) >= FEWEST_ROWS:
            days, values = whole.days[chosen], whole.values[chosen]
            series = replace(whole, days=days, values=values, causes=whole.causes[chosen])
            fitted, targets = series.given(rows[:, None] >= edges), _bridged(hourly[rows])
            weights = np.ones(len(rows))
            for _ in range(2):
                slopes = regress(
                    fitted.causes, fitted.ridge, targets, series.days, weights, wandering
                )
                own = slopes[: len(whole.ridge)]
                weights = outlier_weights(
                    (targets - series.causes @ own).mean(axis=1), series.least_noise
                )
            yield np.flatnonzero(kind), rows, series, targets, own


def _bridged(hourly: Floats) -> Floats:
    """Each missing hour taken from the days around it."""
    rows = np.arange(len(hourly))
    for hour in np.flatnonzero(np.isnan(hourly).any(axis=0)):
        known = ~np.isnan(hourly[:, hour])
        hourly[:, hour] = np.interp(rows, rows[known], hourly[known, hour]) if known.any() else 0
    return hourly
