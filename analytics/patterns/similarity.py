"""Edges for stations that have none."""

import numpy as np
from scipy.sparse.csgraph import minimum_spanning_tree

from analytics.arrays import Ints
from analytics.patterns.days import Patterns


def similarity_edges(patterns: Patterns) -> Ints:
    """(edges, 2): the tree that joins the measured stations by the least differences."""
    stations, row = np.unique(patterns.station, return_inverse=True)
    hourly = patterns.hourly()
    series = np.zeros((len(stations), len(patterns.dates), hourly.shape[1]), np.float32)
    present = np.zeros(series.shape[:2], np.float32)
    series[row, patterns.day], present[row, patterns.day] = hourly, 1
    flat = series.reshape(len(stations), -1)
    # Two stations are compared on the days that both have.
    own_squares = np.square(series).sum(axis=2) @ present.T
    shared = present @ present.T
    apart = (own_squares + own_squares.T - 2 * flat @ flat.T).clip(0) / np.maximum(shared, 1)
    apart[shared == 0] = apart.max() + 1
    # SciPy reads a zero as no edge.
    tree = minimum_spanning_tree(np.triu(apart.astype(float) + 1, 1))
    return np.asarray(stations[np.column_stack(tree.nonzero())])
