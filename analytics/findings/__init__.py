"""What is wrong in a log, since when, which sensor is to blame, and what it costs."""

from analytics.findings.assessment import assess_days, similar_days
from analytics.findings.listing import DEFAULT_SENSITIVITY, list_findings, threshold
from analytics.findings.meters import Totals, total_kwh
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
    "Totals",
    "Weekdays",
    "assess_days",
    "list_findings",
    "similar_days",
    "threshold",
    "total_kwh",
]
