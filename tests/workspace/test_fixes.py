from dataclasses import replace

import pytest

from analytics.findings import Category, Check, Schedule, Weekdays
from tests.findings import (
    DAMPER,
    HOUR,
    MAINS,
    finding,
    fixed,
    library,
    outage,
    reviewed,
    with_a_spike,
)
from workspace import marks
from workspace.errors import WorkspaceError
from workspace.fixes import Verdict
from workspace.review import Group

FAULT = finding(20, 59)


def test_a_fix_that_holds_leaves_the_total_and_counts_what_it_avoids():
    review = reviewed(library((20, 59)), [FAULT], [fixed(60)])
    (item,) = review.items
    found = item.fix.comparison
    assert (item.fix.verdict, item.group, review.total.wasted) == (Verdict.HOLDS, Group.FIXED, 0)
    assert found.by_weather
    assert found.days_after + found.days_unlike == 59
    assert found.avoided_kwh.value == pytest.approx(found.days_after * 7 * 40, rel=0.01)


def test_a_fault_that_returns_is_reopened_and_saves_only_until_then():
    listed = [
        finding(5, 9, [DAMPER]),
        finding(90, 99, matters=False),
        replace(FAULT, matters=False),
    ]
    review = reviewed(library((20, 59), (90, 99)), listed, [fixed(60)])
    outcome = review.items[2].fix
    assert (outcome.verdict, outcome.against) == (Verdict.RETURNED, 1)
    assert outcome.comparison.days_after + outcome.comparison.days_unlike == 29
    assert [item.rank for item in review.group(Group.LEADING)] == [2, 3, 1]


@pytest.mark.parametrize(
    "other",
    [
        finding(90, 99, seen=1.0),
        finding(90, 99, [DAMPER]),
        finding(90, 99, schedule=Schedule(Weekdays.ALL, 9 * HOUR, 17 * HOUR)),
        finding(90, 90),
        finding(90, 99, category=Category.SENSOR, check=Check.CATCH_UP),
    ],
    ids=["the other way", "another sensor", "other hours", "one day", "a data problem"],
)
def test_another_fault_is_no_return(other):
    review = reviewed(library((20, 59)), [FAULT, other], [fixed(60)])
    assert review.items[0].fix.verdict == Verdict.HOLDS


def test_a_fault_that_goes_on_never_stopped():
    (item,) = reviewed(library((20, 119)), [finding(20, 119, ongoing=True)], [fixed(60)]).items
    assert (item.fix.verdict, item.group) == (Verdict.NEVER_STOPPED, Group.LEADING)


@pytest.mark.parametrize("on", [118, 119, 500])
def test_it_is_too_early_without_days_after(on):
    (item,) = reviewed(library((20, 59)), [FAULT], [fixed(on)]).items
    assert (item.fix.verdict, item.fix.comparison) == (Verdict.TOO_EARLY, None)


@pytest.mark.parametrize(("last", "verdict"), [(59, Verdict.HOLDS), (119, Verdict.UNCLEAR)])
def test_a_fix_is_judged_when_its_finding_is_not_listed(last, verdict):
    review = reviewed(library((20, last)), [], [fixed(60)])
    assert review.unlisted_fixes == [fixed(60)]
    assert review.fixes["fix"].verdict == verdict


def test_the_return_of_an_unlisted_fault_leads():
    review = reviewed(library((20, 59), (90, 99)), [finding(90, 99, matters=False)], [fixed(60)])
    assert (review.fixes["fix"].verdict, review.items[0].group) == ("returned", Group.LEADING)


def test_days_with_a_data_problem_are_not_compared():
    log = with_a_spike(library((20, 59)), 100, Check.CATCH_UP)
    log.seen[70:80, :, MAINS] /= 20
    low = finding(70, 79, category=Category.SENSOR, check=Check.UNDER_READING)
    found = reviewed(log, [FAULT, low], [fixed(60)]).fixes["fix"].comparison
    assert found.days_after + found.days_unlike == 48
    assert found.after == pytest.approx(5.5, abs=0.1)


def test_a_fixed_outage_saves_nothing_and_returns_with_any_sensor():
    mark, listed = fixed(31, outage(20, 30)), [outage(20, 30), outage(80, 81, [DAMPER])]
    outcome = reviewed(library(), listed, [mark]).fixes["fix"]
    assert (outcome.verdict, outcome.comparison) == (Verdict.RETURNED, None)


def test_a_fix_is_stored_whole_and_needs_a_date_after_the_start():
    marks.put("demo-building", fixed(60))
    with pytest.raises(WorkspaceError, match="began on 2024-01-21"):
        marks.put("demo-building", fixed(19))
    with pytest.raises(WorkspaceError, match="date of the fix"):
        marks.put("demo-building", replace(fixed(60), fixed_on=None))
    assert marks.listed("demo-building") == [fixed(60)]
