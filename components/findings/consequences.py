"""What findings cost, one by one and in the headline. No Dash here."""

from analytics.findings import Check, Finding, Violation
from analytics.findings.checks import RULE_OF
from components.findings import sentences
from components.findings.checks import sentences as of_checks
from components.words import count_label, number_label
from workspace.matching import faulty_days
from workspace.review import Group, Review

_NAMED = 3
HEADINGS = {
    Group.LEADING: "Needs attention",
    Group.DATA: "Data problems and broken sensors",
    Group.FIXED: "Fixed",
    Group.ADVICE: "Chances to save",
    Group.MINOR: "Minor findings",
    Group.DAYS_OFF: "Days that ran like a day off",
    Group.SETTLED: "Expected or dismissed",
}
REMARKS = {
    Group.DATA: "The readings are in doubt, so these are not priced and are in no total.",
    Group.ADVICE: "Nothing is broken, so these are in no total.",
    Group.DAYS_OFF: "Name the building's holidays, and these count as days off.",
}


def money_label(review: Review, kwh: float) -> str:
    if (cost := review.cost(kwh)) is None:
        return ""
    return f"{cost:,.{0 if abs(cost) >= 100 else 2}f} {review.site.currency}".strip()


def energy_label(review: Review, kwh: float, *, rough: bool = False) -> str:
    """`12,412 kWh (1,241 USD)`. A `rough` figure is a projection, and has two digits."""
    kwh = float(f"{kwh:.2g}") if rough else kwh
    money = money_label(review, kwh)
    money = money if review.site.currency or not money else f"costing {money}"
    return number_label(kwh, "kWh") + f" ({money})" * bool(money)


def excess_label(review: Review, finding: Finding) -> str:
    """`12,412 kWh (1,241 USD) more than expected`."""
    if not (kwh := finding.excess_kwh):
        return ""
    return f"{energy_label(review, abs(kwh))} {'more' if kwh > 0 else 'less'} than expected"


def consequence(review: Review, finding: Finding) -> str:
    """Its energy, whether it goes on, and its discomfort: a sentence for each that applies."""
    parts = _of_check(review, finding) if finding.parts else _of_change(review, finding)
    if hours := round(finding.discomfort_hours):
        stuffy = Check.HIGH_CO2 in {fault.check for fault in (*finding.parts, *finding.effects)}
        feel = "uncomfortable" if stuffy else "too warm or too cold"
        parts.append(f"A room was {feel} for {count_label(hours, 'working hour')}.")
    return " ".join(parts)


def basis(finding: Finding) -> str:
    """What a check's kWh rest on."""
    assumed = of_checks.assumption(finding)
    return f"Assumed: {assumed}." if assumed else ""


def fault_line(review: Review, fault: Violation) -> str:
    """Its sentence, and then `302 hours, about 1,200 kWh (120 USD).`"""
    energy = [f"about {energy_label(review, fault.kwh, rough=True)}"] if fault.kwh else []
    cost = ", ".join([hours_label(fault.hours), *energy])
    return f"{of_checks.fault_sentence(review.assessment, fault)} {cost}."


def hours_label(hours: float) -> str:
    return count_label(max(round(hours), 1), "hour")


def _of_check(review: Review, finding: Finding) -> list[str]:
    kwh, yearly = finding.excess_kwh, finding.yearly_kwh
    rate = f"about {energy_label(review, yearly, rough=True)} a year" if yearly else ""
    if RULE_OF[finding.check].advisory and rate:
        return [f"Could save {rate}, as an estimate."]
    days = count_label(len(faulty_days(review.assessment, finding)), "day")
    hours = max(part.hours for part in finding.parts)
    parts = [f"{hours_label(hours)}, on {days}."]
    if finding.parts[1:]:
        parts = [f"Up to {hours_label(hours)} each, on {days} in all."]
    if kwh:
        parts.append(f"An estimated {energy_label(review, kwh, rough=True)} wasted.")
    if finding.ongoing:
        return [*parts, f"Still going on{f': {rate} at this rate' if rate else ''}."]
    return parts + [f"At that rate, {rate}."] * bool(rate)


def _of_change(review: Review, finding: Finding) -> list[str]:
    parts = []
    if excess := excess_label(review, finding):
        meter = finding.excess_sensor
        elsewhere = meter is not None and meter != finding.sensors[0].sensor
        name = review.assessment.channels[meter or 0].name
        parts.append(f"{excess}{f', most of it on {name}' if elsewhere else ''}.")
    if finding.ongoing and (yearly := finding.yearly_kwh):
        rate = energy_label(review, abs(yearly), rough=True) + " less" * (yearly < 0)
        parts.append(f"Still going on: about {rate} a year at this rate.")
    elif finding.ongoing:
        parts.append("Still going on when the log ends.")
    return parts


def headline(review: Review) -> tuple[str, str]:
    """The opening in two parts: how many findings matter, and what they come to."""
    span = count_label(len(review.assessment.dates), "day")
    leading, problems = review.group(Group.LEADING), review.group(Group.DATA)
    apart = [f"{count_label(len(problems), 'data problem')}, listed apart."] * bool(problems)
    if not leading:
        minor = len(review.group(Group.MINOR))
        rest = apart + [f"{count_label(minor, 'minor finding')}."] * bool(minor)
        what = "Nothing in the building" if problems else "Nothing"
        return f"{what} needs attention in {span}.", " ".join(rest)
    count = f"{count_label(len(leading), 'finding')} in {span}"
    return f"{count} need{'s' * (len(leading) == 1)} attention.", " ".join(_total(review) + apart)


def broken_sensors(review: Review) -> str:
    """The data problems that should not wait behind a long list of the building's faults."""
    pressing = [
        of_checks.summary(review.assessment, finding.parts)
        if finding.parts[1:]
        else f"{sentences.subject(review.assessment, finding)} ({sentences.label(finding)})"
        for item in review.group(Group.DATA)
        if (finding := item.finding).ongoing and item.prominent
    ]
    more = [f"and {len(pressing) - _NAMED} more"] * (len(pressing) > _NAMED)
    return "; ".join(pressing[:_NAMED] + more)


def _total(review: Review) -> list[str]:
    leading, total = review.group(Group.LEADING), review.total
    estimated = any(item.finding.parts and item.finding.excess_kwh for item in leading)
    wasted = "About " * estimated + energy_label(review, total.wasted, rough=estimated)
    # A few kWh must not read as all that a list of unpriced faults costs.
    unpriced = sum(item.finding.excess_kwh is None for item in leading) * estimated
    rest = f" ({unpriced} {'has' if unpriced == 1 else 'have'} no kWh figure)" * bool(unpriced)
    parts = [f"{wasted} wasted{rest}."] if total.wasted > 0 else []
    if ongoing := sum(item.finding.ongoing for item in leading):
        who = "It is" if len(leading) == 1 else f"{ongoing} {'is' if ongoing == 1 else 'are'}"
        rate = f", at about {energy_label(review, total.yearly, rough=True)} a year"
        parts.append(f"{who} still going on{rate if total.yearly > 0 else ''}.")
    if reopened := sum(item.reopened for item in leading):
        parts.append(f"{reopened} {'fix' if reopened == 1 else 'fixes'} did not hold.")
    first = leading[0].finding
    start = f"Start with {sentences.subject(review.assessment, first)}, {sentences.when(first)}."
    return parts or [start]
