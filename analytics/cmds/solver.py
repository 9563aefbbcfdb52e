"""Minimize ‖K − ZZᵀ − WWᵀ‖² (the paper's equation 7) from running sums of a factor of K.

With K = FFᵀ, both Z and W lie in the span of F's slot means and of F's deviations from them.
In an orthonormal basis of that span the problem has at most twice F's rank in dimensions,
however many rows F has, and the constraint only says that Z keeps to the first block.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize

from analytics.arrays import Floats

# Objectives closer than this, relative to the top eigenvalue squared, count as equal.
TIE = 1e-11


@dataclass(frozen=True, eq=False)
class Sums:
    """All that the solver needs to know of a factor. Sums of separate periods add up."""

    periods: int
    by_slot: Floats  # (slots, rank)
    products: Floats  # (rank, rank)

    @classmethod
    def of(cls, factor: Floats) -> "Sums":
        """Sum a factor of shape (periods, slots, rank)."""
        rows = factor.reshape(-1, factor.shape[2])
        return cls(len(factor), factor.sum(axis=0), rows.T @ rows)

    def __add__(self, other: "Sums") -> "Sums":
        return Sums(
            self.periods + other.periods,
            self.by_slot + other.by_slot,
            self.products + other.products,
        )

    @property
    def mean(self) -> Floats:
        """The mean row, (rank,)."""
        return np.asarray(self.by_slot.mean(axis=0) / self.periods)

    @property
    def scatter(self) -> Floats:
        """FᵀF of the centered factor, which has the centered kernel's eigenvalues."""
        rows = self.periods * len(self.by_slot)
        return self.products - rows * np.outer(self.mean, self.mean)


@dataclass(frozen=True, eq=False)
class Solution:
    """The optimum. W at a row is `row @ weights + offsets[slot]`."""

    slot_positions: Floats  # (slots,)
    weights: Floats  # (rank,)
    offsets: Floats  # (slots,)
    objective: float


def solve(sums: Sums) -> Solution:
    """The best of the local optima reached from four starts."""
    slot_basis, factor = _reduce(sums)
    constrained = slot_basis.shape[1]
    values, vectors = np.linalg.eigh(factor.T @ factor)
    scale = np.sqrt(values[-1])
    factor /= scale
    axes = factor @ vectors[:, ::-1][:, :2]

    optima = [_descend(factor, constrained, start) for start in _starts(factor, axes, constrained)]
    lowest = min(loss for loss, _ in optima)
    # A tie goes to the earliest start, in which W holds the main axis.
    loss, best = next(optimum for optimum in optima if optimum[0] <= lowest + TIE)
    z, w = best[:constrained], best[constrained:]

    slot_positions = slot_basis @ z * (scale / np.sqrt(sums.periods))
    # W is an eigenvector of K − ZZᵀ with eigenvalue ‖W‖², which gives it in terms of F and Z.
    weights = factor.T @ w / (w @ w)
    offsets = -slot_positions * (z @ w[:constrained]) / (w @ w) - sums.mean @ weights
    objective = float(np.sum(values**2) + loss * scale**4)
    return Solution(slot_positions, weights, offsets, max(objective, 0.0))


def _reduce(sums: Sums) -> tuple[Floats, Floats]:
    """A basis for z, (slots, p), and the centered factor in the small basis, (p + rank, rank)."""
    slot_means = sums.by_slot / sums.periods - sums.mean
    slot_basis, between = np.linalg.qr(slot_means * np.sqrt(sums.periods))
    values, vectors = np.linalg.eigh(sums.scatter - between.T @ between)
    within = (vectors * np.sqrt(values.clip(0))).T
    return slot_basis, np.vstack([between, within])


def _starts(factor: Floats, axes: Floats, constrained: int) -> list[Floats]:
    """Starting points, each z followed by W. The second is the paper's."""
    first = axes[:, 0]
    if axes.shape[1] == 1:
        return [np.concatenate([np.zeros(constrained), first])]
    second = axes[:, 1]
    # The strongest daily shape may be in neither axis; a z of zero would never find it.
    between = factor[:constrained]
    shape = between @ np.linalg.eigh(between.T @ between)[1][:, -1]
    pairs = [(second, first), (first, second), (shape, first), (shape, second)]
    return [np.concatenate([z[:constrained], w]) for z, w in pairs]


def _descend(factor: Floats, constrained: int, start: Floats) -> tuple[float, Floats]:
    """Move z and W together, since alternating crawls when the two can trade places.

    Returns the objective less the constant ‖K‖², and the point reached.
    """
    between = factor[:constrained]

    def loss_and_gradient(point: Floats) -> tuple[float, Floats]:
        z, w = point[:constrained], point[constrained:]
        z_loads, w_loads = z @ between, w @ factor
        zz, ww, zw = z @ z, w @ w, z @ w[:constrained]
        loss = zz**2 + ww**2 + 2 * (zw**2 - z_loads @ z_loads - w_loads @ w_loads)
        along_z = zz * z + zw * w[:constrained] - between @ z_loads
        along_w = ww * w - factor @ w_loads
        along_w[:constrained] += zw * z
        return float(loss), 4 * np.concatenate([along_z, along_w])

    options = {"ftol": 0.0, "gtol": 1e-10, "maxiter": 2000}
    found = minimize(loss_and_gradient, start, jac=True, method="L-BFGS-B", options=options)
    return float(found.fun), found.x
