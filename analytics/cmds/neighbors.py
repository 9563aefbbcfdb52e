"""The neighbor graph that Isomap, LLE and Laplacian eigenmaps share."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from analytics.arrays import Floats, Ints

# A graph of this size can be factored densely in a tenth of a second.
MAX_ANCHORS = 2048
# Fewer neighbors shatter the graph; more cost LLE their cube and change little.
FEWEST_NEIGHBORS = 24
MOST_NEIGHBORS = 48


@dataclass(frozen=True, eq=False)
class Anchors:
    """The distinct rows that the graph is built on. Other rows are placed from their neighbors."""

    points: Floats  # (anchors, sensors), in random order
    neighbors: int

    def nearest(self, rows: Floats) -> tuple[Ints, Floats]:
        """Each row's nearest anchors and its distances to them, (rows, neighbors) each."""
        return _smallest(squared_distances(rows, self.points), self.neighbors)

    def graph(self) -> tuple[Ints, Floats]:
        """Each anchor's nearest others and its distances to them, with no group cut off."""
        squared = squared_distances(self.points, self.points)
        np.fill_diagonal(squared, np.inf)
        indices, distances = _smallest(squared, self.neighbors)
        _bridge(indices, distances, squared)
        return indices, distances


def choose_anchors(cube: Floats, random: np.random.Generator) -> Anchors:
    periods, slots, sensors = cube.shape
    points = distinct_sample(cube.reshape(-1, sensors), MAX_ANCHORS, random)
    return Anchors(points, neighborhood_size(len(points), periods, slots))


def neighborhood_size(anchors: int, periods: int, slots: int) -> int:
    """The paper's k = n, thinned as the rows were, and wide enough to reach other periods."""
    same_slot = anchors // slots
    # With few periods at a fine step, a row's nearest are just the minutes around it.
    two_hours = anchors // (12 * periods)
    wanted = min(max(same_slot, two_hours, FEWEST_NEIGHBORS), MOST_NEIGHBORS)
    # A graph in which all are linked to all has no shape.
    return min(wanted, max(anchors // 3, 2), anchors - 1)


def distinct_sample(rows: Floats, size: int, random: np.random.Generator) -> Floats:
    """Up to `size` different rows in random order. Repeats would fill whole neighborhoods."""
    found: dict[bytes, int] = {}
    for index in random.permutation(len(rows)):
        # Adding zero turns −0.0 into 0.0.
        found.setdefault((rows[index] + 0.0).tobytes(), index)
        if len(found) == size:
            break
    return rows[list(found.values())]


def squared_distances(rows: Floats, others: Floats) -> Floats:
    """(rows, others), by one matrix product about the others' center, which keeps it accurate."""
    center = others.mean(axis=0)
    rows, others = rows - center, others - center
    # Two more columns add the squared lengths, which saves two passes over the result.
    left = np.column_stack([rows, np.square(rows).sum(axis=1), np.ones(len(rows))])
    right = np.column_stack([-2 * others, np.ones(len(others)), np.square(others).sum(axis=1)])
    squared: Floats = left @ right.T
    return np.maximum(squared, 0, out=squared)


def as_sparse(indices: Ints, values: Floats, columns: int) -> csr_array:
    """The matrix whose row i holds `values[i]` in the columns `indices[i]`."""
    starts = np.arange(0, indices.size + 1, indices.shape[1])
    return csr_array((values.flatten(), indices.flatten(), starts), shape=(len(indices), columns))


def _smallest(squared: Floats, count: int) -> tuple[Ints, Floats]:
    indices = np.argpartition(squared, count - 1, axis=1)[:, :count]
    values = np.take_along_axis(squared, indices, axis=1)
    order = np.argsort(values, axis=1)
    return np.take_along_axis(indices, order, 1), np.sqrt(np.take_along_axis(values, order, 1))


def _bridge(indices: Ints, distances: Floats, squared: Floats) -> None:
    """Link every closed group to the closest row outside it, until one such group is left.

    A group is closed if all its neighbors lie within it. LLE has a null vector for each, even
    where other rows point into both. The new link replaces a row's farthest neighbor.
    """
    size = len(indices)
    while True:
        links = as_sparse(indices, np.ones(indices.shape), size)
        count, groups = connected_components(links, connection="strong")
        leaking = groups[(groups[indices] != groups[:, None]).any(axis=1)]
        closed = np.setdiff1d(np.arange(count), leaking)
        if len(closed) == 1:
            return
        for group in closed:
            inside = np.flatnonzero(groups == group)
            outside = np.flatnonzero((groups != group) & np.isin(groups, closed))
            gaps = squared[np.ix_(inside, outside)]
            row, column = np.unravel_index(gaps.argmin(), gaps.shape)
            indices[inside[row], -1] = outside[column]
            distances[inside[row], -1] = np.sqrt(gaps[row, column])
