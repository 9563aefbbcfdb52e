"""A proved lower bound on the total radius. The proof is in docs/methods/radii.md."""

import numpy as np
from scipy.linalg import helmert

from analytics.arrays import Floats, Ints

_ROUNDS = 1_500
_ROUNDING = 1e-12


def lower_bound(distances: Floats, dimensions: int = 2) -> float:
    """Any split into disjoint groups gives a bound, so random swaps look for a good split."""
    size, count = dimensions + 2, len(distances)
    if count < size or not distances.any():
        return 0.0
    rng, unit = np.random.default_rng(0), distances / distances.max()
    # Numbers past the last point fill up a group, which then counts for nothing.
    groups = rng.permutation(-(-count // size) * size).reshape(-1, size)
    worth = _least_totals(unit, groups)
    half = len(groups) // 2
    for _ in range(_ROUNDS if half else 0):
        chosen = rng.permutation(len(groups))[: 2 * half]
        tried = rng.permuted(groups[chosen], axis=1)
        tried[:, 0] = np.roll(tried[:, 0], half)
        totals = _least_totals(unit, tried)
        gain = totals - worth[chosen]
        better = gain + np.roll(gain, half) >= 0
        groups[chosen[better]], worth[chosen[better]] = tried[better], totals[better]
    return float(worth.sum() * distances.max())


def _least_totals(distances: Floats, groups: Ints) -> Floats:
    """For each group, the t at which c·t·(2D + t) reaches |λ|."""
    size, members = groups.shape[1], groups.clip(0, len(distances) - 1)
    within = distances[members[:, :, None], members[:, None, :]]
    basis, longest = helmert(size), within.max(axis=(1, 2))
    least = np.linalg.eigvalsh(-0.5 * basis @ within**2 @ basis.T)[:, 0]
    bulge = (np.abs(least) - _ROUNDING).clip(0) / (np.sqrt(size - 1) / 2)
    totals = np.sqrt(longest**2 + bulge) - np.sqrt(longest**2)
    return np.asarray(totals * (groups < len(distances)).all(axis=1))
