"""The periods and hours that a user has chosen, and how one of them differs from the rest.

Nothing here projects anything, so every control answers at once.
"""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from analytics.arrays import Floats, Ints, Mask, Times
from analytics.findings import Assessment
from analytics.nominal import Nominal, compare_with_band, find_modes, nominal_behavior
from ingest.dataset import Dataset, Sensor
from workspace.behavior import Behavior


class DayType(StrEnum):
    ALL = "all"
    WORKDAYS = "workdays"
    WEEKENDS = "weekends"


@dataclass(frozen=True)
class Choice:
    """`first` and `last` are indices of periods, both included; `slots` excludes its end."""

    first: int
    last: int
    slots: tuple[int, int]
    outlierness: tuple[float, float] = (0.0, 1.0)
    day_type: DayType = DayType.ALL
    mode: int | None = None


@dataclass(frozen=True, eq=False)
class Focus:
    """The periods that a choice compares with each other.

    Attributes:
        periods: (chosen,) indices into the behavior's periods.
        shown: (chosen,) those within the chosen range of outlierness.
        modes: the periods of each mode, before one was picked. Empty if there is only one.
        peers: the groups within which like meets like, each with its nominal behavior: the
            modes while none is picked, otherwise all of `periods`.
    """

    periods: Ints
    slots: slice
    nominal: Nominal
    shown: Mask
    modes: tuple[Ints, ...]
    peers: tuple[tuple[Ints, Nominal], ...]

    @property
    def standout(self) -> int:
        """The shown period furthest from its peers, so that no Sunday wins for being one."""
        periods = np.concatenate([members for members, _ in self.peers])
        distances = np.concatenate([nominal.distances for _, nominal in self.peers])
        shown = np.isin(periods, self.periods[self.shown])
        return int(periods[shown][distances[shown].argmax()])

    @property
    def ranked(self) -> Ints:
        """Positions in `periods` of those shown, the most unusual first."""
        order = np.argsort(-self.nominal.outlierness, kind="stable")
        return order[self.shown[order]]


@dataclass(frozen=True, eq=False)
class SensorBand:
    """One sensor's nominal band over the chosen slots, and how far a period is from it."""

    sensor: Sensor
    deviation: float
    low: Floats
    center: Floats
    high: Floats


def is_weekend(starts: Times) -> Mask:
    return ~np.is_busday(starts.astype("datetime64[D]"))


def focus_on(behavior: Behavior, choice: Choice) -> Focus | None:
    """None if the choice leaves no period."""
    chosen = np.arange(choice.first, choice.last + 1)
    if choice.day_type != DayType.ALL:
        weekends = choice.day_type == DayType.WEEKENDS
        chosen = chosen[is_weekend(behavior.starts[chosen]) == weekends]
    if not len(chosen):
        return None
    slots = slice(*choice.slots)
    labels = find_modes(behavior.profiles[chosen, slots])
    modes = tuple(chosen[labels == label] for label in np.unique(labels)) if labels.any() else ()
    groups = modes or (chosen,)
    if choice.mode is not None and choice.mode < len(modes):
        chosen = modes[choice.mode]
        groups = (chosen,)
    peers = tuple((group, nominal_behavior(behavior.profiles[group, slots])) for group in groups)
    nominal = nominal_behavior(behavior.profiles[chosen, slots])
    lowest, highest = choice.outlierness
    shown = (nominal.outlierness >= lowest) & (nominal.outlierness <= highest)
    return Focus(chosen, slots, nominal, shown, modes, peers)


def sensor_bands(behavior: Behavior, focus: Focus, period: int) -> list[SensorBand]:
    """Every sensor's band from the period's peers, the most deviant first."""
    members, nominal = next(group for group in focus.peers if period in group[0])
    others = members != period if len(members) > 1 else np.ones(1, dtype=bool)
    comparison = compare_with_band(
        behavior.readings[members[others], focus.slots],
        nominal.weights[others],
        behavior.readings[period, focus.slots],
    )
    return [
        SensorBand(
            behavior.sensors[index],
            float(comparison.deviation[index]),
            comparison.low[:, index],
            comparison.center[:, index],
            comparison.high[:, index],
        )
        for index in comparison.order
    ]


def raw_readings(
    dataset: Dataset, name: str, start: np.datetime64, span_seconds: tuple[int, int]
) -> tuple[Floats, Floats]:
    """Seconds after `start`, and the sensor's values, with a NaN wherever the log breaks off."""
    offsets = (dataset.clock - start) / np.timedelta64(1, "s")
    rows = np.flatnonzero((offsets >= span_seconds[0]) & (offsets < span_seconds[1]))
    seconds, values = offsets[rows], dataset.values[rows, dataset.names.index(name)]
    breaks = np.flatnonzero(np.diff(seconds) != dataset.step_seconds) + 1
    return np.insert(seconds, breaks, seconds[breaks]), np.insert(values, breaks, np.nan)


def by_blame(bands: list[SensorBand], assessment: Assessment, day: int) -> list[SensorBand]:
    """The bands in the order in which a scored day blames their sensors."""
    blame = dict(zip((one.name for one in assessment.channels), assessment.blame[day], strict=True))
    return sorted(bands, key=lambda band: -blame.get(band.sensor.name, -np.inf))


def day_scores(assessment: Assessment, starts: Times) -> Floats:
    """NaN for a day that was not scored."""
    scores = dict(zip(assessment.dates.tolist(), assessment.scores.tolist(), strict=True))
    return np.array([scores.get(day, np.nan) for day in starts.astype("datetime64[D]").tolist()])
