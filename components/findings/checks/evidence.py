"""The numbers behind the chart of one fault, for the page and the report alike."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from enum import Enum, auto
from itertools import chain, cycle

import numpy as np

from analytics.arrays import Floats, Times
from analytics.findings import Assessment, Category, Check, Violation
from analytics.findings.checks import RULE_OF
from analytics.periods import DAY
from analytics.points import EquipmentKind, Place, Role, Signal
from components.findings.checks import window
from components.findings.checks.phrases import RUNNING, wording_of
from components.findings.checks.sentences import holder
from components.findings.checks.window import Window
from components.findings.parts import Part, part_of
from components.findings.readings import reading_label, shown_unit
from components.findings.series import date_ticks, on_calendar
from components.theme import Theme
from workspace.review import Review

_MOST_SIBLINGS = 200
_MOST_TICKS = 3
_LEAST_FRAME = 0.03  # of the strip
_CONTROLLED = {EquipmentKind.AIR_HANDLER: Role.SUPPLY_AIR_TEMP}  # elsewhere, the room


class Stroke(Enum):
    READING = auto()
    SETPOINT = auto()
    STATE = auto()


@dataclass(frozen=True, eq=False)
class Line:
    """`seconds` count from the window's start. A NaN among the `values` is a gap."""

    name: str
    stroke: Stroke
    seconds: Floats
    values: Floats


@dataclass(frozen=True, eq=False)
class Panel:
    """Lines on one axis."""

    unit: str
    lines: list[Line]

    @property
    def of_state(self) -> bool:
        return self.lines[0].stroke is Stroke.STATE

    @property
    def extent(self) -> tuple[float, float]:
        """A position has its whole travel, and a flow starts from none, so that size shows."""
        known = np.concatenate([line.values for line in self.lines])
        known = known[np.isfinite(known)]
        least, most = (float(known.min()), float(known.max())) if len(known) else (0.0, 1.0)
        if self.unit == "%" or self.of_state:
            return min(least, 0), max(most, 1 if self.of_state else 100)
        if not self.unit.startswith(("°", "K")):
            least = min(least, 0)
        return (least, most) if least < most else (least - 1, most + 1)

    @property
    def ticks(self) -> dict[float, str]:
        """Two or three round values, with the unit."""
        least, most = self.extent
        power = 10.0 ** np.floor(np.log10((most - least) / 10))
        for step in power * np.array([1, 2, 2.5, 5, 10, 20, 25, 50, 100]):
            values = np.arange(np.ceil(least / step), np.floor(most / step + 1e-9) + 1) * step
            if len(values) <= _MOST_TICKS:
                break
        return {value: reading_label(value, self.unit, 4) for value in values.tolist()}


@dataclass(frozen=True, eq=False)
class Proof:
    """A telling stretch of the fault's points, and when it held over the whole log.

    Attributes:
        faulty: its spells in the window, in seconds from its start.
        calendar, daily_hours: each day of the log, and its faulty hours; NaN without readings.
        daily_shares: the same over the hours that were read, with the worst days at 1.
        fixed_on: when the fault was fixed, if that is within the log.
    """

    title: str
    window: Window
    panels: list[Panel]
    faulty: list[tuple[int, int]]
    calendar: Times
    daily_hours: Floats
    daily_shares: Floats
    calendar_ticks: dict[int, str]
    fixed_on: np.datetime64 | None

    @property
    def frame(self) -> tuple[int, int]:
        """The window in seconds of the calendar, widened where it would hide what it frames."""
        start = int((self.window.start - self.calendar[0]) / np.timedelta64(1, "s"))
        margin = max(int(_LEAST_FRAME * len(self.calendar) * DAY) - self.window.length, 0) // 2
        return max(start - margin, 0), min(
            start + self.window.length + margin, len(self.calendar) * DAY
        )


def proof_of(review: Review, fault: Violation, fixed_on: date | None = None) -> Proof:
    assessment, wording = review.assessment, wording_of(fault.check)
    shown = window.telling(assessment, fault, wording.days)
    panels: dict[object, list[Line]] = defaultdict(list)
    units: dict[object, str] = {}
    sensors = (*fault.sensors, *_context(assessment, fault))
    for sensor, name in zip(sensors, _short_names(assessment, sensors), strict=True):
        stroke = _stroke(assessment, sensor)
        unit, factor = shown_unit(assessment, sensor)
        seconds, values = window.readings(review, sensor, shown)
        axis = sensor if stroke is Stroke.STATE else _quantity(assessment, sensor, unit)
        if len(seconds):
            panels[axis].append(Line(name, stroke, seconds, values * factor))
            units[axis] = max(units.get(axis, ""), unit, key=len)
        if sensor == fault.sensors[0] and len(seconds):
            panels[axis] += _yardstick(assessment, fault, shown, factor)
    calendar = np.arange(assessment.dates[0], assessment.dates[-1] + 1)
    read = np.isfinite(assessment.seen[:, :, fault.sensors[0]]).sum(axis=1)
    faulty = fault.faulty.sum(axis=1)
    hours = np.where(read, faulty * fault.hours / faulty.sum(), np.nan)
    shares = faulty / np.maximum(read, np.maximum(faulty, 1))
    shares = np.minimum(shares / np.quantile(shares[faulty > 0], 0.9), 1)
    in_log = fixed_on is not None and calendar[0] <= np.datetime64(fixed_on) <= calendar[-1]
    return Proof(
        f"{holder(assessment, fault)}, {shown.label}",
        shown,
        [Panel(units[axis], lines) for axis, lines in panels.items()],
        window.spells(assessment, fault, shown),
        calendar,
        on_calendar(calendar, assessment.dates, hours),
        np.nan_to_num(on_calendar(calendar, assessment.dates, shares)),
        date_ticks(calendar),
        np.datetime64(fixed_on) if in_log else None,
    )


def colors_of(proof: Proof, theme: Theme) -> list[str]:
    """For each line in turn. The point to look at has the color of trouble."""
    fresh = chain([theme.alert], cycle(theme.categories))
    fixed = {Stroke.SETPOINT: theme.ink, Stroke.STATE: theme.unusual_scale[0]}
    lines = [line for panel in proof.panels for line in panel.lines]
    return [next(fresh), *(fixed.get(line.stroke) or next(fresh) for line in lines[1:])]


def _short_names(assessment: Assessment, sensors: Sequence[int]) -> list[str]:
    """Without their folders, if they still differ."""
    names = [assessment.channels[sensor].name for sensor in sensors]
    short = [name if " " in name else name.rpartition("/")[2] or name for name in names]
    return short if len(set(short)) == len(short) else names


def _stroke(assessment: Assessment, sensor: int) -> Stroke:
    role = assessment.points[sensor].role or Role.OTHER
    if role.endswith("status"):
        return Stroke.STATE
    return Stroke.SETPOINT if role.endswith("setpoint") else Stroke.READING


def _quantity(assessment: Assessment, sensor: int, unit: str) -> str:
    """A reading shares an axis with its setpoint, also where only one of them has a unit."""
    role = (assessment.points[sensor].role or Role.OTHER).removesuffix("_setpoint")
    return "%" if unit == "%" else role.rpartition("_")[2]


def _context(assessment: Assessment, fault: Violation) -> list[int]:
    """What a loop or a damper does to its room or its air, and the fan that says when it counts."""
    lead = assessment.points[fault.sensors[0]]
    roles = [Role.FAN_STATUS] * (wording_of(fault.check).judged == RUNNING)
    if fault.check is Check.HUNTING:
        roles.insert(0, _CONTROLLED.get(lead.equipment_kind, Role.ZONE_TEMP))
    if fault.check in (Check.NOT_ECONOMIZING, Check.ECONOMIZING_WRONGLY):
        roles.insert(0, Role.MIXED_AIR_TEMP)
    found = []
    for role in roles:
        owners = {fault.equipment, lead.served_by if role is Role.FAN_STATUS else ""} - {""}
        fitting = [
            (point.signal is Signal.COMMAND, -point.confidence, at)
            for at, point in enumerate(assessment.points)
            if point.role is role
            and point.equipment in owners
            and point.place not in (Place.RETURN, Place.EXHAUST)
        ]
        found += [min(fitting)[-1]] if fitting else []
    doubted = {one.sensors[0] for one in assessment.violations if _is_of_a_sensor(one)}
    return [sensor for sensor in found if sensor not in (*fault.sensors, *doubted)]


def _is_of_a_sensor(fault: Violation) -> bool:
    return RULE_OF[fault.check].category is Category.SENSOR


def _yardstick(
    assessment: Assessment, fault: Violation, shown: Window, factor: float
) -> list[Line]:
    """What the first point is held against, where no point of the log says so."""
    if fault.check is Check.ODD_SIBLING:
        return _siblings(assessment, fault.sensors[0], shown)
    name = wording_of(fault.check).wanted
    if not name or any(_stroke(assessment, one) is Stroke.SETPOINT for one in fault.sensors):
        return []
    ends = np.array([0.0, shown.length])
    return [Line(name, Stroke.SETPOINT, ends, np.full(2, fault.wanted * factor))]


def _siblings(assessment: Assessment, sensor: int, shown: Window) -> list[Line]:
    """Meters differ in size, so theirs are brought to this one's."""
    own, meter = assessment.points[sensor], part_of(assessment, sensor) is Part.METER
    others = [
        at
        for at, one in enumerate(assessment.points)
        if at != sensor
        and (one.role, one.service) == (own.role, own.service)
        and (meter or one.equipment_kind == own.equipment_kind)
    ]
    family = [sensor, *others[:_MOST_SIBLINGS]]
    seconds, table = window.slots(assessment, family, shown)
    curves = table * [shown_unit(assessment, at)[1] for at in family]
    if meter:
        sizes = np.fmax.reduce(curves, axis=0)
        curves *= sizes[0] / np.where(sizes > 0, sizes, np.nan)
    read = np.isfinite(curves[:, 1:]).any(axis=1)
    middle = np.full(len(seconds), np.nan)
    middle[read] = np.nanmedian(curves[read, 1:], axis=1)
    name = "Median of the others" + ", scaled to it" * meter
    return [Line(name, Stroke.SETPOINT, seconds, middle)] if read.any() else []
