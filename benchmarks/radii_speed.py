"""P_r and one start of P_r,x against the linear program, and the memory of 2,000 points."""

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csr_array
from scipy.spatial.distance import cdist
from threadpoolctl import threadpool_limits

from analytics.arrays import Floats
from analytics.radii import circles_at, classic_maps, lower_bound, optimize
from analytics.radii.search import one_start
from analytics.radii.starts import classical
from benchmarks.measure import MEGABYTE, cpu_seconds, peak_bytes, report
from workspace import datasets, items


def run() -> None:
    days = items.of_log(datasets.load("demo-grid"), items.Choice(standardize=True)).distances
    unit = days / days.max()
    points = classical(unit, 2)
    start = circles_at(unit, points)
    with threadpool_limits(1):
        program = cpu_seconds(lambda: _by_highs(unit, points))
        exact = cpu_seconds(lambda: circles_at(unit, points))
        descent = cpu_seconds(lambda: one_start(unit, start, np.random.default_rng(0)))
    report(f"P_r at {len(unit)} points: times faster than HiGHS", program / exact, at_least=50)
    report("P_r: difference in total", abs(start.total - _by_highs(unit, points)), at_most=1e-8)
    report("One start of P_r,x over that linear program, ×", descent / program, at_most=1)
    report("2,000 points: peak memory, MB", peak_bytes(_solve_many) / MEGABYTE, at_most=1_000)


def _by_highs(distances: Floats, points: Floats) -> float:
    """Straight through SciPy, so that PuLP's overhead does not flatter the ratio."""
    pairs = np.column_stack(np.triu_indices(len(points), 1))
    errors = np.abs(distances - cdist(points, points))[tuple(pairs.T)]
    rows = csr_array((-np.ones(pairs.size), pairs.ravel(), np.arange(0, pairs.size + 1, 2)))
    tight = {"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10}
    return float(linprog(np.ones(len(points)), rows, -errors, options=tight).fun)


def _solve_many() -> None:
    values = np.random.default_rng(0).normal(size=(2_000, 10)) / np.arange(1, 11)
    distances = cdist(values, values)
    optimize(distances)
    lower_bound(distances)
    classic_maps(distances)
