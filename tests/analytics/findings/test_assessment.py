import pickle
from datetime import date

import numpy as np
import pytest

from analytics.errors import AnalysisError
from analytics.findings import Channel, Evidence, assess_days, list_findings, similar_days
from analytics.findings.relations import misses
from tests.analytics.findings.offices import assess, flagged, office, rows


@pytest.mark.parametrize(("days", "sensors"), [(10, 1), (10, 500), (70, 6), (800, 2)])
def test_a_clean_log_is_quiet_and_a_fault_stands_out_at_any_size(days, sensors):
    clock, values = office(days, sensors)
    assert flagged(assess(clock, values)) == []
    values[rows(8, 2, 14), 0] += 8
    result = assess(clock, values)
    assert flagged(result) == [8]
    assert result.blame[8].argmax() == 0


def test_the_band_holds_most_readings_and_is_narrow():
    result = assess(*office())
    assert np.mean(np.abs(result.seen - result.expected) <= result.spread) > 0.95
    assert np.median(result.spread) < 1


def test_the_neighbors_of_faulty_sensors_are_not_blamed():
    clock, values = office()
    values[rows(30, 4, 20), 2] += 30
    values[rows(30, 8, 22), 4] -= 9
    assert np.flatnonzero(assess(clock, values).blame[30] > 0.6).tolist() == [2, 4]


def test_unknown_units_do_not_matter():
    clock, values = office()
    scaled = values * [1e-9, 1, 1e9, 5, 1, 1] + [0, 273, 0, 0, 0, 0]
    first, second = (assess(clock, log, unit="").scores for log in (scaled, values))
    assert first == pytest.approx(second, abs=0.02)


@pytest.mark.parametrize("off", [(4, 5), (6,), ()])
def test_the_days_off_are_learned(off):
    clock, values = office(off=off)
    assert flagged(assess(clock, values)) == []
    values[rows(30, 8, 18)] -= 3
    assert flagged(assess(clock, values)) == [30]


def test_a_holiday_is_odd_until_it_is_named():
    clock, values = office()
    values[rows(30, 8, 18)] = values[rows(30, 8, 18)] - values[rows(30, 8, 9)] + values[24 * 30 + 7]
    assert flagged(assess(clock, values)) == [30]
    assert flagged(assess(clock, values, holidays=(date(2024, 1, 31),))) == []


def test_a_reference_period_says_which_side_of_a_change_is_the_fault():
    clock, values = office()
    values[24 * 12 :, 1] += 4
    assert flagged(assess(clock, values)) == list(range(12))
    result = assess(clock, values, reference=(date(2024, 1, 1), date(2024, 1, 12)))
    assert flagged(result) == list(range(12, 70))


def test_excluded_days_are_scored_but_not_learned_from():
    clock, values = office()
    mondays = list(range(0, 70, 7))
    for day in mondays:
        values[rows(day, 0, 6), 1] += 4
    assert len(flagged(assess(clock, values))) <= 1  # a habit, as far as the log can tell
    excluded = tuple(date.fromordinal(date(2024, 1, 1).toordinal() + day) for day in mondays)
    assert flagged(assess(clock, values, excluded=excluded)) == mondays


def test_a_long_offset_is_not_learned_as_normal():
    clock, values = office(120)
    values[24 * 40 : 24 * 65, 3] += 3
    (finding,) = list_findings(assess(clock, values))
    assert finding.days == tuple(range(40, 65))
    assert finding.evidence is Evidence.DRIFTING
    assert finding.sensors[0].seen - finding.sensors[0].expected == pytest.approx(3, abs=0.4)


def test_partial_ends_and_clock_changes_are_not_odd():
    clock, values = office()
    kept = np.delete(np.arange(15, len(clock) - 20), 24 * 20 + 2 - 15)
    kept = np.sort(np.append(kept, 24 * 48 + 1))
    assert flagged(assess(clock[kept], values[kept])) == []


def test_an_outage_is_a_finding_but_days_never_logged_are_not():
    clock, values = office()
    day = np.arange(len(clock)) // 24
    for kept in (day % 7 < 5, np.isin(day, np.random.default_rng(0).permutation(70)[:30])):
        result = assess(clock[kept], values[kept])
        assert flagged(result) == []
        assert result.left_out_days
    kept = ~np.isin(day, (30, 31))
    (finding,) = list_findings(assess(clock[kept], values[kept]))
    assert (finding.evidence, finding.days) == (Evidence.MISSING, (30, 31))
    assert np.isnan(finding.sensors[0].seen)


def test_one_reading_a_day():
    clock, values = office(140)
    daily = values.reshape(140, 24, -1).mean(axis=1)
    daily[50, 2] += 5
    result = assess(clock[::24], daily, step=86_400)
    assert flagged(result) == [50]
    assert list_findings(result)[0].hours == (0, 86_400)


def test_useless_sensors_are_left_out_and_flat_or_random_ones_stay_quiet():
    clock, values = office(sensors=8)
    values[:, 0], values[:, 1] = 7, np.nan
    values[:, 2] = np.random.default_rng(1).random(len(values))
    values[:, 3] = np.round(values[:, 3] / 2)
    values[np.random.default_rng(2).random(values.shape) < 0.05] = np.nan
    result = assess(clock, values)
    assert [(s.name, s.reason) for s in result.left_out_sensors] == [
        ("s0", "constant"),
        ("s1", "empty"),
    ]
    assert flagged(result) == []
    assert np.isfinite([result.expected, result.spread]).all()


def test_an_absurd_reading_spoils_no_other_day():
    clock, values = office()
    values[24 * 30 + 5, 1] = 3e38
    assert flagged(assess(clock, values)) == [30]


def test_too_little_data_is_refused():
    clock, values = office()
    with pytest.raises(AnalysisError, match="takes 5, and the log has 3"):
        assess(clock[:72], values[:72])
    with pytest.raises(AnalysisError, match="No sensor varies"):
        assess(clock, np.ones_like(values))
    with pytest.raises(AnalysisError, match="no rows"):
        assess(clock[:0], values[:0])
    with pytest.raises(AnalysisError, match="needs 5 days with readings, and has 2"):
        assess(clock, values, reference=(date(2024, 1, 1), date(2024, 1, 2)))
    with pytest.raises(AnalysisError, match="7 days apart"):
        assess(clock[::168], values[::168], step=604_800)


def test_days_like_a_saturday_are_days_off_and_results_survive_pickling():
    result = pickle.loads(pickle.dumps(assess(*office())))
    alike = similar_days(result, 5)
    assert len(alike) == 5
    assert all(day % 7 >= 5 and day != 5 for day in alike)


@pytest.mark.parametrize(
    "name", ["Chiller water out temp", "Zone 3 dry bulb", "Outdoor unit power"]
)
def test_a_weather_word_in_a_name_does_not_hide_a_fault(name):
    clock, values = office()
    values[24 * 30 : 24 * 44, 0] += 3
    channels = [Channel(name), Channel("Outdoor temperature"), Channel("x", kind="weather")]
    result = assess_days(clock, values, 3600, channels + [Channel(f"s{i}") for i in range(3)])
    assert np.flatnonzero(result.weather).tolist() == [1, 2]
    (finding,) = list_findings(result)
    assert (finding.sensors[0].sensor, finding.days) == (0, tuple(range(30, 44)))


def test_a_log_in_several_groups_blames_the_right_sensors():
    clock, values = office(40, 300)
    values[rows(20, 2, 14), [5, 290]] += 6
    channels = [Channel(f"VAV-{index % 7} zone temp {index}") for index in range(299)]
    result = assess_days(clock, values, 3600, [*channels, Channel("Wind", kind="weather")])
    assert flagged(result) == [20]
    assert np.flatnonzero(result.blame[20] >= 1).tolist() == [5, 290]
    assert np.abs(result.seen - result.expected)[:20].max() < 1.5


def test_misses_equal_one_regression_for_each_sensor():
    rng = np.random.default_rng(0)
    samples = rng.normal(size=(200, 5)) @ (np.eye(5) + 0.3)
    days = rng.normal(size=(2, 3, 5)).astype(np.float32)
    hidden = np.zeros((2, 5), dtype=bool)
    hidden[1, 2] = True
    found = misses(days, hidden, np.linalg.inv(samples.T @ samples).astype(np.float32))
    for day, sensor in [(0, 0), (0, 1), (0, 4), (1, 2)]:
        slopes = np.linalg.lstsq(np.delete(samples, sensor, 1), samples[:, sensor], rcond=None)[0]
        wanted = days[day, :, sensor] - np.delete(days[day], sensor, 1) @ slopes
        assert found[day, :, sensor] == pytest.approx(wanted, abs=1e-4)
