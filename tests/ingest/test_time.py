import pickle

import numpy as np
import pandas as pd
import pytest

from ingest import AmbiguousError, ReadError, ReadOptions, read
from tests.ingest.logs import TIMES, VALUES, assert_log, column, lines, load, noted, series, write


@pytest.mark.parametrize(
    "spelling",
    [
        "%Y-%m-%dT%H:%M:%S.%f",
        "%Y/%m/%d %H:%M",
        "%d.%m.%y %H:%M",
        "%d.%m.%Y %H.%M.%S",
        "%d.%m.%Y, %H:%M Uhr",
        "%y-%m-%d %H:%M",
        "%m/%d/%Y %I:%M %p",
        "%m/%d/%Y\u202f%I:%M:%S\u202f%p",
        "%m/%d/%Y %I %p",
        "%d/%m/%Y %Hh%M",
        "%b %d, %Y %I:%M %p",
        "%B %d, %Y at %I:%M%p",
        "%A, %d %B %Y %H:%M",
        "%a %b %d %H:%M:%S %Y",
        "%a %b %d %Y %H:%M:%S GMT+0100 (Central European Time)",
        "%a, %d %b %Y %H:%M:%S GMT",
        "%d. Jänner %Y %H:%M",
        "%d janv. %Y %H:%M",
        "%d%b%Y:%H:%M:%S",
        "%Y%m%d%H%M",
        "%Y%m%d%H",
        "%Y%m%d %H%M%S",
        "%Y%m%dT%H%M%SZ",
        "%Y%m%d:%H%M",
        "%Y-%m-%d_%H-%M-%S",
        "%Y-%m-%d %H:%M:%S-05",
        "%Y-%m-%dT%H:%M:%S-05:00 New_York",
        "%Y-%m-%dT%H:%M+05:30[Asia/Kolkata]",
        "%Y-%m-%d %H:%M:%S +0000 UTC",
        "%Y年%m月%d日 %H:%M",
        "%H:%M %d/%m/%Y",
    ],
)
def test_spellings(tmp_path, spelling):
    assert_log(load(tmp_path, lines("time\tx", lambda t, v: f"{t.strftime(spelling)}\t{v}")))


@pytest.mark.parametrize("scale", [1, 10**3, 10**6, 10**9])
def test_unix_time_is_utc(tmp_path, scale):
    text = lines("ts,x", lambda t, v: f"{t.value // scale},{v}")
    assert load(tmp_path, text).timezone == "UTC"
    assert_log(load(tmp_path, text, timezone="Asia/Kolkata"), times=TIMES + pd.Timedelta("5h"))


def test_midnight_may_be_written_as_a_bare_date(tmp_path):
    assert_log(load(tmp_path, lines("t,x", lambda t, v: f"{t if t.hour else t.date()},{v}")))


@pytest.mark.parametrize("spelling", ["%d/%m/%Y", "%m/%d/%Y", "%y/%m/%d", "%d/%m/%y"])
def test_even_spacing_settles_the_date_order(tmp_path, spelling):
    times = pd.date_range("2011-03-04", periods=96, freq="h")
    text = lines("t,x", lambda t, v: f"{t.strftime(spelling)} {t:%H:%M},{v}", times)
    assert_log(load(tmp_path, text), times=times)


def test_one_day_leaves_the_date_order_open(tmp_path):
    text = lines("t,x", "03/04/2024 {t:%H:%M},{v}", TIMES[:24], VALUES[:24])
    with pytest.raises(AmbiguousError) as raised:
        load(tmp_path, text)
    error = pickle.loads(pickle.dumps(raised.value))
    assert error.option == "date_order"
    assert [(choice.value, choice.label) for choice in error.choices] == [
        ("dmy", "Day first: 03/04/2024 is 3 April 2024"),
        ("mdy", "Month first: 03/04/2024 is 4 March 2024"),
    ]
    assert load(tmp_path, text, date_order="mdy").clock[0] == np.datetime64("2024-03-04")


def test_files_of_one_day_each_settle_the_order_together(tmp_path):
    texts = [
        lines("t,x", f"0{d}/04/2024 {{t:%H:%M}},{{v}}", TIMES[:24], VALUES[:24]) for d in (3, 4)
    ]
    dataset = read([write(tmp_path, text, f"{i}.csv") for i, text in enumerate(texts)])
    assert dataset.clock[0] == np.datetime64("2024-04-03")


def test_monthly_readings_keep_their_dates(tmp_path):
    times = pd.date_range("2021-01-01", periods=30, freq="MS")
    dataset = load(tmp_path, lines("t,kWh", "{t:%d/%m/%Y},{v}", times, VALUES[:30]))
    assert_log(dataset, times=times, values=VALUES[:30])


def test_a_wrong_date_order_is_refused(tmp_path):
    with pytest.raises(ReadError, match="15/01/2024, do not exist when read month first"):
        load(tmp_path, lines("t,x", "{t:%d/%m/%Y %H:%M},{v}"), date_order="mdy")


def test_stamps_without_a_year_run_over_new_year(tmp_path):
    times = pd.date_range("2022-12-30", periods=96, freq="h")
    text = lines("Date/Time,x", lambda t, v: f" {t:%m/%d}  {t.hour + 1:02}:00:00,{v}", times)
    assert_log(load(tmp_path, text, year=2022), times=times)
    assert noted(load(tmp_path, text), "no year")


CHANGES = [
    ("America/New_York", "2022-11-05"),
    ("America/New_York", "2022-03-12"),
    ("Europe/Berlin", "2022-10-29"),
    ("Europe/London", "2022-03-26"),
    ("Australia/Sydney", "2022-04-02"),
]


@pytest.mark.parametrize(("zone", "start"), CHANGES)
@pytest.mark.parametrize("step", ["15min", "h"])
@pytest.mark.parametrize("order", ["oldest first", "newest first", "sorted", "zone given"])
def test_clock_changes_lose_no_reading(tmp_path, zone, start, step, order):
    true = pd.date_range(f"{start} 12:00", periods=96, freq=step, tz=zone)
    local = true.tz_localize(None)
    rows = {"newest first": np.arange(96)[::-1], "sorted": np.argsort(local, kind="stable")}
    rows = rows.get(order, np.arange(96))
    text = lines("t,x", "{t},{v}", local[rows], VALUES[rows])
    dataset = load(tmp_path, text, timezone=zone if order == "zone given" else None)
    assert_log(dataset, times=local)
    assert np.all(np.diff(dataset.instants) == true[1] - true[0])
    if order == "zone given":
        assert dataset.instants[0] == true[0].tz_convert(None)


def test_offsets_reveal_their_zone(tmp_path):
    true = pd.date_range("2022-10-29", periods=96, freq="h", tz="Europe/Berlin")
    dataset = load(tmp_path, lines("t,x", "{t},{v}", true))
    assert dataset.timezone == "Europe/Berlin"
    assert_log(dataset, times=true.tz_localize(None))


def test_days_start_at_local_midnight_across_a_change(tmp_path):
    true = pd.date_range("2022-10-29", periods=97, freq="h", tz="Europe/Berlin")
    dataset = load(tmp_path, lines("t,x", "{t},{v}", true, true.day), step=86400)
    assert_log(dataset, times=pd.date_range("2022-10-29", periods=4), values=[29, 30, 31, 1])


def test_a_log_pasted_twice_is_no_clock_change(tmp_path):
    text = series("x", VALUES, start="2022-11-05")
    dataset = load(tmp_path, text + text.partition("\n")[2])
    assert_log(dataset, times=pd.date_range("2022-11-05", periods=96, freq="h"))


def test_utc_beside_local_times_needs_a_zone(tmp_path):
    paths = [
        write(tmp_path, lines("t,a", "{t}Z,{v}"), "a"),
        write(tmp_path, lines("t,b", "{t},{v}")),
    ]
    with pytest.raises(AmbiguousError) as raised:
        read(paths)
    assert raised.value.option == "timezone"
    dataset = read(paths, ReadOptions(timezone="UTC+01:00"))
    np.testing.assert_array_equal(dataset.values[1:, 0], dataset.values[:-1, 1])


def test_jitter_and_row_order_do_not_matter(tmp_path):
    random = np.random.default_rng(1)
    rows = random.permutation(96)
    times = TIMES + pd.to_timedelta(random.integers(-200, 200, 96), "s")
    assert_log(load(tmp_path, lines("t,x", "{t},{v}", times[rows], VALUES[rows])))


def test_interval_ends_can_be_set_and_unset(tmp_path):
    late = TIMES + pd.Timedelta("1h")
    assert_log(load(tmp_path, lines("t,x", "{t},{v}", late)))
    assert_log(load(tmp_path, lines("t,x", "{t},{v}", late), interval_end=False), times=late)
    early = TIMES - pd.Timedelta("1h")
    assert_log(load(tmp_path, lines("t,x", "{t},{v}"), interval_end=True), times=early)


@pytest.mark.parametrize(
    "stray", ["1970-01-01 00:00:00", "2099-12-31 00:00:00", "0001-01-01 00:00"]
)
def test_a_stray_stamp_is_left_out(tmp_path, stray):
    dataset = load(tmp_path, lines(f"t,x\n{stray},5", "{t},{v}"))
    assert_log(dataset)
    assert noted(dataset, "far from the rest")


def test_a_25_hour_day_in_numbered_hours(tmp_path):
    rows = [(day, hour) for day, hours in ((29, 24), (30, 25), (31, 24)) for hour in range(hours)]
    text = "Data;Ora;x\n" + "".join(
        f"{d}/10/2022;{h + 1};{v}\n" for (d, h), v in zip(rows, VALUES, strict=False)
    )
    found = column(load(tmp_path, text))
    np.testing.assert_array_equal(found, VALUES[:73])
    assert len(found["2022-10-30":"2022-10-30"]) == 25
