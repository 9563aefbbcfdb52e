"""A dataset's day patterns on a map, their clusters, and its stations as a drawn network."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from analytics import patterns as analysis
from analytics.arrays import Floats, Mask
from analytics.layout import Layout, geographic_layout, heuristic_layout, optimize_layout
from analytics.patterns import Backflow, Clusters, Distance, Oddness, PatternMap, Patterns
from ingest import Dataset, Kind
from ingest.topology import Topology
from workspace import cache, datasets, topology
from workspace.topology import Graph

Progress = Callable[[float, str], None]

# Once the patterns have doubled, the first ones no longer speak for them.
_MOST_GROWTH = 2
# A sensor with no unit is most often a meter here.
_FEEDING = (Kind.POWER, Kind.ENERGY, Kind.ELECTRICAL, Kind.OTHER)


@dataclass(frozen=True)
class NetworkSettings:
    distance: Distance = Distance.EUCLIDEAN
    clusters: int = 12  # The paper advises 10 to 20.
    representative: str = "mean"


@dataclass(frozen=True, eq=False)
class Mapped:
    """Every pattern's place. `fitted` is the map, and `fitted_shapes` what it was made from."""

    names: list[str]
    patterns: Patterns
    points: Floats
    fitted: PatternMap
    fitted_shapes: np.ndarray


@dataclass(frozen=True, eq=False)
class Network:
    """`sketch` is the quick schematic layout; `geographic` is None without true positions."""

    mapped: Mapped
    units: list[str]
    clusters: Clusters
    graph: Graph
    measured: Mask
    oddness: Oddness
    backflow: Backflow
    sketch: Layout
    geographic: Layout | None

    @property
    def patterns(self) -> Patterns:
        return self.mapped.patterns


def map_days(
    dataset: Dataset, distance: Distance, progress: Progress, earlier: Mapped | None = None
) -> Mapped:
    """Where `earlier` holds most of these days, they stay where they were and the rest join."""
    log = (dataset.clock, dataset.values, dataset.step_seconds)
    if earlier and earlier.names == dataset.names:
        patterns = analysis.day_patterns(*log, earlier.patterns.scaling)
        if (points := _placed_beside(earlier, patterns)) is not None:
            return replace(earlier, patterns=patterns, points=points)
    patterns = analysis.day_patterns(*log)
    fitted = analysis.map_patterns(
        patterns.shapes, distance, progress=lambda done, step: progress(0.1 + 0.6 * done, step)
    )
    return Mapped(dataset.names, patterns, fitted.points, fitted, patterns.shapes)


def analyze(
    dataset: Dataset,
    given: Topology | None,
    settings: NetworkSettings,
    progress: Progress = lambda *_: None,
    mapped: Mapped | None = None,
) -> Network:
    mapped = mapped or map_days(dataset, settings.distance, progress)
    patterns, graph = mapped.patterns, topology.graph_of(dataset.sensors, given)
    has_places = bool(np.isfinite(graph.positions).all(axis=1).sum() > 1)
    if not len(graph.edges):
        graph = _linked_by_similarity(graph, patterns)
    progress(0.7, "Clustering, and ranking the unusual days")
    measured = np.isin(np.arange(len(graph.ids)), patterns.station)
    clusters = _clusters(mapped, settings)
    oddness = analysis.unusual_days(patterns, topology.neighbors_of(graph, measured))
    progress(0.85, "Drawing the network")
    return Network(
        mapped=mapped,
        units=[sensor.unit for sensor in dataset.sensors],
        clusters=clusters,
        graph=graph,
        measured=measured,
        oddness=oddness,
        backflow=analysis.backflow(
            patterns, np.array([s.kind in _FEEDING for s in dataset.sensors])
        ),
        sketch=heuristic_layout(graph.positions, graph.edges),
        geographic=geographic_layout(graph.positions, graph.edges) if has_places else None,
    )


def straighten(network: Network) -> Layout:
    return optimize_layout(network.graph.positions, network.graph.edges, network.sketch)


def cached(dataset_id: str, settings: NetworkSettings) -> Network | None:
    return cache.get(_key(dataset_id, topology.stored(dataset_id), settings))


def compute(dataset_id: str, settings: NetworkSettings, progress: Progress) -> Network:
    given = topology.stored(dataset_id)
    key = _key(dataset_id, given, settings)
    network: Network | None = cache.get(key)
    if network is None:
        dataset = datasets.load(dataset_id)
        latest = cache.key_for("latest map", dataset_id, settings.distance)
        mapped = map_days(dataset, settings.distance, progress, cache.get_fresh(latest))
        network = analyze(dataset, given, settings, progress, mapped)
        cache.put(latest, mapped)
        cache.put(key, network)
    return network


def cached_layout(network: Network) -> Layout | None:
    return cache.get(_layout_key(network.graph))


def compute_layout(network: Network) -> None:
    if cached_layout(network) is None:
        cache.put(_layout_key(network.graph), straighten(network))


def _key(dataset_id: str, given: Topology | None, settings: NetworkSettings) -> str:
    return cache.key_for("network", datasets.fingerprint(dataset_id), given, settings)


def _layout_key(graph: Graph) -> str:
    digest = hashlib.sha256(graph.positions.tobytes() + graph.edges.tobytes())
    return cache.key_for("layout", len(graph.ids), digest.hexdigest())


def _placed_beside(earlier: Mapped, patterns: Patterns) -> Floats | None:
    def identities(of: Patterns) -> np.ndarray:
        return np.asarray(of.station * 2.0**32 + of.dates[of.day].astype(np.int64))

    before = earlier.patterns
    if patterns.slot_seconds != before.slot_seconds:
        return None
    _, old, new = np.intersect1d(identities(before), identities(patterns), return_indices=True)
    same = np.isclose(before.shapes[old], patterns.shapes[new], atol=1e-4).all(axis=1)
    count = len(patterns.shapes)
    if count > _MOST_GROWTH * min(int(same.sum()), len(earlier.fitted_shapes)):
        return None
    points = np.full((count, 2), np.nan)
    points[new[same]] = earlier.points[old[same]]
    if (added := np.isnan(points[:, 0])).any():
        points[added] = analysis.place(earlier.fitted, patterns.shapes[added])
    return points


def _clusters(mapped: Mapped, settings: NetworkSettings) -> Clusters:
    """Found among the patterns that made the map, so that new days change no id or color."""
    found = analysis.cluster_points(
        mapped.fitted.points, mapped.fitted_shapes, settings.clusters, settings.representative
    )
    if np.array_equal(mapped.points, mapped.fitted.points):
        return found
    labels = analysis.assign(found, mapped.points)
    sizes = np.bincount(labels, minlength=len(found.sizes))
    hulls = tuple(
        analysis.hull(mapped.points[labels == label]) if sizes[label] else before
        for label, before in enumerate(found.hulls)
    )
    return replace(found, labels=labels, sizes=sizes, hulls=hulls)


def _linked_by_similarity(graph: Graph, patterns: Patterns) -> Graph:
    edges = analysis.similarity_edges(patterns)
    note = "There are no edges, so each line joins sensors that behave alike. It is not a cable."
    closed = np.zeros(len(edges), bool)
    return Graph(graph.ids, graph.positions, edges, closed, (note, *graph.notes), True)
