"""What `offbeat findings` prints."""

from typing import Any

from analytics.periods import DAY
from components.findings import consequences, sentences
from components.findings.actions import action
from components.findings.records import finding_record, total_record
from components.printed.text import left_out_json, left_out_text, one_line
from workspace.review import Group, Review, Reviewed

_MOST_IN_BRIEF = 10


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
        **left_out_json(assessment.left_out_days, assessment.left_out_sensors),
    }


def findings_text(review: Review) -> str:
    assessment = review.assessment
    blocks = [
        one_line(" ".join(consequences.headline(review))).strip(),
        *(_section(review, group) for group in Group),
        left_out_text(assessment.left_out_days, assessment.left_out_sensors, DAY),
    ]
    return "\n\n".join(filter(None, blocks))


def _section(review: Review, group: Group) -> str:
    if not (items := review.group(group)):
        return ""
    hidden = [item.rank for item in items if not item.in_full][_MOST_IN_BRIEF:]
    lines = [
        ". ".join(filter(None, [consequences.HEADINGS[group], consequences.REMARKS.get(group)]))
    ]
    lines += [line for item in items if item.rank not in hidden for line in _lines(review, item)]
    if hidden:
        lines.append(f"     And {len(hidden):,} more, which --csv, --report and --json list.")
    return "\n".join(map(one_line, lines))


def _lines(review: Review, item: Reviewed) -> list[str]:
    finding = item.finding
    title = f"{item.rank:>3}. {sentences.when(finding)}"
    sentence = sentences.sentence(review.assessment, finding)
    consequence = consequences.consequence(review, finding)
    if not item.in_full:
        return [f"{title}. {sentence} {consequence}".rstrip()]
    details = (sentence, consequence, f"Check first: {action(review.assessment, finding)}")
    return [title, *(f"     {line}" for line in details if line)]
