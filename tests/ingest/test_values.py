import numpy as np
import pytest

from ingest import AmbiguousError, Kind
from tests.ingest.logs import TIMES, VALUES, column, lines, load, noted


def cells(values, separator=";", header="x"):
    return lines(
        f"time{separator}{header}", f'{{t}}{separator}"{{v}}"', TIMES[: len(values)], values
    )


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        (["1.234,5", "987", "-2,5"], [1234.5, 987, -2.5]),
        (["1,234.5", "1,000", "2"], [1234.5, 1000, 2]),
        (["1.234", "0,5", "2"], [1234, 0.5, 2]),
        (["1 234,5", "1\xa0000", "1'000.5"], [1234.5, 1000, 1000.5]),
        (["1,234", "2,345", "1,111"], [1.234, 2.345, 1.111]),
        (["−3.5", "(2.5)", "4.5-", "+1"], [-3.5, -2.5, -4.5, 1]),
        (["6.6E+00", "1e-2", ".5", " 7 "], [6.6, 0.01, 0.5, 7]),
        (["$0.12", "-$0.50", "$1.00"], [0.12, -0.5, 1]),
        (["950 W", "1.2 kW", "800 W"], [950, 1200, 800]),
        (["ON", "off", "On", "Off"], [1, 0, 1, 0]),
        (["true", "FALSE", "Open", "Closed"], [1, 0, 1, 0]),
        (["0", "0", "0"], [0, 0, 0]),
    ],
)
def test_notations(tmp_path, written, meant):
    np.testing.assert_allclose(column(load(tmp_path, cells(written))), meant)


@pytest.mark.parametrize(
    "word", ["No Data", "NAN", "#N/A", "---", "?", "inf", "1e999", "Comm Lost"]
)
def test_status_words_are_missing(tmp_path, word):
    written = [word if index == 7 else value for index, value in enumerate(VALUES)]
    np.testing.assert_array_equal(column(load(tmp_path, cells(written))), np.delete(VALUES, 7))


def test_a_sensor_that_is_mostly_down_keeps_its_readings(tmp_path):
    written = [value if index < 10 else "Comm Lost" for index, value in enumerate(VALUES)]
    np.testing.assert_array_equal(column(load(tmp_path, cells(written))), VALUES[:10])


def test_readings_flagged_bad_are_missing(tmp_path):
    text = lines("time,status,value", lambda t, v: f"{t},{'{ok}' if t.hour else '{down}'},{v}")
    dataset = load(tmp_path, text)
    np.testing.assert_array_equal(column(dataset), VALUES[TIMES.hour > 0])
    assert noted(dataset, "for missing: 4")


@pytest.mark.parametrize(("separator", "mark"), [(";", "."), ("\t", ",")])
def test_a_mark_that_may_group_thousands_is_asked_about(tmp_path, separator, mark):
    text = cells([f"1{mark}012", "987", f"1{mark}100"], separator)
    with pytest.raises(AmbiguousError, match=r"could be 1\.012 or 1012") as raised:
        load(tmp_path, text)
    assert raised.value.option == "decimal"
    assert column(load(tmp_path, text, decimal=mark)).iloc[0] == 1.012
    assert column(load(tmp_path, text, decimal=",."[mark == ","])).iloc[0] == 1012


def test_empty_sensors_stay_listed(tmp_path):
    dataset = load(tmp_path, lines("time,a,b,c,", "{t},{v},,No Data,"))
    assert dataset.names == ["a", "b", "c"]
    assert [item.readings for item in dataset.statistics] == [96, 0, 0]
    assert dataset.statistics[1].mean is None


@pytest.mark.parametrize(
    ("header", "name", "unit", "kind", "group"),
    [
        ("AHU: Supply Air Temperature", None, "", Kind.TEMPERATURE, "AHU"),
        ("AHU: Outdoor Air Damper Control Signal", None, "", Kind.POSITION, "AHU"),
        ("AHU: Supply Air Fan Status", None, "", Kind.STATE, "AHU"),
        ("RTU_11_DA_T(°F)", "RTU_11_DA_T", "°F", Kind.TEMPERATURE, "RTU_11"),
        ("RTU_11_RA_H(%RH)", "RTU_11_RA_H", "%RH", Kind.HUMIDITY, "RTU_11"),
        ("EV.CUH2.V", None, "", Kind.POSITION, "CUH2"),
        ("EV.RM102.RT", None, "", Kind.TEMPERATURE, "RM102"),
        ("Z1:Fan Power [W](Hourly)", "Z1:Fan Power", "W", Kind.POWER, "Z1"),
        ("RH_out", None, "", Kind.HUMIDITY, "Outdoors"),
        ("main_kwh", None, "kWh", Kind.ENERGY, ""),
        ("Steam (new)", None, "", Kind.OTHER, ""),
        ("Phase A", None, "", Kind.OTHER, ""),
        ("Temp (Â°C)", "Temp", "°C", Kind.TEMPERATURE, ""),
    ],
)
def test_headers(tmp_path, header, name, unit, kind, group):
    sensor = load(tmp_path, cells(VALUES, header=header)).sensors[0]
    assert (sensor.name, sensor.unit) == (name or header, unit)
    assert (sensor.kind, sensor.group) == (kind, group)


def test_the_unit_can_settle_a_mark(tmp_path):
    written = ["18.771", "19.200", "18.913"]
    assert column(load(tmp_path, cells(written, header="T (°C)"))).iloc[0] == 18.771
    with pytest.raises(AmbiguousError):
        load(tmp_path, cells(written, header="Meter (kWh)"))
