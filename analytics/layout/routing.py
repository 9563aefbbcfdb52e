"""Octilinear lines between nodes on the grid.

Lines run on a lattice of half cells. The points between cells are never inside a node's box, so
there is a way between any two nodes however crowded the map is.
"""

import heapq
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from analytics.arrays import Floats
from analytics.layout.costs import COSTS, STEPS
from analytics.layout.drawing import in_order
from analytics.layout.graph import Graph, sector_of

Point = tuple[int, int]
State = tuple[int, int, int]

# (weight of the estimate, states to expand): a search that takes too long is redone more greedily.
_ATTEMPTS = ((1.0, 1500), (8.0, 1500), (200.0, float("inf")))
_SEARCH_BUDGET = 250_000
_TURNS = (
    (0, 0.0),
    (1, COSTS.bend),
    (-1, COSTS.bend),
    (2, 1.3 * COSTS.bend),
    (-2, 1.3 * COSTS.bend),
)
_GRAZE = 0.2  # for a step along the narrow channel beside a box


def route(graph: Graph, nodes: Floats) -> list[Floats]:
    """One route for each link: straight where possible, and the rest shortest first."""
    points = [(x, y) for x, y in np.rint(2 * nodes).astype(int).tolist()]
    lattice = _Lattice(points)
    routes: dict[int, Floats] = {}
    links = graph.links.tolist()
    for link, (source, target) in enumerate(links):
        if lattice.claim_if_clear([points[source], points[target]]):
            routes[link] = nodes[[source, target]]
    lengths = np.abs(nodes[graph.links[:, 0]] - nodes[graph.links[:, 1]]).max(axis=1)
    for link in np.argsort(lengths, kind="stable").tolist():
        if link not in routes:
            source, target = links[link]
            # Ports are scarce at the busier end, and a search does best to settle that first.
            way = 1 if len(graph.around[source]) >= len(graph.around[target]) else -1
            start, goal = (
                _End(points[node], _port_prices(graph, routes, node, link))
                for node in links[link][::way]
            )
            found = lattice.find(start, goal)[::way]
            lattice.claim_if_clear(found)
            routes[link] = np.array(found) / 2
    return [routes[link] for link in range(len(links))]


class _End(NamedTuple):
    point: Point
    port_prices: list[float]


def _port_prices(graph: Graph, routes: dict[int, Floats], node: int, link: int) -> list[float]:
    """For each sector, what it costs if the link leaves there, out of order with those drawn."""
    if not graph.ordered[node]:
        return [0.0] * 8
    at = graph.around[node].index(link)
    drawn = [
        routes[other][:: 1 if graph.links[other, 0] == node else -1]
        for other in graph.around[node][at:] + graph.around[node][:at]
        if other in routes
    ]
    ports = [int(sector_of(corners[1] - corners[0])) for corners in drawn]
    return [COSTS.disorder * (not in_order([sector, *ports])) for sector in range(8)]


class _Lattice:
    """A step is named by the sum of its two ends, which a diagonal shares with the one across."""

    def __init__(self, nodes: list[Point]) -> None:
        self.nodes = set(nodes)
        self.beside = {(x + dx, y + dy) for x, y in nodes for dx, dy in STEPS[::2]}
        # Diagonal steps that would cut the corner of a box: (middle, axis).
        self.corners = {
            (2 * x + dx, 2 * y + dy, 3 if dx == dy else 1)
            for x, y in nodes
            for dx, dy in STEPS[1::2]
        }
        self.used_points: set[Point] = set()
        self.used_steps: set[State] = set()
        self.budget = _SEARCH_BUDGET

    def claim_if_clear(self, corners: list[Point]) -> bool:
        points, steps = [], []
        for (x, y), (to_x, to_y) in pairwise(corners):
            length = max(abs(to_x - x), abs(to_y - y))
            if (to_x - x) % length or (to_y - y) % length:
                return False
            dx, dy = (to_x - x) // length, (to_y - y) // length
            axis = STEPS.index((dx, dy)) % 4
            points += [(x + at * dx, y + at * dy) for at in range(length)]
            steps += [(2 * x + at * dx, 2 * y + at * dy, axis) for at in range(1, 2 * length, 2)]
        if not (self.nodes.isdisjoint(points[1:]) and self.corners.isdisjoint(steps)):
            return False
        self.used_points.update(points[1:])
        self.used_steps.update(steps)
        return True

    def find(self, start: _End, goal: _End) -> list[Point]:
        for greed, patience in _ATTEMPTS[0 if self.budget > 0 else -1 :]:
            if corners := self._search(start, goal, greed, patience):
                break
        return corners

    def _search(self, start: _End, goal: _End, greed: float, patience: float) -> list[Point]:
        """A* over (x, y, heading). Empty if it runs out of patience."""
        origin = (*start.point, -1)
        queue: list[tuple[float, float, State, State]] = [(0.0, 0.0, origin, origin)]
        came_from: dict[State, State] = {}
        while len(came_from) < patience:
            _, spent, state, before = heapq.heappop(queue)
            if state in came_from:
                continue
            came_from[state] = before
            self.budget -= 1
            x, y, heading = state
            if (x, y) == goal.point:
                return _corners(came_from, state)
            for turn, price in _TURNS if heading >= 0 else enumerate(start.port_prices, 1):
                onward = (heading + turn) % 8
                dx, dy = STEPS[onward]
                point, step = (x + dx, y + dy), (2 * x + dx, 2 * y + dy, onward % 4)
                if step in self.corners or (point in self.nodes and point != goal.point):
                    continue
                cost = spent + price + self._price(point, step)
                cost += goal.port_prices[onward - 4] * (point == goal.point)
                far_x, far_y = goal.point[0] - point[0], goal.point[1] - point[1]
                estimate = greed * (
                    max(abs(far_x), abs(far_y)) / 2 + (abs(far_x) + abs(far_y)) / 100
                )
                if far_x * dy != far_y * dx or far_x * dx + far_y * dy < 0:
                    estimate += COSTS.bend
                heapq.heappush(queue, (cost + estimate, cost, (*point, onward), state))
        return []

    def _price(self, point: Point, step: State) -> float:
        price = 0.5 + 0.02 * (step[2] % 2) + _GRAZE * (point in self.beside)
        if step in self.used_steps:
            return price + COSTS.overlap
        across = (step[0], step[1], step[2] ^ 2)
        return price + COSTS.crossing * (point in self.used_points or across in self.used_steps)


def _corners(came_from: dict[State, State], state: State) -> list[Point]:
    corners = [state[:2]]
    while (before := came_from[state]) != state:
        if before[2] != state[2]:
            corners.append(before[:2])
        state = before
    return corners[::-1]
