import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analytics.cmds import Kernel, extend, project
from analytics.cmds.synthetic import synthetic_signal
from analytics.errors import AnalysisError
from tests.analytics.cmds import dense

every_kernel = pytest.mark.parametrize("kernel", list(Kernel))


def correlation(first, second):
    return np.corrcoef(first.ravel(), second.ravel())[0, 1]


def random_cube(seed, periods, slots, sensors):
    random = np.random.default_rng(seed)
    shape = random.normal(size=(slots, sensors)) * random.uniform(0, 3)
    noise = random.normal(size=(periods, slots, sensors))
    return (shape + noise) * random.uniform(0.2, 2, sensors) + random.normal(size=sensors)


cubes = st.builds(
    random_cube, st.integers(0, 10**6), st.integers(3, 7), st.integers(2, 8), st.integers(3, 9)
)


@settings(max_examples=20)
@given(cubes)
def test_linear_objective_is_equation_7_and_no_worse_than_algorithm_1(cube):
    kernel = dense.kernel_matrix(cube, "linear")
    result = project(cube)
    reached = dense.objective(kernel, result.slot_positions, result.profiles)
    assert result.objective == pytest.approx(reached, rel=1e-8)
    literal = dense.best_of_both_starts(kernel, cube.shape[1])
    assert reached <= dense.objective(kernel, *literal) * (1 + 1e-6)


def test_a_seasonal_main_axis_goes_to_the_curves():
    """The paper's start gives z the first axis, which z cannot hold if it varies by day."""
    season, shape = np.meshgrid(np.linspace(-3, 3, 10), np.sin(np.arange(12)), indexing="ij")
    result = project(np.stack([season, shape], axis=2))
    np.testing.assert_allclose(result.profiles, season, atol=1e-6)
    np.testing.assert_allclose(result.slot_positions, shape[0] - shape.mean(), atol=1e-6)


@every_kernel
def test_curves_match_the_dense_kernel(kernel):
    cube = synthetic_signal(20, 24, 10)
    _, expected = dense.best_of_both_starts(dense.kernel_matrix(cube, kernel), 24)
    assert abs(correlation(project(cube, kernel).profiles, expected)) >= 0.98


@every_kernel
def test_runs_repeat_and_survive_pickling(kernel):
    cube = synthetic_signal(8, 24, 5)
    first, second = project(cube, kernel), pickle.loads(pickle.dumps(project(cube, kernel)))
    np.testing.assert_array_equal(first.profiles, second.profiles)
    assert extend(first, cube[:1]).objective == extend(second, cube[:1]).objective


@every_kernel
@pytest.mark.parametrize("sign", [1, -1])
def test_curves_rise_with_the_sensors(kernel, sign):
    cube = sign * synthetic_signal(12, 24, 6)
    assert correlation(project(cube, kernel).profiles, cube.mean(axis=2)) > 0


def test_opposed_sensors_still_give_one_sign():
    one = synthetic_signal(6, 12, 1)
    pair = np.concatenate([one, -one], axis=2)
    np.testing.assert_allclose(project(pair).profiles, project(pair[..., ::-1]).profiles, atol=1e-6)


def test_one_sensor_is_its_own_curve():
    cube = synthetic_signal(9, 24, 1)
    np.testing.assert_allclose(project(cube).profiles, cube[..., 0] - cube.mean(), atol=1e-7)


def test_a_large_offset_changes_nothing():
    cube = synthetic_signal(9, 24, 4)
    np.testing.assert_allclose(project(cube + 1e8).profiles, project(cube).profiles, atol=1e-5)


def awkward_cubes():
    random = np.random.default_rng(0)
    on_off = np.zeros((12, 24, 3))
    on_off[:, 8:18] = 1
    solar = np.clip(synthetic_signal(12, 24, 2) - 1.5, 0, None)
    islands = random.normal(size=(12, 24, 3)) * 0.01 + 5 * (np.arange(24) // 8)[:, None]
    return {
        "one sensor": synthetic_signal(12, 24, 1),
        "on and off": on_off,
        "night zeros": solar,
        "islands": islands,
        "a constant sensor": np.dstack([synthetic_signal(12, 24, 2), np.ones((12, 24, 1))]),
        "three days by the minute": synthetic_signal(3, 480, 4),
    }


@every_kernel
@pytest.mark.parametrize("name", list(awkward_cubes()))
def test_a_shifted_day_differs_from_the_days_around_it_in_awkward_data(kernel, name):
    cube = awkward_cubes()[name]
    cube[1] = np.roll(cube[1], cube.shape[1] // 2, axis=0)
    profiles = project(cube, kernel).profiles
    assert np.abs(profiles[1] - profiles[0]).sum() > 2 * np.abs(profiles[2] - profiles[0]).sum()


@every_kernel
@pytest.mark.parametrize("shape", [(2, 1, 1), (2, 2, 1), (3, 1, 4), (2, 3, 40)])
def test_tiny_cubes_tell_their_periods_apart(kernel, shape):
    result = project(np.random.default_rng(1).normal(size=shape), kernel)
    assert result.profiles.shape == shape[:2]
    assert np.isfinite(result.objective)
    assert np.ptp(result.profiles, axis=0).max() > 1e-3


@every_kernel
def test_identical_periods_get_identical_curves(kernel):
    profiles = project(np.repeat(synthetic_signal(1, 24, 3), 4, axis=0), kernel).profiles
    assert np.ptp(profiles, axis=0).max() < 1e-9 * np.ptp(profiles)


@pytest.mark.parametrize(
    ("cube", "cause"),
    [
        (np.array([[[1.0, np.nan]], [[2.0, np.inf]]]), "2 of 4 values are missing"),
        (np.full((3, 4, 2), 0.1), "Every sensor is constant"),
        (np.arange(8.0).reshape(1, 4, 2), "at least 2 of them, not 1"),
        (np.ones((3, 4)), r"shape is \(3, 4\)"),
        (np.ones((3, 4, 0)), r"shape is \(3, 4, 0\)"),
        (np.full((3, 4, 2), 1e200), r"1e\+200 must be scaled"),
    ],
)
def test_refusals_name_the_cause(cube, cause):
    with pytest.raises(AnalysisError, match=cause):
        project(cube)


def test_an_unknown_kernel_lists_the_known():
    with pytest.raises(AnalysisError, match="'tsne': use linear, rbf"):
        project(synthetic_signal(3, 4, 2), "tsne")


def test_progress_rises_to_one():
    fractions = []
    project(synthetic_signal(200, 100, 2), progress=lambda done, words: fractions.append(done))
    assert fractions == sorted(fractions)
    assert (fractions[0], fractions[-1]) == (0, 1)


@settings(max_examples=15)
@given(cubes)
def test_linear_extension_equals_the_batch(cube):
    grown = project(cube[:2])
    for period in cube[2:]:
        grown = extend(grown, period[None])
    batch = project(cube)
    assert grown.objective == pytest.approx(batch.objective, rel=1e-8)
    sign = np.sign(np.vdot(grown.profiles, batch.profiles))
    np.testing.assert_allclose(sign * grown.profiles, batch.profiles, atol=1e-4)


@every_kernel
def test_extension_keeps_the_picture_and_agrees_with_a_new_fit(kernel):
    cube = synthetic_signal(48, 24, 8)
    before = project(cube[:40], kernel)
    after = extend(before, cube[40:])
    assert after.factor.blocks[0] is before.factor.blocks[0]
    assert correlation(after.profiles[:40], before.profiles) > 0.99
    assert correlation(after.slot_positions, before.slot_positions) > 0.99
    assert abs(correlation(after.profiles[40:], project(cube, kernel).profiles[40:])) > 0.95


def test_extension_keeps_the_sign_where_a_new_fit_would_flip():
    level = np.random.default_rng(0).normal(size=(20, 6, 1))
    old, new = level[:10] * [1.0, -0.9], level[10:] * [1.0, -1.5]
    before = project(old)
    assert correlation(project(np.vstack([old, new])).profiles[:10], before.profiles) < -0.9
    assert correlation(extend(before, new).profiles[:10], before.profiles) > 0.9


def test_extension_checks_its_input():
    cube = synthetic_signal(4, 6, 3)
    result = project(cube)
    assert extend(result, cube[:0]) is result
    with pytest.raises(
        AnalysisError, match="6 slots and 2 sensors, but the projection has 6 and 3"
    ):
        extend(result, cube[..., :2])
    with pytest.raises(AnalysisError, match="NaN"):
        extend(result, cube * np.nan)
