import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ingest import Correction, Dataset, Kind, ReadError, Sensor, Statistics
from tests.ingest.logs import VALUES, assert_log, column, lines, load, noted, series

USE = np.round(VALUES / 10, 3)
REGISTER = np.round(5000 + np.append(0, np.cumsum(USE)), 3)


@pytest.mark.parametrize("header", ["Meter (kWh)", "Zählerstand", "x"])
def test_a_register_becomes_use_per_step(tmp_path, header):
    dataset = load(tmp_path, series(header, REGISTER))
    assert dataset.sensors[0].counter
    assert_log(dataset, values=USE)


@pytest.mark.parametrize(
    ("readings", "use"),
    [
        ([3.737, "", 0, 3.746], [0.003, 0.003, 0.003]),
        ([3.728, 3.737, "", 0, 3.746, 3.75], [0.009, 0.003, 0.003, 0.003, 0.004]),
        ([439534, 718, 900], [182]),
        ([439200, 439350, 439534, 718, 900], [150, 184, 182]),
        ([439200, 439350, 439534, 118, 300], [150, 184, 118, 182]),
        ([215.6, 215.7, 215.6], [0.1, 0]),
        ([215.5, 215.6, 215.7, 215.6, 215.7, 215.8], [0.1, 0.1, 0, 0, 0.1]),
        ([100, 101, 103, 90000, 105, 106], [1, 2, 1, 1, 1]),
        ([0, 5000, 5001, 5003], [1, 2]),
    ],
)
def test_faults_of_counters(tmp_path, readings, use):
    dataset = load(tmp_path, series("Energy (kWh)", readings))
    np.testing.assert_allclose(column(dataset), use, atol=1e-9)


@given(st.integers(0, 10**6))
def test_dropouts_and_spikes_never_change_the_total(tmp_path, seed):
    random = np.random.default_rng(seed)
    true = np.round(900 + np.cumsum(random.gamma(2, 1, 200)), 2)
    written = true.astype(object)
    faults = random.choice(np.arange(3, 197, 5), 8, replace=False)
    written[faults] = random.choice(np.array([0, "", -9999, 888888.8, "No Data"], object), 8)
    use = column(load(tmp_path, series("kWh", written)))
    assert use.sum() == pytest.approx(true[-1] - true[0])
    assert 0 <= use.min() <= use.max() <= np.diff(true).max() + 1e-9


@pytest.mark.parametrize("drift", [0.6, -0.6, 0.05])
def test_a_signed_meter_may_fall(tmp_path, drift):
    use = np.round(drift + 2 * np.cos(np.arange(240) * np.pi / 12), 2)
    readings = np.round(4000 + np.append(0, np.cumsum(use)), 2)
    np.testing.assert_allclose(
        column(load(tmp_path, series("Net (kWh)", readings))), use, atol=1e-9
    )


def test_a_counter_that_restarts_each_day(tmp_path):
    readings = np.round(USE.reshape(4, 24).cumsum(axis=1).ravel(), 3)
    np.testing.assert_allclose(column(load(tmp_path, series("Yield (kWh)", readings))), USE[1:])


HOURS = np.arange(240)
NOISE = np.random.default_rng(2).random(240)


@pytest.mark.parametrize(
    ("header", "values"),
    [
        ("Tank temp", 20 + np.cumsum(NOISE)),
        ("x", 18 + np.cumsum(NOISE) / 30),
        ("x", HOURS),
        ("Load (kW)", 500 + np.cumsum(NOISE)),
        ("kWh", np.full(240, 5.0)),
        ("kWh", HOURS % 24),
        ("kWh", np.round(12_320 + 5 * np.sin(HOURS / 3.8))),
        ("kWh", np.round(12_320 + 3 * np.sin(HOURS / 3.8))),
        ("kWh", 1000 + 10 * NOISE),
        ("kWh", 1000 + np.round(NOISE)),
        ("kWh", 50 + 10 * np.sin(HOURS * np.pi / 12) + HOURS / 50 + NOISE),
        ("kWh", np.maximum(0, np.sin(HOURS * np.pi / 12)) * (1 + NOISE)),
        ("kWh", np.where(HOURS % 24 < 8, 2, 9)),
        ("kWh", np.where(HOURS < 100, 2, 9)),
        ("Water (gal)", np.where(NOISE > 0.97, 10, 0)),
        ("Energy total (kWh)", 5 + NOISE),
    ],
)
def test_other_series_are_not_counters(tmp_path, header, values):
    values = np.round(values, 3)
    np.testing.assert_array_equal(column(load(tmp_path, series(header, values))), values)


def test_a_counter_keeps_an_outage_open(tmp_path):
    readings = [("" if 30 < index < 43 else value) for index, value in enumerate(REGISTER)]
    dataset = load(tmp_path, series("kWh", readings))
    np.testing.assert_allclose(column(dataset), np.delete(USE, range(30, 43)))
    assert noted(dataset, "during outages")


def test_an_error_code_is_masked_counted_and_can_be_kept(tmp_path):
    text = series("T", [21, 21, 0, -9999, 21, 21])
    dataset = load(tmp_path, text)
    assert list(column(dataset)) == [21, 21, 0, 21, 21]
    assert dataset.sensors[0].masked == 1
    assert noted(dataset, "-9999: 1 in T")
    kept = load(tmp_path, text, sensors={"T": Correction(keep_masked=True)})
    assert kept.statistics[0].min == -9999


@pytest.mark.parametrize(
    "values", [[400, 650, 999, 800], [-9000, -9999, 300, -5000], [-99, -80, -60]]
)
def test_a_code_among_like_readings_is_a_reading(tmp_path, values):
    assert list(column(load(tmp_path, series("x", values)))) == values


FINE = pd.date_range("2024-01-15", periods=5 * 288, freq="5min")
VALVE = np.where((FINE.hour >= 6) & (FINE.hour < 18), 80.0, 0.0)
OUTAGE = (FINE >= "2024-01-17 03:00") & (FINE < "2024-01-17 16:00")


def valve_row(time, value):
    logged = time.hour in (6, 18) and time.minute == 0
    return f"{time},{20 + time.minute / 100},{value if logged else ''}"


def test_a_valve_logged_twice_a_day_holds_as_a_step(tmp_path):
    dataset = load(tmp_path, lines("time,temp,valve", valve_row, FINE, VALVE))
    assert dataset.step_seconds == 300
    assert [sensor.held for sensor in dataset.sensors] == [False, True]
    assert_log(dataset, "valve", FINE, np.where(FINE < "2024-01-15 06:00", np.nan, VALVE))
    assert dataset.statistics[1] == Statistics(10, 40, 0, 80)


def test_an_outage_stays_a_gap_for_held_points_too(tmp_path):
    dataset = load(tmp_path, lines("time,temp,valve", valve_row, FINE[~OUTAGE], VALVE[~OUTAGE]))
    np.testing.assert_array_equal(dataset.clock, FINE[~OUTAGE])
    assert noted(dataset, "13 hours from 2024-01-17 03:00")


def test_one_sensors_outage_is_not_filled(tmp_path):
    values = np.where(OUTAGE, "", "21")
    dataset = load(tmp_path, lines("time,a,b", "{t},1,{v}", FINE, values))
    assert_log(dataset, "b", FINE, np.where(OUTAGE, np.nan, 21))


def test_a_log_of_changes_alone_is_held_but_not_over_an_outage(tmp_path):
    random = np.random.default_rng(3)
    times = FINE[0] + pd.to_timedelta(np.cumsum(random.exponential(400, 1000)).round(), "s")
    times = times[(times < "2024-01-17 03:00") | (times > "2024-01-17 16:00")]
    found = column(load(tmp_path, lines("t,x", "{t},{v}", times, random.random(len(times)))))
    gaps = found.index.diff()[1:]
    assert gaps.max() >= pd.Timedelta("13h")
    assert np.count_nonzero(gaps > gaps.min()) == 1


def test_a_word_for_missing_ends_a_held_step(tmp_path):
    text = lines("time,temp,valve", valve_row, FINE, VALVE)
    found = column(
        load(tmp_path, text.replace("16 09:00:00,20.0,", "16 09:00:00,20.0,unavailable")), "valve"
    )
    assert found["2024-01-16 08:55"] == 80
    assert found["2024-01-16 09:00":"2024-01-16 17:55"].isna().all()


def test_a_longer_step_averages_levels_and_sums_amounts(tmp_path):
    text = lines(
        "time,temp,use (kWh),meter (kWh)",
        "{t},{v[0]},{v[0]},{v[1]}",
        values=list(zip(VALUES, REGISTER, strict=False)),
    )
    dataset = load(tmp_path, text, step=4 * 3600)
    np.testing.assert_allclose(dataset.values[:, 0], VALUES.reshape(-1, 4).mean(axis=1))
    np.testing.assert_allclose(dataset.values[:, 1], VALUES.reshape(-1, 4).sum(axis=1))
    np.testing.assert_allclose(dataset.values[:-1, 2], USE.reshape(-1, 4).sum(axis=1)[:-1])


def test_a_shorter_step_holds_levels_and_shares_amounts(tmp_path):
    dataset = load(tmp_path, lines("time,temp,use (kWh)", "{t},{v},{v}"), step=900)
    np.testing.assert_allclose(dataset.values, np.repeat(VALUES, 4)[:, None] * [1, 0.25])


def test_corrections(tmp_path):
    text = lines("time,a,b,kWh", "{t},1,2,{v}", values=REGISTER[:96])
    changes = {
        "a": Correction("Hall", "°C", group="North"),
        "b": Correction(leave_out=True),
        "kWh": Correction(counter=False, kind=Kind.OTHER),
    }
    dataset = load(tmp_path, text, sensors=changes)
    assert dataset.sensors[0] == Sensor("Hall", "°C", Kind.TEMPERATURE, "North", "a")
    assert [sensor.detected_name for sensor in dataset.left_out] == ["b"]
    assert dataset.sensors[1].kind == Kind.OTHER
    assert_log(dataset, "kWh", values=REGISTER[:96])
    with pytest.raises(ReadError, match='2 sensors would be called "b"'):
        load(tmp_path, text, sensors={"a": Correction(name="b")})


def test_statistics_of_a_dataset_built_directly():
    times = np.arange(3).astype("datetime64[s]")
    values = np.array([[1, np.nan], [np.nan, np.nan], [4, np.nan]])
    dataset = Dataset(times, times, values, (Sensor("a"), Sensor("b")), 1)
    assert dataset.statistics == (Statistics(2, 2.5, 1, 4), Statistics(0, None, None, None))
