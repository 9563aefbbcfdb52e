"""Findings in plain words. No Dash here."""

from analytics.findings import Category, Evidence, Finding
from analytics.periods import DAY
from components.words import count_label, date_label, number_label, offset_label, span_label
from ingest import Kind
from workspace.findings import Review

CATEGORIES = {
    Category.BUILDING: "The building behaved differently",
    Category.SENSOR: "This sensor looks broken",
}
_AGAINST = "{seen} against an expected {expected}"
# For each kind of evidence: its label, and what it says of the first sensor.
_EVIDENCE = {
    Evidence.BEHAVIOR: ("Whole building", f"led a change across the building, at {_AGAINST}"),
    Evidence.HIGH: ("High", f"ran high, at {_AGAINST}"),
    Evidence.LOW: ("Low", f"ran low, at {_AGAINST}"),
    Evidence.PATTERN: ("Other pattern", f"left its usual pattern, averaging {_AGAINST}"),
    Evidence.FROZEN: ("Frozen", "stopped moving at {seen}, when it was expected to vary"),
    Evidence.NOISY: ("Noisy", "jumped about far more than usual, around {seen}"),
    Evidence.SPIKING: ("Spiking", f"spiked, to {_AGAINST}"),
    Evidence.DRIFTING: ("Drifting", f"drifted away, to {_AGAINST}"),
    Evidence.MISSING: ("Missing", "sent no readings"),
}


def evidence_label(finding: Finding) -> str:
    return _EVIDENCE[finding.evidence][0]


def sensor_names(review: Review, finding: Finding) -> list[str]:
    return [review.assessment.channels[blame.sensor].name for blame in finding.sensors]


def when(finding: Finding) -> str:
    """`Tue 12 Mar 2024, 02:00–09:00`, or for several days, each end with its time."""
    first, last = finding.start.astype("datetime64[D]"), (finding.end - 1).astype("datetime64[D]")
    start, end = (finding.start - first).astype(int), (finding.end - last).astype(int)
    if (start, end) == (0, DAY):
        return span_label(first, last) + ", all day" * bool(first == last)
    if first == last:
        return f"{date_label(first)}, {offset_label(start)}–{offset_label(end)}"
    opening = f"{date_label(first, year=False)} {offset_label(start)}"
    return f"{opening} – {date_label(last)} {offset_label(end)}"


def sentence(review: Review, finding: Finding) -> str:
    lead, others = finding.sensors[0], sensor_names(review, finding)[1:]
    channel = review.assessment.channels[lead.sensor]
    digits = _digits_apart(lead.seen, lead.expected)
    figures = {
        "seen": number_label(lead.seen, channel.unit, digits),
        "expected": number_label(lead.expected, channel.unit, digits),
    }
    text = f"{channel.name} {_EVIDENCE[finding.evidence][1].format(**figures)}"
    on_or_off = channel.kind == Kind.STATE and 0 <= lead.seen <= 1 and lead.expected < 1.5
    if on_or_off and finding.category == Category.BUILDING:
        usual = min(max(lead.expected, 0), 1)
        text = f"{channel.name} was on {lead.seen:.0%} of the time, against an expected {usual:.0%}"
    if others:
        named = others if len(others) <= 2 else [others[0], count_label(len(others) - 1, "other")]
        text += f"; {' and '.join(named)} {'were' if len(others) > 1 else 'was'} off too"
    return f"{text}."


def excess(review: Review, finding: Finding) -> tuple[str, float, float | None] | None:
    """The sensor, kWh and cost of the largest excess or saving.

    They are not summed, since a main meter already holds its submeters. A broken sensor's
    readings say nothing of the energy used.
    """
    metered = [(one.excess_kwh, one.sensor) for one in finding.sensors if one.excess_kwh]
    if not metered or finding.category == Category.SENSOR:
        return None
    kwh, sensor = max(metered, key=lambda pair: abs(pair[0]))
    price = review.site.price
    return review.assessment.channels[sensor].name, kwh, None if price is None else kwh * price


def excess_label(review: Review, finding: Finding) -> str:
    if (found := excess(review, finding)) is None:
        return ""
    name, kwh, cost = found
    text = f"{name}: {number_label(abs(kwh), 'kWh')} {'more' if kwh > 0 else 'less'} than expected"
    if cost is None:
        return text
    money = f"{abs(cost):,.2f} {review.site.currency}".strip()
    return f"{text}, {'costing' if kwh > 0 else 'saving'} {money}"


def headline(review: Review) -> tuple[str, str]:
    """The opening sentence in two parts: how many days are off, and the worst of them."""
    total = count_label(len(review.assessment.dates), "day")
    pressing = [item.finding for item in review.items if not item.settled]
    if not pressing:
        rest = "Every finding is expected or dismissed." if review.items else ""
        return f"Nothing needs attention in {total}.", rest
    days = len({int(day) for finding in pressing for day in finding.days})
    worst = pressing[0]
    start, end = map(offset_label, worst.hours)
    hours = "all day" if worst.hours == (0, DAY) else f"{start}–{end}"
    day = date_label(review.assessment.dates[worst.peak_day])
    return (
        f"{count_label(days, 'unusual day')} in {len(review.assessment.dates):,}.",
        f"The worst is {day}: {sensor_names(review, worst)[0]}, {hours}.",
    )


def _digits_apart(first: float, second: float) -> int:
    """Enough digits that two different figures do not read the same."""
    return next((n for n in range(3, 7) if f"{first:.{n}g}" != f"{second:.{n}g}"), 3)
