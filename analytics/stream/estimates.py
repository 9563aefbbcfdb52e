"""Where a record will lie once its missing features have come."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats, Mask
from analytics.stream.pca import IncrementalPCA, leading_rows
from analytics.stream.plane import Plane
from analytics.stream.trilateration import trilaterate

_LEAST_SHRINKAGE = 0.02
_ADADELTA_DECAY, _ADADELTA_FLOOR = 0.95, 1e-4


@dataclass(frozen=True, eq=False)
class Estimate:
    """Attributes:
    uncertainty: from 0 to 1. By distances it is the paper's W, mixed from `u` and `v`.
    covariance: (2, 2) of the final position. Only the conditional estimate has one.
    """

    position: Floats
    uncertainty: float
    covariance: Floats | None = None
    u: float | None = None
    v: float | None = None


class Conditional:
    """The PCA read as a Gaussian, with its correlations shrunk the more, the less it has seen."""

    def __init__(self, pca: IncrementalPCA) -> None:
        self._pca = pca
        shrinkage = max(pca.kept / (pca.kept + pca.weight), _LEAST_SHRINKAGE)
        self._loadings = pca.factor * ((1 - shrinkage) / max(pca.weight, 1)) ** 0.5
        variances = pca.variances
        own = variances - (self._loadings**2).sum(axis=0)
        self._noise = np.maximum(own, 1e-6 * variances.mean() or 1.0)

    def fill(self, row: Floats) -> Floats:
        return self._condition(row)[0]

    def estimate(self, row: Floats, plane: Plane) -> Estimate:
        filled, latent = self._condition(row)
        slopes = plane.slopes * self._pca.scale[:, None]

        def covariance(missing: Mask, latent: Floats) -> Floats:
            through = self._loadings[:, missing] @ slopes[missing]
            direct = slopes[missing].T @ (slopes[missing] * self._noise[missing, None])
            return np.asarray(through.T @ latent @ through + direct)

        left = covariance(np.isnan(row), latent)
        whole = covariance(np.ones(len(row), bool), np.eye(len(latent))).trace()
        share = min(left.trace() / whole, 1.0) if whole > 0 else 1.0
        return Estimate(plane.place(filled), float(share) ** 0.5, left)

    def _condition(self, row: Floats) -> tuple[Floats, Floats]:
        """The filled row, and the covariance that is left to the components."""
        pca, known = self._pca, ~np.isnan(row)
        weighted = self._loadings[:, known] / self._noise[known]
        latent = np.linalg.inv(np.eye(pca.kept) + weighted @ self._loadings[:, known].T)
        guess = latent @ (weighted @ pca.scaled(row)[known]) @ self._loadings
        return np.where(known, row, pca.mean + guess * pca.scale), latent


def by_distances(
    row: Floats, past: Floats, pca: IncrementalPCA, plane: Plane, beta: float
) -> Estimate:
    """Equations 2 to 4: keep the distances to `past` that a PCA of the known features shows."""
    known = ~np.isnan(row)
    leading = leading_rows(pca.factor[:, known], min(2, int(known.sum())))
    axes = leading / np.maximum(np.linalg.norm(leading, axis=1, keepdims=True), 1e-300)
    distances = np.linalg.norm(((past - row)[:, known] / pca.scale[known]) @ axes.T, axis=1)
    position, _, cost = trilaterate(distances, plane.place(past))
    total = distances @ distances
    u = min(float(cost / total), 1.0) ** 0.5 if total > 0 else 1.0
    loadings = np.abs(pca.axes(2)[0])
    loadings = loadings[loadings.any(axis=1)]
    covered = loadings[:, known].sum(axis=1) / loadings.sum(axis=1)
    v = max(1 - float(covered.mean()), 0.0) if len(covered) else 1.0
    return Estimate(position, beta * u + (1 - beta) * v, u=u, v=v)


@dataclass
class Balance:
    """β, which weighs U against V, and the running squares with which Adadelta moves it."""

    beta: float = 0.5
    gradients: float = 0.0
    steps: float = 0.0

    def review(self, stages: list[Estimate], final: Floats, past: Floats) -> None:
        """Equations 5 to 9, for a record that ended at `final`. Its last stage knew everything."""
        truth = np.linalg.norm(past - final, axis=1)
        drawn = np.array([np.linalg.norm(past - one.position, axis=1) for one in stages])
        errors = np.abs(drawn - truth).mean(axis=1)
        u, v = np.array([(one.u, one.v) for one in stages]).T
        rho = errors[-1] / max(u.mean(), 1e-12)
        phi = max((errors - errors[-1]).sum(), 0) / max(v.sum(), 1e-12)
        if rho + phi <= 0:
            return
        gradient = self.beta - float(rho / (rho + phi))
        self.gradients += (1 - _ADADELTA_DECAY) * (gradient**2 - self.gradients)
        rate = ((self.steps + _ADADELTA_FLOOR) / (self.gradients + _ADADELTA_FLOOR)) ** 0.5
        self.steps += (1 - _ADADELTA_DECAY) * ((rate * gradient) ** 2 - self.steps)
        self.beta = min(max(self.beta - rate * gradient, 0.0), 1.0)
