import numpy as np
import pytest

from analytics import cmds
from analytics.cmds import Kernel
from tests.logs import daily_rhythm, dataset_of
from workspace import behavior, datasets
from workspace.behavior import BehaviorSettings, analyze
from workspace.behavior_focus import Choice, DayType, focus_on, raw_readings, sensor_bands

DEFAULTS = BehaviorSettings()


def first_days(columns, days):
    return dataset_of({name: values[: days * 24] for name, values in columns.items()})


def test_results_are_cached_by_data_and_settings():
    one, same, other = (
        datasets.open_for_viewing(dataset_of(daily_rhythm(6, seed=seed)), "log").id
        for seed in (0, 0, 1)
    )
    assert behavior.cached(one, DEFAULTS) is None
    computed = behavior.compute(one, DEFAULTS)
    np.testing.assert_array_equal(behavior.cached(same, DEFAULTS).profiles, computed.profiles)
    assert behavior.cached(other, DEFAULTS) is None
    assert behavior.cached(one, BehaviorSettings(Kernel.RBF)) is None


def test_units_do_not_matter():
    columns = daily_rhythm(8)
    converted = {**columns, "S1": columns["S1"] * 1000 + 32}
    first, second = (analyze(dataset_of(log), DEFAULTS).profiles for log in (columns, converted))
    np.testing.assert_allclose(first, second, atol=1e-4)


@pytest.mark.parametrize("kernel", list(Kernel))
def test_new_days_extend_the_projection_without_a_new_solve(kernel, monkeypatch):
    columns, settings = daily_rhythm(24), BehaviorSettings(kernel)
    earlier = analyze(first_days(columns, 21), settings)
    monkeypatch.delattr(cmds, "project")
    later = analyze(dataset_of(columns), settings, earlier=earlier)
    assert later.profiles.shape == (24, 24)
    assert np.corrcoef(later.profiles[:21].ravel(), earlier.profiles.ravel())[0, 1] > 0.9


def test_changed_old_days_or_many_new_ones_are_solved_again():
    columns = daily_rhythm(40)
    earlier = analyze(first_days(columns, 20), DEFAULTS)
    assert analyze(dataset_of(columns), DEFAULTS, earlier=earlier).fitted_periods == 40
    columns["S0"][5] += 1
    assert analyze(first_days(columns, 22), DEFAULTS, earlier=earlier).fitted_periods == 22


def test_the_standout_is_the_odd_workday_and_not_a_normal_weekend():
    columns = daily_rhythm(28)
    day = np.arange(28 * 24) // 24
    for values in columns.values():
        values[day % 7 >= 5] -= 12
    columns["S2"][day == 9] += 6
    result = analyze(dataset_of(columns), DEFAULTS)

    focus = focus_on(result, Choice(0, 27, (0, 24)))
    assert [len(mode) for mode in focus.modes] == [20, 8]
    assert focus.standout == 9
    assert sensor_bands(result, focus, 9)[0].sensor.name == "S2"
    assert focus_on(result, Choice(0, 4, (0, 24), day_type=DayType.WEEKENDS)) is None


def test_raw_readings_break_where_rows_are_missing():
    whole = dataset_of({"S": np.arange(48.0)})
    rows = np.r_[0:26, 30:48]
    gappy = type(whole)(
        whole.instants[rows], whole.clock[rows], whole.values[rows], whole.sensors, 3600
    )
    seconds, values = raw_readings(gappy, "S", np.datetime64("2024-03-05"), (0, 8 * 3600))
    np.testing.assert_array_equal(values, [24, 25, np.nan, 30, 31])
    np.testing.assert_array_equal(seconds / 3600, [0, 1, 6, 6, 7])
