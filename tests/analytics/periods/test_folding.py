from collections import defaultdict
from datetime import datetime, timedelta

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.errors import AnalysisError
from analytics.periods import DAY, WEEK, fold, folding
from tests.analytics.periods.logs import clock_of


@given(st.integers(0, 999), st.sampled_from([900, 3600]), st.sampled_from([DAY, WEEK]))
def test_slot_means_match_a_loop_over_rows(seed, slot, period):
    rng = np.random.default_rng(seed)
    clock = rng.permutation(clock_of(2000, start=np.datetime64("1969-12-25T07:00:00")))[:300]
    values = rng.choice([1.0, 2.5, -7.0, np.nan, np.inf], (300, 2))
    readings = defaultdict(list)
    for time, row in zip(clock.astype(datetime), values, strict=True):
        start = time.replace(hour=0, minute=0) - timedelta(time.weekday() * (period == WEEK))
        for sensor in np.flatnonzero(np.isfinite(row)):
            readings[start, (time - start) // timedelta(seconds=slot), sensor].append(row[sensor])

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(folding, "BLOCK_VALUES", 50)
        folded = fold(clock, values, 900, period, slot)

    expected = np.full_like(folded.cube, np.nan)
    for (start, index, sensor), found in readings.items():
        expected[folded.starts.tolist().index(start), index, sensor] = sum(found) / len(found)
    np.testing.assert_allclose(folded.cube, expected)


@pytest.mark.parametrize(
    ("day", "expected"), [("2024-03-31", [0, 1, np.nan, 2]), ("2024-10-27", [0, 1, 2.5, 4])]
)
def test_days_with_a_clock_change_keep_their_clock_times(day, expected):
    times = pd.date_range(day, f"{day} 23:00", freq="h", tz="Europe/Berlin").tz_localize(None)
    folded = fold(times.to_numpy(), np.arange(len(times), dtype=float)[:, None], 3600)
    assert folded.cube.shape == (1, 24, 1)
    np.testing.assert_array_equal(folded.cube[0, :4, 0], expected)


def test_only_periods_with_rows_are_made():
    clock = np.array(["2020-05-01T12:00", "2022-05-01T12:00"], dtype="datetime64[s]")
    starts = fold(clock, np.ones((2, 1)), 900).starts
    assert starts.astype(str).tolist() == ["2020-05-01T00:00:00", "2022-05-01T00:00:00"]


def test_boundaries_do_not_depend_on_the_first_row():
    clock, values = clock_of(1000), np.arange(1000.0)[:, None]
    whole, late = fold(clock, values, 900, 90_000), fold(clock[333:], values[333:], 900, 90_000)
    np.testing.assert_array_equal(whole.cube[-3:], late.cube[-3:])


@pytest.mark.parametrize(
    ("step", "period", "slot"),
    [
        (1, DAY, 600),
        (60, DAY, 600),
        (180, DAY, 900),
        (420, DAY, 600),
        (900, DAY, 900),
        (2700, DAY, 2700),
        (300, WEEK, 3600),
        (DAY, WEEK, DAY),
        (900, 90_000, 900),
        (7, 700, 7),
        (900, 151 * 900, 900),
        (1, 151, 1),
    ],
)
def test_default_slot(step, period, slot):
    assert fold(clock_of(3, step), np.ones((3, 1)), step, period).slot_seconds == slot


@pytest.mark.parametrize(
    ("rows", "period", "slot", "cause"),
    [
        (3, DAY, 300, "5 minutes is finer than the readings, which are 15 minutes"),
        (3, DAY, 7 * 3600, "7 hours does not divide a period of 1 day"),
        (3, 900, None, "fewer than two readings"),
        (3, 1801, None, "cannot be cut"),
        (0, DAY, None, "no rows"),
    ],
)
def test_refusals_name_their_cause(rows, period, slot, cause):
    with pytest.raises(AnalysisError, match=cause):
        fold(clock_of(rows), np.ones((rows, 1)), 900, period, slot)
