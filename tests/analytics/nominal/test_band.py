import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.nominal import compare_with_band


@given(st.integers(0, 999), st.integers(1, 30))
def test_band_matches_numpys_weighted_quantiles(seed, periods):
    rng = np.random.default_rng(seed)
    cube = rng.normal(size=(periods, 4, 3)).round(1)
    cube[rng.random(cube.shape) < 0.3] = np.nan
    weights = rng.random(periods)
    result = compare_with_band(cube, weights, cube[0])
    for slot, sensor in np.ndindex(4, 3):
        readings = cube[:, slot, sensor]
        seen = ~np.isnan(readings)
        expected = [np.nan] * 3
        if seen.any():
            expected = np.quantile(
                readings[seen], (0.1, 0.5, 0.9), weights=weights[seen], method="inverted_cdf"
            )
        found = [edge[slot, sensor] for edge in (result.low, result.center, result.high)]
        np.testing.assert_array_equal(found, expected)


def test_the_deviant_sensor_comes_first_whatever_the_units():
    cube = np.random.default_rng(0).normal(size=(41, 24, 4))
    cube[40, 8:16, 2] += 6
    plain = compare_with_band(cube[:40], np.ones(40), cube[40])
    cube = cube * [1e6, 1, 1e-6, -1] + 20
    converted = compare_with_band(cube[:40], np.linspace(1, 1.0001, 40), cube[40])
    assert plain.order[0] == converted.order[0] == 2
    np.testing.assert_allclose(converted.deviation, plain.deviation, atol=0.05)


def test_states_constants_and_missing_sensors():
    cube = np.zeros((10, 24, 5))
    cube[:, 8:18, :2] = 1
    day = cube[0].copy()
    day[7, 0] = 1  # starts an hour early
    day[:, 1] = 1 - day[:, 1]  # wrong all day
    day[:, 2] = np.nan
    day[:6, 3] = 500  # never moved before
    result = compare_with_band(cube, np.ones(10), day)
    assert result.deviation == pytest.approx([4 / 24**0.5, 4, np.nan, 2, 0], nan_ok=True)
    assert result.order.tolist() == [1, 3, 0, 4, 2]
