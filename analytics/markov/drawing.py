"""The part of the graph that is drawn, and where; and a long signal cut down for drawing."""

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

from analytics.arrays import Floats, Ints
from analytics.markov.graph import Graph

MOST_EDGES = 1_900
_WITHIN, _BETWEEN_SHARE = 3, 0.3
_GOLDEN_ANGLE = np.pi * (3 - 5**0.5)


def drawn_edges(graph: Graph) -> Ints:
    """(edges, 2): each vertex's closest ties in its community, and the closest between them.

    Ties are ranked by weight over their ends' total weights, or a few hubs would take them all.
    """
    weights, size = graph.weights, len(graph.weights)
    both = weights + weights.T
    totals = np.sqrt(np.maximum(both.sum(axis=1), 1e-300))
    ties = both / totals / totals[:, None]
    likeness = ties / (1e-9 + cdist(ties, ties))
    same = graph.community[:, None] == graph.community
    across = np.where(same, 0, likeness)
    bridging = np.argsort(-across.max(axis=1), kind="stable")[: int(_BETWEEN_SHARE * size)]
    each = min(_WITHIN, (MOST_EDGES - len(bridging)) // size, size - 1)
    nearest = np.argsort(-np.where(same, likeness, 0), axis=1, kind="stable")[:, :each]
    within = np.column_stack([np.repeat(np.arange(size), each), nearest.ravel()])
    pairs = np.vstack([within, np.column_stack([bridging, across[bridging].argmax(axis=1)])])
    pairs = np.unique(np.sort(pairs[both[tuple(pairs.T)] > 0], axis=1), axis=0)
    backward = weights[pairs[:, 1], pairs[:, 0]] > weights[pairs[:, 0], pairs[:, 1]]
    return np.where(backward[:, None], pairs[:, ::-1], pairs)


def positions(graph: Graph) -> Floats:
    """(vertices, 2), about 1 apart: a disc for each community, in order around a ring.

    Within a disc, vertices with like ties lie together, on the side of the discs they are tied to.
    """
    both = graph.weights + graph.weights.T
    ties = both / np.maximum(both.sum(axis=1, keepdims=True), 1e-300)
    sizes = np.bincount(graph.community)
    radii = 0.6 * np.sqrt(sizes) + 1.1
    angles = np.pi - 2 * np.pi * (np.cumsum(radii) - radii / 2 - radii[0] / 2) / radii.sum()
    ring = np.column_stack([np.cos(angles), -np.sin(angles)])
    needed = (radii[:, None] + radii) / np.maximum(cdist(ring, ring), 1e-9)
    centers = ring * needed[~np.eye(len(sizes), dtype=bool)].max(initial=0)
    places = np.zeros((len(both), 2))
    for one, size in enumerate(sizes):
        members = np.flatnonzero(graph.community == one)
        left, lengths, _ = np.linalg.svd(ties[members] - ties[members].mean(axis=0), False)
        wanted = np.zeros((size, 2))
        wanted[:, : min(size, 2)] = (left * np.sqrt(lengths))[:, :2]
        turn, _, back = np.linalg.svd(wanted.T @ ties[members] @ centers[graph.community])
        order = np.arange(size)
        spots = 0.6 * np.sqrt(order + 0.5) * np.exp(1j * _GOLDEN_ANGLE * order)
        free = np.column_stack([spots.real, spots.imag])
        chosen = linear_sum_assignment(wanted @ turn @ back @ free.T, maximize=True)[1]
        places[members] = centers[one] + free[chosen]
    return places


def peaks(values: Floats, most: int) -> Ints:
    """The positions of the lowest and the highest value in each of `most` / 2 stretches."""
    if len(values) <= most:
        return np.arange(len(values))
    width = -(-2 * len(values) // most)
    rows = np.pad(values, (0, -len(values) % width), "edge").reshape(-1, width)
    starts = width * np.arange(len(rows))
    return np.unique([*(starts + rows.argmin(axis=1)), *(starts + rows.argmax(axis=1))])
