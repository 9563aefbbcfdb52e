"""Findings as one HTML file that needs nothing else. No Dash here."""

from datetime import date
from pathlib import Path
from typing import Any

import jinja2

from analytics.periods import DAY
from components.calendar import calendar_pages
from components.findings import consequences, drawings, sentences, verdicts
from components.findings.checks import coverage
from components.findings.checks import sentences as of_checks
from components.findings.checks.drawings import drawing
from components.findings.checks.evidence import proof_of
from components.findings.records import finding_record
from components.findings.series import charts_of, fix_charts
from components.words import left_out_lines, span_label
from workspace.marks import Mark
from workspace.review import Group, Review, Reviewed

_MOST_IN_FULL = 20  # of a section
_MOST_PROOFS = 3  # of a finding's parts, which are all listed


def findings_html(review: Review, title: str) -> str:
    assessment = review.assessment
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    sections = {
        group: [
            _entry(review, item, in_full=item.prominent and at < _MOST_IN_FULL)
            for at, item in enumerate(review.group(group))
        ]
        for group in Group
    }
    for mark in review.unlisted_fixes:
        sections[Group.FIXED].append(_unlisted_fix(review, mark))
    return templates.get_template("report.html").render(
        title=title,
        today=date.today(),
        span=span_label(assessment.dates[0], assessment.dates[-1]),
        sensors=len(assessment.channels),
        review=review,
        headline=consequences.headline(review),
        calendars={
            label: drawings.calendar(review, days)
            for label, days in calendar_pages(assessment.dates).items()
        },
        sections=sections,
        headings=consequences.HEADINGS,
        remarks=consequences.REMARKS,
        overview=coverage.overview(assessment),
        changes=coverage.changes(review),
        reaches=[reach for reach in coverage.reaches(assessment) if reach.lines],
        names_label=of_checks.names_label,
        left_out=left_out_lines(assessment.left_out_days, assessment.left_out_sensors, DAY),
    )


def _entry(review: Review, item: Reviewed, *, in_full: bool) -> dict[str, Any]:
    finding = item.finding
    charts = charts_of(review, item) if in_full and not finding.parts else []
    drawn = finding.parts[: _MOST_PROOFS * in_full]
    return finding_record(review, item) | {
        "in_full": in_full,
        "when": sentences.when(finding),
        "label": sentences.label(finding),
        "consequence": consequences.consequence(review, finding),
        "where": sentences.equipment(review.assessment, finding),
        "basis": consequences.basis(finding),
        "lines": [consequences.fault_line(review, part) for part in finding.parts],
        "explains": of_checks.effects(review.assessment, finding),
        "proofs": [drawing(proof_of(review, part, item.mark.fixed_on)) for part in drawn],
        "standing": verdicts.standing(review, item),
        "note": item.mark.note,
        "other_marks": [(verdicts.mark_label(mark), mark.note) for mark in item.other_marks],
        "charts": [drawings.chart(series) for series in charts],
    }


def _unlisted_fix(review: Review, mark: Mark) -> dict[str, Any]:
    return {
        "rank": None,
        "when": verdicts.mark_dates(mark),
        "sentence": f"{verdicts.mark_subject(mark)}. The finding is no longer listed.",
        "standing": verdicts.fix_sentence(review, mark),
        "note": mark.note,
        "charts": [drawings.chart(series) for series in fix_charts(review, mark)],
    }
