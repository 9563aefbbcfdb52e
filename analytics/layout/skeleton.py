"""A drawing as straight segments between vertices, which is what the program moves."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.layout.costs import STEPS
from analytics.layout.graph import Graph, sector_of

_AXES = np.array(STEPS[:4], dtype=float)
# How far a line must stay from a node's center, measured along each axis, to miss its box.
BOX_GAPS = (0.5, 1.0, 0.5, 1.0)
LINE_GAP = 0.5

# A node, as its vertex twice, or a segment.
Shape = tuple[int, int]


@dataclass(frozen=True)
class Skeleton:
    """The vertices are the nodes, followed by the bends.

    Attributes:
        chains: each link's vertices, from its first node to its second.
        segments: pairs of vertices; `owners` are their links and `sectors` their directions.
        around: each vertex's segments, in the order of `graph.around`.
    """

    graph: Graph
    points: Floats
    chains: list[list[int]]
    segments: list[Shape]
    owners: list[int]
    sectors: list[int]
    around: list[list[int]]

    @classmethod
    def of(cls, graph: Graph, nodes: Floats, routes: Sequence[Floats]) -> "Skeleton":
        points = np.concatenate([nodes, *(route[1:-1] for route in routes)])
        chains, count = [], len(nodes)
        for (source, target), route in zip(graph.links.tolist(), routes, strict=True):
            chains.append([source, *range(count, count + len(route) - 2), target])
            count += len(route) - 2
        segments = [pair for chain in chains for pair in pairwise(chain)]
        owners = [link for link, chain in enumerate(chains) for _ in chain[1:]]
        touching: list[dict[int, list[int]]] = [{} for _ in points]
        for at, segment in enumerate(segments):
            for vertex in segment:
                touching[vertex].setdefault(owners[at], []).append(at)
        around = [
            [touching[node][link][0] for link in links] for node, links in enumerate(graph.around)
        ]
        around += [next(iter(bend.values())) for bend in touching[len(nodes) :]]
        sectors = sector_of(np.diff(points[np.array(segments)], axis=1)[:, 0]).tolist()
        return cls(graph, points, chains, segments, owners, sectors, around)

    def is_node(self, vertex: int) -> bool:
        return vertex < len(self.graph.positions)

    def port(self, vertex: int, segment: int) -> int:
        """The sector in which the segment leaves the vertex."""
        return (self.sectors[segment] + 4 * (self.segments[segment][1] == vertex)) % 8

    def nearest(self, vertex: int, count: int) -> list[int]:
        """Breadth first, starting with the vertex itself."""
        found, seen = [vertex], {vertex}
        for at in found:
            if len(found) >= count:
                break
            fresh = sorted({end for s in self.around[at] for end in self.segments[s]} - seen)
            found += fresh
            seen.update(fresh)
        return found[:count]

    def routes(self, points: Floats) -> list[Floats]:
        """The links' corners after a move, without the bends that have become straight."""
        routes = [points[chain] for chain in self.chains]
        for link, route in enumerate(routes):
            if len(route) > 2:
                headings = np.sign(np.diff(route, axis=0))
                routes[link] = route[np.r_[True, (headings[1:] != headings[:-1]).any(axis=1), True]]
        return routes

    def clashes(self, points: Floats, moving: Iterable[int]) -> list[tuple[Shape, Shape]]:
        """Pairs without a common vertex that no axis separates. At least one of a pair moves."""
        nodes = np.arange(len(self.graph.positions))
        shapes: Ints = np.vstack([np.column_stack([nodes, nodes]), self.segments])
        shadows = (points @ _AXES.T)[shapes]
        low, high = shadows.min(axis=1), shadows.max(axis=1)
        moves = np.isin(shapes, list(moving)).any(axis=1)
        pairs = set()
        for one in np.flatnonzero(moves).tolist():
            gaps = np.maximum(low - high[one], low[one] - high)
            boxed = (shapes[:, 0] == shapes[:, 1]) | (one < len(nodes))
            close = (gaps < np.where(boxed[:, None], BOX_GAPS, LINE_GAP)).all(axis=1)
            for two in np.flatnonzero(close).tolist():
                if set(shapes[one].tolist()).isdisjoint(shapes[two].tolist()):
                    pairs.add((min(one, two), max(one, two)))
        return [
            ((a, b), (c, d))
            for (a, b), (c, d) in shapes[np.array(sorted(pairs), dtype=int)].tolist()
        ]
