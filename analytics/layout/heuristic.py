"""The quick metro map: seed, anneal, pack, route."""

import numpy as np
from numpy.typing import ArrayLike

from analytics.layout.anneal import anneal
from analytics.layout.drawing import Layout, draw
from analytics.layout.graph import read_graph
from analytics.layout.packing import pack
from analytics.layout.routing import route
from analytics.layout.seed import seed_cells

_EFFORT_PER_NODE = 3e6
_MOST_EFFORT = 4e8


def heuristic_layout(positions: ArrayLike, edges: ArrayLike) -> Layout:
    """A valid octilinear layout, the same every time. Positions may be NaN."""
    graph = read_graph(positions, edges)
    count = len(graph.positions)
    effort = min(_EFFORT_PER_NODE, _MOST_EFFORT / count)
    parts = [
        (members, anneal(part, *seed_cells(part), effort * len(members)).astype(np.float64))
        for members, part in graph.components()
    ]
    nodes = pack(count, parts)
    return draw(graph, nodes, route(graph, nodes), "heuristic")
