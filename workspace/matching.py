"""Which finding a mark belongs to, and what several marks say of one finding."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from analytics.findings import Assessment, Blame, Check, Finding, Schedule, Weekdays
from analytics.findings.fixes import hours_of
from analytics.periods import DAY
from workspace.check_fixes import read_days
from workspace.marks import Mark, Status, Symptom


@dataclass(frozen=True)
class Identity:
    """A finding in a mark's terms. `sensors` are the file's names, in order of blame."""

    first: date
    last: date
    sensors: tuple[str, ...]
    symptom: Symptom

    @property
    def length(self) -> int:
        return (self.last - self.first).days + 1

    def days_in(self, marks: Sequence[Mark]) -> int:
        return len({day for mark in marks for day in mark.days if self.first <= day <= self.last})

    def blank_mark(self) -> Mark:
        return Mark(self.first, self.last, self.sensors[0], symptom=self.symptom)


def direction_of(blame: Blame) -> int:
    difference = blame.seen - blame.expected
    return 0 if math.isnan(difference) or not difference else 1 if difference > 0 else -1


def schedule_of(finding: Finding) -> Schedule:
    """When the finding shows, also where it has no schedule of its own."""
    return finding.schedule or Schedule(
        Weekdays.ALL, *((0, DAY) if finding.lasting else finding.hours)
    )


def faulty_days(assessment: Assessment, finding: Finding) -> list[int]:
    """Those of its days that have faulty hours."""
    if finding.parts:
        shown = np.any([part.faulty.any(axis=1) for part in finding.parts], axis=0)
    else:
        shown, _ = hours_of(assessment, schedule_of(finding))
    return [day for day in finding.days if shown[day]] or list(finding.days)


def identify(assessment: Assessment, finding: Finding, names: Sequence[str]) -> Identity:
    """`names` are the file's names of the assessment's channels."""
    symptom = Symptom(
        finding.check.value,
        finding.category,
        direction_of(finding.sensors[0]),
        schedule_of(finding),
        bool(finding.lasting),
        bool(finding.ongoing),
        "" if finding.excess_sensor is None else names[finding.excess_sensor],
    )
    if parts := finding.parts:
        leads = list(dict.fromkeys(part.sensors[0] for part in parts))
        days = int(read_days(assessment, leads)[min(finding.days) :].sum())
        symptom = replace(
            symptom,
            direction=int(parts[0].direction),
            points=tuple(names[sensor] for sensor in leads),
            daily_hours=sum(part.hours for part in parts) / len(leads) / max(days, 1),
        )
    first, last = assessment.dates[[min(finding.days), max(finding.days)]].tolist()
    return Identity(first, last, tuple(names[one.sensor] for one in finding.sensors), symptom)


def assign(marks: Sequence[Mark], findings: Sequence[Identity]) -> list[list[Mark]]:
    """The marks of each finding. A mark goes to the one that it fits best, if it fits any."""
    assigned: list[list[Mark]] = [[] for _ in findings]
    for mark in marks:
        fits = [(fit, at) for at, one in enumerate(findings) if (fit := _misfit(mark, one))]
        if fits:
            assigned[min(fits)[1]].append(mark)
    return assigned


def own_mark(finding: Identity, marks: Sequence[Mark]) -> Mark | None:
    """The mark that is about the whole finding, and not only about some of its days.

    One that was made on a lasting fault or a check's, or records a fix, stays so as it grows.
    """
    whole = [
        (bool(mark.fixed_on), bool(mark.symptom), finding.days_in([mark]), -at)
        for at, mark in enumerate(marks)
        if mark.fixed_on
        or (mark.symptom and (mark.symptom.lasting or mark.symptom.points))
        or 2 * finding.days_in([mark]) > finding.length
    ]
    return marks[-max(whole)[-1]] if whole else None


def status_of(finding: Identity, marks: Sequence[Mark]) -> Status:
    """Its own mark decides. Failing that, one day confirms it, but it takes most to settle it."""
    own = own_mark(finding, marks)
    if own and own.status in (Status.EXPECTED, Status.DISMISSED) and newcomers(finding, own):
        return Status.OPEN
    if own and own.status != Status.OPEN:
        return own.status
    if any(mark.status == Status.CONFIRMED for mark in marks):
        return Status.CONFIRMED
    expected, dismissed = (
        [mark for mark in marks if mark.status == status]
        for status in (Status.EXPECTED, Status.DISMISSED)
    )
    if 2 * finding.days_in(expected + dismissed) <= finding.length:
        return Status.OPEN
    more_expected = finding.days_in(expected) > finding.days_in(dismissed)
    return Status.EXPECTED if more_expected else Status.DISMISSED


def newcomers(finding: Identity, mark: Mark) -> tuple[str, ...]:
    """The points that have begun to fail a check since it was marked. The mark is not theirs."""
    if not (mark.symptom and (known := set(mark.symptom.points))):
        return ()
    return tuple(point for point in finding.symptom.points if point not in known)


def _misfit(mark: Mark, finding: Identity) -> tuple[float, float] | None:
    """The sensor's place in the blame, then the share of days that the two do not share."""
    if (then := mark.symptom) and (then.points or finding.symptom.points):
        # A check has one finding for each direction, whatever its dates and its worst part.
        now = finding.symptom
        same = (then.check, then.direction) == (now.check, now.direction)
        return (0, 0) if same and not set(then.points).isdisjoint(now.points) else None
    shared = (min(mark.last, finding.last) - max(mark.first, finding.first)).days + 1
    length = (mark.last - mark.first).days + 1
    if shared <= 0 or _is_of_another_fault(mark, finding, shared / min(length, finding.length)):
        return None
    apart = 1 - shared / (length + finding.length - shared)
    if finding.symptom.check == Check.OUTAGE:  # It is about the logger, so only the dates tell.
        return (0 if apart < 0.5 else math.inf, apart) if 2 * shared >= length else None
    if mark.sensor not in finding.sensors:
        return None
    if finding.symptom.points:  # It spans so much that any other finding fits better.
        return math.inf, apart
    # A mark that was made on these very days stays, even if another sensor has come to lead.
    exact = mark.symptom is not None and not apart
    return 0 if exact else finding.sensors.index(mark.sensor), apart


def _is_of_another_fault(mark: Mark, finding: Identity, overlap: float) -> bool:
    """A mark on a lasting fault speaks for a whole finding, so it must not stray to a neighbor."""
    if (then := mark.symptom) is None:
        return False
    now = finding.symptom
    opposite = mark.sensor == finding.sensors[0] and then.direction * now.direction < 0
    return then.category != now.category or (then.lasting and (opposite or overlap < 0.5))
