"""A whole log as the checks see it: its clock, and its points by equipment."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from analytics.arrays import Floats, Ints, Mask, Times
from analytics.findings.checks.readings import Reading, convert, in_fahrenheit
from analytics.findings.results import Episode
from analytics.findings.robust import runs
from analytics.findings.scene import Scene

KEPT = 64  # readings that stay converted; an air handler's are asked for by each of its boxes
FEWEST_DAYS = 10  # two working weeks
KEPT_VALUES = 10_000_000  # or as many as this, where the log is short
NIGHT, WORKING_HOURS = (22, 5), (8, 18)


class Site:
    """Masks and arrays are (rows,), at the log's own step: a hunting loop hides in longer ones."""

    def __init__(
        self,
        scene: Scene,
        clock: Times,
        values: Floats,
        columns: Ints,
        step_seconds: int,
        episodes: Sequence[Episode],
    ) -> None:
        self.scene, self.step_seconds = scene, step_seconds
        self._clock, self._values, self._columns, self._episodes = clock, values, columns, episodes
        dates = clock.astype("datetime64[D]")
        seconds = (clock - dates).astype("timedelta64[s]").astype(np.int64)
        self.day = np.minimum(np.searchsorted(scene.dates, dates), len(scene.dates) - 1)
        self.slot = self.day * scene.slots + seconds * scene.slots // 86_400
        self.hour = seconds / 3600
        apart = np.diff(clock).astype("timedelta64[s]").astype(np.int64)
        self.follows = np.append(False, apart <= max(2 * step_seconds, 3600 + step_seconds))
        self.members: dict[str, list[int]] = defaultdict(list)
        for sensor, point in enumerate(scene.points):
            self.members[point.equipment].append(sensor)
        self.doubted: dict[int, list[Mask]] = defaultdict(list)
        self._void: dict[int, list[Episode]] = defaultdict(list)
        for episode in (one for one in episodes if one.void):
            self._void[episode.sensors[0]].append(episode)
        self.memo: dict[object, Any] = {}
        self._readings: dict[int, Reading] = {}

    def thinned(self, seconds: int) -> "Site":
        """With a reading about so often, if it has more."""
        if (stride := seconds // self.step_seconds) < 2:
            return self
        rows, step = slice(None, None, stride), stride * self.step_seconds
        clock, values = self._clock[rows], self._values[rows]
        return Site(self.scene, clock, values, self._columns, step, self._episodes)

    def reading(self, sensor: int) -> Reading:
        reading = self._readings.pop(sensor, None) or self._convert(sensor)
        self._readings[sensor] = reading
        if len(self._readings) > max(KEPT, KEPT_VALUES // len(self.day)):
            del self._readings[next(iter(self._readings))]
        return reading

    def void(self, sensor: int, rows: Mask) -> None:
        self.doubted[sensor].append(rows)
        self._readings.pop(sensor, None)

    def spells(self, mask: Mask) -> Ints:
        """(spells, 2): runs of rows, each of which ends at a gap in the log."""
        starts = mask & ~(np.append(False, mask[:-1]) & self.follows)
        ends = mask & ~np.append(mask[1:] & self.follows[1:], False)
        return np.column_stack([np.flatnonzero(starts), np.flatnonzero(ends) + 1])

    def covering(self, spells: Ints) -> Mask:
        if len(spells) == 0:
            return np.zeros(len(self.day), dtype=bool)
        marks = np.zeros(len(self.day) + 1, dtype=np.int32)
        np.add.at(marks, spells[:, 0], 1)
        np.add.at(marks, spells[:, 1], -1)
        return np.asarray(marks[:-1].cumsum(dtype=np.int32) > 0)

    def held(self, mask: Mask, minutes: float) -> Mask:
        """Only the spells that last so long."""
        if not mask.any():
            return mask
        spells = self.spells(mask)
        return self.covering(spells[np.diff(spells)[:, 0] * self.step_seconds >= 60 * minutes])

    def after(self, mask: Mask, minutes: float) -> Mask:
        """Each spell without its first minutes."""
        spells = self.spells(mask)
        spells[:, 0] += int(np.ceil(60 * minutes / self.step_seconds))
        return self.covering(spells[spells[:, 0] < spells[:, 1]])

    def daily_mean(self, values: Floats, rows: Mask) -> Floats:
        """(days,), NaN for a day with none of the rows."""
        rows = rows & ~np.isnan(values)
        days, count = self.day[rows], len(self.scene.dates)
        counts = np.bincount(days, minlength=count)
        return np.bincount(days, values[rows], count) / np.where(counts > 0, counts, np.nan)

    def for_weeks(self, when: Mask, among: Mask, share: float) -> Mask:
        """The rows of ten days or more in a row, on each of which `when` has that share of `among`.

        So a fault that was fixed, or that came back, shows in a log that is mostly sound.
        """
        shares = self.daily_mean(when.astype(float), among)
        judged, held = np.flatnonzero(~np.isnan(shares)), np.zeros(len(shares), dtype=bool)
        for first, end in runs(shares[judged] >= share):
            days = judged[first:end]
            held[days] = end - first >= FEWEST_DAYS
        return np.asarray(held[self.day])

    @cached_property
    def working(self) -> Mask:
        inside = (self.hour >= WORKING_HOURS[0]) & (self.hour < WORKING_HOURS[1])
        return np.asarray(inside & ~self.scene.off[self.day])

    @cached_property
    def night(self) -> Mask:
        return np.asarray((self.hour >= NIGHT[0]) | (self.hour < NIGHT[1]))

    @cached_property
    def longest_run(self) -> int:
        """The most days in a row."""
        adjoining = runs(np.diff(self.scene.dates).astype(np.int64) == 1)
        return int(np.diff(adjoining).max(initial=0)) + 1

    @cached_property
    def _fahrenheit(self) -> bool:
        return in_fahrenheit(self.scene.points, self.scene.center.tolist())

    def _convert(self, sensor: int) -> Reading:
        logged = self._values[:, self._columns[sensor]].copy()
        logged[~np.isfinite(logged)] = np.nan
        for episode in self._void.get(sensor, ()):
            logged[(self.slot >= episode.start) & (self.slot < episode.end)] = np.nan
        point, unit = self.scene.points[sensor], self.scene.channels[sensor].unit
        reading = convert(sensor, point, unit, logged, self._fahrenheit, self.step_seconds)
        for rows in self.doubted.get(sensor, ()):
            reading.values[rows] = np.nan
        return reading
