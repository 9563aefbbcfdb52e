"""Gather the episodes and the flagged days into ranked findings."""

from collections.abc import Sequence
from dataclasses import replace

from analytics.errors import AnalysisError
from analytics.findings.brief import DWARFING, brief_causes
from analytics.findings.causes import Cause
from analytics.findings.chronic import accounts_for, chronic_findings, told_once
from analytics.findings.consequences import Ledger
from analytics.findings.merging import CHANGES, episode_causes
from analytics.findings.meters import Meters
from analytics.findings.ranking import ranked
from analytics.findings.results import Assessment, Category, Check, Finding

DEFAULT_SENSITIVITY = 3
THRESHOLDS = (2.0, 1.4, 1.0, 0.8, 0.65)
LONGEST_BREAK = 10  # working days; a longer spell at the level of days off is a lasting change


def threshold(sensitivity: int) -> float:
    """The score from which a day is flagged, from sensitivity 1 (few findings) to 5 (many)."""
    if sensitivity not in range(1, len(THRESHOLDS) + 1):
        raise AnalysisError(f"The sensitivity must be 1, 2, 3, 4 or 5, not {sensitivity}.")
    return THRESHOLDS[int(sensitivity) - 1]


def list_findings(
    assessment: Assessment, sensitivity: int = DEFAULT_SENSITIVITY
) -> tuple[Finding, ...]:
    """The findings, in order of consequence. Every flagged day is in one at least."""
    limit, meters = threshold(sensitivity), Meters(assessment)
    lasting = episode_causes(assessment, meters, limit)
    brief = [
        cause
        for cause in brief_causes(assessment, limit)
        if not any(_is_part_of(assessment, meters, cause, whole) for whole in lasting)
    ]
    erratic = [cause for cause in lasting if cause.check is Check.ERRATIC_METER]
    lasting = [
        cause
        for cause in lasting
        if cause.check not in CHANGES
        or not any(_is_part_of(assessment, meters, cause, whole) for whole in erratic)
    ]
    lasting, chronic = told_once(lasting, chronic_findings(assessment, limit))
    brief = [
        cause for cause in brief if not any(accounts_for(assessment, one, cause) for one in chronic)
    ]
    changes = map(Ledger(assessment, meters).finding, _name_days_off(assessment, lasting + brief))
    return ranked([*changes, *chronic], meters)


def _is_part_of(assessment: Assessment, meters: Meters, cause: Cause, whole: Cause) -> bool:
    """Whether a cause is only a symptom of a longer one."""
    if cause.days.start < whole.days.start or cause.days.stop > whole.days.stop:
        return False
    lead = cause.sensors[0]
    if whole.check is Check.ERRATIC_METER:
        return lead in whole.sensors
    if whole.check not in CHANGES or lead in whole.sensors or cause.category is Category.SENSOR:
        return False
    # A main meter shows its submeter's fault only on the days when little else is going on.
    same_way = cause.evidence is whole.evidence and cause.score < whole.score + DWARFING
    return same_way and meters.holds(lead, whole.sensors[0])


def _name_days_off(assessment: Assessment, causes: Sequence[Cause]) -> list[Cause]:
    slots = assessment.seen.shape[1]
    idle = [
        (one.start // slots, set(one.sensors))
        for one in assessment.episodes
        if one.check is Check.DAY_OFF
    ]
    named = []
    for cause in causes:
        working = {day for day in cause.days if not assessment.off[day]}
        like = {day for day, sensors in idle if day in working and cause.sensors[0] in sensors}
        # The morning after a holiday may be odd as well.
        after = (len(like) + 1) * (cause.peak_day in like)
        if cause.category is Category.BUILDING and 0 < len(working) <= min(
            LONGEST_BREAK, max(1.5 * len(like), after)
        ):
            cause = replace(cause, check=Check.DAY_OFF)
        named.append(cause)
    return named
