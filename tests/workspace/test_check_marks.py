"""Marks on the findings of checks, and whether their fixes held."""

from dataclasses import replace

import pytest

from analytics.findings import Check
from components.findings.verdicts import fix_sentence, standing
from tests.analytics.findings.checks.simulator import Building
from tests.equipment import ROOMS, hunting, item_of, log_of, review_of
from tests.findings import day
from workspace import marks
from workspace.fixes import Verdict
from workspace.marks import Status
from workspace.review import Group


def marked(log, check=Check.HUNTING, **said):
    """As it comes back from the catalog."""
    mark = replace(item_of(review_of(log), check).mark, id="mark", **said)
    return marks.from_row(marks.as_row(mark))


@pytest.fixture(scope="module")
def fix():
    return marked(hunting(days=14), status=Status.FIXED, fixed_on=day(14))


def test_a_mark_stays_when_its_worst_part_drops_out():
    mark = marked(hunting(), status=Status.EXPECTED)
    others = [number for number in (2, 3, 5) if f"10{number}" not in mark.sensor]
    item = item_of(review_of(hunting(others), mark), Check.HUNTING)
    assert (len(item.finding.parts), item.mark.id, item.group) == (2, "mark", Group.SETTLED)


def test_a_mark_does_not_settle_equipment_that_fails_later():
    mark = marked(hunting((2,)), status=Status.DISMISSED)
    review = review_of(hunting((2, 5)), mark)
    item = item_of(review, Check.HUNTING)
    assert (item.mark.id, item.status) == ("mark", Status.OPEN)
    assert "spread to Room 105 Heating Valve" in standing(review, item)
    assert item_of(review_of(hunting((2, 5)), item.mark), Check.HUNTING).settled
    assert review_of(hunting((5,)), mark).unmatched == (mark,)


def test_a_mark_does_not_stray_to_another_check_of_its_point():
    mark = marked(hunting((3,)), status=Status.DISMISSED)
    review = review_of(log_of(Building("thermostat overridden"), only=ROOMS), mark)
    assert item_of(review, Check.PINNED_VALVE).status == Status.OPEN
    assert review.unmatched == (mark,)


@pytest.mark.parametrize(
    ("days", "during", "verdict", "words"),
    [
        (28, range(15), Verdict.HOLDS, "and 0 on the 13 days after"),
        (16, range(15), Verdict.TOO_EARLY, "on the 1 day with readings since"),
        (28, range(28), Verdict.NEVER_STOPPED, "still failed on Tue 16 Jan 2024 (Room 10"),
        (28, [*range(15), 25, 26], Verdict.RETURNED, "came back on Fri 26 Jan 2024"),
    ],
)
def test_a_fix_is_judged_by_the_faulty_hours(fix, days, during, verdict, words):
    review = review_of(hunting(days=days, during=during), fix)
    item = item_of(review, Check.HUNTING)
    assert (item.fix.verdict, item.group == Group.LEADING) == (verdict, item.reopened)
    assert item.fix.hours.before == pytest.approx(fix.symptom.daily_hours, rel=0.1)
    assert words in standing(review, item)


def test_turning_a_check_off_fixes_nothing(fix):
    review = review_of(hunting(days=28), fix, off=("hunting",))
    assert review.fixes["mark"].verdict == Verdict.UNCLEAR
    assert "no longer runs" in fix_sentence(review, fix)


def test_a_fix_remembers_a_fault_that_the_longer_log_no_longer_shows():
    def pinned(days):
        return log_of(Building("thermostat overridden", days=days, during=range(14)), only=ROOMS)

    fix = marked(pinned(14), Check.PINNED_VALVE, status=Status.FIXED, fixed_on=day(14))
    sentence = fix_sentence(review_of(pinned(28), fix), fix)
    assert "it has held. Faulty hours a day: 24 before, and 0 on the 13 days after." in sentence


def test_a_fix_avoids_what_the_check_estimated():
    log = log_of(Building("heating valve leaks", days=29, during=range(14)))
    fix = marked(log, Check.LEAKING_VALVE, status=Status.FIXED, fixed_on=day(14))
    item = item_of(review_of(log, fix), Check.LEAKING_VALVE)
    assert item.fix.hours.avoided_kwh == pytest.approx(item.finding.excess_kwh, rel=0.1)
