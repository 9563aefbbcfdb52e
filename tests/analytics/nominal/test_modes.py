import numpy as np
import pytest

from analytics.nominal import find_modes

BUMP = np.exp(-(((np.arange(48) - 24) / 7) ** 2))
UNIMODAL = {
    "normal": lambda rng, count: rng.normal(size=count),
    "skewed": lambda rng, count: rng.lognormal(size=count),
    "heavy tails": lambda rng, count: rng.standard_t(2, count),
    "uniform": lambda rng, count: rng.uniform(0, 8, count),
    "even drift": lambda rng, count: np.linspace(0, 8, count),
    "noise alone": lambda rng, count: np.zeros(count),
    "three outliers": lambda rng, count: rng.normal(size=count) + 50 * (np.arange(count) < 3),
}


def profiles_of(heights, rng):
    return np.outer(heights, BUMP) + rng.normal(0, 0.2, (len(heights), 48))


@pytest.mark.parametrize("kind", UNIMODAL)
def test_unimodal_profiles_are_split_in_at_most_2_percent_of_samples(kind):
    rng = np.random.default_rng(0)
    counts = [10, 20, 60, 180, 365] * 20
    splits = [find_modes(profiles_of(UNIMODAL[kind](rng, n), rng)).any() for n in counts]
    assert sum(splits) <= 2


@pytest.mark.parametrize(("days", "drift"), [(14, 0), (28, 0), (28, 6), (365, 6)])
def test_weekends_are_found_even_through_a_larger_drift(days, drift):
    weekend = np.arange(days) % 7 >= 5
    profiles = profiles_of(3.0 * ~weekend, np.random.default_rng(0))
    labels = find_modes(profiles + np.linspace(0, drift, days)[:, None])
    np.testing.assert_array_equal(labels, weekend)


def test_regimes_are_ordered_by_size_and_survive_a_wild_day():
    rng = np.random.default_rng(0)
    regimes = np.repeat([2, 0, 1], [30, 90, 60])
    profiles = profiles_of(12 * regimes + rng.normal(size=180), rng)
    profiles[-1] = 1e6
    np.testing.assert_array_equal(find_modes(profiles)[:-1], regimes[:-1])


@pytest.mark.parametrize("shape", [(1, 5), (2, 1), (50, 1), (50, 200)])
def test_identical_profiles_are_one_mode(shape):
    assert find_modes(np.full(shape, 0.1)).tolist() == [0] * shape[0]


def test_two_exact_shapes_are_two_modes():
    assert find_modes(np.outer([1] * 5 + [0] * 15, BUMP)).tolist() == [1] * 5 + [0] * 15
