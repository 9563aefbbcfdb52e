"""What users have said of a finding, and what became of a fix, in plain words. No Dash here."""

from datetime import date

import numpy as np

from analytics.findings.checks import RULES
from analytics.findings.fixes import CONFIDENCE, FEWEST_DAYS_AFTER, Comparison
from components.findings.checks.sentences import holders, names_label
from components.findings.consequences import energy_label
from components.findings.readings import per_step, reading_labels
from components.findings.sentences import schedule_label
from components.words import count_label, date_label, number_label, span_label
from workspace.check_fixes import FaultyHours
from workspace.fixes import Outcome, Verdict
from workspace.marks import Mark, Status
from workspace.review import Review, Reviewed


def mark_dates(mark: Mark) -> str:
    return span_label(np.datetime64(mark.first), np.datetime64(mark.last))


def mark_subject(mark: Mark) -> str:
    """Its sensor, or its check and all the points that failed it."""
    if not (mark.symptom and mark.symptom.points):
        return mark.sensor
    titles = [rule.title for rule in RULES if rule.check == mark.symptom.check]
    return ": ".join([*titles, names_label(mark.symptom.points)])


def mark_label(mark: Mark) -> str:
    """`Tue 12 Mar 2024, Fan: dismissed, kept out of the baseline`."""
    said = [mark.status.value] + ["kept out of the baseline"] * mark.kept_out
    return f"{mark_dates(mark)}, {mark.sensor}: {', '.join(said)}"


def status_label(item: Reviewed) -> str:
    return "reopened" if item.reopened else item.status.value


def standing(review: Review, item: Reviewed) -> str:
    """Whatever its own mark does not show of where a finding stands."""
    if item.fix:
        return fix_sentence(review, item.mark)
    if item.returns and not item.settled:
        return "This is the return of a fault that was marked fixed."
    if item.newcomers and item.status != item.mark.status:
        return (
            f"Open again: since it was marked {item.mark.status.value}, it has spread to "
            f"{names_label(item.newcomers)}. To settle that too, set it to Open and back."
        )
    if item.status != item.mark.status:
        return f"{item.status.value.capitalize()}, by the marks on its days."
    settling = (Status.EXPECTED, Status.DISMISSED)
    if not item.settled and any(mark.status in settling for mark in item.other_marks):
        return "The marks on some of its days do not settle it, since it is longer than they are."
    return ""


def fix_sentence(review: Review, mark: Mark) -> str:
    outcome = review.fixes[mark.id]
    if outcome.hours:
        return _of_check(review, outcome, outcome.hours)
    if outcome.obstacle and mark.symptom and mark.symptom.points:
        return (
            f"Marked fixed on {_day(outcome.fixed_on)}, but it cannot be judged. {outcome.obstacle}"
        )
    parts = [_verdict(review, outcome)]
    if outcome.obstacle:
        parts.append(f"No before and after yet. {outcome.obstacle}")
    if outcome.comparison and outcome.sensor is not None:
        hours = schedule_label(mark.symptom.schedule if mark.symptom else None)
        channel, found = review.assessment.channels[outcome.sensor], outcome.comparison
        before, after = reading_labels(found.before, found.after, channel.unit)
        per = per_step(review.assessment, outcome.sensor)
        parts.append(
            f"{channel.name} averaged {before}{per} during the fault, and {after} on "
            f"{count_label(found.days_after, 'day')} after it{f' ({hours})' if hours else ''}."
        )
        parts += [_effect(review, found, channel.unit), *_caveats(found)]
    return " ".join(parts)


def _of_check(review: Review, outcome: Outcome, hours: FaultyHours) -> str:
    on, days = _day(outcome.fixed_on), count_label(hours.days_after, "day")
    if outcome.verdict == Verdict.TOO_EARLY:
        return (
            f"Marked fixed on {on}, and it has not failed on the {days} with readings since. "
            f"To see whether it held takes {hours.days_needed}."
        )
    parts = [f"Fixed on {on}, and it has held."]
    if hours.again:
        how = "came back on" if hours.paused else "still failed on"
        where = holders(review.assessment, hours.failing)
        parts = [f"Reopened: marked fixed on {on}, but it {how} {_day(hours.again)} ({where})."]
    parts.append(
        f"Faulty hours a day: {number_label(hours.before or 0, digits=2)} before, and "
        f"{number_label(hours.after, digits=2)} on the {days} after."
    )
    if hours.avoided_kwh and not hours.again:
        parts.append(f"An estimated {energy_label(review, hours.avoided_kwh, rough=True)} avoided.")
    return " ".join(parts)


def _verdict(review: Review, outcome: Outcome) -> str:
    on, end = _day(outcome.fixed_on), review.assessment.dates[-1]
    if outcome.against is not None:
        item = review.items[outcome.against]
        finding, opening = item.finding, f"Reopened: marked fixed on {on}, but it"
        if outcome.verdict == Verdict.RETURNED:
            return f"{opening} came back on {date_label(finding.start)} (finding {item.rank})."
        if finding.ongoing:
            return f"{opening} never stopped."
        last = date_label(finding.end - 1)
        return f"{opening} did not stop until {last}. If the fix came later, correct its date."
    if outcome.verdict == Verdict.TOO_EARLY:
        return (
            f"Marked fixed on {on}, but the log ends on {date_label(end)}. To see whether it held, "
            f"append {FEWEST_DAYS_AFTER} or more days from after the fix."
        )
    if outcome.verdict == Verdict.UNCLEAR:
        return f"Marked fixed on {on}, but the readings have not clearly changed."
    return f"Fixed on {on}, and it has held."


def _effect(review: Review, found: Comparison, unit: str) -> str:
    estimate = found.avoided_kwh or found.drop
    size = abs(estimate.value)
    low, high = sorted(
        np.copysign(1, estimate.value) * end for end in (estimate.low, estimate.high)
    )
    unit = "kWh" if found.avoided_kwh else "points" if unit == "%" else unit
    interval = f"{CONFIDENCE:.0%} interval {number_label(low)} to {number_label(high, unit)}"
    if not found.avoided_kwh:
        way = "higher" if estimate.value > 0 else "lower"
        return f"With the fault they would have been {number_label(size, unit)} {way}; {interval}."
    effect = "avoided" if estimate.value > 0 else "more used than with the fault"
    return f"{energy_label(review, size)} {effect}; {interval}."


def _caveats(found: Comparison) -> list[str]:
    unlike = f"Not counted: {count_label(found.days_unlike, 'day')} of another season or kind."
    return [unlike] * bool(found.days_unlike) + ["The weather is not allowed for."] * (
        not found.by_weather
    )


def _day(day: date) -> str:
    return date_label(np.datetime64(day))
