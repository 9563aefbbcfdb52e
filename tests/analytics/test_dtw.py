import numpy as np
import pytest
from dtaidistance import dtw

from analytics.dtw import dtw_distances


@pytest.mark.parametrize(("length", "band"), [(1, 0), (2, 1), (24, 0), (24, 2), (96, 8), (9, 50)])
def test_it_equals_dtaidistance(length, band):
    rng = np.random.default_rng(length + band)
    first, second = (rng.normal(size=(count, length)).cumsum(axis=1) for count in (3, 70))
    expected = [
        [dtw.distance_fast(a, b, window=band + 1, use_pruning=False) for b in second] for a in first
    ]
    np.testing.assert_allclose(dtw_distances(first, second, band), expected, rtol=1e-5, atol=1e-6)


def test_a_shift_is_free_only_within_the_band():
    pulses = np.eye(20)[[5, 8]]
    assert dtw_distances(pulses, pulses, 3)[0, 1] == 0
    assert dtw_distances(pulses, pulses, 2)[0, 1] == pytest.approx(2**0.5)
