"""What a detector looks at: some sensors of a log, with all that detectors share about them."""

import copy
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self, TypeVar

import numpy as np

from analytics.arrays import Ints, Mask, Times
from analytics.findings.comparable import Peers, find_peers, overall_course
from analytics.findings.departures import Views
from analytics.findings.relations import unexplained
from analytics.findings.results import Channel, Singles
from analytics.findings.robust import by_hour, filled, quantiles
from analytics.points import Point, Role

Result = TypeVar("Result")
LARGEST = 1e4  # standard deviations; farther out, all readings are equally absurd
LEAST_STEP = 0.03  # standard deviations; a smaller step between two readings is a trifle
METERS = ("power", "energy", "volume")
# An offset in one of these is likely an error of measurement; in a meter or valve, likely real.
MEASURES = ("temperature", "humidity", "air quality", "pressure", "weather")


@dataclass(frozen=True, eq=False)
class Scene:
    """Arrays are (days,), (sensors,) or (days, slots, sensors), as their names suggest.

    Attributes:
        seen: in the sensors' units. NaN in gaps, and where a data problem was taken out.
        trusted: the days that may be learned from.
        off: the days off.
        center, unit: each sensor's median and spread, by which readings are made unit-free.
        trifles: in each sensor's unit, the departure below which nobody would act.
        crowd: how many sensors the whole log has.
        suspects: (days, sensors): these neither are learned from nor predict other sensors.
        predictions: the ways to predict each sensor, once lasting changes are taken out.
    """

    dates: Times
    seen: Singles
    channels: tuple[Channel, ...]
    points: tuple[Point, ...]
    trusted: Mask
    off: Mask
    center: Singles
    unit: Singles
    trifles: Singles
    crowd: int
    suspects: Mask
    predictions: Views | None = None
    _shared: dict[object, Any] = field(default_factory=dict, init=False)

    def part(self, sensors: Ints) -> Self:
        """Some sensors, with a copy of their readings."""
        return replace(
            self,
            seen=self.seen.take(sensors, axis=2),
            channels=tuple(self.channels[index] for index in sensors),
            points=tuple(self.points[index] for index in sensors),
            center=self.center[sensors],
            unit=self.unit[sensors],
            trifles=self.trifles[sensors],
            suspects=self.suspects[:, sensors],
        )

    def knowing(self, suspects: Mask, predictions: Views | None = None) -> Self:
        """The same readings at a later stage. What has been worked out from them is kept."""
        scene = copy.copy(self)
        vars(scene).update(suspects=suspects, predictions=predictions)
        return scene

    def shared(self, work: Callable[["Scene"], Result]) -> Result:
        """The result of `work`, which several detectors need, worked out once."""
        if work not in self._shared:
            self._shared[work] = work(self)
        result: Result = self._shared[work]
        return result

    @property
    def views(self) -> Views:
        if self.predictions is None:
            raise RuntimeError("Only a detector of the stage COMPARED has views.")
        return self.predictions

    def of_kind(self, *kinds: str) -> Mask:
        return np.array([channel.kind in kinds for channel in self.channels])

    def of_role(self, *roles: Role) -> Mask:
        return np.array([point.role in roles for point in self.points])

    @property
    def slots(self) -> int:
        return int(self.seen.shape[1])

    @property
    def crowd_factor(self) -> float:
        """Many sensors give chance many tries, so evidence must be this much stronger. 1 for 30."""
        return float(0.66 + 0.1 * np.log(self.crowd))

    @property
    def has_texture(self) -> bool:
        """Whether a day has enough readings to look frozen, noisy or jumpy."""
        return self.slots >= 8

    def slots_in(self, hours: float) -> int:
        return max(round(hours * self.slots / 24), 1)

    def line(self, sensor: int) -> Singles:
        """One sensor's readings, day after day."""
        return self.seen[:, :, sensor].flatten()

    @cached_property
    def weather(self) -> Mask:
        """The sensors that measure what the building cannot help, unless there are no others."""
        weather = self.of_kind("weather") | [point.is_weather for point in self.points]
        return np.asarray(weather & ~weather.all())

    @cached_property
    def calendar(self) -> Mask:
        """Flags such as "vacation", which explain the other sensors and cannot be at fault."""
        flags = self.of_role(Role.CALENDAR)
        return np.asarray(flags & ~flags.all())

    @cached_property
    def meters(self) -> Mask:
        return self.of_kind(*METERS) & ~self.weather

    @cached_property
    def measures(self) -> Mask:
        return self.of_kind(*MEASURES)

    @cached_property
    def scaled(self) -> Singles:
        scaled = self.seen - self.center
        np.clip(scaled, -LARGEST * self.unit, LARGEST * self.unit, out=scaled)
        scaled /= self.unit
        return scaled

    @cached_property
    def hourly(self) -> Singles:
        """Unit-free (days, hours, sensors)."""
        return by_hour(self.scaled)

    @cached_property
    def steps(self) -> Singles:
        """Each unit-free reading less the one before it."""
        scaled, steps = self.scaled, np.empty_like(self.scaled)
        adjoining = np.flatnonzero(np.diff(self.dates).astype(np.int64) == 1)
        np.subtract(scaled[:, 1:], scaled[:, :-1], out=steps[:, 1:])
        steps[:, 0] = np.nan
        steps[adjoining + 1, 0] = scaled[adjoining + 1, 0] - scaled[adjoining, -1]
        return steps

    @cached_property
    def peers(self) -> Peers:
        weather, flags = self.hourly[:, :, self.weather], self.hourly[:, :, self.calendar]
        return find_peers(self.dates, weather, flags, self.trusted, self.off)

    @cached_property
    def limits(self) -> tuple[Singles, Singles]:
        """Unit-free bounds well outside the usual readings, to which wild ones are cut."""
        rows = self.hourly[self.trusted].reshape(-1, len(self.channels))
        low, high = quantiles(rows, (0.02, 0.98))
        return low - 2, high + 2

    @cached_property
    def departures(self) -> Singles:
        """Hourly readings, cut to the limits, less one course for each kind of day."""
        bounded = np.clip(self.hourly, *self.limits)
        return bounded - overall_course(bounded, self.off, self.trusted)

    @cached_property
    def misses(self) -> Singles:
        """The part of the `departures` that the other sensors do not account for."""
        # Learned from day-to-day changes, in which a shift is one odd day rather than a season.
        changes = filled(np.diff(self.departures, axis=0, prepend=self.departures[:1])).clip(-2, 2)
        return unexplained(self.departures, changes, self.suspects, self.trusted)
