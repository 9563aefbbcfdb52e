"""Simulated exports in the layouts of historians, portals and simulators."""

import zipfile

import numpy as np
import pandas as pd
import pytest

from ingest import Kind, NoTimeError, ReadError, read, read_table
from tests.ingest.logs import VALUES, assert_log, column, lines, load, noted, series, write


@pytest.mark.parametrize(("first", "second"), [("Supply", "Return"), ("101", "102")])
def test_a_tag_column_tells_points_apart(tmp_path, first, second):
    dataset = load(tmp_path, lines("Tag,Time,Value", f"{first},{{t}},{{v}}\n{second},{{t}},7"))
    assert len(dataset.names) == 2
    assert dataset.names[0].endswith(first)
    assert_log(dataset)


def test_tag_is_the_german_day_where_it_goes_with_the_date(tmp_path):
    dataset = load(tmp_path, lines("Tag;Zeit;Leistung", "{t:%a};{t};{c}"))
    assert dataset.names == ["Leistung"]
    assert_log(dataset)


def test_two_numbered_keys(tmp_path):
    def rows(t, v):
        return "\n".join(f"{b},{m},{t},{v + 100 * b + 10 * m}" for b in (0, 1) for m in (0, 1))

    dataset = load(tmp_path, lines("building_id,meter,timestamp,meter_reading", rows))
    np.testing.assert_allclose(dataset.values, VALUES[:, None] + [0, 10, 100, 110])


@pytest.mark.parametrize(
    ("header", "names"),
    [
        (",A,B\n,t,t\nts,,", ["A: t", "B: t"]),
        (",Yield,Power\n,Counter,Analog\ndd.MM.yyyy HH:mm,kWh,kW", ["Yield", "Power"]),
    ],
)
def test_header_rows_that_are_neither_names_nor_units(tmp_path, header, names):
    assert load(tmp_path, lines(header, "{t},{v},{v}")).names == names


def test_a_rare_letter_after_a_number_is_no_unit(tmp_path):
    dataset = load(tmp_path, series("T", [21, "22s", 23, 22]))
    assert (dataset.sensors[0].unit, list(column(dataset))) == ("", [21, 22, 23, 22])


def test_a_duration_is_no_temperature(tmp_path):
    dataset = load(tmp_path, series("Temperature Above Range Time [hr]", [0, 1, 0]))
    assert dataset.sensors[0].kind == Kind.OTHER


def test_compact_dates_after_a_station_number(tmp_path):
    text = lines("STN,YYYYMMDD,HH,T", lambda t, v: f"260,{t:%Y%m%d},{t.hour + 1},{v}")
    assert_log(load(tmp_path, text), "T")


def test_months_alone(tmp_path):
    dataset = load(tmp_path, "Month,kWh\n2023-11,90\n2023-12,120\n2024-01,110\n2024-02,80\n")
    assert column(dataset)["2024-01-01"] == 110


@pytest.mark.parametrize("design", [("07/21", "01/02"), ("07/21", "12/21")])
def test_design_days_are_not_part_of_the_run(tmp_path, design):
    days = [*((day, 99) for day in design), ("01/01", 1), ("01/02", 2), ("01/03", 3)]
    rows = [f" {day}  {hour:02}:00:00,{v}" for day, v in days for hour in range(1, 25)]
    dataset = load(tmp_path, "\n".join(["Date/Time,T [C](Hourly)", *rows]))
    assert_log(dataset, None, pd.date_range("2017", periods=72, freq="h"), np.repeat([1, 2, 3], 24))
    assert noted(dataset, "design days")


def test_a_logger_on_standard_time_loses_no_reading(tmp_path):
    dataset = load(tmp_path, series("T", VALUES, start="2024-03-30"), timezone="Europe/Berlin")
    np.testing.assert_allclose(column(dataset), VALUES)
    assert column(dataset)["2024-03-31 03:00"] == VALUES[26]
    assert noted(dataset, "standard time")


@pytest.mark.parametrize(
    ("rows", "expected"),
    [("02:00,6 04:00,7 05:00,8", [5, 6, 7, 8]), ("02:00,0 03:00,6 04:00,7", [5, 6, 7])],
)
def test_a_late_clock_change_and_padding(tmp_path, rows, expected):
    text = "time,T\n" + "".join(f"2024-03-31 {row}\n" for row in ["01:00,5", *rows.split()])
    assert list(column(load(tmp_path, text, timezone="Europe/Berlin"))) == expected


@pytest.mark.parametrize("ran_on", [True, False])
def test_a_silent_counter_was_either_cut_off_or_at_rest(tmp_path, ran_on):
    gaps = np.random.default_rng(0).exponential(600, 800).round() + 1
    gaps[400] = 13 * 3600
    use = np.full(800, 0.1)
    use[400] = 7.8 if ran_on else 0.1
    times = pd.Timestamp("2024-01-15") + pd.to_timedelta(gaps.cumsum(), "s")
    dataset = load(tmp_path, lines("time,kWh", "{t},{v:.1f}", times, 500 + use.cumsum()))
    assert (np.diff(dataset.clock).max() > np.timedelta64(12, "h")) == ran_on
    assert column(dataset).sum() == pytest.approx(79.8 if ran_on else 79.9)


@pytest.mark.parametrize(
    ("records", "cause"),
    [
        ("200,N1,E1\n300,20240115,1,2", "interval length"),
        ("300,20240115,1,2", "no 200 record"),
        ("200,N1,E1,1,E1,N1,M1,kWh,30,", "no 300 record"),
        ("200,N1,E1,1,E1,N1,M1,kWh,30,\n300,20240115," + "1," * 96 + "A", "more than the 48"),
    ],
)
def test_a_damaged_nem12_file_names_its_fault(tmp_path, records, cause):
    with pytest.raises(ReadError, match=cause):
        load(tmp_path, f"100,NEM12,202401160000,A,B\n{records}\n900\n")


@pytest.mark.parametrize(("header", "name"), [("color,shape\n", "color"), ("", "Column 1")])
def test_a_table_of_categories_alone(tmp_path, header, name):
    path = write(tmp_path, header + "red,round\nblue,flat\nred,flat\n")
    table = read_table(path)
    assert table.values.shape == (3, 0)
    assert table.text[name] == ("red", "blue", "red")
    with pytest.raises(NoTimeError):
        read([path])


def test_a_table_of_numbers_comes_before_one_of_words(tmp_path):
    with zipfile.ZipFile(tmp_path / "both.zip", "w") as archive:
        archive.writestr("a.csv", "color,shape\nred,round\nblue,flat\nred,flat\n")
        archive.writestr("b.csv", "x,y\n1,2\n3,5\n")
    assert read_table(tmp_path / "both.zip").names == ("x", "y")


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Date,Time,AM/PM,T", "{t:%Y-%m-%d,%I:%M,%p},{v}"),
        ("Year,DOY,Hour,T", "{t:%Y,%j,%H},{v}"),
        ("Time,Trend,Value", "{t},T,{v}\n{t},North,5"),
    ],
)
def test_columns_that_complete_the_stamp_or_name_the_point(tmp_path, header, row):
    assert_log(load(tmp_path, lines(header, row)), "T")


def test_statistics_share_the_unit_column(tmp_path):
    dataset = load(tmp_path, lines("start,unit,min,mean", "{t},°C,1,{v}"))
    assert [sensor.unit for sensor in dataset.sensors] == ["°C", "°C"]


@pytest.mark.parametrize("header", ["Note", "Quality", "Interval", "Offset"])
def test_points_under_a_misleading_header_are_not_averaged(tmp_path, header):
    rows = [
        f"2024-03-12 {hour:02}:00,{point},{level + hour % 3}"
        for hour in range(24)
        for point, level in (("Boiler flow", 70), ("Hall air", 20))
    ]
    path = tmp_path / "long.csv"
    path.write_text("\n".join([f"Time,{header},Value", *rows]))
    dataset = read([path])
    assert dataset.names == ["Boiler flow", "Hall air"]
    assert [one.mean for one in dataset.statistics] == [71, 21]
