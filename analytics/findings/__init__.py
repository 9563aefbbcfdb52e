"""Which days are off their usual rhythm, which sensor is to blame, and what it looks like."""

from analytics.findings.assessment import assess_days, similar_days
from analytics.findings.listing import DEFAULT_SENSITIVITY, list_findings, threshold
from analytics.findings.results import (
    Assessment,
    Baseline,
    Blame,
    Category,
    Channel,
    Check,
    Evidence,
    Finding,
    Schedule,
    Weekdays,
)

__all__ = [
    "DEFAULT_SENSITIVITY",
    "Assessment",
    "Baseline",
    "Blame",
    "Category",
    "Channel",
    "Check",
    "Evidence",
    "Finding",
    "Schedule",
    "Weekdays",
    "assess_days",
    "list_findings",
    "similar_days",
    "threshold",
]
