"""What the metro map keeps of a real grid, before and after the program, and how long it takes."""

import time
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial.distance import cdist

from analytics.arrays import Floats, Ints
from analytics.layout import Layout, geographic_layout, heuristic_layout, optimize_layout
from benchmarks.measure import cpu_seconds, reference_file, report

SECONDS = 10


def read_grid(folder: Path) -> tuple[Floats, Ints]:
    nodes, edges = pd.read_csv(folder / "nodes.csv"), pd.read_csv(folder / "edges.csv")
    positions = nodes[["lon", "lat"]].to_numpy() * [np.cos(np.radians(nodes["lat"].mean())), 1]
    ends = [pd.Index(nodes["id"]).get_indexer(edges[end]) for end in ("source", "target")]
    return positions, np.column_stack(ends)


def simulated_grid(count: int) -> tuple[Floats, Ints]:
    """The shortest tree through random points."""
    positions = np.random.default_rng(0).random((count, 2))
    return positions, np.column_stack(minimum_spanning_tree(cdist(positions, positions)).nonzero())


def describe(name: str, layout: Layout) -> None:
    width, height = np.ptp(layout.nodes, axis=0) + 1
    figures = {
        "width in cells": width,
        "height in cells": height,
        "share of directions kept": layout.directions_kept,
        "share of edge orders kept": layout.orders_kept,
        "bends": layout.bends,
        "crossings": layout.crossings,
        "cost": layout.cost,
    }
    for figure, value in figures.items():
        report(f"{name}, {layout.method}: {figure}", value)


def run() -> None:
    networks = {"1,000 simulated nodes": simulated_grid(1000)}
    if folder := reference_file("grid/simbench-rural"):
        networks["SimBench"] = read_grid(folder)
    for name, network in networks.items():
        describe(name, geographic_layout(*network))
        start = heuristic_layout(*network)
        describe(name, start)
        began = time.perf_counter()
        describe(name, optimize_layout(*network, start, SECONDS))
        taken = time.perf_counter() - began
        report(f"{name}: the program's time over its limit", taken / SECONDS, at_most=1.05)
        quick = cpu_seconds(partial(heuristic_layout, *network), repeats=1)
        report(f"{name}: the heuristic's processor time over the program's time", quick / taken)
