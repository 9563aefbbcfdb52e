from dataclasses import replace

import pytest

from analytics.findings import Category, Check
from tests.findings import DAMPER, MAINS, OUTDOORS, day, finding, library, outage, reviewed
from workspace.marks import Mark, Status
from workspace.review import Group

LOG = library()


def old_mark(first, last, status=Status.DISMISSED, sensor=MAINS, **more):
    """As catalog format 1 stored it."""
    name = LOG.channels[sensor].name
    return Mark(day(first), day(last), name, status, id=f"{first}-{last}", **more)


def statuses(findings, *marks):
    return [item.status for item in reviewed(LOG, findings, marks).items]


def test_a_mark_goes_to_one_finding_with_its_dates_and_sensor():
    listed = [
        finding(10, 12, [OUTDOORS]),
        finding(10, 12, [DAMPER, MAINS]),
        finding(11, 13),
        finding(13, 14),
    ]
    assert statuses(listed, old_mark(10, 12)) == ["open", "open", "dismissed", "open"]


def test_a_long_finding_shows_every_mark_and_one_day_does_not_settle_it():
    marks = (
        old_mark(12, 12, note="Party"),
        old_mark(20, 21, Status.EXPECTED, DAMPER, kept_out=True),
    )
    review = reviewed(LOG, [finding(10, 51, [MAINS, DAMPER], ongoing=True)], marks)
    (item,) = review.items
    assert (item.other_marks, review.unmatched) == (marks, ())
    assert (item.status, item.group) == (Status.OPEN, Group.LEADING)
    assert (item.mark.id, item.mark.kept_out) == ("", False)


@pytest.mark.parametrize(
    ("marks", "status"),
    [
        ([old_mark(10, 14)], Status.OPEN),
        ([old_mark(10, 12), old_mark(13, 15, Status.EXPECTED)], Status.DISMISSED),
        ([old_mark(10, 13), old_mark(14, 18), old_mark(19, 19, Status.CONFIRMED)], "confirmed"),
        ([old_mark(10, 19, Status.EXPECTED), old_mark(12, 12, Status.CONFIRMED)], "expected"),
    ],
)
def test_the_status_of_a_finding_with_several_marks(marks, status):
    assert statuses([finding(10, 19)], *marks) == [status]


def test_saving_an_old_mark_again_keeps_the_days_that_it_keeps_out():
    mark = old_mark(8, 16, kept_out=True)
    (item,) = reviewed(LOG, [finding(10, 19)], [mark]).items
    assert (item.mark.id, item.mark.days, item.mark.kept_out) == (mark.id, mark.days, True)


@pytest.mark.parametrize(("last", "status"), [(10, Status.OPEN), (16, Status.EXPECTED)])
def test_only_a_mark_on_a_lasting_fault_grows_with_it(last, status):
    blank = reviewed(LOG, [finding(10, last, ongoing=True)]).items[0].mark
    mark = replace(blank, status=Status.EXPECTED, id="m")
    assert statuses([finding(10, 90, ongoing=True)], mark) == [status]


@pytest.mark.parametrize("other", [finding(29, 60), finding(10, 30, seen=1.0), outage(10, 30)])
def test_a_mark_on_a_lasting_fault_does_not_stray_to_another(other):
    mark = replace(reviewed(LOG, [finding(10, 30)]).items[0].mark, status=Status.DISMISSED, id="m")
    assert reviewed(LOG, [other], [mark]).unmatched == (mark,)


def test_an_outage_takes_its_mark_whatever_sensor_that_named():
    dead = finding(0, 119, [DAMPER], category=Category.SENSOR, check=Check.STUCK)
    listed = [dead, outage(30, 40, [MAINS, OUTDOORS])]
    mark = old_mark(30, 40, sensor=DAMPER)
    assert statuses(listed, mark) == ["open", "dismissed"]
    assert statuses(listed, replace(mark, sensor="Gone")) == ["open", "dismissed"]


def test_an_outage_leaves_the_marks_of_other_findings_alone():
    assert statuses([outage(30, 32), finding(30, 30)], old_mark(30, 30)) == ["open", "dismissed"]
    long = old_mark(10, 60)
    assert reviewed(LOG, [outage(30, 32)], [long]).unmatched == (long,)
