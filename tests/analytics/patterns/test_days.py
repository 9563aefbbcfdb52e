import numpy as np
import pandas as pd
import pytest

from analytics.errors import AnalysisError
from analytics.patterns import day_patterns


def patterns_of(values, step=900, scaling=None):
    clock = np.datetime64("2024-03-04", "s") + np.arange(len(values)) * step
    return day_patterns(clock, np.reshape(values, (len(values), -1)), step, scaling)


def test_shapes_are_standard_scores_of_a_centered_hour():
    values = np.random.default_rng(0).normal(50, 7, (96 * 5, 70))
    hour = pd.DataFrame(values).rolling(4).mean()
    smooth = ((hour.shift(-1) + hour.shift(-2)) / 2).to_numpy()
    found = patterns_of(values)
    restored = found.shapes.reshape(70, -1).T * found.scaling[:, 1] + found.scaling[:, 0]
    np.testing.assert_allclose(restored[2:-2], smooth[2:-2], rtol=1e-6)
    np.testing.assert_allclose(found.shapes.reshape(70, -1).std(axis=1), 1, rtol=1e-5)
    np.testing.assert_allclose(patterns_of(values * 1e3 - 4).shapes, found.shapes, atol=1e-5)


def test_missing_is_not_zero():
    values = np.tile(100 + np.sin(np.arange(24) / 4), 4)
    values[30:35] = values[48:60] = np.nan
    found = patterns_of(values, 3600)
    assert found.day.tolist() == [0, 1, 3]
    np.testing.assert_allclose(found.shapes[1], found.shapes[0], atol=1e-5)
    assert np.isnan(found.readings).sum() == 5


def test_a_huge_spike_does_not_flatten_the_other_days():
    values = np.sin(np.arange(24 * 30) / 4)
    clean = patterns_of(values, 3600)
    values[5] = 1e9
    np.testing.assert_allclose(patterns_of(values, 3600).shapes[1:], clean.shapes[1:], atol=0.01)


def test_constant_and_empty_sensors():
    found = patterns_of(np.tile([0.1, np.nan, 0], (96 * 2, 1)))
    assert found.station.tolist() == [0, 0, 2, 2]
    np.testing.assert_allclose(found.shapes, 0, atol=1e-9)


@pytest.mark.parametrize(("rows", "step", "cause"), [(9, 86_400, "1 day apart"), (9, 900, "75%")])
def test_too_little_data_is_refused(rows, step, cause):
    with pytest.raises(AnalysisError, match=cause):
        patterns_of(np.ones(rows), step)
