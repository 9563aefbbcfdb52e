"""Each sensor's lasting shifts, with what they add to every hour."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from analytics.arrays import Floats, Mask
from analytics.findings.lasting.causes import daily_causes
from analytics.findings.lasting.drift import regress
from analytics.findings.lasting.search import SHORTEST, Series, outlier_weights
from analytics.findings.lasting.seasons import yearly_seasons
from analytics.findings.lasting.stretches import Stretch, View, find_stretches, size_in
from analytics.findings.results import Singles
from analytics.findings.robust import filled, mean_present
from analytics.findings.scene import Scene

METER_SHARE = 0.06  # of a meter's mean; real faults are often only 10 to 15%
LEAST_SIZE = 0.5  # standard deviations of any other sensor
LEAST_METER_SIZE = 0.1  # likewise, for a meter whose mean is near zero
TRIFLES = 3  # a change must be this many times the least that anyone could act on
COVERED = 0.6  # of a view's hours, for a day to count
NIGHT, EVENING, ALL_DAY = (0, 0.25), (0.75, 1), (0, 1)


@dataclass(frozen=True, eq=False)
class Shift:
    """One sensor away from its baseline on the days `first` to `end` (not included).

    Attributes:
        offsets: (its days, hours): what the shift adds, unit-free.
        sign: 1 for higher and -1 for lower. 0 for a season, which has the whole log's days.
        strength: 1 at alarm.
    """

    sensor: int
    first: int
    end: int
    offsets: Singles
    sign: int
    strength: float

    @property
    def is_season(self) -> bool:
        return self.sign == 0


def find_shifts(scene: Scene) -> tuple[Shift, ...]:
    if len(scene.dates) < 3 * SHORTEST:
        return ()
    numbers = scene.dates.astype(np.int64)
    shifts: list[Shift] = []
    for sensor, views in _views(scene):
        stretches = _stretches(scene, sensor, views)
        seasons = yearly_seasons(stretches, numbers)
        if seasons:
            kinds = np.column_stack([s & kind for s in seasons for kind in (scene.off, ~scene.off)])
            views = [replace(one, series=one.series.given(kinds[one.rows])) for one in views]
            wandering = stretches[0].wandering
            stretches = _stretches(scene, sensor, views)
            for season in seasons:
                parts = [season, *_spans(stretches, len(numbers))]
                offsets = _offsets(scene, sensor, views[0], parts, wandering, len(kinds.T))[0]
                shifts.append(Shift(sensor, 0, len(numbers), offsets, 0, 0.0))
        for stretch in stretches:
            shifts.append(_measure(scene, sensor, views, stretch, stretches))
    return tuple(shifts)


def _views(scene: Scene) -> Iterator[tuple[int, list[View]]]:
    """For each sensor: its whole days, those of each kind, its nights, evenings, and misses."""
    everyday = np.ones(len(scene.dates), dtype=bool)
    whole = _daily_means(scene.departures, ALL_DAY)
    kinds = (scene.off, ~scene.off) if scene.off.any() else ()
    plans = [(whole, days, False) for days in (everyday, *kinds)]
    if scene.departures.shape[1] >= 4:
        plans += [(_daily_means(scene.departures, at), everyday, False) for at in (NIGHT, EVENING)]
    if (~scene.calendar).sum() > 2:
        plans.append((_daily_means(scene.misses, ALL_DAY), everyday, True))
    causes = {weather: daily_causes(scene, weather) for weather in (False, True)}
    numbers, sizes = scene.dates.astype(np.float64), _least_sizes(scene)
    for sensor in np.flatnonzero(~scene.calendar).tolist():
        views = []
        for means, days, joint in plans:
            rows = np.flatnonzero(days & ~np.isnan(means[sensor]))
            columns, ridge = causes[not scene.weather[sensor]]
            used = np.abs(columns[rows]).any(axis=0)
            series = Series(
                numbers[rows],
                means[sensor, rows],
                columns[rows][:, used],
                ridge[used],
                sizes[sensor] / 12,
            )
            views.append(View(rows, series, scene.trusted[rows], sizes[sensor], joint))
        yield sensor, views


def _daily_means(hourly: Singles, part: tuple[float, float]) -> Floats:
    """(sensors, days), NaN where too many of the hours that are usually logged are missing."""
    hours = hourly[:, int(part[0] * hourly.shape[1]) : int(part[1] * hourly.shape[1])]
    counts = (~np.isnan(hours)).sum(axis=1)
    means = mean_present(hours, axis=1).astype(np.float64)
    return np.where(counts >= COVERED * np.quantile(counts, 0.9, axis=0), means, np.nan).T


def _least_sizes(scene: Scene) -> Floats:
    level = np.abs(filled(mean_present(scene.hourly, axis=(0, 1))) + scene.center / scene.unit)
    of_meters = np.maximum(METER_SHARE * level, LEAST_METER_SIZE)
    of_others = np.maximum(TRIFLES * scene.trifles / scene.unit, LEAST_SIZE)
    return np.where(scene.meters, of_meters, of_others).astype(np.float64)


def _stretches(scene: Scene, sensor: int, views: Sequence[View]) -> list[Stretch]:
    """Where views tell of the same days, the one with the best evidence speaks."""
    found = [
        stretch
        for view in views
        # The weather may change as it likes, so long as its sensors agree.
        if view.joint or not scene.weather[sensor]
        for stretch in find_stretches(view, len(scene.dates), scene.meters[sensor])
        if stretch.strength >= 1
        # A faulty sensor makes its neighbors miss too, but their own readings stay.
        and (not view.joint or size_in(views[0], stretch) / stretch.size > 0.5)
    ]
    kept: list[Stretch] = []
    for stretch in sorted(found, key=lambda one: -one.gain):
        if all(stretch.overlap(other) <= 2 for other in kept):
            kept.append(stretch)
    return kept


def _spans(stretches: Sequence[Stretch], days: int) -> list[Mask]:
    """The days of each level of each stretch."""
    rows = np.arange(days)
    bounds = [pair for one in stretches for pair in pairwise((one.first, *one.inner, one.end))]
    return [(rows >= first) & (rows < end) for first, end in bounds]


def _measure(
    scene: Scene, sensor: int, views: Sequence[View], stretch: Stretch, every: Sequence[Stretch]
) -> Shift:
    others = [one for one in every if one is not stretch]
    parts = _spans([stretch, *others], len(scene.dates))
    view = stretch.view if stretch.view.joint else views[0]
    offsets = _offsets(scene, sensor, view, parts, stretch.wandering)[: len(stretch.inner) + 1]
    return Shift(
        sensor,
        stretch.first,
        stretch.end,
        offsets.sum(axis=0)[stretch.first : stretch.end],
        int(np.sign(stretch.size)),
        stretch.strength,
    )


def _offsets(
    scene: Scene, sensor: int, view: View, parts: Sequence[Mask], wandering: float, drop: int = 0
) -> Singles:
    """(parts, days, hours): what each set of days adds, fitted for each hour and kind of day.

    The last `drop` causes of the view are left out, as the parts stand for them.
    """
    hourly = (scene.misses if view.joint else scene.hourly)[:, :, sensor].astype(np.float64)
    low, high = (limit[sensor] for limit in scene.limits)
    offsets = np.zeros((len(parts), *hourly.shape), dtype=np.float32)
    series, inside = view.series, np.column_stack(parts)
    for kind in (scene.off, ~scene.off):
        chosen = kind[view.rows]
        rows = view.rows[chosen]
        if len(rows) < 5:
            continue
        known = len(series.ridge) - drop
        design = Series(
            series.days[chosen], series.values[chosen], series.causes[chosen, :known],
            series.ridge[:known], series.least_noise,
        ).given(inside[rows])  # fmt: skip
        targets = _bridged(hourly[rows], inside[rows], low, high)
        weights = outlier_weights(design.values, series.least_noise)
        slopes = regress(design.causes, design.ridge, targets, design.days, weights, wandering)[0]
        for part, days in enumerate(parts):
            offsets[part, days & kind] = slopes[known + part] * inside[rows, part].any()
    return offsets


def _bridged(hourly: Floats, inside: Mask, low: float, high: float) -> Floats:
    """Each missing hour taken from the days around it. Outside the parts, none is wild."""
    hourly = np.where(inside.any(axis=1)[:, None], hourly, hourly.clip(low, high))
    rows = np.arange(len(hourly))
    for hour in np.flatnonzero(np.isnan(hourly).any(axis=0)):
        known = ~np.isnan(hourly[:, hour])
        hourly[:, hour] = np.interp(rows, rows[known], hourly[known, hour]) if known.any() else 0
    return hourly
