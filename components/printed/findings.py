"""What `offbeat findings` prints."""

from typing import Any

from analytics.periods import DAY
from components.findings import sentences
from components.findings.report import finding_record
from components.printed.text import left_out_json, left_out_text, one_line
from workspace.findings import Review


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
        **left_out_json(assessment.left_out_days, assessment.left_out_sensors),
    }


def findings_text(review: Review) -> str:
    blocks = [one_line(" ".join(sentences.headline(review)))]
    for category, heading in sentences.CATEGORIES.items():
        lines = []
        for item in review.items:
            if (finding := item.finding).category == category:
                title = f"{item.rank:>3}. {sentences.when(finding)} (score {finding.score:.1f})"
                details = (
                    sentences.sentence(review, finding),
                    sentences.excess_label(review, finding),
                )
                lines += [title, *(f"     {one_line(line)}" for line in details if line)]
        blocks.append("\n".join([heading, *lines]) if lines else "")
    assessment = review.assessment
    blocks.append(left_out_text(assessment.left_out_days, assessment.left_out_sensors, DAY))
    return "\n\n".join(filter(None, blocks))
