"""The ids of the Findings page's components."""

import secrets
from typing import Any

from pages.framing import url_id

BODY = "findings-body"
HEADLINE = "findings-headline"
SENSITIVITY = "findings-sensitivity"
EXPORTS = "findings-exports"
YEAR = "findings-year"
CALENDAR = "findings-calendar"
DAY = "findings-day"
DAY_DETAILS = "findings-day-details"
LISTS = "findings-lists"
FOLDS = "findings-folds"
MORE = "findings-more"
MARKED = "findings-marked"

HOLIDAYS = "findings-holidays"
REFERENCE = "findings-reference"
PRICE = "findings-price"
CURRENCY = "findings-currency"
APPLY = "findings-apply"
SITE_PROBLEM = "findings-site-problem"

OPEN_CHECKS = "findings-open-checks"
CHECKS = "findings-checks"
CHECKS_UNITS = "findings-checks-units"
CHECKS_OVERVIEW = "findings-checks-overview"
CHECKED_EQUIPMENT = "findings-checked-equipment"
SAVE_CHECKS = "findings-save-checks"
CHECKS_PROBLEM = "findings-checks-problem"
CHECKS_SAVED = "findings-checks-saved"

LIST_IN_URL = url_id("findings-list")
DAY_IN_URL = url_id("findings-day")


def mark(part: str, key: Any) -> dict[str, Any]:
    """A part of the form under one finding. `key` is the id that its mark is stored under."""
    return {"type": f"findings-mark-{part}", "key": key}


def line(part: str, rank: Any) -> dict[str, Any]:
    """A part of a finding that is shown as one line."""
    return {"type": f"findings-line-{part}", "rank": rank}


def fault(part: str, rank: Any) -> dict[str, Any]:
    """A part of a check's card that goes by which of its faults is chosen."""
    return {"type": f"findings-fault-{part}", "rank": rank}


def check(part: str, check_id: Any) -> dict[str, Any]:
    """A part of one check's row in the Checks panel."""
    return {"type": f"findings-check-{part}", "check": check_id}


def limit(check_id: Any, name: Any) -> dict[str, Any]:
    return {"type": "findings-limit", "check": check_id, "name": name}


def fresh_line() -> dict[str, Any]:
    """New at each drawing, or the browser would keep an opened line open, without its card."""
    return {"type": "findings-line", "key": secrets.token_hex(8)}


def standing(of: Any) -> dict[str, Any]:
    """Where a finding stands, by its rank; or a fix that has no finding, by its mark's id."""
    return {"type": "findings-standing", "of": of}
