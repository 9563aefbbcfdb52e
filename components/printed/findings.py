"""What `offbeat findings` prints."""

from typing import Any

from analytics.periods import DAY
from components.findings import consequences, sentences
from components.findings.actions import action
from components.findings.checks import coverage
from components.findings.checks import sentences as of_checks
from components.findings.records import finding_record, total_record
from components.printed.text import left_out_json, left_out_text, one_line
from workspace.review import Group, Review, Reviewed

_MOST_IN_FULL = 5
_MOST_LISTED = 10  # of a section, but for the leading one, whose total they must bear out


def findings_json(review: Review) -> dict[str, Any]:
    assessment = review.assessment
    days = [
        {
            "date": str(date),
            "score": float(score),
            "flagged": bool(score >= review.threshold),
            "sensors": review.blamed_on(day),
        }
        for day, (date, score) in enumerate(zip(assessment.dates, assessment.scores, strict=True))
    ]
    return {
        "threshold": review.threshold,
        "days": days,
        "findings": [finding_record(review, item) for item in review.items],
        "total": total_record(review),
        "checks": coverage.records(review),
        **left_out_json(assessment.left_out_days, assessment.left_out_sensors),
    }


def findings_text(review: Review) -> str:
    assessment = review.assessment
    blocks = [
        one_line(" ".join(consequences.headline(review))).strip(),
        *(_section(review, group) for group in Group),
        "\n".join(map(one_line, [coverage.overview(assessment), *coverage.changes(review)])),
        left_out_text(assessment.left_out_days, assessment.left_out_sensors, DAY),
    ]
    return "\n\n".join(filter(None, blocks))


def _section(review: Review, group: Group) -> str:
    if not (items := review.group(group)):
        return ""
    listed = items if group == Group.LEADING else items[:_MOST_LISTED]
    heading = [consequences.HEADINGS[group], consequences.REMARKS.get(group)]
    lines = [". ".join(filter(None, heading))]
    for at, item in enumerate(listed):
        lines += _lines(review, item, in_full=item.prominent and at < _MOST_IN_FULL)
    if hidden := len(items) - len(listed):
        lines.append(f"     And {hidden:,} more, which --csv, --report and --json list.")
    return "\n".join(map(one_line, lines))


def _lines(review: Review, item: Reviewed, *, in_full: bool) -> list[str]:
    finding = item.finding
    title = f"{item.rank:>3}. {sentences.when(finding)}"
    sentence = sentences.sentence(review.assessment, finding)
    consequence = consequences.consequence(review, finding)
    if not in_full:
        return [f"{title}. {sentence} {consequence}".rstrip()]
    causes = of_checks.causes(finding)
    details = (
        sentence,
        f"On {sentences.equipment(review.assessment, finding)}." * bool(finding.parts[1:]),
        f"{consequence} {consequences.basis(finding)}".strip(),
        *(f"Effect: {effect}" for effect in of_checks.effects(review.assessment, finding)),
        f"Likely causes: {' '.join(f'({at}) {one}.' for at, one in enumerate(causes, 1))}"
        * bool(causes),
        f"First step: {action(review.assessment, finding)}",
    )
    return [title, *(f"     {line}" for line in details if line)]
