"""Rare vertices: the union of the most isolated and those with the lowest clustering."""

import numpy as np
from scipy.spatial.distance import cdist

from analytics.arrays import Floats, Ints, Mask
from analytics.markov.field import histograms, owners

_MOST_RARE, _MOST_BY_CLUSTERING = 0.09, 0.02
_DEVIATIONS = 3.0
_LEAST_SPREAD = 0.015
_STEP_OCTAVES = 8
_NEIGHBOR_SHARE = 0.04
_LEVELS = (0, 0.25, 0.5, 0.75, 1)


def isolation(values: Floats, bins: Ints, follows: Mask, bounds: Ints) -> Floats:
    """By vertex: how unlike its nearest vertices it is, in robust deviations.

    The field holds only which bins a segment visits, so hunting between usual levels leaves no
    trace in it. Vertices are therefore compared by their own transitions between bins, by the
    sizes and turns of their steps, and by their quartiles, since the outer bins have no end.
    """
    size, owner = len(bounds) - 1, owners(bounds)
    moves = (bins[:-1] * (int(bins.max()) + 1) + bins[1:])[follows]
    steps = np.diff(values)
    typical = np.sqrt(np.mean(steps[follows] ** 2)) or 1.0
    octave = np.log2(np.maximum(np.abs(steps) / typical, 1e-9)) + _STEP_OCTAVES / 2
    kinds = 2 * np.clip(octave[1:], 0, _STEP_OCTAVES).astype(int) + (steps[1:] * steps[:-1] < 0)
    unbroken = follows[1:] & follows[:-1]
    apart = [
        _hellinger(histograms(np.unique(moves, return_inverse=True)[1], owner[1:][follows], size)),
        _hellinger(histograms(kinds[unbroken], owner[1:-1][unbroken], size)),
    ]
    levels = np.array([np.quantile(part, _LEVELS) for part in np.split(values, bounds[1:-1])])
    apart.append(cdist(levels, levels) / (values.std() * len(_LEVELS) ** 0.5))
    return np.asarray(np.max([_deviations(_to_near_vertices(one)) for one in apart], axis=0))


def rare_vertices(apart: Floats, clustering: Floats) -> Mask:
    """Only vertices that stand out are taken, so a signal with nothing rare has few or none."""

    def leading(scores: Floats, most: int) -> Mask:
        chosen = np.zeros(len(scores), bool)
        chosen[np.argsort(-scores, kind="stable")[:most]] = True
        return chosen & (scores > _DEVIATIONS)

    most, loose = (int(share * len(apart)) for share in (_MOST_RARE, _MOST_BY_CLUSTERING))
    least_clustered = leading(_deviations(1 - clustering, 0.05), loose)
    isolated = leading(
        np.where(least_clustered, -np.inf, apart), max(most, 1) - least_clustered.sum()
    )
    return isolated | least_clustered


def _hellinger(shares: Floats) -> Floats:
    """A vertex with no transitions at all counts as close to every other."""
    roots, has_any = np.sqrt(shares), shares.any(axis=1, keepdims=True)
    return np.asarray(np.sqrt(np.maximum(1 - roots @ roots.T, 0)) * has_any)


def _to_near_vertices(distances: Floats) -> Floats:
    """Those next to it in time are left out, or a long pattern would vouch for itself."""
    size = len(distances)
    order = np.arange(size)
    others = np.where(np.abs(order[:, None] - order) > size // 25, distances, np.inf)
    rank = min(max(round(_NEIGHBOR_SHARE * size), 1), size - 2)
    return np.asarray(np.sort(others, axis=1)[:, rank // 2 : rank + 1].mean(axis=1))


def _deviations(scores: Floats, least_spread: float = _LEAST_SPREAD) -> Floats:
    middle, upper = np.quantile(scores, [0.5, 0.84])
    return np.asarray((scores - middle) / max(upper - middle, least_spread))
