"""The hunting kernel, against a slow twin."""

from itertools import groupby

import numpy as np
import pytest

from analytics.findings.checks.cycling import _swinging


def turns_of(values, rows, swing):
    """Each is the extreme since the last one, once the signal has come back from it by a swing."""
    turns, ways = [], (1, -1)
    for row in rows:
        since = range(turns[-1] if turns else rows[0], row + 1)
        for way in ways:
            extreme = max(since, key=lambda at, way=way: way * values[at])
            if way * (values[extreme] - values[row]) >= swing:
                turns.append(extreme)
                ways = (-way,)
                break
    return turns


def slow_swinging(values, swing, period, reversals):
    chains = []
    for known, rows in groupby(range(len(values)), lambda row: not np.isnan(values[row])):
        chains.append([])
        for turn in turns_of(values, list(rows), swing) if known else ():
            if len(chains[-1]) >= 2 and turn - chains[-1][-2] > period:
                chains.append([])
            chains[-1].append(turn)
    return [[chain[0], chain[-1] + 1] for chain in chains if len(chain) >= reversals]


@pytest.mark.parametrize("seed", range(20))
def test_it_equals_its_slow_twin(seed):
    rng = np.random.default_rng(seed)
    swings = np.repeat(rng.choice([0, 8, 30], 12), 50) * np.sin(rng.uniform(0.7, 2, 600).cumsum())
    values = np.round(swings + rng.normal(0, 3, 600).cumsum())
    values[rng.random(600) < 0.01] = np.nan
    limits = 20.0, int(rng.integers(6, 12)), int(rng.integers(4, 9))
    expected = slow_swinging(values, *limits)
    assert expected
    assert _swinging(values, *limits).tolist() == expected


@pytest.mark.parametrize(
    "values",
    [[], [50], [50] * 40, [np.nan] * 40, range(100), [0, 19] * 20, [0, 100, np.nan] * 20],
    ids=["empty", "one", "constant", "missing", "ramp", "small", "broken up"],
)
def test_what_does_not_swing_has_no_spell(values):
    assert _swinging(np.array(values, dtype=float), 20.0, 4, 4).tolist() == []


def test_a_spell_runs_from_the_first_turn_to_the_last():
    assert _swinging(np.array([0.0, 20] * 20), 20.0, 2, 4).tolist() == [[0, 39]]
