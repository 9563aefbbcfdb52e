"""The drawn plane: the first two components, turned to lie over the plane before (equation 1)."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats
from analytics.stream.pca import IncrementalPCA

# Scale and shift would compound over many updates, so each update lets go of a little of them.
_HELD = 0.98
_SCALE_RANGE = (0.5, 2.0)


@dataclass(eq=False)
class Plane:
    """Attributes:
    mean: (features,) and `weights` (features, 2) give a record's principal scores.
    rotation: (2, 2) orthogonal; with `scale` and `shift` it takes scores to drawn positions.
    """

    mean: Floats
    weights: Floats
    rotation: Floats
    scale: float
    shift: Floats

    @classmethod
    def empty(cls, features: int) -> "Plane":
        return cls(np.zeros(features), np.zeros((features, 2)), np.eye(2), 1.0, np.zeros(2))

    def place(self, rows: Floats) -> Floats:
        return self.to_drawn((rows - self.mean) @ self.weights)

    def to_drawn(self, scores: Floats) -> Floats:
        return self.scale * scores @ self.rotation + self.shift

    def to_scores(self, drawn: Floats) -> Floats:
        return (drawn - self.shift) @ self.rotation.T / self.scale

    @property
    def slopes(self) -> Floats:
        """(features, 2): how far a position moves with one unit of each feature."""
        return self.scale * self.weights @ self.rotation

    def follow(self, pca: IncrementalPCA) -> "Plane":
        """The PCA's plane, laid over this one by Procrustes on all the records it has learned.

        Both planes are linear in the records, so the PCA's factor stands in for them.
        """
        weights = (pca.axes(2)[0] / pca.scale).T
        spread = pca.factor * pca.scale
        before, after = spread @ self.slopes, spread @ weights
        sizes = np.linalg.norm(before), np.linalg.norm(after)
        if not min(sizes) > 0:
            return Plane(pca.mean, weights, np.eye(2), 1.0, np.zeros(2))
        left, _, right = np.linalg.svd(after.T @ before)
        scale = min(max(float(sizes[0] / sizes[1]) ** _HELD, _SCALE_RANGE[0]), _SCALE_RANGE[1])
        return Plane(pca.mean, weights, left @ right, scale, _HELD * self.place(pca.mean))
