import statistics

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.errors import AnalysisError
from analytics.periods import DAY, Folded, prepare
from analytics.periods.completion import LowRank
from analytics.periods.conditioning import median_filter
from tests.analytics.periods.logs import clock_of, office


def prepared(cube, days=slice(None), **options):
    folded = Folded(clock_of(len(cube), DAY)[days], cube[days], DAY // cube.shape[1], DAY)
    return prepare(folded, [f"s{index}" for index in range(cube.shape[2])], **options)


def fill_error(cube, holes):
    """The RMS error of the completed cells, in standard deviations of the sensors."""
    result = prepared(np.where(holes, np.nan, cube), median_window=1)
    truth = result.scaling.scales.apply(cube)
    assert result.cube.shape == cube.shape
    np.testing.assert_array_equal(result.cube[~holes], truth[~holes])
    return np.sqrt(np.mean((result.cube - truth)[holes] ** 2))


def test_units_do_not_matter():
    cube = office()
    cube[3, 10:30, 2] = np.nan
    converted = cube * 10.0 ** np.arange(-3, 5) + 273
    np.testing.assert_allclose(prepared(converted).cube, prepared(cube).cube, atol=1e-4)


def test_a_huge_fault_neither_dominates_nor_flattens_its_sensor():
    cube = office()
    clean = prepared(cube).cube
    cube[5, 20:70, 0] = 1e12
    result = prepared(cube).cube
    assert result[5, 40, 0] == result[:, :, 0].max() <= 6 + 1e-9
    assert result[6:, :, 0].std() > 0.75 * clean[6:, :, 0].std()


def test_states_and_rarely_used_equipment_are_kept_and_bounded():
    cube = office()
    cube[:, :, :2] = 0
    cube[:, 30:60, 0] = 1
    cube[7, 40:44, 1] = 5000
    result = prepared(cube).cube
    assert result[:, :, 0].std() == pytest.approx(1)
    assert result[:, :, 1].max() == pytest.approx(6)


@given(st.integers(0, 999), st.sampled_from([1, 3, 5, 9]))
def test_median_filter_matches_a_loop_and_never_crosses_a_gap(seed, window):
    rng = np.random.default_rng(seed)
    series = np.where(rng.random(30) < 0.15, np.nan, rng.normal(size=30))
    result = median_filter(series[:, None], window)[:, 0]
    for slot in range(1, 29):
        half = min(window // 2, slot, 29 - slot)
        while half and np.isnan(series[slot - half : slot + half + 1]).any():
            half -= 1
        np.testing.assert_equal(
            result[slot], statistics.median(series[slot - half : slot + half + 1])
        )


def test_median_filter_removes_a_spike_at_midnight_and_keeps_a_slope():
    ramp = np.arange(8.0)[:, None]
    np.testing.assert_array_equal(median_filter(ramp, 3), ramp)
    assert not median_filter(np.array([[9.0], [0], [0], [0], [0], [-9]]), 3).any()


def test_low_rank_guess_is_the_gaussian_conditional_mean():
    rng = np.random.default_rng(0)
    model = LowRank(rng.normal(size=6), rng.normal(size=(6, 2)), 0.3)
    covariance = model.loadings @ model.loadings.T + 0.3 * np.eye(6)
    samples = np.where(rng.random((9, 6)) < 0.4, np.nan, rng.normal(size=(9, 6)))
    for sample, guess in zip(samples, model.expected(samples), strict=True):
        seen = ~np.isnan(sample)
        pull = np.linalg.solve(covariance[seen][:, seen], (sample - model.mean)[seen])
        np.testing.assert_allclose(guess[~seen], (model.mean + covariance[:, seen] @ pull)[~seen])
        np.testing.assert_allclose(model.expected(sample[None])[0], guess)


@pytest.mark.parametrize(
    "where",
    [
        np.s_[12, 40:62, :],
        np.s_[9, 40:62, :],
        np.s_[0, :22, :],
        np.s_[41, 75:, :],
        np.s_[:15, :, 1],
        np.random.default_rng(1).random((42, 96, 8)) < 1 / 3,
    ],
    ids=["weekend noon", "workday noon", "first day", "last day", "late sensor", "a third"],
)
def test_completed_values_are_near_the_truth(where):
    holes = np.zeros((42, 96, 8), dtype=bool)
    holes[where] = True
    # The wobble alone, which nothing can predict across a gap, accounts for about 0.2.
    assert np.mean([fill_error(office(seed=seed), holes) for seed in range(4)]) < 0.3


def test_periods_that_would_be_invented_are_left_out_and_listed():
    cube = office(days=10)
    cube[0, :72] = cube[2, 30:62] = cube[6] = cube[8, 10:18] = np.nan
    result = prepared(cube, days=np.arange(10) != 4)
    assert [(str(p.start)[:10], p.reason) for p in result.left_out_periods] == [
        ("2024-01-01", "75% of the readings are missing"),
        ("2024-01-03", "a gap of 8 hours"),
        ("2024-01-05", "no readings"),
        ("2024-01-07", "no readings"),
    ]
    assert result.kept_periods.tolist() == [1, 3, 4, 6, 7, 8]
    assert np.argwhere(result.filled).tolist() == [[4, slot] for slot in range(10, 18)]


def test_unusable_sensors_are_listed_and_slow_ones_kept():
    cube = office()
    cube[:, :, 0] = cube[5:, :, 2] = cube[:, np.arange(96) % 4 > 0, 4] = np.nan
    cube[:, :, 1] = np.where(np.arange(96) % 3, 0.3, 0.1 + 0.2)
    cube[:, :, 3] = 0
    cube[4, 9, 3] = 1
    result = prepared(cube)
    reasons = [(sensor.name, sensor.reason) for sensor in result.left_out_sensors]
    assert reasons == [
        ("s0", "empty"),
        ("s1", "constant"),
        ("s2", "too sparse"),
        ("s3", "constant"),
    ]
    assert result.kept_sensors.tolist() == [4, 5, 6, 7]
    assert len(result.kept_periods) == 42


def test_a_logger_that_runs_in_opening_hours_only_keeps_its_days():
    cube = office()
    cube[:, :32] = cube[:, 68:] = np.nan
    result = prepared(cube)
    assert len(result.kept_periods) == 42
    assert result.filled[:, :32].all()


def test_of_sensors_that_take_turns_the_latest_set_is_used():
    turn = np.arange(42)[:, None, None] // 14 == np.arange(9) // 3
    result = prepared(np.where(turn, office(sensors=9), np.nan))
    assert result.kept_periods.tolist() == list(range(28, 42))
    assert result.kept_sensors.tolist() == [6, 7, 8]


def test_one_new_day_is_prepared_as_it_would_be_among_the_old():
    cube = office()
    cube[:, :, 0] = 1
    cube[41, 20:35] = cube[41, :, 3] = np.nan
    whole = prepared(cube)
    reordered = Folded(clock_of(1), cube[41:, :, ::-1], 900, DAY)
    alone = prepare(reordered, [f"s{index}" for index in range(7, -1, -1)], scaling=whole.scaling)
    np.testing.assert_allclose(alone.cube[0], whole.cube[41])


@given(st.integers(0, 9999), st.floats(0, 0.9))
def test_any_small_log_gives_a_finite_cube_or_a_message(seed, missing):
    rng = np.random.default_rng(seed)
    shape = rng.integers(1, 9), rng.choice([2, 3, 24]), rng.integers(1, 5)
    cube = np.where(rng.random(shape) < missing, np.nan, rng.integers(0, 3, shape))
    try:
        result = prepared(cube)
    except AnalysisError:
        return
    assert np.isfinite(result.cube).all()
    assert len(result.kept_periods) + len(result.left_out_periods) == shape[0]
    assert len(result.kept_sensors) + len(result.left_out_sensors) == shape[2]


def test_refusals_name_their_cause():
    scaling = prepared(office()).scaling
    for cube, options, cause in [
        (office(days=2), {}, "Too few days: the analysis needs 3, and the log has 2"),
        (np.ones((5, 24, 2)), {}, r"No sensor varies \(2 constant\)"),
        (np.full((5, 24, 2), np.nan), {}, r"No sensor varies \(2 empty\)"),
        (office(), {"median_window": 4}, "not 4"),
        (office(sensors=7), {"scaling": scaling}, "lacks 1 of the earlier sensors, such as 's7'"),
        (office()[:, ::2], {"scaling": scaling}, "slots of 30 minutes"),
    ]:
        with pytest.raises(AnalysisError, match=cause):
            prepared(cube, **options)
