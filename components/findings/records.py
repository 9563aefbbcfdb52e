"""Findings as plain values, for JSON and CSV. No Dash here."""

import math
from datetime import timedelta
from typing import Any

from analytics.findings import Violation
from components.findings import sentences, verdicts
from components.findings.actions import action
from components.findings.checks import sentences as of_checks
from components.spreadsheet import csv_text
from workspace.marks import Mark
from workspace.matching import faulty_days
from workspace.review import Group, Review, Reviewed

# Spreadsheets refer to columns by their place, so a new one goes last.
_COLUMNS = (
    *("rank", "start", "end", "score", "category", "evidence", "sensors", "unit", "expected"),
    *("seen", "excess_sensor", "excess_kwh", "cost", "sentence", "status", "note"),
    *("check", "ongoing", "equipment", "action", "yearly_kwh", "yearly_cost", "hours"),
    *("discomfort_hours", "matters", "fixed_on", "fix", "before", "after", "avoided_kwh"),
    *("avoided_kwh_low", "avoided_kwh_high", "avoided_cost", "fix_sentence"),
    *("share", "causes", "assumption", "dates", "parts", "effects"),
    *("faulty_hours_before", "faulty_hours_after"),
)


def finding_record(review: Review, item: Reviewed) -> dict[str, Any]:
    """`expected`, `seen` and `unit` are the first sensor's."""
    assessment, finding, lead = review.assessment, item.finding, item.finding.sensors[0]
    meter = finding.excess_sensor
    return {
        "rank": item.rank,
        "start": str(finding.start),
        "end": str(finding.end),
        "score": float(finding.score),
        "category": finding.category.name.lower(),
        "evidence": finding.evidence.value,
        "sensors": sentences.sensor_names(assessment, finding),
        "unit": assessment.channels[lead.sensor].unit,
        "expected": _known(lead.expected),
        "seen": _known(lead.seen),
        "excess_sensor": None if meter is None else assessment.channels[meter].name,
        "excess_kwh": finding.excess_kwh,
        "cost": review.cost(finding.excess_kwh),
        "sentence": sentences.sentence(assessment, finding),
        "status": verdicts.status_label(item),
        "note": _notes(item),
        "check": finding.check.value,
        "ongoing": bool(finding.ongoing),
        "equipment": finding.equipment or None,
        "action": action(assessment, finding),
        "yearly_kwh": finding.yearly_kwh,
        "yearly_cost": review.cost(finding.yearly_kwh),
        "hours": float(finding.hours_off),
        "discomfort_hours": float(finding.discomfort_hours),
        "matters": item.group == Group.LEADING,
        "share": finding.parts[0].share if finding.parts else None,
        "causes": list(of_checks.causes(finding)),
        "assumption": of_checks.assumption(finding) or None,
        "dates": assessment.dates[faulty_days(assessment, finding)].astype(str).tolist(),
        "parts": [_fault_record(review, fault) for fault in finding.parts],
        "effects": [_fault_record(review, fault) for fault in finding.effects],
    }


def total_record(review: Review) -> dict[str, Any]:
    total = review.total
    return {
        "findings": len(review.group(Group.LEADING)),
        "wasted_kwh": total.wasted,
        "cost": review.cost(total.wasted),
        "yearly_kwh": total.yearly,
        "yearly_cost": review.cost(total.yearly),
    }


def findings_csv(review: Review) -> str:
    """A row for each finding, and then one without a rank for each fix that has no finding."""
    records = [finding_record(review, one) | _fix_record(review, one.mark) for one in review.items]
    records += [_mark_record(mark) | _fix_record(review, mark) for mark in review.unlisted_fixes]
    return csv_text(_COLUMNS, ([_cell(one.get(column)) for column in _COLUMNS] for one in records))


def _cell(value: Any) -> Any:
    if isinstance(value, dict):  # a fault
        return f"{value['sensors'][0]} ({value['check']}, {value['share']:.0%})"
    return "; ".join(map(_cell, value)) if isinstance(value, list) else value


def _known(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


def _fault_record(review: Review, fault: Violation) -> dict[str, Any]:
    assessment = review.assessment
    return {
        "check": fault.check.value,
        "equipment": fault.equipment or None,
        "sensors": [assessment.channels[sensor].name for sensor in fault.sensors],
        "share": fault.share,
        "hours": fault.hours,
        "unit": assessment.channels[fault.sensors[0]].unit,
        "seen": _known(fault.seen),
        "expected": _known(fault.wanted),
        "ongoing": fault.ongoing,
        "kwh": fault.kwh,
        "yearly_kwh": fault.yearly_kwh,
        "assumption": fault.assumption or None,
        "sentence": of_checks.fault_sentence(assessment, fault),
        "dates": assessment.dates[fault.faulty.any(axis=1)].astype(str).tolist(),
    }


def _notes(item: Reviewed) -> str:
    noted = [mark for mark in (item.mark, *item.other_marks) if mark.note]
    if len(noted) == 1:
        return noted[0].note
    return "\n".join(f"{mark.first}: {mark.note}" for mark in noted)


def _mark_record(mark: Mark) -> dict[str, Any]:
    return {
        "start": f"{mark.first}T00:00:00",
        "end": f"{mark.last + timedelta(1)}T00:00:00",
        "category": mark.symptom and mark.symptom.category.name.lower(),
        "check": mark.symptom and mark.symptom.check,
        "sensors": [mark.sensor],
        "note": mark.note,
    }


def _fix_record(review: Review, mark: Mark) -> dict[str, Any]:
    if (outcome := review.fixes.get(mark.id)) is None:
        return {}
    record: dict[str, Any] = {
        "status": "reopened" if outcome.reopened else mark.status.value,
        "fixed_on": str(outcome.fixed_on),
        "fix": outcome.verdict.value,
        "fix_sentence": verdicts.fix_sentence(review, mark),
    }
    if hours := outcome.hours:
        record |= {"faulty_hours_before": hours.before, "faulty_hours_after": hours.after}
        record |= {"avoided_kwh": hours.avoided_kwh, "avoided_cost": review.cost(hours.avoided_kwh)}
    if found := outcome.comparison:
        record |= {"before": found.before, "after": found.after}
    if found and (kwh := found.avoided_kwh):
        record |= {"avoided_kwh_low": kwh.low, "avoided_kwh_high": kwh.high}
        record |= {"avoided_kwh": kwh.value, "avoided_cost": review.cost(kwh.value)}
    return record
