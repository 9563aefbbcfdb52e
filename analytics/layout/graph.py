"""The input, checked and reduced to what a layout works on."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from analytics.arrays import Floats, Ints
from analytics.errors import AnalysisError

UNKNOWN = -1


@dataclass(frozen=True)
class Graph:
    """A link stands for all edges between two different nodes, and names the lower one first.

    Attributes:
        positions: (nodes, 2) within the unit square, NaN where unknown.
        link_of: each edge's link, UNKNOWN for a self-loop.
    """

    positions: Floats
    edges: Ints
    links: Ints
    link_of: Ints

    @cached_property
    def offsets(self) -> Floats:
        """Each link's true course; NaN where an end is unknown or both are in one place."""
        offsets = self.positions[self.links[:, 1]] - self.positions[self.links[:, 0]]
        return np.where((offsets == 0).all(axis=1, keepdims=True), np.nan, offsets)

    @cached_property
    def sectors(self) -> Ints:
        """The octilinear direction nearest to each link's true one, or UNKNOWN."""
        known = np.isfinite(self.offsets[:, 0])
        return np.where(known, sector_of(np.nan_to_num(self.offsets)), UNKNOWN)

    @cached_property
    def around(self) -> list[list[int]]:
        """Each node's links, counterclockwise as far as their directions are known."""
        angles = np.nan_to_num(angle_of(np.vstack([self.offsets, -self.offsets])))
        ends = self.links.T.ravel().tolist()
        around: list[list[int]] = [[] for _ in self.positions]
        for end in np.argsort(angles, kind="stable").tolist():
            around[ends[end]].append(end % len(self.links))
        return around

    @cached_property
    def ordered(self) -> list[bool]:
        """Where there is an order to keep: three to eight links, all of known direction."""
        known = (self.sectors != UNKNOWN).tolist()
        return [3 <= len(links) <= 8 and all(known[at] for at in links) for links in self.around]

    @cached_property
    def adjacency(self) -> sparse.csr_array:
        size = len(self.positions)
        upper = sparse.csr_array((np.ones(len(self.links)), self.links.T), shape=(size, size))
        return upper + upper.T

    def components(self) -> list[tuple[Ints, "Graph"]]:
        """The connected parts of two or more nodes, largest first, each with its node numbers."""
        _, labels = connected_components(self.adjacency, directed=False)
        sizes = np.bincount(labels)
        parts = []
        for label in np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes > 1)]:
            members = np.flatnonzero(labels == label)
            links = np.searchsorted(members, self.links[labels[self.links[:, 0]] == label])
            part = Graph(self.positions[members], links, links, np.arange(len(links)))
            parts.append((members, part))
        return parts


def read_graph(positions: ArrayLike, edges: ArrayLike) -> Graph:
    places, pairs = np.array(positions, dtype=np.float64), np.asarray(edges)
    if places.ndim != 2 or places.shape[1] != 2 or not len(places):
        raise AnalysisError("A layout needs at least one node, and two coordinates for each.")
    if pairs.size and (pairs.shape[1:] != (2,) or pairs.dtype.kind not in "iu"):
        raise AnalysisError("Each edge must be a pair of node numbers.")
    pairs = pairs.astype(np.int64).reshape(-1, 2)
    if (strays := pairs[(pairs < 0) | (pairs >= len(places))]).size:
        raise AnalysisError(f"An edge names node {strays[0]}, but the last is {len(places) - 1}.")

    known = np.isfinite(places).all(axis=1)
    places[~known] = np.nan
    if known.any():
        places = places / 2 - places[known].min(axis=0) / 2  # halved so as not to overflow
        places /= places[known].max() or 1.0
    proper = pairs[:, 0] != pairs[:, 1]
    links, inverse = np.unique(np.sort(pairs[proper], axis=1), axis=0, return_inverse=True)
    link_of = np.full(len(pairs), UNKNOWN)
    link_of[proper] = inverse.ravel()
    return Graph(places, pairs, links, link_of)


def angle_of(offsets: Floats) -> Floats:
    """Counterclockwise from east, in sectors: from 0 to 8."""
    return np.asarray(np.arctan2(offsets[..., 1], offsets[..., 0]) * (4 / np.pi) % 8)


def sector_of(offsets: Floats) -> Ints:
    return np.asarray(np.rint(angle_of(offsets)).astype(np.int64) % 8)
