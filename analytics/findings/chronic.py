"""Gather the checks' violations into findings: one for each check, with its effects inside."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analytics.findings.causes import LASTING_DAYS, Cause
from analytics.findings.checks import RULE_OF
from analytics.findings.results import (
    Assessment,
    Blame,
    Category,
    Check,
    Evidence,
    Finding,
    Violation,
)
from analytics.findings.robust import mean_present

EXPLAINED = 0.6  # of an effect's hours must lie on the days of its cause
RARE = 0.5  # of the days
SAME_DAYS = 0.8
_EVIDENCE = {
    Check.HUNTING: Evidence.NOISY,
    Check.SHORT_CYCLING: Evidence.NOISY,
    Check.STUCK_SENSOR: Evidence.FROZEN,
    Check.PLACEHOLDER: Evidence.FROZEN,
    Check.NO_RESET: Evidence.FROZEN,
}


def root_causes(assessment: Assessment) -> dict[Violation, Violation]:
    """For each violation, the worst first, the one that set it off, or itself."""
    violations = sorted(assessment.violations, key=lambda one: (-one.share, -one.hours))
    by_equipment = defaultdict(list)
    for violation in violations:
        by_equipment[violation.equipment].append(violation)
    causes = {one: _cause_of(assessment, one, by_equipment) for one in violations}
    roots = {}
    for violation in violations:
        roots[violation] = violation
        while (cause := causes[roots[violation]]) is not None:
            roots[violation] = cause
    return roots


def chronic_findings(assessment: Assessment, limit: float) -> list[Finding]:
    parts: dict[tuple[Check, int], list[Violation]] = defaultdict(list)
    effects: dict[tuple[Check, int], list[Violation]] = defaultdict(list)
    for violation, root in root_causes(assessment).items():
        (parts if root is violation else effects)[root.check, root.direction].append(violation)
    findings = (_finding(assessment, parts[key], effects[key]) for key in parts)
    return [finding for finding in findings if finding.score >= limit]


def accounts_for(assessment: Assessment, finding: Finding, cause: Cause) -> bool:
    """Whether a brief cause is only some hours of a check's finding."""
    lead = cause.sensors[0]
    for one in (*finding.parts, *finding.effects):
        nearby = lead in one.sensors or assessment.points[lead].equipment == one.equipment != ""
        related = lead == one.sensors[0] if finding.category is Category.SENSOR else nearby
        # Against a fault that is always there, an odd day is something else again.
        if related and is_rare(one) and one.faulty[cause.days].any(axis=1).all():
            shared = (one.faulty[cause.days] & cause.off).sum()
            if 2 * shared > cause.off.sum():
                return True
    return False


def is_rare(violation: Violation) -> bool:
    return violation.share_of_days <= RARE and not RULE_OF[violation.check].advisory


def told_once(causes: list[Cause], findings: list[Finding]) -> tuple[list[Cause], list[Finding]]:
    """Where a lasting change and a check tell of the same days, keep the one that says more.

    A check names the fault. But of a sensor, or of a schedule, the change has the truer dates.
    """
    for finding in [one for one in findings if len(one.parts) == 1]:
        dated = finding.category is Category.SENSOR or finding.check is Check.NO_SETBACK
        days = set(finding.days)
        for cause in causes:
            if cause.check not in (Check.LEVEL, Check.SCHEDULE, Check.STUCK):
                continue
            shared, lead = len(days & set(cause.days)), cause.sensors[0]
            # A fan's status, speed and pressure all tell of its schedule, and any may lead.
            leads = cause.sensors if finding.check is Check.NO_SETBACK else (lead,)
            if set(leads).isdisjoint(finding.parts[0].sensors) or shared < SAME_DAYS * len(days):
                continue
            same = finding.category is cause.category or lead == finding.sensors[0].sensor
            if dated and same and (shared == len(days) or not is_rare(finding.parts[0])):
                findings = [one for one in findings if one is not finding]
            elif shared >= len(cause.days) - 2:
                causes = [one for one in causes if one is not cause]
                both = tuple(sorted(days | set(cause.days)))
                findings = [replace(one, days=both) if one is finding else one for one in findings]
    return causes, findings


def _cause_of(
    assessment: Assessment, effect: Violation, by_equipment: dict[str, list[Violation]]
) -> Violation | None:
    """What is wrong on the same equipment, or else on its air handler, that would set it off."""
    upstream = assessment.points[effect.sensors[0]].served_by
    above = by_equipment.get(upstream, []) if upstream else []
    for cause in by_equipment[effect.equipment] + above:
        # A room that is too warm is not explained by a supply that is too cold.
        thermal = cause.check in (
            Check.COIL_DOES_NOTHING,
            Check.LEAKING_VALVE,
            Check.SUPPLY_SETPOINT,
        )
        opposed = (
            thermal
            and effect.check is Check.ZONE_OFF_SETPOINT
            and cause.direction != effect.direction
        )
        if effect.check in RULE_OF[cause.check].explains and not opposed:
            shared = effect.faulty[cause.faulty.any(axis=1)].sum()
            if shared >= EXPLAINED * effect.faulty.sum():
                return cause
    return None


def _finding(
    assessment: Assessment, parts: Sequence[Violation], effects: Sequence[Violation]
) -> Finding:
    worst, rule = parts[0], RULE_OF[parts[0].check]
    faulty = np.logical_or.reduce([part.faulty for part in parts])
    days, slots, seconds = (
        np.flatnonzero(faulty.any(axis=1)),
        faulty.shape[1],
        assessment.slot_seconds,
    )
    covered = np.flatnonzero(np.any([one.faulty.any(axis=1) for one in (*parts, *effects)], axis=0))
    start, end = (
        assessment.dates[slot // slots] + np.timedelta64(int(slot % slots * seconds), "s")
        for slot in np.flatnonzero(faulty)[[0, -1]]
    )
    peak_day = int(worst.faulty.sum(axis=1).argmax())
    peak = np.flatnonzero(worst.faulty[peak_day])
    blames = {
        part.sensors[0]: Blame(part.sensors[0], part.wanted, part.seen, None) for part in parts
    }
    for sensor in worst.sensors[1:]:
        seen = float(mean_present(assessment.seen[:, :, sensor][worst.faulty], axis=0))
        blames.setdefault(sensor, Blame(sensor, float("nan"), seen, None))
    lasting = len(days) >= LASTING_DAYS
    priced = [part for part in parts if part.kwh]
    unpleasant = [one.faulty for one in (*parts, *effects) if RULE_OF[one.check].uncomfortable]
    ways = {1: Evidence.HIGH, -1: Evidence.LOW, 0: Evidence.PATTERN}
    return Finding(
        days=tuple(range(covered[0], covered[-1] + 1)),
        start=start,
        end=end + np.timedelta64(seconds, "s"),
        hours=(int(peak[0]) * seconds, int(peak[-1] + 1) * seconds),
        peak_day=peak_day,
        # A limit is passed or not, so only the lowest sensitivity drops the rarer ones.
        score=1.5 + max(part.share for part in parts),
        category=rule.category,
        evidence=_EVIDENCE.get(rule.check, ways[worst.direction]),
        sensors=tuple(blames.values()),
        check=rule.check,
        equipment=worst.equipment,
        ongoing=any(part.ongoing for part in parts),
        lasting=lasting,
        hours_off=float(faulty.sum() * seconds / 3600),
        # Advice names what might be saved in a year, but accuses nobody of having wasted it.
        excess_kwh=sum(part.kwh or 0 for part in priced) if priced and not rule.advisory else None,
        yearly_kwh=sum(part.yearly_kwh or 0 for part in priced) if priced and lasting else None,
        discomfort_hours=float(np.any(unpleasant, axis=0).sum() * seconds / 3600),
        parts=tuple(parts),
        effects=tuple(effects),
    )
