"""What the search for findings is given, and what it gives back."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from analytics.arrays import Floats, Times
from analytics.periods import LeftOutPeriod, LeftOutSensor

Singles = NDArray[np.float32]


@dataclass(frozen=True)
class Channel:
    """One sensor. `kind` is what it measures, such as "temperature", "state" or "weather"."""

    name: str
    unit: str = ""
    kind: str = "other"


@dataclass(frozen=True)
class Baseline:
    """What the user knows about the days.

    Attributes:
        holidays: these count as days off.
        reference: the first and last day of a period known to be good; only it is learned from.
        excluded: these are scored but never learned from.
    """

    holidays: tuple[date, ...] = ()
    reference: tuple[date, date] | None = None
    excluded: tuple[date, ...] = ()


class Category(StrEnum):
    SENSOR = "looks broken"
    BUILDING = "behaved differently"


class Evidence(StrEnum):
    BEHAVIOR = "behavior"  # the sensors as a whole; no single one stands out enough
    HIGH = "high"
    LOW = "low"
    PATTERN = "pattern"  # too high at some hours and too low at others
    FROZEN = "frozen"
    NOISY = "noisy"
    SPIKING = "spiking"
    DRIFTING = "drifting"  # an offset that the other sensors do not follow
    MISSING = "missing"


EVIDENCE = tuple(Evidence)


@dataclass(frozen=True, eq=False)
class Assessment:
    """Every day's score and what it rests on, whatever the sensitivity.

    Attributes:
        dates: (days,) datetime64[D], rising. Days lost in an outage are among them.
        scores: (days,): 1 is the default threshold, and an ordinary day has less than 0.5.
        blame: (days, sensors), on the scale of the scores.
        seen, expected, spread: (days, slots, sensors) in the sensors' units. `seen` is NaN in
            gaps, and ordinarily lies within `expected` ± `spread`.
        evidence: (days, sensors): the strongest kind, as an index into `tuple(Evidence)`.
        spans: (days, sensors, 2): the first slot that is off, and the one after the last.
        shapes: (days, features): days that are alike lie close together.
        step_seconds: the log's own step, which a reading of energy refers to.
    """

    dates: Times
    slot_seconds: int
    channels: tuple[Channel, ...]
    scores: Floats
    blame: Floats
    seen: Singles
    expected: Singles
    spread: Singles
    left_out_days: tuple[LeftOutPeriod, ...]
    left_out_sensors: tuple[LeftOutSensor, ...]
    evidence: NDArray[np.int8]
    spans: NDArray[np.int16]
    shapes: Singles
    step_seconds: int


@dataclass(frozen=True)
class Blame:
    """One sensor's part in a finding: means over the time off, in the sensor's unit.

    Attributes:
        sensor: an index into the assessment's channels.
        seen: NaN if there was no reading.
        excess_kwh: negative for less than expected; None unless the unit is of power or energy.
    """

    sensor: int
    expected: float
    seen: float
    excess_kwh: float | None


@dataclass(frozen=True)
class Finding:
    """Consecutive days with one cause.

    Attributes:
        days, peak_day: indices into the assessment's dates.
        start, end: datetime64[s]: when the first slot off begins and the last one ends.
        hours: the same for the peak day alone, in seconds into the day.
        sensors: the most to blame first; never empty.
    """

    days: tuple[int, ...]
    start: np.datetime64
    end: np.datetime64
    hours: tuple[int, int]
    peak_day: int
    score: float
    category: Category
    evidence: Evidence
    sensors: tuple[Blame, ...]
