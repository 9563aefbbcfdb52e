"""Nodes where they really are, moved only as far as their boxes need."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import KDTree

from analytics.arrays import Floats
from analytics.layout.drawing import Layout, draw
from analytics.layout.graph import Graph, read_graph
from analytics.layout.packing import pack
from analytics.layout.seed import fill_in, unfold

_MOST_CELLS_PER_NODE = 16
_ROUNDS = 300
_GAP = 1.001


def geographic_layout(positions: ArrayLike, edges: ArrayLike) -> Layout:
    """Straight edges. Parts without any position are set beside the map."""
    graph = read_graph(positions, edges)
    points = graph.positions.copy()
    parts = []
    for members, part in graph.components():
        if np.isnan(part.positions).all():
            parts.append((members, _separate(unfold(part))))
        else:
            points[members] = fill_in(part)
    placed = np.flatnonzero(np.isfinite(points[:, 0]))
    if len(placed):
        parts.append((placed, _separate(points[placed] * _scale(graph, len(placed)))))
    nodes = pack(len(points), parts)
    return draw(graph, nodes, list(nodes[graph.links]), "geographic")


def _scale(graph: Graph, count: int) -> float:
    """Large enough that most nodes need no nudge, unless that would leave the map too empty."""
    places = np.unique(graph.positions[np.isfinite(graph.positions[:, 0])], axis=0)
    if len(places) < 2:
        return 1.0
    gaps = KDTree(places).query(places, k=2, p=np.inf)[0][:, 1]
    width, height = np.ptp(places, axis=0)
    limit = np.sqrt(_MOST_CELLS_PER_NODE * count / max(width * height, 0.1))
    return float(1.3 / max(np.quantile(gaps, 0.25), 1.3 / limit))


def _separate(points: Floats) -> Floats:
    """Push overlapping pairs apart, then find a free spot for any node that still has none."""
    points = points.copy()
    _, spot, crowd = np.unique(points.round(3), axis=0, return_inverse=True, return_counts=True)
    for shared in np.flatnonzero(crowd > 1):
        points[spot.ravel() == shared] += _GAP * _spiral(crowd[shared])
    for _ in range(_ROUNDS):
        one, two = KDTree(points).query_pairs(1.0, p=np.inf, output_type="ndarray").T
        if not len(one):
            return points
        offsets = points[two] - points[one]
        offsets[(offsets == 0).all(axis=1)] = 1e-3, 0
        gaps = np.abs(offsets).max(axis=1, keepdims=True)
        pushes = offsets / gaps * (1.05 - gaps) / 2
        moves = np.zeros_like(points)
        np.add.at(moves, two, pushes)
        np.add.at(moves, one, -pushes)
        points += moves / np.maximum(1, np.abs(moves).max(axis=1, keepdims=True))
    # A node blocks at most four spots, so one of these is always free.
    spots = _GAP * _spiral(4 * len(points) + 1)
    for node in np.unique(KDTree(points).query_pairs(1.0, p=np.inf, output_type="ndarray")):
        rest = KDTree(np.delete(points, node, axis=0))
        gaps = rest.query(points[node] + spots, p=np.inf, distance_upper_bound=1.0001)[0]
        points[node] += spots[np.isinf(gaps).argmax()]
    return points


def _spiral(count: int) -> Floats:
    """The whole-number points nearest to the origin, nearest first."""
    reach = int(np.sqrt(count)) + 1
    cells = np.mgrid[-reach : reach + 1, -reach : reach + 1].reshape(2, -1).T.astype(float)
    return np.asarray(cells[np.argsort((cells**2).sum(axis=1), kind="stable")[:count]])
