import subprocess
import sys
from itertools import combinations, pairwise, product

import numpy as np
import pytest

from analytics.errors import AnalysisError
from analytics.layout import geographic_layout, heuristic_layout, optimize_layout, program, solver
from analytics.layout.drawing import draw
from analytics.layout.graph import read_graph
from analytics.layout.routing import route
from analytics.layout.skeleton import Skeleton
from benchmarks.layout_quality import read_grid


def unknown(count):
    return np.full((count, 2), np.nan)


def scattered(count, seed=0):
    return np.random.default_rng(seed).random((count, 2))


def tangle(seed):
    """Loops, parallel edges, several parts, and positions that are missing or shared."""
    random = np.random.default_rng(seed)
    count = random.integers(2, 16)
    positions = random.integers(0, 5, (count, 2)) * 10.0 ** random.integers(-6, 7)
    positions[random.random(count) < 0.25] = np.nan
    return positions, random.integers(0, count, (random.integers(1, 2 * count), 2))


NETWORKS = {
    "one node": (unknown(1), []),
    "only a loop": (scattered(1), [[0, 0]]),
    "no edges": (scattered(30), []),
    "parallel edges": (scattered(2), [[0, 1], [1, 0], [0, 1]]),
    "one place": (np.ones((9, 2)), list(pairwise(range(9)))),
    "one line": (np.c_[np.zeros(9), np.arange(9)], list(pairwise(range(9)))),
    "huge": ([[-1e308, 0], [1e308, 1], [np.inf, 0]], [[0, 1], [1, 2]]),
    "star": (unknown(21), [[0, leaf] for leaf in range(1, 21)]),
    "K5": (scattered(5), list(combinations(range(5), 2))),
    "forest": (unknown(24), [[at, at - 1 - at % 2] for at in range(20) if at % 4 > 1]),
} | {f"tangle {seed}": tangle(seed) for seed in range(16)}


def assert_drawn(layout, positions, edges):
    assert layout.nodes.shape == (len(positions), 2)
    assert np.isfinite(layout.nodes).all()
    for one, two in combinations(layout.nodes, 2):
        assert np.abs(one - two).max() >= 1 - 1e-9
    for path, edge in zip(layout.paths, edges, strict=True):
        np.testing.assert_array_equal(path[[0, -1]], layout.nodes[list(edge)])


def assert_metro_map(layout, positions, edges):
    assert_drawn(layout, positions, edges)
    for path, edge in zip(layout.paths, edges, strict=True):
        others = np.delete(layout.nodes, list(edge), axis=0)
        for start, end in pairwise(path):
            across, up = np.abs(end - start)
            assert across == 0 or up == 0 or across == up
            samples = np.linspace(start, end, int(8 * max(across, up)) + 1)
            assert (np.abs(samples[:, None] - others).max(axis=2) > 0.41).all()


@pytest.mark.parametrize("name", NETWORKS)
def test_every_layout_is_valid(name):
    network = NETWORKS[name]
    start = heuristic_layout(*network)
    assert_metro_map(start, *network)
    better = optimize_layout(*network, start, seconds=0.25)
    assert_metro_map(better, *network)
    assert better.cost <= start.cost
    assert_drawn(geographic_layout(*network), *network)


@pytest.mark.parametrize("seed", range(16))
def test_crossings_and_overlaps_match_a_walk_along_the_lines(seed):
    positions, edges = tangle(seed)
    layout = heuristic_layout(positions, edges)
    lines = {}
    for path, edge in zip(layout.paths, edges.tolist(), strict=True):
        if edge[0] != edge[1]:
            lines[frozenset(edge)] = [
                tuple(np.rint(8 * point))
                for start, end in pairwise(path)
                for point in np.linspace(start, end, int(8 * np.abs(end - start).max()) + 1)
            ]
    nodes = {tuple(8 * node) for node in layout.nodes}
    crossings = overlaps = 0
    for one, two in combinations(lines.values(), 2):
        common = (set(one) & set(two)) - nodes
        # Lines can only cross at quarter cells, so an odd eighth is on a shared stretch.
        along = any(x % 2 or y % 2 for x, y in common)
        overlaps += along
        crossings += bool(common) and not along
    assert (layout.crossings, layout.overlaps) == (crossings, overlaps)


def test_a_compass_rose_keeps_every_direction():
    steps = np.array([step for step in product((-1, 0, 1), repeat=2) if any(step)])
    positions = np.vstack([[0, 0], steps * np.arange(1, 9)[:, None]])
    layout = heuristic_layout(positions, [[0, leaf] for leaf in range(1, 9)])
    np.testing.assert_array_equal(layout.nodes[1:] - layout.nodes[0], steps)


def test_a_mirrored_junction_is_out_of_order():
    positions = np.array([[0.0, 0], [1, 0], [0, 1], [-1, -1]])
    graph = read_graph(positions, [[0, 1], [0, 2], [0, 3]])
    for nodes, orders, directions in (positions, 1, 1), (positions[:, ::-1], 0, 1 / 3):
        layout = draw(graph, nodes, list(nodes[graph.links]), "heuristic")
        assert (layout.orders_kept, layout.directions_kept) == (orders, directions)


def test_the_quick_layout_is_repeatable():
    one, two = (heuristic_layout(*NETWORKS["star"]) for _ in range(2))
    np.testing.assert_array_equal(np.vstack(one.paths), np.vstack(two.paths))


def test_isolated_nodes_fill_a_block():
    assert (np.ptp(heuristic_layout(unknown(80), []).nodes, axis=0) + 1).prod() == 80


def drawn_at(positions, edges, cells):
    graph, nodes = read_graph(positions, edges), np.array(cells, dtype=float)
    return draw(graph, nodes, route(graph, nodes), "heuristic")


@pytest.mark.parametrize("seed", range(3))
def test_the_program_matches_exhaustive_search(seed):
    positions = np.array([[0, 0], [2, 0], [2, 2]]) + np.random.default_rng(seed).normal(
        0, 0.3, (3, 2)
    )
    edges = [[0, 1], [1, 2], [2, 0]]
    graph = read_graph(positions, edges)
    costs = []
    for cells in product(product(range(-2, 3), repeat=2), repeat=2):
        nodes = np.array([(0, 0), *cells], dtype=float)
        sides = np.abs(np.diff(nodes[graph.links], axis=1)[:, 0])
        if all((x or y) and (x == y or not x * y) for x, y in sides):
            costs.append(draw(graph, nodes, list(nodes[graph.links]), "heuristic").cost)
    start = drawn_at(positions, edges, [[0, 0], [3, 0], [3, 3]])
    assert optimize_layout(positions, edges, start).cost == min(costs) < start.cost


def test_the_program_removes_a_bend():
    positions, edges = [[0, 0], [1, 0], [2, 0]], [[0, 1], [1, 2]]
    start = drawn_at(positions, edges, [[0, 0], [2, 1], [4, 1]])
    better = optimize_layout(positions, edges, start)
    assert (start.bends, better.bends, better.method) == (1, 0, "optimized")
    np.testing.assert_array_equal(np.diff(better.nodes, axis=0), [[1, 0], [1, 0]])


@pytest.mark.parametrize("name", ["K5", "star", "tangle 0", "tangle 4"])
def test_the_present_drawing_is_a_feasible_start(name):
    graph = read_graph(*NETWORKS[name])
    nodes = heuristic_layout(*NETWORKS[name]).nodes
    skeleton = Skeleton.of(graph, nodes, route(graph, nodes))
    everything = range(len(skeleton.points))
    model = program.Program(skeleton, everything, everything, reach=2)
    for variable, value in model.starts:
        variable.varValue = value
    assert model.problem.valid(1e-9)
    # With no time to search, only the warm start can supply a solution.
    model.problem.setObjective(sum(model.objective))
    assert solver.solve(model.problem, 1e-6)


def test_no_time_returns_the_start():
    start = heuristic_layout(*NETWORKS["K5"])
    assert optimize_layout(*NETWORKS["K5"], start, seconds=0) is start


def test_geography_is_only_scaled_where_there_is_room():
    positions = np.array(list(product(range(4), range(3)))) * [0.002, 0.003] + [11, 53]
    nodes = geographic_layout(positions, [[0, 1]]).nodes
    shifted = positions - positions.min(axis=0)
    np.testing.assert_allclose(nodes, shifted * nodes.max() / shifted.max(), atol=1e-6)


def test_a_crowd_beside_a_far_node_is_separated():
    positions = np.vstack([scattered(300), [[1e4, 1e4]]])
    assert_drawn(geographic_layout(positions, []), positions, [])


def test_simbench_is_compact_and_true(reference):
    network = read_grid(reference / "grid/simbench-rural")
    start = heuristic_layout(*network)
    for layout in start, optimize_layout(*network, start, seconds=2):
        assert_metro_map(layout, *network)
        assert (np.ptp(layout.nodes, axis=0) + 1).prod() <= 340
        assert layout.directions_kept >= 0.95
        assert (layout.orders_kept, layout.overlaps) == (1, 0)


@pytest.mark.parametrize(
    ("positions", "edges", "cause"),
    [
        (unknown(0), [], "at least one node"),
        (np.zeros((2, 3)), [], "two coordinates"),
        (unknown(2), [[0, 2]], "names node 2"),
        (unknown(2), [[0, 0.5]], "pair of node numbers"),
    ],
)
def test_bad_input_is_named(positions, edges, cause):
    with pytest.raises(AnalysisError, match=cause):
        heuristic_layout(positions, edges)


def test_a_wrong_start_is_refused():
    network = NETWORKS["K5"]
    with pytest.raises(AnalysisError, match="another network"):
        optimize_layout(*network, heuristic_layout(unknown(5), []))
    with pytest.raises(AnalysisError, match="must be octilinear"):
        optimize_layout(*network, geographic_layout(*network))


def test_importing_the_package_leaves_the_solver_out():
    code = "import sys, analytics.layout; sys.exit('pulp' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
