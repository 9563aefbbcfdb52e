import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.errors import AnalysisError
from analytics.nominal import nominal_behavior


def literal_outlierness(profiles):
    def distances_to(curve):
        return [sum(abs(a - b) for a, b in zip(p, curve, strict=True)) for p in profiles]

    sigma = np.median(distances_to(np.median(profiles, axis=0)))
    curve = sum(profiles) / len(profiles)
    for _ in range(200):
        weights = [math.exp(-(d**2) / (2 * sigma**2)) for d in distances_to(curve)]
        curve = sum(w * p for w, p in zip(weights, profiles, strict=True)) / sum(weights)
    distances = np.array(distances_to(curve))
    scores = distances / math.sqrt(sum(weights * distances**2) / sum(weights))
    return curve, scores, scores / max(scores)


@pytest.mark.parametrize("seed", range(4))
def test_matches_the_papers_equations(seed):
    profiles = np.random.default_rng(seed).standard_t(3, (15, 8))
    result = nominal_behavior(profiles)
    found = result.curve, result.scores, result.outlierness
    for ours, literal in zip(found, literal_outlierness(profiles), strict=True):
        np.testing.assert_allclose(ours, literal, atol=1e-4)


@given(st.integers(0, 999), st.floats(1e-6, 1e6))
def test_wild_profiles_do_not_move_the_curve_at_any_scale(seed, scale):
    profiles = np.random.default_rng(seed).normal(size=(30, 24))
    profiles[:5] += 1e6
    result = nominal_behavior(scale * profiles)
    assert np.abs(result.curve / scale - profiles[5:].mean(axis=0)).max() < 0.2
    assert result.outlierness[:5].min() > 0.99


@pytest.mark.parametrize(
    ("levels", "curve", "outlierness"),
    [([0.1], 0.1, [0]), ([0.1] * 3, 0.1, [0] * 3), ([1, 3], 2, [1, 1]), ([1, 1, 5], 1, [0, 0, 1])],
)
def test_few_and_identical_profiles(levels, curve, outlierness):
    result = nominal_behavior(np.outer(levels, np.ones(4)))
    np.testing.assert_allclose(result.curve, curve)
    np.testing.assert_allclose(result.outlierness, outlierness)


@pytest.mark.parametrize("profiles", [np.ones((0, 4)), np.ones((4, 0)), np.array([[1, np.nan]])])
def test_empty_and_incomplete_profiles_are_refused(profiles):
    with pytest.raises(AnalysisError):
        nominal_behavior(profiles)
