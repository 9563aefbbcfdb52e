"""Findings as CSV, and as one HTML file that needs nothing else. No Dash here."""

from datetime import date
from pathlib import Path
from typing import Any

import jinja2

from analytics.periods import DAY
from components.calendar import calendar_pages
from components.findings import drawings, sentences
from components.findings.series import series_of
from components.spreadsheet import csv_text
from components.words import left_out_lines, span_label
from workspace.findings import Review, Reviewed

_COLUMNS = (
    *("rank", "start", "end", "score", "category", "evidence", "sensors", "unit", "expected"),
    *("seen", "excess_sensor", "excess_kwh", "cost", "sentence", "status", "note"),
)


def finding_record(review: Review, item: Reviewed) -> dict[str, Any]:
    """A finding as plain values. `expected`, `seen` and `unit` are the first sensor's."""
    finding, lead = item.finding, item.finding.sensors[0]
    meter, kwh, cost = sentences.excess(review, finding) or (None, None, None)
    values = (
        *(item.rank, str(finding.start), str(finding.end), float(finding.score)),
        *(
            finding.category.name.lower(),
            finding.evidence.value,
            sentences.sensor_names(review, finding),
        ),
        *(review.assessment.channels[lead.sensor].unit, float(lead.expected), float(lead.seen)),
        *(meter, kwh, cost, sentences.sentence(review, finding)),
        *(item.mark.status.value, item.mark.note),
    )
    return dict(zip(_COLUMNS, values, strict=True))


def findings_csv(review: Review) -> str:
    records = [finding_record(review, item) for item in review.items]
    rows = [list((one | {"sensors": "; ".join(one["sensors"])}).values()) for one in records]
    return csv_text(_COLUMNS, rows)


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
        heading: [
            _entry(review, item) for item in review.items if item.finding.category == category
        ]
        for category, heading in sentences.CATEGORIES.items()
    }
    return templates.get_template("report.html").render(
        title=title,
        today=date.today(),
        span=span_label(assessment.dates[0], assessment.dates[-1]),
        sensors=len(assessment.channels),
        review=review,
        headline=sentences.headline(review),
        calendars={
            label: drawings.calendar(review, days)
            for label, days in calendar_pages(assessment.dates).items()
        },
        sections=sections,
        left_out=left_out_lines(assessment.left_out_days, assessment.left_out_sensors, DAY),
    )


def _entry(review: Review, item: Reviewed) -> dict[str, Any]:
    return finding_record(review, item) | {
        "when": sentences.when(item.finding),
        "evidence": sentences.evidence_label(item.finding),
        "excess": sentences.excess_label(review, item.finding),
        "chart": drawings.chart(series_of(review.assessment, item.finding)),
    }
