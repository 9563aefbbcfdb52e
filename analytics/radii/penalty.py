"""One descent of P_r,x: a quadratic penalty on the pairs, tightened in steps under L-BFGS.

The unknowns are one (points, dimensions + 1) array, with the radii in its last column.
"""

import numpy as np
from numba import njit

from analytics.arrays import Floats, Ints

_MEMORY = 8
_FIRST_MARGIN = 0.02


def descend(
    distances: Floats,
    points: Floats,
    radii: Floats,
    softness: tuple[float, ...],
    steps: int,
    *,
    squared: bool = False,
) -> tuple[Floats, Floats]:
    """Better points, and nearly feasible radii. The largest distance should be about 1.

    Args:
        softness: for each stage, by about how much a pair may overstep its radii.
        squared: solve P_R,x, which bounds the errors of the squared distances.
    """
    state = np.ascontiguousarray(np.column_stack([points, radii]))
    pairs = np.empty((len(points) * (len(points) - 1) // 2, 2), np.int64)
    wanted = np.empty(len(pairs))
    for give in softness:
        _minimize(distances, state, give, steps, squared, pairs, wanted)
    return state[:, :-1].copy(), state[:, -1].copy()


@njit(cache=True, fastmath=True)
def _list_tight(
    distances: Floats, state: Floats, margin: float, squared: bool, pairs: Ints, wanted: Floats
) -> int:
    """Few pairs are near their limit at a time, and the others need no look for a while."""
    count, dimensions = state.shape[0], state.shape[1] - 1
    columns, slack, listed = state.T.copy(), np.empty(count), 0
    for i in range(count):
        slack[:i] = 0
        for axis in range(dimensions):
            for j in range(i):
                slack[j] += (columns[axis, j] - state[i, axis]) ** 2
        for j in range(i):
            true = distances[i, j]
            error = slack[j] - true * true if squared else np.sqrt(slack[j]) - true
            slack[j] = state[i, dimensions] + columns[dimensions, j] - abs(error)
        for j in range(i):
            if slack[j] < margin:
                pairs[listed, 0], pairs[listed, 1], wanted[listed] = i, j, distances[i, j]
                listed += 1
    return listed


@njit(cache=True, fastmath=True, error_model="numpy")
def _cost(
    state: Floats, give: float, squared: bool, pairs: Ints, wanted: Floats, slope: Floats
) -> float:
    last, cost = state.shape[1] - 1, 0.0
    slope[:] = 0
    for i in range(len(state)):
        below = min(state[i, last], 0.0)
        cost += state[i, last] + 2 * below * below / give
        slope[i, last] = 1 + 4 * below / give
    for at in range(len(pairs)):
        i, j, square = pairs[at, 0], pairs[at, 1], 1e-30
        for axis in range(last):
            square += (state[i, axis] - state[j, axis]) ** 2
        drawn = np.sqrt(square)
        error = square - wanted[at] ** 2 if squared else drawn - wanted[at]
        over = abs(error) - state[i, last] - state[j, last]
        if over > 0:
            force = over / give
            cost += force * over / 2
            slope[i, last] -= force
            slope[j, last] -= force
            force *= (2 if squared else 1 / drawn) * (1 if error > 0 else -1)
            for axis in range(last):
                pull = force * (state[i, axis] - state[j, axis])
                slope[i, axis] += pull
                slope[j, axis] -= pull
    return cost


@njit(cache=True, fastmath=True)
def _drift(state: Floats, before: Floats) -> float:
    """The most that one point can have used up of any of its pairs' slack."""
    last, most = state.shape[1] - 1, 0.0
    for i in range(len(state)):
        square = 0.0
        for axis in range(last):
            square += (state[i, axis] - before[i, axis]) ** 2
        most = max(most, np.sqrt(square) + before[i, last] - state[i, last])
    return most


@njit(cache=True, fastmath=True)
def _dot(first: Floats, second: Floats) -> float:
    total = 0.0
    for at in range(len(first)):
        total += first[at] * second[at]
    return total


@njit(cache=True, fastmath=True)
def _add(target: Floats, base: Floats, factor: float, other: Floats) -> None:
    for at in range(len(target)):
        target[at] = base[at] + factor * other[at]


@njit(cache=True)
def _uphill(slope: Floats, moves: Floats, changes: Floats, known: int, give: float) -> Floats:
    """The slope times L-BFGS's inverse Hessian."""
    way, shares, curvature = slope.copy(), np.empty(_MEMORY), np.empty(_MEMORY)
    oldest, scale = max(known - _MEMORY, 0), give / 8
    for age in range(known - 1, oldest - 1, -1):
        at = age % _MEMORY
        curvature[at] = _dot(moves[at], changes[at])
        shares[at] = _dot(moves[at], way) / curvature[at]
        _add(way, way, -shares[at], changes[at])
        if age == known - 1:
            scale = curvature[at] / _dot(changes[at], changes[at])
    _add(way, way, scale - 1, way)
    for age in range(oldest, known):
        at = age % _MEMORY
        _add(way, way, shares[at] - _dot(changes[at], way) / curvature[at], moves[at])
    return way


@njit(cache=True)
def _minimize(
    distances: Floats,
    state: Floats,
    give: float,
    steps: int,
    squared: bool,
    pairs: Ints,
    wanted: Floats,
) -> None:
    here, trial, listed_at = state.reshape(-1), state.copy(), state.copy()
    there, grid = trial.reshape(-1), np.empty_like(state)
    moves, changes = np.empty((_MEMORY, state.size)), np.empty((_MEMORY, state.size))
    margin, known, age = _FIRST_MARGIN, 0, 0
    reach = 6 if squared else 2
    listed = _list_tight(distances, state, margin, squared, pairs, wanted)
    cost = checked = _cost(state, give, squared, pairs[:listed], wanted, grid)
    new_slope = grid.reshape(-1)
    slope = new_slope.copy()
    for step in range(1, steps + 1):
        way, length = _uphill(slope, moves, changes, known, give), 1.0
        while True:
            _add(there, here, -length, way)
            age += 1
            if reach * _drift(trial, listed_at) > margin:
                # Listing costs as much as looking at an eighth of the pairs.
                margin *= 1.3 if age * listed < len(pairs) / 8 else 0.8
                listed, age = _list_tight(distances, trial, margin, squared, pairs, wanted), 0
                listed_at = trial.copy()
            new_cost = _cost(trial, give, squared, pairs[:listed], wanted, grid)
            if new_cost <= cost - 1e-4 * length * _dot(slope, way):
                break
            length *= 0.4
            if length < 1e-9:
                return
        at = known % _MEMORY
        if _dot(way, slope) - _dot(way, new_slope) > 1e-20 / length:
            _add(moves[at], there, -1.0, here)
            _add(changes[at], new_slope, -1.0, slope)
            known += 1
        _add(here, there, 0.0, there)
        slope, cost = new_slope.copy(), new_cost
        if step % 25 == 0:
            if checked - cost < 2e-6 * abs(cost):
                return
            checked = cost
