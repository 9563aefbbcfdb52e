"""From a signal to its graph, and from vertices back to time."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from scipy.spatial.distance import cdist

from analytics.arrays import Floats, Ints, Mask
from analytics.errors import AnalysisError
from analytics.markov import field as fields
from analytics.markov.graph import Graph, graph_of
from analytics.markov.rarity import isolation, rare_vertices

MOST_BINS, MOST_VERTICES = 100, 1_000
_LEAST_READINGS = 8
_DEFAULT_VERTICES, _LEAST_SEGMENT = 200, 8
_SHAPE_POINTS = 32

Reduction = Literal["gaussian", "flat", "paa"]


@dataclass(frozen=True)
class MarkovSettings:
    """`size` is the number of vertices. None: 200, or fewer so that each has 8 readings."""

    bins: int = 10
    size: int | None = None
    scheme: fields.Scheme = "gaussian"
    reduction: Reduction = "gaussian"
    resolution: float = 1.0
    seed: int = 0

    def __post_init__(self) -> None:
        if not 2 <= self.bins <= MOST_BINS:
            raise AnalysisError(f"Use from 2 to {MOST_BINS} bins, not {self.bins}.")
        if self.size is not None and not 2 <= self.size <= MOST_VERTICES:
            raise AnalysisError(f"Use from 2 to {MOST_VERTICES:,} vertices, not {self.size}.")
        if not 0 < self.resolution <= 100:
            raise AnalysisError(f"The resolution is above 0 and up to 100, not {self.resolution}.")


@dataclass(frozen=True, eq=False)
class Encoding:
    """Attributes:
    bounds: (vertices + 1,) where each vertex starts among the readings that are not missing.
    edges: (bins + 1,) the limits of the bins.
    graph: its communities are numbered from the lowest level to the highest.
    typical: by community, its vertex whose shape is nearest to the others'.
    """

    bounds: Ints
    edges: Floats
    matrix: Floats
    field: Floats
    graph: Graph
    typical: Ints
    isolation: Floats
    rare: Mask

    def runs(self, chosen: Mask) -> list[tuple[int, int]]:
        """The first and last of each run of chosen vertices."""
        changes = np.flatnonzero(np.diff(np.r_[False, chosen, False])).reshape(-1, 2)
        return [(first, after - 1) for first, after in changes.tolist()]


def encode(
    signal: Floats, settings: MarkovSettings | None = None, breaks: Mask | None = None
) -> Encoding:
    """`signal` is NaN where missing. `breaks[t]` marks a gap between t and t + 1 as well."""
    settings = settings or MarkovSettings()
    present = np.flatnonzero(np.isfinite(signal))
    values = signal[present]
    if len(values) < _LEAST_READINGS:
        raise AnalysisError(f"It takes {_LEAST_READINGS} readings, and there are {len(values)}.")
    if values.min() == values.max():
        raise AnalysisError(f"The signal is constant at {values[0]:g}, so it has no transitions.")
    follows = np.diff(present) == 1
    if breaks is not None:
        follows &= ~breaks[present[:-1]]
    if not follows.any():
        raise AnalysisError("No two readings follow each other. Use a longer step.")
    fitting = min(max(len(values) // _LEAST_SEGMENT, _LEAST_READINGS), _DEFAULT_VERTICES)
    bounds = fields.segment_bounds(len(values), min(settings.size or fitting, len(values)))
    levels = np.add.reduceat(values, bounds[:-1]) / np.diff(bounds)
    edges, matrix, field = reduced_field(values, follows, bounds, settings)
    graph = _by_level(graph_of(field, settings.resolution, settings.seed), levels)
    own_bins = fields.bins_of(values, fields.bin_edges(values, settings.bins, settings.scheme))
    apart = isolation(values, own_bins, follows, bounds)
    return Encoding(
        bounds,
        edges,
        matrix,
        field,
        graph,
        _medoids(values, bounds, graph.community),
        apart,
        rare_vertices(apart, graph.clustering),
    )


def reduced_field(
    values: Floats, follows: Mask, bounds: Ints, settings: MarkovSettings
) -> tuple[Floats, Floats, Floats]:
    """The bins' limits, the transition matrix and the field, for values with none missing."""
    if settings.reduction == "paa":
        values = np.add.reduceat(values, bounds[:-1]) / np.diff(bounds)
        follows, bounds = follows[bounds[1:-1] - 1], np.arange(len(bounds))
    inner = fields.bin_edges(values, settings.bins, settings.scheme)
    bins = fields.bins_of(values, inner)
    matrix = fields.transition_matrix(bins, follows, len(inner) + 1)
    field = fields.blurred_field(bins, matrix, bounds, gaussian=settings.reduction == "gaussian")
    return np.r_[values.min(), inner, values.max()], matrix, field


def _by_level(graph: Graph, levels: Floats) -> Graph:
    means = np.bincount(graph.community, levels) / np.bincount(graph.community)
    return replace(graph, community=np.argsort(np.argsort(means))[graph.community])


def _medoids(values: Floats, bounds: Ints, community: Ints) -> Ints:
    shapes = values[np.linspace(bounds[:-1], bounds[1:] - 1, _SHAPE_POINTS).T.round().astype(int)]
    distances = cdist(shapes, shapes)
    members = (np.flatnonzero(community == one) for one in range(community.max() + 1))
    return np.array([own[distances[np.ix_(own, own)].sum(axis=1).argmin()] for own in members])
