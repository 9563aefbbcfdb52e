"""A finished layout, and the measures of how good it is."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.layout.costs import COSTS, sectors_apart
from analytics.layout.graph import UNKNOWN, Graph, angle_of, sector_of

_PAIRS_AT_ONCE = 500_000
_TINY = 1e-9


@dataclass(frozen=True)
class Layout:
    """Coordinates are in cells, y up. Parallel edges share one line and are counted once.

    Attributes:
        nodes: (nodes, 2), at least 1 apart in x or in y.
        paths: for each edge, its corners from source to target, both included.
        method: "heuristic", "optimized" or "geographic".
        bends: corners between nodes.
        crossings: pairs of lines that meet away from a node that they share.
        overlaps: pairs of lines that run together for a stretch.
        directions_kept: share of lines whose ends lie within one sector of their true direction.
        orders_kept: share of junctions whose lines leave in their true cyclic order.
        cost: the weighted sum of flaws and length that the schematic layouts minimize.
    """

    nodes: Floats
    paths: tuple[Floats, ...]
    method: str
    bends: int
    crossings: int
    overlaps: int
    directions_kept: float
    orders_kept: float
    cost: float


def draw(graph: Graph, nodes: Floats, routes: Sequence[Floats], method: str) -> Layout:
    """Measure a drawing that has one route for each link, and give each edge its path."""
    paths = tuple(
        nodes[[source, target]]
        if link == UNKNOWN
        else routes[link][:: 1 if source < target else -1]
        for (source, target), link in zip(graph.edges.tolist(), graph.link_of.tolist(), strict=True)
    )
    if not routes:
        return Layout(nodes, paths, method, 0, 0, 0, 1.0, 1.0, 0.0)
    segments = np.concatenate([np.hstack([route[:-1], route[1:]]) for route in routes])
    owners = np.repeat(np.arange(len(routes)), [len(route) - 1 for route in routes])
    crossing, overlapping = meetings(graph, nodes, segments, owners)
    chords = sector_of(nodes[graph.links[:, 1]] - nodes[graph.links[:, 0]])
    apart = ((chords - graph.sectors) % 8)[graph.sectors != UNKNOWN]
    apart = np.minimum(apart, 8 - apart)
    ports = port_angles(graph, routes)
    kept = [in_order(at) for at, ordered in zip(ports, graph.ordered, strict=True) if ordered]
    turns = [sectors_apart(round(at[0]) + 4, round(at[1])) for at in ports if len(at) == 2]
    bends = len(segments) - len(routes)
    cost = (
        np.abs(segments[:, 2:] - segments[:, :2]).max(axis=1).sum()
        + np.take(COSTS.deviation, apart).sum()
        + sum(COSTS.turn[turn] for turn in turns)
        + COSTS.bend * bends
        + COSTS.crossing * len(crossing)
        + COSTS.overlap * len(overlapping)
        + COSTS.disorder * kept.count(False)
    )
    shares = (float(np.mean(flags)) if len(flags) else 1.0 for flags in (apart <= 1, kept))
    directions, orders = shares
    counts = bends, len(crossing), len(overlapping)
    return Layout(nodes, paths, method, *counts, directions, orders, float(cost))


def port_angles(graph: Graph, routes: Sequence[Floats]) -> list[list[float]]:
    """For each node, the angles at which its links leave it, listed as in `graph.around`."""
    ends = np.array([route[[1, -2, 0, -1]] for route in routes])
    angles = angle_of(ends[:, :2] - ends[:, 2:]).tolist()
    heads = graph.links[:, 1].tolist()
    return [
        [angles[link][heads[link] == node] for link in links]
        for node, links in enumerate(graph.around)
    ]


def in_order(angles: Sequence[float]) -> bool:
    """Whether they go round exactly once."""
    return sum(angle <= angles[at - 1] for at, angle in enumerate(angles)) == 1


def meetings(graph: Graph, nodes: Floats, segments: Floats, owners: Ints) -> tuple[Ints, Ints]:
    """The pairs of links that cross, and those that overlap. A segment is x0, y0, x1, y1."""
    order = np.argsort(segments[:, ::2].min(axis=1), kind="stable")
    starts, ends, owners = segments[order, :2], segments[order, 2:], owners[order]
    low, high = np.minimum(starts, ends), np.maximum(starts, ends)
    count = len(graph.links)
    met, shared = [], []
    rows = max(1, _PAIRS_AT_ONCE // len(order))
    for top in range(0, len(order), rows):
        block = slice(top, top + rows)
        rest = slice(top, np.searchsorted(low[:, 0], high[block, 0].max(), side="right"))
        near = low[rest, 0] <= high[block, :1]
        near &= (low[rest, 1] <= high[block, 1:]) & (high[rest, 1] >= low[block, 1:])
        one, two = (top + index for index in np.nonzero(np.triu(near, 1)))
        a, b, c, d = starts[one], ends[one], starts[two], ends[two]
        sides = _side(a, b, c), _side(a, b, d), _side(c, d, a), _side(c, d, b)
        meet = (sides[0] * sides[1] <= 0) & (sides[2] * sides[3] <= 0)
        meet &= owners[one] != owners[two]
        common = np.minimum(high[one], high[two]) - np.maximum(low[one], low[two])
        along = meet & (sides[0] == 0) & (sides[1] == 0) & (common.max(axis=1) > _TINY)
        for end in graph.links[owners[one]].T:
            place = nodes[end]
            at_node = (graph.links[owners[two]] == end[:, None]).any(axis=1)
            at_node &= (a == place).all(axis=1) | (b == place).all(axis=1)
            meet &= ~(at_node & ((c == place).all(axis=1) | (d == place).all(axis=1)))
        pairs = np.minimum(owners[one], owners[two]) * count + np.maximum(owners[one], owners[two])
        met.append(pairs[meet])
        shared.append(pairs[along])
    overlapping = np.unique(np.concatenate(shared))
    crossing = np.setdiff1d(np.concatenate(met), overlapping)
    return np.c_[crossing // count, crossing % count], np.c_[divmod(overlapping, count)]


def _side(start: Floats, end: Floats, point: Floats) -> Floats:
    along, across = end - start, point - start
    area = along[:, 0] * across[:, 1] - along[:, 1] * across[:, 0]
    return np.where(np.abs(area) < _TINY, 0.0, np.sign(area))
