import csv

import numpy as np
import pytest

from analytics.findings import Category, Check, Schedule, Weekdays
from analytics.findings.checks import RULE_OF
from components.bands import readable_range
from components.findings import consequences, sentences, verdicts
from components.findings.actions import action
from components.findings.records import findings_csv
from components.findings.report import findings_html
from components.findings.series import charts_of
from components.printed.findings import findings_json, findings_text
from tests.findings import (
    DAMPER,
    HOUR,
    MAINS,
    OUTDOORS,
    day,
    finding,
    fixed,
    library,
    outage,
    reviewed,
    with_a_spike,
)
from workspace.marks import Mark

LOG = library((20, 59))
FAULT = finding(20, 59)
HELD = finding(10, 56, [DAMPER], 0.0, 40.0, check=Check.STUCK, schedule=None)
DAY_OFF = finding(70, 70, seen=5.0, expected=60.0, check=Check.DAY_OFF, matters=False)


def rows(review):
    return list(csv.DictReader(findings_csv(review).lstrip("\ufeff").splitlines(keepends=True)))


def charts(log, *findings):
    review = reviewed(log, findings)
    return charts_of(review, review.items[0])


@pytest.mark.parametrize(
    ("found", "words", "advice"),
    [
        (FAULT, "Mains ran all night for 40 days (nights, 22:00–05:00): 45 kW", "lost setback"),
        (HELD, "damper was held at 0% for 47 days", "economizer lockout"),
        (outage(5, 7), "The logger was out: 3 points sent nothing for 3 days.", "logger's power"),
        (DAY_OFF, "A working day ran like a day off", "holidays"),
        (finding(3, 3, [MAINS, DAMPER], check=Check.COURSE), "Also affected: AHU1", "started"),
        (
            finding(3, 9, [OUTDOORS], 0.0, check=Check.STUCK, category=Category.SENSOR),
            "read 0 °C for 7 days",
            "shield and wiring",
        ),
        (
            finding(20, 59, schedule=Schedule(Weekdays.WORKING, 0, 24 * HOUR), check=Check.LEVEL),
            "ran high for 40 days (on working days)",
            "started or changed",
        ),
    ],
)
def test_a_finding_in_words(found, words, advice):
    assert words in sentences.sentence(LOG, found)
    assert advice in action(LOG, found)


@pytest.mark.parametrize("check", [check for check in Check if check not in RULE_OF])
def test_every_change_has_words_and_a_chart_in_the_report(check):
    review = reviewed(LOG, [finding(20, 59, check=check), finding(70, 70, [DAMPER], check=check)])
    report = findings_html(review, "Library")
    assert report.count("First step: ") == 2
    assert report.count('<path class="seen" d="M') >= 2
    assert "nan" not in report


def test_what_matters_leads_with_its_total_and_the_rest_follows():
    going = finding(100, 119, ongoing=True, yearly_kwh=102_200.0, discomfort_hours=12.0)
    review = reviewed(
        LOG, [going, outage(5, 7), finding(80, 80, matters=False), DAY_OFF], price=0.1
    )
    text = findings_text(review)
    assert text.startswith("1 finding in 120 days needs attention. 5,600 kWh (560 USD) wasted.")
    assert "Still going on: about 100,000 kWh (10,000 USD) a year at this rate." in text
    assert "too cold for 12 working hours" in text
    places = [text.index(heading) for heading in list(consequences.HEADINGS.values())[:2]]
    assert places[0] < places[1] < text.index("Minor findings") < text.index("Days that ran")
    found = findings_json(review)
    assert found["total"]["cost"] == pytest.approx(560)
    assert found["findings"][0]["yearly_cost"] == pytest.approx(10_220)
    assert (found["findings"][1]["excess_kwh"], found["findings"][1]["cost"]) == (None, None)


def test_a_lasting_fault_is_drawn_whole_with_time_around_it():
    overview, typical = charts(LOG, FAULT)
    ((start, end),) = overview.off
    during = (overview.seconds > start) & (overview.seconds < end)
    assert (during.sum(), during[:14].any(), during[-14:].any()) == (40, False, False)
    assert ((overview.seen > overview.high) == during).all()
    assert (typical.seen - typical.expected).round(-1).tolist() == [40] * 5 + [0] * 17 + [40] * 2


def test_a_false_reading_shows_in_its_own_chart_only():
    log = with_a_spike(library((20, 59)), 30, Check.FALSE_READING)
    false = finding(30, 30, category=Category.SENSOR, check=Check.FALSE_READING)
    assert all(np.nanmax(chart.seen) < 70 for chart in charts(log, FAULT, false))
    assert charts(log, false, FAULT)[0].seen.max() == 1e5


def test_an_outage_tells_of_the_catch_up_at_its_end():
    log = with_a_spike(library(), 8, Check.CATCH_UP)
    assert "Then 1 meter booked" in sentences.sentence(log, outage(5, 7))
    assert "booked" not in sentences.sentence(log, outage(20, 22))


def test_a_band_stays_within_what_its_sensor_can_read():
    typical = charts(LOG, HELD)[1]
    assert (typical.low.min(), typical.high.max()) == (0, 100)
    assert readable_range(np.array([-5, np.nan, 30]), "°C", "temperature") == (-np.inf, np.inf)
    assert readable_range(np.array([20, 108]), "%", "humidity") == (0, np.inf)


def test_the_released_columns_keep_their_places_and_every_note_is_exported():
    marks = [Mark(day(n), day(n), "Mains", note=f"<b>{n}", id=str(n)) for n in (21, 30)]
    review = reviewed(LOG, [FAULT], marks)
    (row,) = rows(review)
    assert ",".join(list(row)[:16]) == (
        "rank,start,end,score,category,evidence,sensors,unit,expected,seen,excess_sensor,"
        "excess_kwh,cost,sentence,status,note"
    )
    assert row["note"] == "2024-01-22: <b>21\n2024-01-31: <b>30"
    assert findings_html(review, "").count("&lt;b&gt;") == 2


@pytest.mark.parametrize("listed", [[FAULT], []], ids=["listed", "not listed"])
def test_a_fix_is_in_the_csv_and_the_report(listed):
    review = reviewed(LOG, listed, [fixed(60)], price=0.1)
    (row,) = rows(review)
    assert (row["status"], row["fixed_on"], row["fix"]) == ("fixed", "2024-03-01", "holds")
    low, kwh, high = (float(row[f"avoided_kwh{end}"]) for end in ("_low", "", "_high"))
    assert low < kwh < high
    assert float(row["avoided_cost"]) == pytest.approx(kwh / 10)
    assert "USD) avoided; 90% interval" in row["fix_sentence"]
    assert row["fix_sentence"] in findings_html(review, "")


@pytest.mark.parametrize(
    ("listed", "on", "words"),
    [
        ([FAULT, finding(90, 99)], 60, "came back on Sun 31 Mar 2024 (finding 2)"),
        ([finding(20, 119, ongoing=True)], 60, "never stopped"),
        ([FAULT], 40, "did not stop until Thu 29 Feb 2024"),
        ([FAULT], 200, "the log ends on Mon 29 Apr 2024"),
    ],
)
def test_a_fix_that_is_not_proven_says_why(listed, on, words):
    assert words in verdicts.fix_sentence(reviewed(LOG, listed, [fixed(on)]), fixed(on))
