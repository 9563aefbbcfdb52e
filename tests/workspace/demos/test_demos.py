import numpy as np
import pytest

from analytics.cmds import project
from analytics.nominal import compare_with_band, find_modes, nominal_behavior
from analytics.periods import DAY, fold, prepare, suggest_period
from workspace.demos import CHRONIC_FAULTS, DEMOS, FAULTS, Effect, simulate_building


@pytest.fixture(scope="module")
def building():
    return simulate_building()


@pytest.fixture(scope="module")
def clean():
    return simulate_building(faults=())


@pytest.fixture(scope="module")
def days(building):
    """The kept dates, their raw readings and their profiles."""
    folded = fold(building.clock, building.values, building.step_seconds)
    prepared = prepare(folded, building.names)
    kept = prepared.kept_periods
    dates = folded.starts[kept].astype("datetime64[D]")
    return dates, folded.cube[kept], project(prepared.cube).profiles


@pytest.mark.parametrize("name", DEMOS)
def test_demos_are_labelled_repeatable_and_have_their_period(name):
    demo = DEMOS[name]
    data = demo.build()
    assert "simulated" in demo.title
    assert data.fingerprint == demo.build().fingerprint
    assert data.values.shape == (len(data.clock), len(set(data.names)))
    assert (np.diff(data.instants).astype(int) >= data.step_seconds).all()
    if name != "demo-signals":  # Its signals share no rhythm.
        assert suggest_period(data.clock, data.values, data.step_seconds).seconds == DAY


def test_the_log_has_one_clock_change_and_one_outage(building):
    assert np.count_nonzero(np.diff(building.clock - building.instants).astype(int)) == 1
    assert np.count_nonzero(np.diff(building.instants).astype(int) > 900) == 1


def test_another_seed_is_another_comfortable_building(clean):
    other = simulate_building(seed=5, faults=())
    assert other.fingerprint != clean.fingerprint
    dates = other.clock.astype("datetime64[D]")
    noon = np.is_busday(dates, holidays=["2025-05-26"]) & (
        other.clock - dates == np.timedelta64(12, "h")
    )
    column = other.values[noon, other.names.index("Open office temperature")]
    assert 19.5 < np.nanmin(column) < np.nanmax(column) < 25.5


@pytest.mark.parametrize("fault", FAULTS + CHRONIC_FAULTS, ids=lambda fault: fault.effect.name)
def test_a_broken_sensor_changes_itself_alone_and_a_real_fault_spreads(fault, clean):
    faulty = simulate_building(faults=(fault,))
    changed = np.abs(faulty.values - clean.values) > 0
    rows = fault.active(clean.clock)
    names = {clean.names[index] for index in np.flatnonzero(changed[rows].any(axis=0))}
    assert not changed[: rows.argmax()].any()
    if fault.broken_sensor:
        assert names == set(fault.sensors)
        assert not changed[~rows].any()
    else:
        assert names > set(fault.sensors)


def test_the_modes_are_workdays_and_days_off(days):
    dates, _, profiles = days
    days_off = ~np.is_busday(dates, holidays=["2025-05-26"])
    override = (dates >= np.datetime64("2025-02-15")) & (dates <= np.datetime64("2025-02-16"))
    np.testing.assert_array_equal(find_modes(profiles)[~override], days_off[~override])


def test_days_with_gaps_do_not_become_outliers(building, days):
    dates, _, profiles = days
    folded = fold(building.clock, building.values, building.step_seconds)
    cut = np.arange(0, len(dates), 5)
    for turn, day in enumerate(cut):
        start = turn % 5 * 19
        folded.cube[day, start : start + 20] = np.nan
    completed = project(prepare(folded, building.names).cube).profiles
    for kind in (np.is_busday(dates), ~np.is_busday(dates)):
        added = nominal_behavior(completed[kind]).scores - nominal_behavior(profiles[kind]).scores
        assert added[np.isin(np.flatnonzero(kind), cut)].max() < 1


def test_the_weekend_override_stands_out_among_its_neighbors(days):
    dates, cube, profiles = days
    fault = next(fault for fault in FAULTS if fault.effect is Effect.PLANT_LEFT_ON)
    near = ~np.is_busday(dates) & (np.abs(dates - np.datetime64(fault.first)).astype(int) <= 22)
    nominal = nominal_behavior(profiles[near])
    assert dates[near][nominal.outlierness > 0.5].tolist() == [fault.first, fault.last]
    worst = cube[near][nominal.outlierness.argmax()]
    assert compare_with_band(cube[near], nominal.weights, worst).deviation.max() > 2
