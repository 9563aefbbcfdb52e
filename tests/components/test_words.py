import numpy as np
import pytest

from analytics.periods import DAY, WEEK, LeftOutPeriod
from components.charts import period_axis, plain
from components.words import left_out_lines, number_label, offset_label, span_label


@pytest.mark.parametrize(
    ("seconds", "period", "label"),
    [
        (DAY, DAY, "24:00"),
        (DAY + 5400, WEEK, "Tue 01:30"),
        (WEEK, WEEK, "Sun 24:00"),
        (90, 600, "+00:01:30"),
    ],
)
def test_offsets(seconds, period, label):
    assert offset_label(seconds, period) == label


@pytest.mark.parametrize(
    ("value", "label"), [(21.687, "21.7"), (12345.6, "12,346"), (-0.0, "0"), (np.nan, "–")]
)
def test_numbers(value, label):
    assert number_label(value) == label


def test_a_span_names_both_years_only_where_they_differ():
    first, last = np.array(["2023-12-30", "2024-01-02"], "datetime64[s]")
    assert span_label(first, last) == "30 Dec 2023 – 2 Jan 2024"
    assert span_label(last, last + DAY) == "2 Jan – 3 Jan 2024"


def test_neighboring_left_out_days_share_a_line():
    days = np.array(["2024-03-04", "2024-03-05", "2024-03-09"], "datetime64[s]")
    lines = left_out_lines([LeftOutPeriod(day, "no data") for day in days], [], DAY)
    assert lines == [("4 Mar – 5 Mar 2024", "no data"), ("Sat 9 Mar 2024", "no data")]


def test_a_week_is_labelled_by_its_days():
    assert period_axis(0, WEEK, WEEK)["ticktext"][:2] == ["Mon", "Tue"]


def test_text_for_charts_has_no_markup():
    assert plain("<b>%{y}") == "&lt;b&gt;&#37;{y}"
