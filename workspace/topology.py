"""A dataset's nodes and edges: stored, and matched to its sensors."""

import json
import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from analytics.arrays import Floats, Ints, Mask
from ingest import Sensor
from ingest.topology import Edge, Node, Topology
from workspace.database import transaction
from workspace.demos import DEMOS

_MOST_NAMED = 12
_MOST_MUTUAL_NEIGHBORS = 12


@dataclass(frozen=True, eq=False)
class Graph:
    """Node n is sensor n; the nodes that have no sensor follow.

    Attributes:
        positions: (nodes, 2), NaN where unknown.
        edges: (edges, 2) node numbers. `is_open` marks those whose switch is open.
    """

    ids: tuple[str, ...]
    positions: Floats
    edges: Ints
    is_open: Mask
    notes: tuple[str, ...] = ()
    by_similarity: bool = False


def stored(dataset_id: str) -> Topology | None:
    with transaction() as database:
        found = database.execute("SELECT parts FROM topologies WHERE dataset_id = ?", (dataset_id,))
        row = found.fetchone()
    if row is None:
        built_in = DEMOS[dataset_id].topology if dataset_id in DEMOS else None
        return built_in() if built_in else None
    parts = json.loads(row["parts"])
    nodes = (Node(id_, *(math.nan if v is None else v for v in xy)) for id_, *xy in parts["nodes"])
    return Topology(tuple(nodes), tuple(Edge(*edge) for edge in parts["edges"]), ())


def attach(dataset_id: str, given: Topology) -> None:
    """Nodes replace the nodes and edges the edges, so that the two files may come one by one."""
    before = stored(dataset_id) or given
    nodes = [
        [node.id, *(None if math.isnan(value) else value for value in (node.x, node.y))]
        for node in given.nodes or before.nodes
    ]
    edges = [[edge.source, edge.target, edge.open] for edge in given.edges or before.edges]
    with transaction(write=True) as database:
        parts = json.dumps({"nodes": nodes, "edges": edges})
        database.execute("INSERT OR REPLACE INTO topologies VALUES (?, ?)", (dataset_id, parts))


def detach(dataset_id: str) -> None:
    with transaction(write=True) as database:
        database.execute("DELETE FROM topologies WHERE dataset_id = ?", (dataset_id,))


def graph_of(sensors: Sequence[Sensor], topology: Topology | None) -> Graph:
    """An id matches a sensor's name, or its name in the file, whatever the case and spacing."""
    nodes, lines = (topology.nodes, topology.edges) if topology else ((), ())
    ids = [sensor.name for sensor in sensors]
    spellings = [(name, at) for at, s in enumerate(sensors) for name in (s.detected_name, s.name)]
    loose = {_folded(name): at for name, at in spellings if name}
    number = dict(spellings)
    ends = [end for edge in lines for end in (edge.source, edge.target)]
    # With no nodes file, an id that only the edges know is taken for a junction.
    for name in [node.id for node in nodes] or ends:
        if name not in number:
            number[name] = loose.get(_folded(name), len(ids))
            ids += [name] * (number[name] == len(ids))
    loose = {_folded(name): at for name, at in number.items()}
    number |= {
        end: loose[_folded(end)] for end in ends if end not in number and _folded(end) in loose
    }

    positions = np.full((len(ids), 2), np.nan)
    for node in nodes:
        positions[number[node.id]] = node.x, node.y
    known = [edge for edge in lines if edge.source in number and edge.target in number]
    edges = np.array([(number[e.source], number[e.target]) for e in known], np.int64).reshape(-1, 2)
    mentioned = {number[node.id] for node in nodes} | set(edges.ravel().tolist())
    remarks = {
        "Left out the edges to unknown nodes": [end for end in ends if end not in number],
        "Nodes that match no sensor": ids[len(sensors) :],
        "Sensors that match no node": [
            name for at, name in enumerate(ids) if topology and at not in mentioned
        ],
    }
    notes = tuple(f"{what}: {_listing(names)}." for what, names in remarks.items() if names)
    return Graph(tuple(ids), positions, edges, np.array([e.open for e in known], bool), notes)


def neighbors_of(graph: Graph, measured: Mask) -> Ints:
    """Pairs of measured nodes that a closed line joins, directly or through unmeasured nodes."""
    closed = graph.edges[~graph.is_open]
    ends_measured = measured[closed]
    between = closed[~ends_measured.any(axis=1)]
    links = coo_array((np.ones(len(between)), tuple(between.T)), shape=(len(measured),) * 2)
    junction_of = connected_components(links, directed=False)[1]
    around: dict[int, set[int]] = {}
    for edge in closed[ends_measured.sum(axis=1) == 1].tolist():
        junction, station = sorted(edge, key=lambda node: bool(measured[node]))
        around.setdefault(junction_of[junction], set()).add(station)
    pairs = closed[ends_measured.all(axis=1)].tolist()
    for stations in map(sorted, around.values()):
        few = len(stations) <= _MOST_MUTUAL_NEIGHBORS
        pairs += combinations(stations, 2) if few else pairwise(stations)
    return np.array(pairs, np.int64).reshape(-1, 2)


def _folded(name: str) -> str:
    return " ".join(name.casefold().split())


def _listing(names: list[str]) -> str:
    distinct = list(dict.fromkeys(names))
    more = len(distinct) - _MOST_NAMED
    return ", ".join(distinct[:_MOST_NAMED]) + f" and {more} more" * (more > 0)
