"""The five kernels, each as a map from rows of data to rows of a factor F, with K ≈ FFᵀ."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from typing import Protocol

import numpy as np
from scipy.linalg import cho_factor, cho_solve, cholesky, eigh, solve_triangular
from scipy.sparse import csr_array, diags_array, eye_array
from scipy.sparse.csgraph import dijkstra

from analytics.arrays import Floats, Ints
from analytics.cmds.neighbors import (
    Anchors,
    as_sparse,
    choose_anchors,
    distinct_sample,
    squared_distances,
)

LANDMARKS = 256
# Eigenvectors kept of a nonlinear kernel. The projection draws on the first few.
RANK = 32
# Relative to the trace of a neighborhood's Gram matrix. With the usual 0.001 the weights fit
# a real log's noise, and two samples of one log give unrelated curves.
LLE_RIDGE = 0.1
# A spike's links would weigh next to nothing, and that one row would become the main axis.
LIGHTEST_LINK = 0.1


class Kernel(StrEnum):
    """How the likeness of two moments is measured."""

    LINEAR = "linear"
    RBF = "rbf"
    ISOMAP = "isomap"
    LLE = "lle"
    LAPLACIAN = "laplacian"


class FactorMap(Protocol):
    def __call__(self, rows: Floats) -> Floats:
        """Turn (rows, sensors), seen before or not, into (rows, rank)."""


def fit_kernel(cube: Floats, kernel: Kernel, seed: int) -> FactorMap:
    """Learn a kernel's map from a cube that has at least two different rows."""
    fitters: dict[Kernel, Callable[[Floats, np.random.Generator], FactorMap]] = {
        Kernel.LINEAR: _fit_linear,
        Kernel.RBF: _fit_rbf,
        Kernel.ISOMAP: _fit_isomap,
        Kernel.LLE: _fit_lle,
        Kernel.LAPLACIAN: _fit_laplacian,
    }
    return fitters[kernel](cube, np.random.default_rng(seed))


@dataclass(frozen=True, eq=False)
class LinearMap:
    origin: Floats  # (sensors,)

    def __call__(self, rows: Floats) -> Floats:
        return rows - self.origin


def _fit_linear(cube: Floats, random: np.random.Generator) -> LinearMap:
    # The solver centers exactly. Any origin amid the data keeps its sums from cancelling.
    return LinearMap(cube[0].mean(axis=0))


@dataclass(frozen=True, eq=False)
class RbfMap:
    landmarks: Floats  # (landmarks, sensors)
    variance: float
    loadings: Floats  # (landmarks, rank)

    def __call__(self, rows: Floats) -> Floats:
        return _gaussian(squared_distances(rows, self.landmarks), self.variance) @ self.loadings


def _fit_rbf(cube: Floats, random: np.random.Generator) -> RbfMap:
    """Nyström's factor, cut down to its main axes over a sample of the rows."""
    rows = cube.reshape(-1, cube.shape[2])
    landmarks = distinct_sample(rows, LANDMARKS, random)
    variance = _total_variance(cube)
    among = _gaussian(squared_distances(landmarks, landmarks), variance)
    identity = np.eye(len(landmarks))
    whiten = solve_triangular(cholesky(among + 1e-8 * identity), identity)
    sample = np.vstack([landmarks, rows[random.permutation(len(rows))[: 4 * LANDMARKS]]])
    features = _gaussian(squared_distances(sample, landmarks), variance) @ whiten
    features -= features.mean(axis=0)
    return RbfMap(landmarks, variance, whiten @ _top_eigenpairs(features.T @ features)[1])


@dataclass(frozen=True, eq=False)
class IsomapMap:
    anchors: Anchors
    geodesics: Floats  # (anchors, landmarks)
    loadings: Floats  # (landmarks, rank)

    def __call__(self, rows: Floats) -> Floats:
        indices, distances = self.anchors.nearest(rows)
        shortest = np.full((len(rows), self.geodesics.shape[1]), np.inf)
        for via, first_leg in zip(indices.T, distances.T, strict=True):
            paths = self.geodesics[via]
            paths += first_leg[:, None]
            np.minimum(shortest, paths, out=shortest)
        return np.asarray(shortest**2 @ self.loadings)


def _fit_isomap(cube: Floats, random: np.random.Generator) -> IsomapMap:
    """Landmark MDS on shortest paths through the neighbor graph."""
    anchors = choose_anchors(cube, random)
    count = min(LANDMARKS, len(anchors.points))
    graph = as_sparse(*anchors.graph(), len(anchors.points))
    geodesics = np.ascontiguousarray(dijkstra(graph, directed=False, indices=np.arange(count)).T)
    centering = np.eye(count) - 1 / count
    values, vectors = _top_eigenpairs(-0.5 * centering @ geodesics[:count] ** 2 @ centering)
    # Dividing by a faint axis would magnify the detours that paths through a graph make.
    kept = values > 1e-4 * values[0]
    return IsomapMap(anchors, geodesics, -0.5 * vectors[:, kept] / np.sqrt(values[kept]))


@dataclass(frozen=True, eq=False)
class LleMap:
    anchors: Anchors
    factor: Floats  # (anchors, rank)

    def __call__(self, rows: Floats) -> Floats:
        indices, _ = self.anchors.nearest(rows)
        weights = _reconstruction_weights(rows, self.anchors.points, indices)
        return _blend(rows, self.anchors, self.factor, indices, weights)


def _fit_lle(cube: Floats, random: np.random.Generator) -> LleMap:
    anchors = choose_anchors(cube, random)
    size = len(anchors.points)
    indices, _ = anchors.graph()
    weights = _reconstruction_weights(anchors.points, anchors.points, indices)
    residual = eye_array(size) - as_sparse(indices, weights, size)
    return LleMap(anchors, _pseudoinverse_factor(residual.T @ residual, random))


@dataclass(frozen=True, eq=False)
class LaplacianMap:
    anchors: Anchors
    variance: float
    factor: Floats  # (anchors, rank)

    def __call__(self, rows: Floats) -> Floats:
        indices, distances = self.anchors.nearest(rows)
        weights = _link_weights(distances, self.variance)
        weights /= weights.sum(axis=1, keepdims=True)
        return _blend(rows, self.anchors, self.factor, indices, weights)


def _fit_laplacian(cube: Floats, random: np.random.Generator) -> LaplacianMap:
    anchors = choose_anchors(cube, random)
    variance = _total_variance(cube)
    indices, distances = anchors.graph()
    links = as_sparse(indices, _link_weights(distances, variance), len(indices))
    links = links.maximum(links.T)
    laplacian = diags_array(links.sum(axis=1)) - links
    return LaplacianMap(anchors, variance, _pseudoinverse_factor(laplacian, random))


def _total_variance(cube: Floats) -> float:
    """σ² of the Gaussians: half the mean squared distance between two rows."""
    mean = cube.mean(axis=(0, 1))
    return float(np.mean([np.sum((period - mean) ** 2) for period in cube]) / cube.shape[1])


def _gaussian(squared: Floats, variance: float) -> Floats:
    """Overwrites its argument."""
    squared *= -0.5 / variance
    return np.exp(squared, out=squared)


def _link_weights(distances: Floats, variance: float) -> Floats:
    return np.maximum(_gaussian(distances**2, variance), LIGHTEST_LINK)


def _top_eigenpairs(matrix: Floats) -> tuple[Floats, Floats]:
    values, vectors = eigh(matrix, driver="evd")
    return values[::-1][:RANK], vectors[:, ::-1][:, :RANK]


def _reconstruction_weights(rows: Floats, points: Floats, indices: Ints) -> Floats:
    """The weights, summing to one, that best rebuild each row from its neighbors (equation 16)."""
    offsets = points[indices]
    offsets -= rows[:, None]
    gram = offsets @ offsets.transpose(0, 2, 1)
    trace = np.einsum("ijj->i", gram)
    gram /= np.where(trace > 0, trace, 1)[:, None, None]
    gram += LLE_RIDGE * np.eye(indices.shape[1])
    weights = np.linalg.solve(gram, np.ones((*indices.shape, 1)))[..., 0]
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))


def _blend(
    rows: Floats, anchors: Anchors, factor: Floats, indices: Ints, weights: Floats
) -> Floats:
    """Mix the neighbors' factor rows. A row that is an anchor keeps that anchor's own."""
    blended: Floats = as_sparse(indices, weights, len(factor)) @ factor
    is_anchor = (rows == anchors.points[indices[:, 0]]).all(axis=1)
    blended[is_anchor] = factor[indices[is_anchor, 0]]
    return blended


def _pseudoinverse_factor(matrix: csr_array, random: np.random.Generator) -> Floats:
    """The main axes of the pseudoinverse of a matrix whose null vector is the constant one.

    Inverse iteration on a block, with a dense Cholesky factor: sparse ones fill in on such graphs.
    """
    size = matrix.shape[0]
    dense = matrix.toarray(order="F")
    shift = 1e-12 * dense.diagonal().max()
    dense += 1 / size
    dense[np.diag_indices(size)] += shift
    triangle = cho_factor(dense, overwrite_a=True, check_finite=False)
    basis = random.normal(size=(size, min(RANK + 8, size - 1)))
    for _ in range(5):
        basis = cho_solve(triangle, basis, check_finite=False)
        basis = np.linalg.qr(basis - basis.mean(axis=0))[0]
    values, vectors = np.linalg.eigh(basis.T @ (matrix @ basis))
    return np.asarray(basis @ vectors[:, :RANK] / np.sqrt(values[:RANK].clip(0) + shift))
