"""The field as a weighted graph: its communities, its vertices' scores and Table 3."""

import random
import threading
from dataclasses import dataclass

import igraph
import numpy as np

from analytics.arrays import Floats, Ints

# An edge lighter than this share of the field's mean is dropped.
_THINNING = 0.5
# igraph has one random generator for the whole process.
_SEEDING = threading.Lock()


@dataclass(frozen=True)
class Statistics:
    """Degrees count outgoing edges. Paths count edges, between vertices that are connected."""

    average_degree: float
    average_weighted_degree: float
    diameter: int
    density: float
    modularity: float
    communities: int
    average_clustering: float
    average_path_length: float


@dataclass(frozen=True, eq=False)
class Graph:
    """`weights` is the thinned field: (from, to), with no loops. The rest is by vertex."""

    weights: Floats
    community: Ints
    pagerank: Floats
    clustering: Floats
    statistics: Statistics


def graph_of(field: Floats, resolution: float, seed: int) -> Graph:
    size = len(field)
    weights = np.where(field >= _THINNING * field.mean(), field, 0)
    np.fill_diagonal(weights, 0)
    directed, forward = _network(weights, directed=True)
    undirected, both_ways = _network(np.triu(weights + weights.T), directed=False)
    with _SEEDING:
        igraph.set_random_number_generator(random.Random(seed))
        try:
            found = undirected.community_multilevel(both_ways or None, resolution=resolution)
        finally:
            igraph.set_random_number_generator(random)
    clustering = np.array(undirected.transitivity_local_undirected(mode="zero"))
    paths = directed.distances()
    lengths = np.array(paths)[np.isfinite(paths) & ~np.eye(size, dtype=bool)]
    statistics = Statistics(
        average_degree=directed.ecount() / size,
        average_weighted_degree=float(weights.sum() / size),
        diameter=int(lengths.max(initial=0)),
        density=directed.ecount() / (size * (size - 1)),
        modularity=undirected.modularity(found.membership, both_ways) if both_ways else 0.0,
        communities=len(found),
        average_clustering=float(clustering.mean()),
        average_path_length=float(lengths.mean()) if len(lengths) else 0.0,
    )
    pagerank = np.array(directed.pagerank(weights=forward or None))
    return Graph(weights, np.array(found.membership), pagerank, clustering, statistics)


def _network(weights: Floats, *, directed: bool) -> tuple[igraph.Graph, list[float]]:
    pairs = np.nonzero(weights)
    edges = list(zip(*(ends.tolist() for ends in pairs), strict=True))
    return igraph.Graph(len(weights), edges, directed=directed), weights[pairs].tolist()
