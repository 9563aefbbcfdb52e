"""What the user knows about a site: holidays, a good period, its energy price, its checks."""

import json
import math
import re
from dataclasses import asdict, dataclass, field
from datetime import date, timedelta

from analytics.findings import CheckSettings
from analytics.findings.checks import validate
from workspace import limits, regions
from workspace.database import transaction
from workspace.errors import WorkspaceError

_LONGEST_SPAN_DAYS = 40 * 366


@dataclass(frozen=True)
class Site:
    """Texts are kept as typed. Making a Site checks them.

    Attributes:
        holidays: dates, spans and country codes, such as `US, 2025-12-24..2025-12-31`.
        reference: one span, such as `2025-01-06..2025-02-28`.
        price: of one kWh, in `currency`.
        checks: those that are turned off, and changed limits in SI units.
    """

    holidays: str = ""
    reference: str = ""
    price: float | None = None
    currency: str = ""
    checks: CheckSettings = field(default_factory=CheckSettings)

    def __post_init__(self) -> None:
        if self.price is not None and not 0 <= self.price < math.inf:
            raise WorkspaceError(f"The price must be 0 or more, not {self.price}.")
        self.holiday_dates(range(0))
        self.reference_dates()
        validate(self.checks)

    def holiday_dates(self, years: range) -> tuple[date, ...]:
        found: set[date] = set()
        words = re.sub(r"\s*\.\.\s*", "..", self.holidays).replace(",", " ").split()
        while words:
            if words[0][0].isdigit():
                first, last = _span(words.pop(0))
                found.update(first + timedelta(n) for n in range((last - first).days + 1))
            else:
                place, words = regions.take_place(words)
                found.update(regions.public_holidays(place, years))
        return tuple(sorted(found))

    def reference_dates(self) -> tuple[date, date] | None:
        return _span(self.reference) if self.reference.strip() else None


def stored(dataset_id: str) -> Site:
    with transaction() as database:
        found = database.execute("SELECT settings FROM sites WHERE dataset_id = ?", (dataset_id,))
        row = found.fetchone()
    settings = json.loads(row["settings"]) if row else {}
    return Site(**settings | {"checks": limits.still_valid(settings.get("checks", {}))})


def store(dataset_id: str, site: Site) -> None:
    with transaction(write=True) as database:
        database.execute(
            "INSERT OR REPLACE INTO sites VALUES (?, ?)", (dataset_id, json.dumps(asdict(site)))
        )


def _span(text: str) -> tuple[date, date]:
    start, _, end = text.partition("..")
    try:
        first, last = date.fromisoformat(start.strip()), date.fromisoformat((end or start).strip())
    except ValueError:
        raise WorkspaceError(
            f"{text!r} is not a date or a span. Write 2025-12-24 or 2025-12-24..2025-12-31."
        ) from None
    if not 0 <= (last - first).days <= _LONGEST_SPAN_DAYS:
        raise WorkspaceError(f"The span {text!r} must run forward, for at most 40 years.")
    return first, last
