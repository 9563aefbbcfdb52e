"""Improve a metro map with the mixed-integer program, one window at a time."""

import time
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from analytics.arrays import Floats
from analytics.errors import AnalysisError
from analytics.layout.costs import COSTS, sectors_apart
from analytics.layout.drawing import Layout, draw
from analytics.layout.graph import UNKNOWN, Graph, read_graph
from analytics.layout.routing import route
from analytics.layout.skeleton import Skeleton

_FIRST_WINDOW = 6
_LARGEST_WINDOW = 150
_REACH = 1
_FOLLOWERS = 3  # for each vertex of a window, this many may slide along without turning
_SECONDS_PER_VERTEX = 0.08
_MOST_REROUTED = 30
# Beyond these, a window and a whole map take longer to set up than the time limit allows.
_MOST_CLASHES = 150
_HOPELESS = 10_000
_BUSIEST = 24  # a node with more links than this stays put


def optimize_layout(
    positions: ArrayLike, edges: ArrayLike, start: Layout, seconds: float = 10
) -> Layout:
    """The best layout found in time. Its cost is never above that of `start`."""
    deadline = time.monotonic() + seconds
    graph = read_graph(positions, edges)
    routes = _routes_of(graph, start)
    if not routes or not seconds > 0 or start.crossings + start.overlaps > _HOPELESS:
        return start
    began = time.monotonic()
    search = _Search(graph, start.nodes, routes)
    deadline -= 3 * (time.monotonic() - began)  # to check the last window's result
    for center, size in search.windows():
        if time.monotonic() >= deadline:
            break
        search.improve(center, size, deadline)
    return search.best


class _Search:
    def __init__(self, graph: Graph, nodes: Floats, routes: list[Floats]) -> None:
        self.graph = graph
        self.best = draw(graph, nodes, routes, "optimized")
        self.skeleton = Skeleton.of(graph, nodes, routes)

    def windows(self) -> Iterator[tuple[int, int]]:
        """(center node, size): cover the flaws, worst first, then again with larger windows."""
        size = _FIRST_WINDOW
        while size <= _LARGEST_WINDOW:
            flaws = _flaws(self.skeleton)
            covered: set[int] = set()
            whole = True
            for node in np.argsort(-flaws, kind="stable")[: np.count_nonzero(flaws)].tolist():
                if node not in covered:
                    window = self.skeleton.nearest(node, size + 1)
                    fits = len(window) <= size
                    whole &= fits
                    covered.update(window if fits else window[: size * 2 // 3])
                    yield node, size
            if whole:
                return
            size = size * 3 // 2

    def improve(self, center: int, size: int, deadline: float) -> None:
        # PuLP and HiGHS are slow to import, and the quick layout needs neither.
        from analytics.layout.program import Program

        skeleton = self.skeleton
        near = skeleton.nearest(center, _FOLLOWERS * size)
        moving = [vertex for vertex in near if len(skeleton.around[vertex]) <= _BUSIEST]
        if not moving or len(skeleton.clashes(skeleton.points, moving)) > _MOST_CLASHES:
            return
        program = Program(skeleton, moving[:size], moving, reach=_REACH + size // 16)
        points = program.solve(min(deadline, time.monotonic() + _SECONDS_PER_VERTEX * size))
        if points is None or np.array_equal(points, skeleton.points):
            return
        nodes = points[: len(self.best.nodes)]
        self._offer(nodes, skeleton.routes(points))
        if 0 < self.best.bends <= _MOST_REROUTED:
            # The program moves bends, but only the router can take a line another way round.
            self._offer(nodes, route(self.graph, nodes))

    def _offer(self, nodes: Floats, routes: list[Floats]) -> None:
        candidate = draw(self.graph, nodes, routes, "optimized")
        if candidate.cost < self.best.cost:
            self.best, self.skeleton = candidate, Skeleton.of(self.graph, nodes, routes)


def _routes_of(graph: Graph, start: Layout) -> list[Floats]:
    fits = start.nodes.shape == graph.positions.shape and len(start.paths) == len(graph.edges)
    if not fits or not all(
        np.array_equal(path[[0, -1]], ends)
        for path, ends in zip(start.paths, start.nodes[graph.edges], strict=True)
    ):
        raise AnalysisError("The starting layout is of another network.")
    if start.method == "geographic":
        raise AnalysisError("The starting layout must be octilinear, not geographic.")
    routes = {
        link: path[:: 1 if source < target else -1]
        for link, (source, target), path in zip(
            graph.link_of.tolist(), graph.edges.tolist(), start.paths, strict=True
        )
    }
    return [routes[link] for link in range(len(graph.links))]


def _flaws(skeleton: Skeleton) -> Floats:
    """Roughly what each node's links cost beyond one cell each."""
    graph = skeleton.graph
    flaws = np.zeros(len(graph.positions))
    for at, (tail, head) in enumerate(skeleton.segments):
        link = skeleton.owners[at]
        flaw = np.abs(skeleton.points[head] - skeleton.points[tail]).max()
        flaw += -1 if skeleton.is_node(tail) else COSTS.bend
        if graph.sectors[link] != UNKNOWN:
            flaw += COSTS.deviation[sectors_apart(skeleton.sectors[at], graph.sectors[link])]
        flaws[graph.links[link]] += flaw
    for node, segments in enumerate(skeleton.around[: len(flaws)]):
        if len(segments) == 2:
            one, two = (skeleton.port(node, at) for at in segments)
            flaws[node] += COSTS.turn[sectors_apart(one + 4, two)]
    return flaws
