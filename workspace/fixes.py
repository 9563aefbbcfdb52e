"""Whether a fix held: is the fault gone after its date, and what has that saved?"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from enum import StrEnum

import numpy as np

from analytics.arrays import Floats, Mask
from analytics.errors import AnalysisError
from analytics.findings import Assessment, Category, Check, Finding, Standing
from analytics.findings.fixes import FEWEST_DAYS_AFTER, Comparison, compare, hours_of
from analytics.points import Role
from workspace.check_fixes import FaultyHours, faulty_hours
from workspace.marks import Mark, Symptom
from workspace.matching import Identity, direction_of, faulty_days

_DAY = timedelta(1)
_DAYS_TO_SPARE = 10
_LEADING_SENSORS = 3  # further down a finding's list, a sensor only follows the fault


class Verdict(StrEnum):
    HOLDS = "holds"
    TOO_EARLY = "too_early"
    UNCLEAR = "unclear"  # the finding is not listed, and the readings have not clearly changed
    RETURNED = "returned"
    NEVER_STOPPED = "never_stopped"


@dataclass(frozen=True)
class Outcome:
    """What became of one fix.

    Attributes:
        against: the index of the finding which shows that the fix did not hold.
        sensor: the channel that was compared: the meter if there is one.
        obstacle: why there is no comparison, where one was due.
        hours: what stands in for the comparison, for a check's finding.
    """

    fixed_on: date
    verdict: Verdict
    against: int | None = None
    sensor: int | None = None
    comparison: Comparison | None = None
    obstacle: str = ""
    hours: FaultyHours | None = None

    @property
    def reopened(self) -> bool:
        return self.verdict in (Verdict.RETURNED, Verdict.NEVER_STOPPED)


@dataclass(frozen=True, eq=False)
class FixJudge:
    """`identities` go with `findings`, and `names` are the file's names of the channels."""

    assessment: Assessment
    findings: Sequence[Finding]
    identities: Sequence[Identity]
    names: Sequence[str]

    def outcome(self, mark: Mark, own: int | None) -> Outcome | None:
        """`own` is the index of the mark's finding, if that is listed."""
        if not (mark.fixed_on and mark.symptom):
            return None
        fixed_on, symptom = mark.fixed_on, mark.symptom
        end = self.assessment.dates[-1].item()
        if fixed_on >= end:
            return Outcome(fixed_on, Verdict.TOO_EARLY)
        if symptom.points:
            return self._of_check(fixed_on, symptom, own)
        # The night after the repair runs into the next day.
        if own is not None and (self.identities[own].last - fixed_on).days > 1:
            return Outcome(fixed_on, Verdict.NEVER_STOPPED, own)
        outcome = Outcome(fixed_on, Verdict.HOLDS)
        if (again := self._recurrence(mark.sensor, fixed_on, symptom, own)) is not None:
            start = self.identities[again].first
            verdict = Verdict.RETURNED if start > fixed_on else Verdict.NEVER_STOPPED
            outcome, end = Outcome(fixed_on, verdict, again), start - _DAY
        elif (end - fixed_on).days < FEWEST_DAYS_AFTER:
            return Outcome(fixed_on, Verdict.TOO_EARLY)
        # An odd day would not have come again daily, and a data problem costs nothing.
        lasting = symptom.lasting or (own is not None and self.findings[own].lasting)
        if end <= fixed_on or not lasting or symptom.category != Category.BUILDING:
            return outcome
        first, last = mark.first, fixed_on if symptom.ongoing and own is None else mark.last
        if own is not None:
            found = self.identities[own]
            first, last = min(first, found.first), max(last, found.last)
        if (last - first).days >= _DAYS_TO_SPARE:  # Its first and last day are only partly faulty.
            first, last = first + _DAY, last - _DAY
        faulty = first, min(last, fixed_on - _DAY)
        outcome = self._compared(outcome, mark.sensor, symptom, faulty, end)
        unproven = own is None and not outcome.reopened and _is_unchanged(outcome)
        return replace(outcome, verdict=Verdict.UNCLEAR) if unproven else outcome

    def _of_check(self, fixed_on: date, symptom: Symptom, own: int | None) -> Outcome:
        """By the check's own faults, since one may have become the effect of another finding."""
        marked = set(symptom.points)
        sensors = {at for at, name in enumerate(self.names) if name in marked}
        sensors |= (
            {part.sensors[0] for part in self.findings[own].parts} if own is not None else set()
        )
        faults = [
            one
            for one in self.assessment.violations
            if (one.check, one.direction) == (symptom.check, symptom.direction)
            and one.sensors[0] in sensors
        ]
        equipment = {self.assessment.points[sensor].equipment for sensor in sensors}
        if not faults and not any(
            (one.check, one.standing) == (symptom.check, Standing.RAN)
            and one.equipment in equipment
            for one in self.assessment.coverage
        ):
            return Outcome(fixed_on, Verdict.UNCLEAR, obstacle="Its check no longer runs there.")
        hours = faulty_hours(self.assessment, faults, sorted(sensors), fixed_on)
        if hours.before is None:
            hours = replace(hours, before=symptom.daily_hours)
        if not hours.failing:
            early = hours.days_after < hours.days_needed
            return Outcome(fixed_on, Verdict.TOO_EARLY if early else Verdict.HOLDS, hours=hours)
        holders = (
            at
            for at, finding in enumerate(self.findings)
            if not set(hours.failing).isdisjoint((*finding.parts, *finding.effects))
        )
        verdict = Verdict.RETURNED if hours.paused else Verdict.NEVER_STOPPED
        return Outcome(fixed_on, verdict, next(holders, None), hours=hours)

    def _recurrence(
        self, sensor: str, fixed_on: date, symptom: Symptom, own: int | None
    ) -> int | None:
        later = [
            (found.first, at)
            for at, found in enumerate(self.identities)
            if at != own and found.last > fixed_on and self._is_alike(at, sensor, symptom)
        ]
        # Beside its own finding, one that began before the fix is another fault.
        later = [(first, at) for first, at in later if own is None or first > fixed_on]
        return min(later)[1] if later else None

    def _is_alike(self, at: int, sensor: str, symptom: Symptom) -> bool:
        finding, found = self.findings[at], self.identities[at]
        if finding.category != symptom.category or finding.parts:
            return False
        if finding.category == Category.SENSOR:
            named = sensor in found.sensors or finding.check == Check.OUTAGE
            return named and finding.check == symptom.check
        if sensor not in found.sensors[:_LEADING_SENSORS]:
            return False
        if (finding.check == Check.DAY_OFF) != (symptom.check == Check.DAY_OFF):
            return False
        days, slots = hours_of(self.assessment, symptom.schedule)
        its_days, its_slots = hours_of(self.assessment, found.symptom.schedule)
        return (
            direction_of(finding.sensors[found.sensors.index(sensor)]) == symptom.direction
            # One odd day that has passed is not the return of a fault of weeks.
            and (finding.lasting or finding.ongoing or not symptom.lasting)
            and bool((days & its_days)[list(finding.days)].any() and (slots & its_slots).any())
        )

    def _compared(
        self, outcome: Outcome, lead: str, symptom: Symptom, faulty: tuple[date, date], end: date
    ) -> Outcome:
        name = next((one for one in (symptom.meter, lead) if one in self.names), None)
        if name is None:
            return replace(outcome, obstacle=f"{lead} is no longer among the scored sensors.")
        sensor, after = self.names.index(name), (outcome.fixed_on + _DAY, end)
        outdoor, unsound = self._outdoor(sensor), self._unsound(sensor)
        try:
            found = compare(
                self.assessment, sensor, faulty, after, symptom.schedule, outdoor, unsound
            )
        except AnalysisError as refusal:
            return replace(outcome, obstacle=str(refusal))
        return replace(outcome, sensor=sensor, comparison=found)

    def _unsound(self, sensor: int) -> Mask:
        days = np.zeros(len(self.assessment.dates), dtype=bool)
        for finding in self.findings:
            named = any(blame.sensor == sensor for blame in finding.sensors)
            if named and finding.category == Category.SENSOR:
                days[faulty_days(self.assessment, finding)] = True
        # Not each is listed: a catch-up may be part of its outage, or too slight to flag.
        for episode in self.assessment.episodes:
            if sensor in episode.sensors and episode.category == Category.SENSOR:
                days[episode.days(self.assessment.seen.shape[1])] = True
        return days

    def _outdoor(self, compared: int) -> Floats | None:
        for sensor, point in enumerate(self.assessment.points):
            if point.role == Role.OUTDOOR_AIR_TEMP and sensor != compared:
                means = np.ma.masked_invalid(self.assessment.seen[:, :, sensor]).mean(axis=1)
                return np.where(self._unsound(sensor), np.nan, means.filled(np.nan))
        return None


def _is_unchanged(outcome: Outcome) -> bool:
    found = outcome.comparison
    return found is not None and found.drop.low <= 0 <= found.drop.high
