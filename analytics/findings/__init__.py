"""What is wrong in a log, since when, which sensor is to blame, and what it costs."""

from analytics.findings.assessment import assess_days, similar_days
from analytics.findings.checks import CheckSettings
from analytics.findings.listing import DEFAULT_SENSITIVITY, list_findings, threshold
from analytics.findings.meters import Totals, total_kwh
from analytics.findings.results import (
    Assessment,
    Baseline,
    Blame,
    Category,
    Channel,
    Check,
    Coverage,
    Evidence,
    Finding,
    Schedule,
    Standing,
    Violation,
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
    "CheckSettings",
    "Coverage",
    "Evidence",
    "Finding",
    "Schedule",
    "Standing",
    "Totals",
    "Violation",
    "Weekdays",
    "assess_days",
    "list_findings",
    "similar_days",
    "threshold",
    "total_kwh",
]
