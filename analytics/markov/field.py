"""Bins, the transition matrix, and the reduced Markov transition field."""

from typing import Literal

import numpy as np
from scipy.special import ndtri

from analytics.arrays import Floats, Ints, Mask

Scheme = Literal["gaussian", "quantile", "uniform"]
# The Gaussian kernel's deviation, in segment lengths: a segment spans ±2 of them.
_BLUR = 0.25


def bin_edges(values: Floats, count: int, scheme: Scheme) -> Floats:
    """The rising inner edges. A value on an edge is in the lower bin, and no bin is empty."""
    shares = np.linspace(0, 1, count + 1)[1:-1]
    low, high = values.min(), values.max()
    if scheme == "quantile":
        edges = np.quantile(values, shares)
    elif scheme == "uniform":
        edges = low + shares * (high - low)
    else:
        edges = values.mean() + values.std() * ndtri(shares)
    # Ties at the top would otherwise share a bin with everything below them.
    edges = np.where(edges == high, np.nextafter(high, -np.inf), edges)
    filled = np.flatnonzero(np.bincount(bins_of(values, edges), minlength=count))
    return np.asarray(edges[filled[:-1]])


def bins_of(values: Floats, edges: Floats) -> Ints:
    return np.searchsorted(edges, values)


def transition_matrix(bins: Ints, follows: Mask, count: int) -> Floats:
    """(from, to) probabilities. `follows[t]` says that no gap lies between t and t + 1.

    A bin that is never left has a row of zeros.
    """
    pairs = (bins[:-1] * count + bins[1:])[follows]
    counts = np.bincount(pairs, minlength=count * count).reshape(count, count)
    return np.asarray(counts / np.maximum(counts.sum(axis=1, keepdims=True), 1))


def segment_bounds(length: int, size: int) -> Ints:
    """(size + 1,) positions that cut a series into nearly equal segments."""
    return np.linspace(0, length, size + 1).astype(np.int64)


def owners(bounds: Ints) -> Ints:
    """The segment of each position."""
    return np.repeat(np.arange(len(bounds) - 1), np.diff(bounds))


def histograms(states: Ints, owner: Ints, size: int, weights: Floats | None = None) -> Floats:
    """(size, states) shares of each state within each segment."""
    count = int(states.max(initial=0)) + 1
    sums = np.bincount(owner * count + states, weights, size * count).reshape(size, count)
    return np.asarray(sums / np.maximum(sums.sum(axis=1, keepdims=True), 1e-300))


def blurred_field(bins: Ints, matrix: Floats, bounds: Ints, *, gaussian: bool) -> Floats:
    """Each patch of the full field under the kernel. It is H W Hᵀ, so that is never formed."""
    owner, weights = owners(bounds), None
    if gaussian:
        centers = (bounds[:-1] + bounds[1:] - 1) / 2
        offsets = (np.arange(len(bins)) - centers[owner]) / np.diff(bounds)[owner]
        weights = np.exp(-0.5 * (offsets / _BLUR) ** 2)
    shares = histograms(bins, owner, len(bounds) - 1, weights)
    return shares @ matrix @ shares.T
