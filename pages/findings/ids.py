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

LIST_IN_URL = url_id("findings-list")
DAY_IN_URL = url_id("findings-day")


def mark(part: str, key: Any) -> dict[str, Any]:
    """A part of the form under one finding. `key` is the id that its mark is stored under."""
    return {"type": f"findings-mark-{part}", "key": key}


def line(part: str, rank: Any) -> dict[str, Any]:
    """A part of a finding that is shown as one line."""
    return {"type": f"findings-line-{part}", "rank": rank}


def fresh_line() -> dict[str, Any]:
    """New at each drawing, or the browser would keep an opened line open, without its card."""
    return {"type": "findings-line", "key": secrets.token_hex(8)}


def standing(of: Any) -> dict[str, Any]:
    """Where a finding stands, by its rank; or a fix that has no finding, by its mark's id."""
    return {"type": "findings-standing", "of": of}
