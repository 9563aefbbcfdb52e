"""Ross's incremental PCA, extended to features whose scale is itself being learned."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg.lapack import dsyevd

from analytics.arrays import Floats, Ints
from analytics.errors import AnalysisError

# Two are drawn. The spare ones keep truncation from turning the plane.
KEPT_COMPONENTS = 16
# A spread below this share of the mean is rounding error.
_CONSTANT = 1e-10


@dataclass(eq=False)
class IncrementalPCA:
    """The scatter of the scaled records is `factor.T @ factor`, but for what was truncated.

    Attributes:
        families: (features,) numbers; features with one number share a scale. None: each its own.
        weight: how many records the past counts for, after forgetting.
        squares: (features,) weighted sums of squared deviations, in the features' own units.
        factor: (components, features) with orthogonal rows, the longest first.
    """

    kept: int
    forgetting: float
    standardize: bool
    families: Ints | None
    weight: float
    mean: Floats
    squares: Floats
    scale: Floats
    factor: Floats

    @classmethod
    def empty(
        cls,
        features: int,
        kept: int = KEPT_COMPONENTS,
        forgetting: float = 1.0,
        *,
        standardize: bool = True,
        families: Ints | None = None,
    ) -> "IncrementalPCA":
        """`forgetting` is the weight that is left to the past after one more record."""
        if not 0 < forgetting <= 1:
            raise AnalysisError(f"The forgetting factor must be in (0, 1], not {forgetting}.")
        kept = min(kept, features)
        start = (np.zeros(features), np.zeros(features), np.ones(features))
        return cls(kept, forgetting, standardize, families, 0.0, *start, np.zeros((kept, features)))

    def update(self, rows: Floats) -> None:
        """Learn (records, features) rows, which hold no NaN."""
        count, fading = len(rows), self.forgetting ** len(rows)
        past = self.weight * fading
        self.weight = past + count
        own_mean = np.add.reduce(rows) / count
        shift = own_mean - self.mean
        self.mean = self.mean + shift * (count / self.weight)

        stacked = np.empty((self.kept + count + 1, len(shift)))
        fresh = stacked[self.kept :]
        np.subtract(rows, own_mean, out=fresh[:-1])
        fresh[-1] = shift * (past * count / self.weight) ** 0.5
        self.squares = fading * self.squares + np.add.reduce(fresh * fresh)
        carried: Floats | float = fading**0.5
        if self.standardize:
            old, self.scale = self.scale, self._spread()
            carried = carried * old / self.scale
            fresh /= self.scale
        np.multiply(self.factor, carried, out=stacked[: self.kept])
        self.factor = leading_rows(stacked, self.kept)

    def discount(self, share: float) -> None:
        """Let the past count for only this share of its weight."""
        self.weight *= share
        self.squares = self.squares * share
        self.factor = self.factor * share**0.5

    def scaled(self, rows: Floats) -> Floats:
        return (rows - self.mean) / self.scale

    def axes(self, count: int) -> tuple[Floats, Floats]:
        """The first (count, features) components and their variances; zero where there is none."""
        rows = np.zeros((count, len(self.mean)))
        rows[: self.kept] = self.factor[:count]
        lengths = np.sqrt(np.add.reduce(rows * rows, axis=1))
        divisors = np.where(lengths > 1e-7 * lengths[0], lengths, np.inf)
        return rows / divisors[:, None], lengths**2 / max(self.weight, 1e-300)

    @property
    def variances(self) -> Floats:
        """Of each scaled feature."""
        return self.squares / (max(self.weight, 1e-300) * self.scale**2)

    def _spread(self) -> Floats:
        squares = self.squares
        if self.families is not None:
            pooled = np.bincount(self.families, squares) / np.bincount(self.families)
            squares = pooled[self.families]
        spread, size = np.sqrt(squares / self.weight), np.abs(self.mean)
        varying = spread > _CONSTANT * size
        if varying.all():
            return spread
        # A feature that has never moved is measured in hundredths of its value.
        return np.where(varying, spread, np.where(size > 0, size / 100, 1.0))


def leading_rows(matrix: Floats, count: int) -> Floats:
    """The first rows of S Vᵀ in the matrix's SVD, by way of the smaller Gram matrix."""
    if len(matrix) <= matrix.shape[1]:
        _, vectors, _ = dsyevd(matrix @ matrix.T)
        return np.asarray(vectors[:, : -count - 1 : -1].T @ matrix)
    values, vectors, _ = dsyevd(matrix.T @ matrix)
    lengths = np.sqrt(np.maximum(values[: -count - 1 : -1], 0))
    return np.ascontiguousarray((vectors[:, : -count - 1 : -1] * lengths).T)
