import numpy as np
import pytest

from analytics.patterns import backflow, day_patterns, quiet_windows, similarity_edges, unusual_days

MONDAY = np.datetime64("2024-03-04")
CHAIN = np.array([[0, 1], [1, 2]])


def patterns_of(cube):
    """From (days, 24, stations)."""
    values = cube.reshape(-1, cube.shape[2])
    return day_patterns(MONDAY + np.arange(len(values)) * np.timedelta64(3600, "s"), values, 3600)


def offices(seed, stations=4):
    """Closed at weekends, and all moved by the same weather."""
    rng = np.random.default_rng(seed)
    workday = (np.arange(70) % 7 < 5)[:, None] * np.sin(np.pi * np.arange(24) / 24)
    shared = 5 + 4 * workday + rng.normal(0, 0.3, (70, 1))
    return shared[:, :, None] + rng.normal(0, 0.1, (70, 24, stations))


@pytest.mark.parametrize("seed", range(4))
def test_a_lone_departure_outranks_a_larger_one_that_neighbors_share(seed):
    cube = offices(seed)
    cube[30, :, :3] += 3
    cube[45, :, 1] += 2
    patterns = patterns_of(cube)
    found = unusual_days(patterns, CHAIN)
    worst = found.ranked[0]
    assert (patterns.station[worst], patterns.day[worst]) == (1, 45)
    assert found.own[70 + 30] > 5
    assert found.against_neighbors[70 + 30] < found.against_neighbors[worst] / 4
    assert np.isnan(found.against_neighbors[patterns.station == 3]).all()
    assert np.median(found.own[patterns.day % 7 > 4]) < 2


def test_one_day_and_no_neighbors():
    found = unusual_days(patterns_of(offices(0)[:1]), np.empty((0, 2), int))
    assert found.score.tolist() == [0] * 4


def test_backflow_counts_hours_and_skips_what_cannot_feed():
    cube = offices(0)
    cube[3, 10:13, :2] = [[-1], [-7], [0]]
    found = backflow(patterns_of(cube), np.array([True, False, True, True]))
    assert np.flatnonzero(found.mask).tolist() == [3]
    assert (found.hours[3], found.peak[3]) == (2, -7)


def test_the_quietest_window_may_cross_midnight_and_is_neither_a_gap_nor_feed_in():
    cube = np.full((28, 24, 2), 10.0)
    cube[2::7, 22:] = cube[3::7, :2] = 1
    cube[5::7, 8:12, 0] = np.nan
    cube[6::7, 8:12, 0] = -10
    best, *others = quiet_windows(patterns_of(cube), [0, 1], MONDAY + 1, MONDAY + 27, 4)
    assert (best.weekday, best.start_seconds, best.typical_load) == (2, 22 * 3600, 2)
    assert best.share_of_peak == pytest.approx(0.1)
    assert {window.high_load for window in others} == {20}
    assert quiet_windows(patterns_of(cube), [0], MONDAY + 50, MONDAY + 60, 4) == ()


def test_similar_stations_are_linked_even_if_equal():
    cube = offices(0, 5)
    cube[:, :, 1] = cube[:, :, 3] = -cube[:, :, 1]
    cube[:, :, 2] = np.nan
    edges = similarity_edges(patterns_of(cube)).tolist()
    assert len(edges) == 3
    assert [0, 4] in edges
    assert [1, 3] in edges
