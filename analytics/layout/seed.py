"""First places for the nodes of one connected graph: even edges that point the true way."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import laplacian, shortest_path
from scipy.sparse.linalg import spsolve
from scipy.spatial.distance import cdist
from scipy.stats import rankdata

from analytics.arrays import Floats, Ints
from analytics.layout.graph import Graph

ASPECT = 1.25
_CELLS_PER_NODE = 3.35
_FREE_CELLS = 200  # a map this small is readable anyway, and is not squeezed
_EDGE = 1.4
_ANCHOR = 0.03
_PIVOTS = 60


def seed_cells(graph: Graph) -> tuple[Ints, tuple[int, int]]:
    """A cell for each node, and the width and height of the frame that holds them."""
    count = len(graph.positions)
    points = _evened(graph) if np.isfinite(graph.offsets).any() else unfold(graph)
    points -= points.min(axis=0)
    extent = points.max(axis=0)
    frame = extent + 3
    wanted = _CELLS_PER_NODE * count
    if not wanted <= frame.prod() <= _FREE_CELLS:
        area = max(wanted, min(frame.prod(), _FREE_CELLS))
        aspect = frame[0] / frame[1]
        if count > 40:
            aspect = np.clip(aspect, ASPECT * 0.9, ASPECT * 1.2)
        frame = np.sqrt([area * aspect, area / aspect])
    width, height = np.maximum(np.rint(frame), 3).astype(int).tolist()
    spread = np.array([width - 1, height - 1])
    points = (points - extent / 2) * spread / np.maximum(extent, 1) + spread / 2
    return snap(points, width, height), (width, height)


def snap(points: Floats, width: int, height: int) -> Ints:
    """Each point takes the nearest cell that is still free."""
    cells = np.zeros((len(points), 2), dtype=np.int64)
    taken = np.zeros((width, height))
    columns, rows = np.arange(width)[:, None], np.arange(height)
    for node, (x, y) in enumerate(points):
        cell = divmod(int(((columns - x) ** 2 + (rows - y) ** 2 + taken).argmin()), height)
        cells[node], taken[cell] = cell, np.inf
    return cells


def fill_in(graph: Graph) -> Floats:
    """Unknown positions become the mean of their neighbors'. One position must be known."""
    points = graph.positions.copy()
    lost = np.isnan(points[:, 0])
    if lost.any():
        rows = sparse.csr_array(laplacian(graph.adjacency))[lost]
        points[lost] = spsolve(rows[:, lost].tocsc(), -rows[:, ~lost] @ points[~lost])
    return points


def unfold(graph: Graph) -> Floats:
    """Without geography: scale the hop counts to a few pivots, then lower their stress."""
    count = len(graph.positions)
    pivots, rows = [0], []
    nearest = np.full(count, np.inf)
    for _ in range(min(count, _PIVOTS)):
        rows.append(shortest_path(graph.adjacency, "D", unweighted=True, indices=pivots[-1]))
        nearest = np.minimum(nearest, rows[-1])
        pivots.append(int(nearest.argmax()))
    hops = _EDGE * np.array(rows).T
    squares = hops**2 - (hops**2).mean(axis=0)
    axes, sizes, _ = np.linalg.svd(squares - squares.mean(axis=1)[:, None], full_matrices=False)
    points = axes[:, :2] * np.sqrt(sizes[:2])
    points *= hops.max() / np.ptp(points[:, 0])
    # Twins, such as two leaves of one node, start in one place and must be told apart.
    points += np.random.default_rng(0).normal(0, 0.05, points.shape)
    if count > 600:
        return np.asarray(points)
    hops = _EDGE * shortest_path(graph.adjacency, "D", unweighted=True)
    weights = np.divide(1, hops**2, out=np.zeros_like(hops), where=hops > 0)
    inverse = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1)
    for _ in range(min(count, 60)):
        pulls = weights * hops / np.maximum(cdist(points, points), 1e-9)
        points = inverse @ (pulls.sum(axis=1)[:, None] * points - pulls @ points)
    return np.asarray(points)


def _evened(graph: Graph) -> Floats:
    """Least squares: every link one step long, every node loosely tied to its rank in x and y."""
    count = len(graph.positions)
    side = np.sqrt(_CELLS_PER_NODE * count)
    anchors = rankdata(fill_in(graph), axis=0) / count * side
    steps = np.nan_to_num(_EDGE * graph.offsets / np.abs(graph.offsets).max(axis=1)[:, None])
    pulls = _ANCHOR * anchors
    np.add.at(pulls, graph.links[:, 1], steps)
    np.add.at(pulls, graph.links[:, 0], -steps)
    system = laplacian(graph.adjacency) + _ANCHOR * sparse.eye_array(count)
    return np.asarray(spsolve(system.tocsc(), pulls))
