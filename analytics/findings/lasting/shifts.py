"""Each sensor's lasting shifts, with what they add to every hour."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from analytics.arrays import Floats
from analytics.findings.energy import is_thermal
from analytics.findings.lasting.causes import daily_causes
from analytics.findings.lasting.measuring import measure_seasons, measure_stretch
from analytics.findings.lasting.search import SHORTEST, Series
from analytics.findings.lasting.seasons import yearly_seasons
from analytics.findings.lasting.stretches import Stretch, View, find_stretches, size_in
from analytics.findings.results import Singles
from analytics.findings.robust import filled, mean_present
from analytics.findings.scene import Scene

METER_SHARE = 0.06  # of a meter's mean; real faults are often only 10 to 15%
LEAST_SIZE = 0.5  # standard deviations of any other sensor
LEAST_METER_SIZE = 0.1  # likewise, for a meter whose mean is near zero
TRIFLES = 1.5  # a change must be this many times the least that anyone could act on
PART = 2  # a change in a quarter of the day must be this many times as large
LARGE, LARGE_DAYS = 1.0, 10  # standard deviations over whole days, and for how long
UNMETERED = 1.4  # times the evidence: rooms and plant shift with their use, and it costs nothing
CLEAR = 1.5  # times the strength at alarm
COVERED = 0.6  # of a view's hours, for a day to count
NIGHT, EVENING, ALL_DAY = (0, 0.25), (0.75, 1), (0, 1)


@dataclass(frozen=True, eq=False)
class Shift:
    """One sensor away from its baseline on the days `first` to `end` (not included).

    Attributes:
        offsets: (its days, hours): what the shift adds, unit-free.
        sign: 1 for higher and -1 for lower. 0 for a season, which has the whole log's days.
        strength: 1 at alarm.
        telling: it is clear, and not just one of the sensor's many shifts. Any other flags only
            its first day.
    """

    sensor: int
    first: int
    end: int
    offsets: Singles
    sign: int
    strength: float
    telling: bool

    @property
    def is_season(self) -> bool:
        return self.sign == 0


def find_shifts(scene: Scene) -> tuple[Shift, ...]:
    if len(scene.dates) < 3 * SHORTEST:
        return ()
    numbers = scene.dates.astype(np.int64)
    shifts = []
    for sensor, views in _views(scene):
        stretches = _stretches(scene, sensor, views)
        if seasons := yearly_seasons(stretches, numbers):
            kinds = np.column_stack([s & kind for s in seasons for kind in (scene.off, ~scene.off)])
            views = [replace(one, series=one.series.given(kinds[one.rows])) for one in views]
            stretches = _stretches(scene, sensor, views)
            offsets = measure_seasons(scene, sensor, views[0], stretches, kinds.shape[1])
            shifts.append(Shift(sensor, 0, len(numbers), offsets, 0, 0.0, False))
        for rough in stretches:
            view = rough.view if rough.view.joint else views[0]
            stretch, offsets = measure_stretch(scene, sensor, view, rough, stretches)
            telling = _is_telling(stretch, stretches, offsets, scene.meters[sensor])
            sign, span = int(np.sign(stretch.size)), (stretch.first, stretch.end)
            shifts.append(Shift(sensor, *span, offsets, sign, stretch.strength, telling))
    return tuple(shifts)


def _is_telling(
    stretch: Stretch, every: Sequence[Stretch], offsets: Singles, metered: bool
) -> bool:
    large = len(offsets) >= LARGE_DAYS and np.abs(offsets).mean() > LARGE
    own, *bulks = (abs(one.size) * (one.end - one.first) for one in (stretch, *every))
    stands_out = len(every) <= 2 or 2 * own > sum(bulks)
    return bool((metered or large or stretch.strength >= CLEAR) and stands_out)


def _views(scene: Scene) -> Iterator[tuple[int, list[View]]]:
    """For each sensor: its whole days, those of each kind, its nights, evenings, and misses."""
    everyday = np.ones(len(scene.dates), dtype=bool)
    whole = _daily_means(scene.departures, ALL_DAY)
    kinds = (scene.off, ~scene.off) if scene.off.any() else ()
    plans = [(whole, days, 1, False) for days in (everyday, *kinds)]
    if scene.departures.shape[1] >= 4:
        plans += [
            (_daily_means(scene.departures, at), everyday, PART, False) for at in (NIGHT, EVENING)
        ]
    if (~scene.calendar).sum() > 2:
        plans.append((_daily_means(scene.misses, ALL_DAY), everyday, 1, True))
    causes = {weather: daily_causes(scene, weather) for weather in (False, True)}
    needed = max(scene.crowd_factor, 1) * np.where(scene.meters, 1, UNMETERED)
    numbers, sizes = scene.dates.astype(np.float64), _least_sizes(scene)
    for sensor in np.flatnonzero(~scene.calendar).tolist():
        views = []
        for means, days, part, joint in plans:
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
            views.append(
                View(
                    rows,
                    series,
                    scene.trusted[rows],
                    scene.suspects[rows, sensor] & scene.measures[sensor],
                    part * sizes[sensor],
                    needed[sensor],
                    joint,
                )
            )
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
    of_others = np.maximum(
        TRIFLES * scene.trifles * ~scene.of_kind("state") / scene.unit, LEAST_SIZE
    )
    return np.where(scene.meters, of_meters, of_others).astype(np.float64)


def _stretches(scene: Scene, sensor: int, views: Sequence[View]) -> list[Stretch]:
    """Where views tell of the same days, the one with the best evidence speaks."""
    # The weather may change as it likes, and so may heating and cooling where it is not logged,
    # so long as the other sensors agree and no reading jumps.
    unlogged = is_thermal(scene.channels[sensor].unit) and not scene.weather.any()
    free = scene.weather[sensor] or (unlogged and views[-1].joint)
    found = [
        stretch
        for view in views
        for stretch in find_stretches(view, len(scene.dates))
        if view.joint or stretch.jumped or not free
        # A faulty sensor makes its neighbors miss too, but their own readings stay.
        if not view.joint or size_in(views[0], stretch) / stretch.size > 0.5
    ]
    kept: list[Stretch] = []
    for stretch in sorted(found, key=lambda one: -one.weight):
        if not any(stretch.clashes(other) for other in kept):
            kept.append(stretch)
    return kept
