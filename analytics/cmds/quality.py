"""How faithful a projection is, beside the unconstrained one and chance (section V-A)."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import pdist, squareform

from analytics.arrays import Floats, Ints
from analytics.cmds.projection import Factor, Projection
from analytics.errors import AnalysisError

# Ranking neighbors is quadratic. This many points pin the scores to a few tenths.
MAX_POINTS = 1200
FEWEST_NEIGHBORS = 5
RANDOM_DRAWS = 3


@dataclass(frozen=True)
class Scores:
    """Three errors: lower is better. The last two run from 0 to 100, and chance is near 50."""

    embedding_error: float
    trustworthiness: float  # false neighbors, equation 14
    continuity: float  # torn neighborhoods, equation 15


@dataclass(frozen=True)
class Quality:
    """One row of the paper's Fig. 11."""

    unconstrained: Scores
    constrained: Scores
    random: Scores
    added_distortion: float  # the share of the kernel's inertia that the constraint costs, 0 to 1
    neighbors: int
    sampled_points: int


def assess(cube: Floats, projection: Projection, *, seed: int = 0) -> Quality:
    """Score the projection of a cube, (periods, slots, sensors), with any periods added since."""
    factor = projection.factor
    expected = (*projection.profiles.shape, factor.sensors)
    if cube.shape != expected:
        raise AnalysisError(f"The data's shape is {cube.shape}, the projection's {expected}.")
    if not np.isfinite(cube).all():
        raise AnalysisError("The data has missing (NaN) or infinite values: fill them first.")
    periods, slots, _ = cube.shape
    rows = periods * slots
    if rows < 3:
        raise AnalysisError(f"Judging a projection takes at least 3 points, not {rows}.")
    random = np.random.default_rng(seed)
    sample = random.permutation(rows)[:MAX_POINTS]
    # The paper's k = n, thinned as the rows were. Equation 14 holds below half the points.
    neighbors = min(max(len(sample) // slots, FEWEST_NEIGHBORS), (len(sample) - 1) // 2)
    original = _Neighborhoods.of(cube[np.divmod(sample, slots)], neighbors)
    values, vectors = np.linalg.eigh(factor.sums.scatter)
    inertia = float(values.sum())

    def score(embedding: Floats) -> tuple[float, float, float]:
        embedded = _Neighborhoods.of(embedding[sample], neighbors)
        lost = max(inertia - _inertia_along(embedding, factor), 0.0)
        return lost**0.5, original.rank_error(embedded), embedded.rank_error(original)

    axes = vectors[:, -2:]
    free = Scores(*score(factor.times(axes).reshape(rows, -1) - factor.sums.mean @ axes))
    positions = np.tile(projection.slot_positions, periods)
    constrained = Scores(*score(np.column_stack([positions, projection.profiles.ravel()])))
    draws = [score(_random_embedding(rows, values[-2:], random)) for _ in range(RANDOM_DRAWS)]
    chance = Scores(*np.mean(draws, axis=0).tolist())
    added = max(constrained.embedding_error**2 - free.embedding_error**2, 0.0) / inertia
    return Quality(free, constrained, chance, added, neighbors, len(sample))


@dataclass(frozen=True, eq=False)
class _Neighborhoods:
    distances: Floats  # (points, points)
    ascending: Floats  # the same, each row sorted
    nearest: Ints  # (points, neighbors)

    @classmethod
    def of(cls, points: Floats, neighbors: int) -> "_Neighborhoods":
        distances = squareform(pdist(points, "sqeuclidean"))
        np.fill_diagonal(distances, np.inf)
        nearest = np.argpartition(distances, neighbors - 1, axis=1)[:, :neighbors]
        return cls(distances, np.sort(distances, axis=1), nearest.copy())

    def rank_error(self, other: "_Neighborhoods") -> float:
        """How far beyond the neighborhood the other space's neighbors rank in this one."""
        points, k = other.nearest.shape
        reached = np.take_along_axis(self.distances, other.nearest, axis=1)
        # Tied points share their best rank, so that repeated rows are no error.
        closer = np.array(list(map(np.searchsorted, self.ascending, reached)))
        excess = np.maximum(closer + 1 - k, 0).sum()
        return float(200 * excess / (points * k * (2 * points - 3 * k - 1)))


def _inertia_along(embedding: Floats, factor: Factor) -> float:
    """The part of the centered kernel's trace in the span of an embedding, (rows, axes)."""
    basis, lengths, _ = np.linalg.svd(embedding - embedding.mean(axis=0), full_matrices=False)
    basis = basis[:, lengths > 1e-7 * lengths[0]]
    blocks = [block.reshape(-1, block.shape[2]) for block in factor.blocks]
    parts = np.split(basis, np.cumsum([len(block) for block in blocks])[:-1])
    loads = sum(part.T @ block for part, block in zip(parts, blocks, strict=True))
    return float(np.sum(np.square(loads)))


def _random_embedding(rows: int, eigenvalues: Floats, random: np.random.Generator) -> Floats:
    """Random coordinates with the norms of the unconstrained ones."""
    noise = random.normal(size=(rows, len(eigenvalues)))
    return np.asarray(noise * np.sqrt(eigenvalues.clip(0)) / np.linalg.norm(noise, axis=0))
