from dataclasses import replace
from datetime import date

import pytest

from ingest import Correction, ReadOptions
from tests.logs import with_a_long_night
from workspace import catalog, findings, imports, marks, site
from workspace.errors import WorkspaceError
from workspace.marks import Mark, Status
from workspace.site import Site


def march(day):
    return date(2024, 3, day)


def reviewed(dataset_id):
    findings.compute(dataset_id)
    return findings.stored_review(dataset_id, findings.cached(dataset_id), 3)


def test_a_mark_survives_appending_and_renaming_and_goes_with_its_dataset(write_log):
    columns = with_a_long_night(days=49)
    older = write_log({name: values[: 35 * 24] for name, values in columns.items()}, "a.csv")
    newer = write_log({k: v[35 * 24 :] for k, v in columns.items()}, "b.csv", "2024-04-08")
    saved = imports.import_files([older], ReadOptions(), None)
    blank = reviewed(saved.id).items[0].mark
    assert (blank.first, blank.last, blank.sensor) == (march(27), march(27), "Load")
    marks.put(saved.id, replace(blank, status=Status.CONFIRMED, note="Timer"))

    renamed = ReadOptions(sensors={"Load": Correction(name="Mains")})
    imports.import_files([newer], renamed, None, saved)
    review = reviewed(saved.id)
    assert len(review.assessment.dates) == 49
    assert review.blamed_on(23)[0] == "Mains"
    assert (review.items[0].mark.status, review.items[0].mark.note) == (Status.CONFIRMED, "Timer")

    catalog.delete(saved.id)
    assert marks.listed(saved.id) == []


def test_only_a_changed_baseline_needs_new_scores(write_log):
    dataset_id = imports.import_files([write_log(with_a_long_night())], ReadOptions(), None).id
    findings.compute(dataset_id)
    mark = Mark(march(27), march(28), "Load", Status.DISMISSED, id="m")
    marks.put(dataset_id, mark)
    site.store(dataset_id, Site(price=0.3))
    assert findings.cached(dataset_id) is not None
    marks.put(dataset_id, replace(mark, kept_out=True))
    assert marks.kept_out_days(marks.listed(dataset_id)) == (march(27), march(28))
    assert findings.cached(dataset_id) is None


def test_a_mark_that_says_nothing_is_removed():
    mark = Mark(march(1), march(1), "Fan", note="x", id="m")
    marks.put("demo-building", mark)
    assert marks.listed("demo-building") == [mark]
    marks.put("demo-building", replace(mark, note=""))
    assert marks.listed("demo-building") == []


def test_holidays_from_dates_spans_and_a_region():
    days = Site("de-by, 2024-03-04 .. 2024-03-05").holiday_dates(range(2024, 2025))
    assert {march(4), march(5), date(2024, 1, 6), date(2024, 10, 3)} <= set(days)
    assert march(6) not in days


@pytest.mark.parametrize(
    ("text", "holiday"),
    [
        ("DE-Augsburg", date(2024, 8, 8)),
        ("de-AUGSBURG US", date(2024, 7, 4)),
        ("DE-BADEN-WÜRTTEMBERG", date(2024, 1, 6)),
        ("us-new york 2024-03-04", date(2024, 2, 12)),
        ("CH-stadt zurich, DE", date(2024, 8, 1)),
    ],
)
def test_a_region_by_any_of_its_names(text, holiday):
    assert holiday in Site(text).holiday_dates(range(2024, 2025))


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"holidays": "2024-13-01"}, "not a date"),
        ({"holidays": "DE-XX"}, "region 'DE-XX'. Those of DE are BB, .*, Augsburg"),
        ({"reference": "2024-03-05..2024-03-01"}, "must run forward"),
        ({"price": float("nan")}, "price"),
    ],
)
def test_a_bad_site_setting_is_named(given, message):
    with pytest.raises(WorkspaceError, match=message):
        Site(**given)
