"""What the search for findings is given, and what it gives back."""

from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from analytics.arrays import Floats, Mask, Times
from analytics.periods import LeftOutPeriod, LeftOutSensor
from analytics.points import Point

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


class Check(StrEnum):
    """What found a finding. The values are stable, as programs read them."""

    OUTAGE = "outage"  # the logger: most sensors, or many together, sent nothing
    MISSING = "missing"  # one sensor or a few sent nothing
    CATCH_UP = "catch_up"  # a meter books the use of a gap in one reading
    FALSE_READING = "false_reading"  # a lone reading far out of range, on one sensor or many
    ERRATIC_METER = "erratic_meter"  # a meter's total comes in spikes, all through the log
    LOST_OFF = "lost_off"  # a state says on while what it drives says off
    UNDER_READING = "under_reading"  # a meter shows a fixed fraction of its usual readings
    STUCK = "stuck"  # no movement for days: an actuator is held, or a sensor is dead
    LEVEL = "level_change"  # higher or lower, for days to months
    SCHEDULE = "schedule_change"  # the same, at hours that are usually quiet
    COURSE = "course"  # hours away from the course of comparable days
    RELATIONS = "relations"  # hours away from what the other sensors imply
    OFFSET = "offset"  # all day away from what the other sensors imply
    COMFORT = "comfort"  # a room is too warm or too cold for far longer than it usually is
    SWINGING = "swinging"
    FROZEN = "frozen"
    NOISE = "noise"
    JUMP = "jump"
    DAY_OFF = "day_off"  # a working day that ran like a day off
    # Faults that may always have been there; see `checks.RULES`.
    OUT_OF_RANGE = "out_of_range"
    PLACEHOLDER = "fallback_value"
    STUCK_SENSOR = "stuck_sensor"
    CO2_SENSOR = "co2_sensor"
    MIXED_AIR = "mixed_air_impossible"
    LOW_DUCT_PRESSURE = "low_duct_pressure"
    COIL_DOES_NOTHING = "coil_does_nothing"
    LEAKING_VALVE = "leaking_valve"
    SUPPLY_SETPOINT = "supply_setpoint_missed"
    HEATING_WITH_COOLING = "heating_with_cooling"
    NOT_ECONOMIZING = "not_economizing"
    ECONOMIZING_WRONGLY = "economizing_wrongly"
    MUCH_OUTDOOR_AIR = "too_much_outdoor_air"
    LITTLE_OUTDOOR_AIR = "too_little_outdoor_air"
    NO_SETBACK = "no_setback"
    DEAD_BOX = "dead_box"
    STARVED_BOX = "starved_box"
    ROGUE_ZONE = "rogue_zone"
    PINNED_VALVE = "pinned_valve"
    HUNTING = "hunting"
    SHORT_CYCLING = "short_cycling"
    ZONE_OFF_SETPOINT = "zone_off_setpoint"
    HIGH_CO2 = "high_co2"
    LOW_DELTA_T = "low_delta_t"
    ODD_SIBLING = "odd_sibling"
    NO_RESET = "no_reset"
    HIGH_NIGHT_LOAD = "high_night_load"


CHECKS = tuple(Check)


class Weekdays(StrEnum):
    ALL = "every day"
    WORKING = "working days"
    OFF = "days off"


@dataclass(frozen=True)
class Schedule:
    """When a lasting fault shows. Seconds into the day; an `end` below `start` is past midnight."""

    weekdays: Weekdays
    start: int
    end: int


@dataclass(frozen=True, eq=False)
class Episode:
    """A stretch of time whose bounds a detector has found itself.

    Attributes:
        start, end: slots counted from the first day's first; `end` is the one after the last.
        strength: 1 at alarm. With 0 it flags nothing, and only explains what others flag.
        void: its readings say nothing of what is usual, and are kept out of every baseline.
        flags_days: how many of its first days it flags, if not all.
        shift: (2, hours): what it adds on a working day and on a day off, in the sensor's unit.
        hours: the same shape: when the shift shows, if there is one.
    """

    check: Check
    category: Category
    evidence: Evidence
    sensors: tuple[int, ...]
    start: int
    end: int
    strength: float
    void: bool = False
    flags_days: int | None = None
    shift: Singles | None = None
    hours: Mask | None = None

    def days(self, slots: int) -> range:
        return range(self.start // slots, (self.end - 1) // slots + 1)


@dataclass(frozen=True, eq=False)
class Violation:
    """One check failing on one piece of equipment, or on one of its points.

    Attributes:
        sensors: the points that show it, the one to look at first leading.
        direction: 1 for too high or too warm, -1 for the opposite, 0 for neither.
        faulty: (days, slots).
        share, share_of_days: of the hours, and of the days, that the check could judge.
        seen, wanted: means of the first sensor over those hours, in its unit. `wanted` may be NaN.
        kwh, yearly_kwh: an estimate by the `assumption`, where the points allow one.
    """

    check: Check
    equipment: str
    sensors: tuple[int, ...]
    direction: int
    faulty: Mask
    hours: float
    share: float
    share_of_days: float
    seen: float
    wanted: float
    ongoing: bool
    kwh: float | None = None
    yearly_kwh: float | None = None
    assumption: str = ""


class Standing(StrEnum):
    RAN = "ran"
    OFF = "turned off"
    MISSING = "missing"
    VOID = "voided"  # a sensor that it rests on has failed its own check


@dataclass(frozen=True)
class Coverage:
    """Whether a check ran on a piece of equipment. If not, `need` is the role or point at issue."""

    check: Check
    equipment: str
    standing: Standing
    need: str = ""


@dataclass(frozen=True, eq=False)
class Assessment:
    """Every day's score and what it rests on, whatever the sensitivity.

    Attributes:
        dates: (days,) datetime64[D], rising. Days lost in an outage are among them.
        scores: (days,): 1 is the default threshold, and an ordinary day has less than 0.5.
        blame: (days, sensors), on the scale of the scores.
        seen, expected, spread: (days, slots, sensors) in the sensors' units. `seen` is NaN in
            gaps, and ordinarily lies within `expected` ± `spread`. During a lasting fault,
            `expected` is what would have been without it.
        evidence: (days, sensors): the strongest kind, as an index into `tuple(Evidence)`.
        spans: (days, sensors, 2): the first slot that is off, and the one after the last.
        shapes: (days, features): days that are alike lie close together.
        step_seconds: the log's own step, which a reading of energy refers to.
        off: (days,): the days off, holidays among them.
        weather: (sensors,): those that measure what the building cannot help.
        points: what each channel is.
        episodes: the lasting changes and the data problems.
        violations, coverage: what the checks found, and where they could run.
        brief: (days, sensors): the blame that the episodes leave unexplained.
        checks: (days, sensors): what that rests on most, as an index into `tuple(Check)`.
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
    off: Mask = field(default_factory=lambda: np.zeros(0, dtype=bool))
    weather: Mask = field(default_factory=lambda: np.zeros(0, dtype=bool))
    points: tuple[Point, ...] = ()
    episodes: tuple[Episode, ...] = ()
    violations: tuple[Violation, ...] = ()
    coverage: tuple[Coverage, ...] = ()
    brief: Floats = field(default_factory=lambda: np.zeros((0, 0)))
    checks: NDArray[np.int8] = field(default_factory=lambda: np.zeros((0, 0), dtype=np.int8))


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
    """Days with one cause.

    Attributes:
        days, peak_day: indices into the assessment's dates.
        start, end: datetime64[s]: when the first slot off begins and the last one ends.
        hours: the same for the peak day alone, in seconds into the day.
        sensors: the most to blame first; never empty.
        ongoing: it still holds at the log's last readings.
        lasting: it went on for days, as one state of things.
        schedule: the days and hours at which a lasting change shows.
        hours_off: how many hours were off in all.
        excess_sensor: the meter with the largest part of `excess_kwh`.
        excess_kwh: the signed total, in which no meter counts beside the one that holds it.
            None without a meter, and for every finding of the category `SENSOR`.
        yearly_kwh: the same for a year at this rate, if it is `lasting`.
        discomfort_hours: working hours in which one of its rooms was too warm or too cold.
        matters: it is going on, or has a consequence that is worth an engineer's time.
        parts: of a check's finding, the equipment or points that fail it, the worst first.
        effects: the other checks that fail because of it.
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
    check: Check = Check.COURSE
    equipment: str = ""
    ongoing: bool = False
    lasting: bool = False
    schedule: Schedule | None = None
    hours_off: float = 0.0
    excess_sensor: int | None = None
    excess_kwh: float | None = None
    yearly_kwh: float | None = None
    discomfort_hours: float = 0.0
    matters: bool = False
    parts: tuple[Violation, ...] = ()
    effects: tuple[Violation, ...] = ()
