"""Nöllenburg and Wolff's mixed-integer program, for one window of a drawing."""

import time
from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np
import pulp
from pulp import lpSum

from analytics.arrays import Floats
from analytics.layout.costs import COSTS, STEPS, sectors_apart
from analytics.layout.graph import UNKNOWN
from analytics.layout.skeleton import BOX_GAPS, LINE_GAP, Shape, Skeleton
from analytics.layout.solver import solve

# For each sector that is allowed, a binary that chooses it, or 1 where there is no choice.
Choice = dict[int, Any]


class Program:
    """`moving` vertices go up to `reach` cells. Only segments at `turning` ones change direction.

    The present drawing is always feasible: a flaw that it already has may stay, at its price.
    """

    def __init__(
        self, skeleton: Skeleton, turning: Sequence[int], moving: Sequence[int], reach: int
    ) -> None:
        self.skeleton, self.moving = skeleton, moving
        self.problem = pulp.LpProblem("metro_map")
        self.starts: list[tuple[Any, float]] = []
        self.objective: list[Any] = []
        self.low, self.high = skeleton.points.copy(), skeleton.points.copy()
        self.places: list[list[Any]] = skeleton.points.tolist()
        self.choices: list[Choice] = [{sector: 1} for sector in skeleton.sectors]
        for vertex in moving:
            self._place(vertex, reach)
        free = {at for vertex in turning for at in skeleton.around[vertex]}
        for at in sorted({at for vertex in moving for at in skeleton.around[vertex]}):
            if at in free:
                self._choose_direction(at)
            self._keep_octilinear(at)
        for vertex in sorted({end for at in free for end in skeleton.segments[at]}):
            self._join(vertex)
        self.spaced = set(skeleton.clashes(skeleton.points, moving))
        for pair in sorted(self.spaced):
            self._space(*pair, crosses_now=True)

    def solve(self, deadline: float) -> Floats | None:
        """New places for all vertices. Spacing is added only for pairs that turn out to clash."""
        while (seconds := deadline - time.monotonic()) > 0:
            self.problem.setObjective(lpSum(self.objective))
            for variable, value in self.starts:
                variable.varValue = value
            if not solve(self.problem, seconds):
                break
            points = self.skeleton.points.copy()
            for vertex in self.moving:
                points[vertex] = [round(2 * pulp.value(at)) / 2 for at in self.places[vertex]]
            clashes = set(self.skeleton.clashes(points, self.moving)) - self.spaced
            if not clashes:
                return points
            self.spaced |= clashes
            for pair in sorted(clashes):
                self._space(*pair, crosses_now=False)
        return None

    def _variable(self, start: float, low: float = 0, high: float = 1, whole: bool = True) -> Any:
        kind = pulp.LpInteger if whole else pulp.LpContinuous
        variable = self.problem.add_variable(f"v{len(self.starts)}", low, high, kind)
        self.starts.append((variable, float(start)))
        return variable

    def _place(self, vertex: int, reach: int) -> None:
        """Nodes sit on cells and bends on half cells, and the map does not grow."""
        points = self.skeleton.points
        parts = 1 if self.skeleton.is_node(vertex) else 2
        frame = points[: len(self.skeleton.graph.positions)] if parts == 1 else points
        self.low[vertex] = np.maximum(points[vertex] - reach, frame.min(axis=0))
        self.high[vertex] = np.minimum(points[vertex] + reach, frame.max(axis=0))
        ranges = parts * np.column_stack([points[vertex], self.low[vertex], self.high[vertex]])
        self.places[vertex] = [self._variable(*axis) * (1 / parts) for axis in ranges.tolist()]

    def _choose_direction(self, at: int) -> None:
        """One of the three sectors round the true direction, or the present one."""
        skeleton = self.skeleton
        now, link = skeleton.sectors[at], skeleton.owners[at]
        true = int(skeleton.graph.sectors[link])
        middle = now if true == UNKNOWN else true
        allowed = sorted({now, *((middle + step) % 8 for step in (-1, 0, 1))})
        choice = self.choices[at] = {sector: self._variable(sector == now) for sector in allowed}
        self.problem += lpSum(choice.values()) == 1
        if true != UNKNOWN:
            share = 1 / (len(skeleton.chains[link]) - 1)
            self.objective += [
                share * COSTS.deviation[sectors_apart(sector, true)] * chosen
                for sector, chosen in choice.items()
            ]

    def _keep_octilinear(self, at: int) -> None:
        """A length for each sector, zero unless chosen: tighter than one big-M a direction."""
        tail, head = self.skeleton.segments[at]
        shortest = 1.0 if self.skeleton.is_node(max(tail, head)) else 0.5
        longest = max(*(self.high[head] - self.low[tail]), *(self.high[tail] - self.low[head]))
        now = np.abs(self.skeleton.points[head] - self.skeleton.points[tail]).max()
        lengths = {}
        for sector, chosen in self.choices[at].items():
            start = now * (sector == self.skeleton.sectors[at])
            length = lengths[sector] = self._variable(start, 0, float(longest), whole=False)
            self.problem += length >= shortest * chosen
            self.problem += length <= float(longest) * chosen
        for axis in range(2):
            course = lpSum(STEPS[sector][axis] * length for sector, length in lengths.items())
            self.problem += course == self.places[head][axis] - self.places[tail][axis]
        self.objective += lengths.values()

    def _join(self, vertex: int) -> None:
        """Price the turn between two segments. Give more of them a port each, in order."""
        skeleton = self.skeleton
        now = [skeleton.port(vertex, at) for at in skeleton.around[vertex]]
        ports = [
            {
                (sector + port - skeleton.sectors[at]) % 8: on
                for sector, on in self.choices[at].items()
            }
            for at, port in zip(skeleton.around[vertex], now, strict=True)
        ]
        if len(ports) == 2:
            self._price_turn(ports, now, skeleton.is_node(vertex))
        elif len(ports) > 2:
            for sector in range(8):
                extra = max(0, now.count(sector) - 1)
                shared = self._variable(extra, 0, extra)
                self.problem += lpSum(port.get(sector, 0) for port in ports) <= 1 + shared
                self.objective.append(COSTS.overlap * shared)
            if skeleton.graph.ordered[vertex]:
                self._keep_order(ports, now)

    def _price_turn(self, ports: list[Choice], now: list[int], at_node: bool) -> None:
        pairs = {
            pair: self._variable(list(pair) == now, whole=False)
            for pair in product(*ports)
            if pair[0] != pair[1] or list(pair) == now
        }
        for side, port in enumerate(ports):
            for sector, chosen in port.items():
                self.problem += lpSum(pairs[p] for p in pairs if p[side] == sector) == chosen
        for (one, two), both in pairs.items():
            turn = sectors_apart(one + 4, two)
            price = COSTS.turn[turn] if at_node else COSTS.bend * (turn > 0) * max(1, turn - 1)
            self.objective.append(price * both)

    def _keep_order(self, ports: list[Choice], now: list[int]) -> None:
        """Going round the node, the sector must rise at every step but one."""
        sectors = [lpSum(sector * on for sector, on in port.items()) for port in ports]
        falls = [now[at] <= now[at - 1] for at in range(len(now))]
        wraps = [self._variable(fall) for fall in falls]
        for at, wrap in enumerate(wraps):
            self.problem += sectors[at] >= sectors[at - 1] + 1 - 8 * wrap
        excess = sum(falls) - 1
        broken = self._variable(excess > 0, 0, min(excess, 1))
        self.problem += lpSum(wraps) <= 1 + excess * broken
        self.objective.append(COSTS.disorder * broken)

    def _space(self, one: Shape, two: Shape, crosses_now: bool) -> None:
        """In at least one of the eight directions, all of `two` lies beyond all of `one`."""
        boxed = one[0] == one[1]  # a node is listed before a segment
        pairs = list(product(sorted(set(one)), sorted(set(two))))
        points = self.skeleton.points
        ways = []
        for sector, step in enumerate(STEPS):
            gap = BOX_GAPS[sector % 4] if boxed else LINE_GAP
            if self.skeleton.is_node(max(*one, *two)):
                gap = 1.0
            spans = [self._span(a, b, step) for a, b in pairs]
            if any(most < gap for _, most in spans):
                continue
            way = self._variable(all((points[b] - points[a]) @ step >= gap for a, b in pairs))
            ways.append(way)
            for (a, b), (least, _) in zip(pairs, spans, strict=True):
                if least < gap:
                    ahead = lpSum(step[k] * (self.places[b][k] - self.places[a][k]) for k in (0, 1))
                    self.problem += ahead >= least + (gap - least) * way
        if crosses_now:
            ways.append(self._variable(1))
            self.objective.append(COSTS.crossing * ways[-1])
        self.problem += lpSum(ways) >= 1

    def _span(self, a: int, b: int, step: tuple[int, int]) -> tuple[float, float]:
        """The least and the most that b can lie ahead of a in this direction."""
        extremes = np.array([self.low[b] - self.high[a], self.high[b] - self.low[a]]) * step
        return float(extremes.min(axis=0).sum()), float(extremes.max(axis=0).sum())
