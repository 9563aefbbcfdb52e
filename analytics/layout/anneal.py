"""Simulated annealing of nodes on the grid, with every link taken as a straight line."""

from itertools import chain

import numpy as np
from numba import njit

from analytics.arrays import Floats, Ints, Mask
from analytics.layout.costs import COSTS, Costs
from analytics.layout.graph import Graph, angle_of

_HOT, _COLD = 3.0, 0.25
_REACH = 2
_MOST_SWEEPS = 3000
# A visit to a node takes about as long as this many tests of one line against another.
_VISIT = 600


def anneal(graph: Graph, cells: Ints, frame: tuple[int, int], effort: float) -> Ints:
    """`effort` counts elementary tests, not seconds, so that the result is repeatable."""
    width, height = frame
    degrees = [len(links) for links in graph.around]
    first = np.concatenate([[0], np.cumsum(degrees)])
    links = np.fromiter(chain.from_iterable(graph.around), np.int64)
    is_head = graph.links[links, 1] == np.repeat(np.arange(len(cells)), degrees)
    others = graph.links[links, 1 - is_head]
    sectors = np.where(graph.sectors[links] < 0, -1, (graph.sectors[links] + 4 * is_head) % 8)
    # Indexed by an offset; negative ones wrap round.
    across, up = (np.r_[0:size, -size:0].astype(float) for size in frame)
    angles = angle_of(np.stack(np.meshgrid(across, up, indexing="ij"), axis=-1))
    x, y = cells[:, 0].copy(), cells[:, 1].copy()
    taken = np.zeros((width, height), dtype=np.bool_)
    taken[x, y] = True
    ordered = np.array(graph.ordered)
    noise = np.random.default_rng(0).gumbel(size=min(65_521, 1000 * len(x) + 1))
    near_links, near_nodes = np.empty_like(graph.links), np.empty(len(x), dtype=np.int64)
    work = 0
    sweeps = min(_MOST_SWEEPS, 15 * len(x) ** 2)
    for sweep in range(sweeps):
        progress = max(sweep / sweeps, work / effort)
        heat = _HOT * (_COLD / _HOT) ** progress if progress < 0.98 else 1e-3
        work += _sweep(
            x, y, taken, graph.links, first, others, sectors, ordered, angles, COSTS,
            heat, noise, work, near_links, near_nodes,
        )  # fmt: skip
        if progress >= 1:
            break
    return np.column_stack([x, y])


@njit(cache=True)
def _sweep(
    x: Ints, y: Ints, taken: Mask, links: Ints, first: Ints, others: Ints, sectors: Ints,
    ordered: Mask, angles: Floats, costs: Costs, heat: float, noise: Floats, draw: int,
    near_links: Ints, near_nodes: Ints,
) -> int:  # fmt: skip
    """Move each node to a nearby cell. Gumbel noise on the costs makes that a Boltzmann draw."""
    work = 0
    draw %= len(noise)
    for node in range(len(x)):
        link_count, node_count = _gather(node, x, y, links, first, others, near_links, near_nodes)
        home_x, home_y = x[node], y[node]
        taken[home_x, home_y] = False
        best, best_x, best_y = np.inf, home_x, home_y
        work += _VISIT + len(links) + len(x)
        side = 2 * _REACH + 1
        for move in range(side * side):
            # Staying put comes first: it is usually good, and lets most moves be dropped early.
            new_x = home_x + (move // side + _REACH) % side - _REACH
            new_y = home_y + (move % side + _REACH) % side - _REACH
            inside = 0 <= new_x < taken.shape[0] and 0 <= new_y < taken.shape[1]
            if not inside or taken[new_x, new_y]:
                continue
            x[node], y[node] = new_x, new_y
            draw = draw + 1 if draw + 1 < len(noise) else 0
            cost = -heat * noise[draw]
            for slot in range(first[node], first[node + 1]):
                dx, dy = x[others[slot]] - new_x, y[others[slot]] - new_y
                cost += max(abs(dx), abs(dy))
                if dx != 0 and dy != 0 and abs(dx) != abs(dy):
                    cost += 1.5 * costs.bend
                if sectors[slot] >= 0:
                    apart = (int(angles[dx, dy] + 0.5) - sectors[slot]) & 7
                    cost += costs.deviation[min(apart, 8 - apart)]
            if cost < best:
                cost += _corners(node, x, y, first, others, ordered, angles, costs)
            if cost < best:
                work += 2 * (first[node + 1] - first[node]) * (link_count + node_count)
                cost += costs.crossing * _clashes(
                    node, x, y, first, others, near_links, link_count, near_nodes, node_count
                )
            if cost < best:
                best, best_x, best_y = cost, new_x, new_y
        x[node], y[node] = best_x, best_y
        taken[best_x, best_y] = True
    return work


@njit(cache=True)
def _gather(
    node: int, x: Ints, y: Ints, links: Ints, first: Ints, others: Ints,
    near_links: Ints, near_nodes: Ints,
) -> tuple[int, int]:  # fmt: skip
    """List the other links and nodes that any move of this node could touch."""
    left, right, low, high = x[node] - _REACH, x[node] + _REACH, y[node] - _REACH, y[node] + _REACH
    for slot in range(first[node], first[node + 1]):
        left, right = min(left, x[others[slot]]), max(right, x[others[slot]])
        low, high = min(low, y[others[slot]]), max(high, y[others[slot]])
    link_count = node_count = 0
    for link in range(len(links)):
        a, b = links[link, 0], links[link, 1]
        near = (max(x[a], x[b]) >= left) & (min(x[a], x[b]) <= right)
        if near & (max(y[a], y[b]) >= low) & (min(y[a], y[b]) <= high) & (a != node) & (b != node):
            near_links[link_count, 0], near_links[link_count, 1] = a, b
            link_count += 1
    for at in range(len(x)):
        if (x[at] >= left) & (x[at] <= right) & (y[at] >= low) & (y[at] <= high) & (at != node):
            near_nodes[node_count] = at
            node_count += 1
    return link_count, node_count


@njit(cache=True)
def _corners(
    node: int, x: Ints, y: Ints, first: Ints, others: Ints, ordered: Mask, angles: Floats,
    costs: Costs,
) -> float:  # fmt: skip
    """The cost of turns and of links out of order, at this node and at its neighbors."""
    cost = 0.0
    for visit in range(first[node], first[node + 1] + 1):
        at = others[visit] if visit < first[node + 1] else node
        start, stop = first[at], first[at + 1]
        last = angles[x[others[stop - 1]] - x[at], y[others[stop - 1]] - y[at]]
        if stop - start == 2:
            angle = angles[x[others[start]] - x[at], y[others[start]] - y[at]]
            apart = (int(angle + 0.5) + 4 - int(last + 0.5)) & 7
            cost += costs.turn[min(apart, 8 - apart)]
        elif ordered[at]:
            rounds = 0
            for slot in range(start, stop):
                angle = angles[x[others[slot]] - x[at], y[others[slot]] - y[at]]
                rounds += angle <= last
                last = angle
            cost += costs.disorder * (rounds - 1)
    return cost


@njit(cache=True)
def _clashes(
    node: int, x: Ints, y: Ints, first: Ints, others: Ints,
    near_links: Ints, link_count: int, near_nodes: Ints, node_count: int,
) -> int:  # fmt: skip
    """Crossings of this node's links, nodes on them, and other links through this node."""
    count = 0
    px, py = x[node], y[node]
    for near in range(link_count):
        a, b = near_links[near, 0], near_links[near, 1]
        ax, ay, bx, by = x[a] - px, y[a] - py, x[b] - px, y[b] - py
        side = ax * by - ay * bx
        count += (side == 0) & (ax * bx + ay * by < 0)
        for slot in range(first[node], first[node + 1]):
            qx, qy = x[others[slot]] - px, y[others[slot]] - py
            to_a, to_b = qx * ay - qy * ax, qx * by - qy * bx
            count += (to_a * to_b < 0) & (side * (side + to_a - to_b) < 0)
    for slot in range(first[node], first[node + 1]):
        qx, qy = x[others[slot]] - px, y[others[slot]] - py
        for near in range(node_count):
            ax, ay = x[near_nodes[near]] - px, y[near_nodes[near]] - py
            count += (qx * ay == qy * ax) & (ax * (ax - qx) + ay * (ay - qy) < 0)
    return count
