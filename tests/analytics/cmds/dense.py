"""The paper, literally: N×N kernels and Algorithm 1. Slow, and sharing no code with the product.

Rows are in time order, so Z is z repeated once a period. Typed, as the benchmarks import it.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import shortest_path
from scipy.sparse.linalg import eigsh
from scipy.spatial.distance import cdist
from sklearn.neighbors import kneighbors_graph

Array = NDArray[np.float64]


def kernel_matrix(cube: Array, name: str, neighbors: int = 24) -> Array:
    """The centered kernel."""
    x = cube.reshape(-1, cube.shape[2])
    if name == "linear":
        kernel = x @ x.T
    elif name == "rbf":
        kernel = _heat(x)
    elif name == "isomap":
        graph = kneighbors_graph(x, neighbors, mode="distance")
        kernel = -0.5 * shortest_path(graph, directed=False) ** 2
    elif name == "laplacian":
        linked = kneighbors_graph(x, neighbors).toarray()
        weights = np.maximum(linked, linked.T) * np.maximum(_heat(x), 0.1)
        kernel = _pseudoinverse(np.diag(weights.sum(axis=1)) - weights)
    else:
        assert name == "lle"
        kernel = _pseudoinverse(_lle_matrix(x, neighbors))
    return np.asarray(kernel - kernel.mean(axis=0) - kernel.mean(axis=1)[:, None] + kernel.mean())


def objective(kernel: Array, z: Array, w: Array) -> float:
    """Equation 7."""
    big_z, w = np.tile(z, len(kernel) // len(z)), w.ravel()
    return float(np.sum((kernel - np.outer(big_z, big_z) - np.outer(w, w)) ** 2))


def algorithm_1(
    kernel: Array, slots: int, *, swapped: bool = False, tolerance: float = 1e-7
) -> tuple[Array, Array]:
    """z and W, with the misprints put right. `swapped` starts W on the first eigenvector."""
    periods = len(kernel) // slots
    values, vectors = _top(kernel, 2)
    axes = (vectors * np.sqrt(values.clip(0))).T
    target, w = axes[::-1] if swapped else axes

    z = np.random.default_rng(0).random(slots)
    z *= np.sqrt(values[0]) / np.linalg.norm(z)
    for _ in range(100):
        z -= 0.25 / periods * 2 * (np.tile(z, periods) - target).reshape(-1, slots).sum(axis=0)

    error = np.inf
    while True:
        z = _gradient_descent(kernel - np.outer(w, w), z, values[0], tolerance)
        value, vector = _top(kernel - np.outer(np.tile(z, periods), np.tile(z, periods)))
        w = np.sqrt(value[0]) * vector[:, 0]
        previous, error = error, objective(kernel, z, w)
        if previous - error <= tolerance * error:
            return z, w.reshape(periods, slots)


def best_of_both_starts(kernel: Array, slots: int, tolerance: float = 1e-7) -> tuple[Array, Array]:
    results = [
        algorithm_1(kernel, slots, swapped=swapped, tolerance=tolerance)
        for swapped in (False, True)
    ]
    return min(results, key=lambda result: objective(kernel, *result))


def _gradient_descent(residual: Array, z: Array, top_value: float, tolerance: float) -> Array:
    """The inner loop, with Barzilai and Borwein's step."""
    periods = len(residual) // len(z)
    constant = np.vdot(residual, residual)

    def evaluate(z: Array) -> tuple[float, Array]:
        big_z = np.tile(z, periods)
        pulled = residual @ big_z
        gradient = 4 * (big_z @ big_z) * big_z - 4 * pulled
        error = constant - 2 * big_z @ pulled + (big_z @ big_z) ** 2
        return float(error), gradient.reshape(periods, -1).sum(axis=0)

    step = 0.01 / (periods * top_value)
    error, gradient = evaluate(z)
    while True:
        moved = z - step * gradient
        new_error, new_gradient = evaluate(moved)
        if error - new_error <= tolerance * abs(error):
            return moved if new_error < error else z
        curvature = (moved - z) @ (new_gradient - gradient)
        step = (moved - z) @ (moved - z) / curvature if curvature > 0 else 2 * step
        z, error, gradient = moved, new_error, new_gradient


def _top(matrix: Array, count: int = 1) -> tuple[Array, Array]:
    if len(matrix) < 100:
        values, vectors = np.linalg.eigh(matrix)
    else:
        start = np.random.default_rng(0).normal(size=len(matrix))
        values, vectors = eigsh(matrix, count, which="LA", v0=start)
    return values[::-1][:count], vectors[:, ::-1][:, :count]


def _heat(x: Array) -> Array:
    return np.asarray(np.exp(-cdist(x, x, "sqeuclidean") / (2 * x.var(axis=0).sum())))


def _pseudoinverse(matrix: Array) -> Array:
    values, vectors = np.linalg.eigh(matrix)
    return np.asarray(vectors[:, 1:] / values[1:] @ vectors[:, 1:].T)


def _lle_matrix(x: Array, neighbors: int) -> Array:
    residual = np.eye(len(x))
    for i, distances in enumerate(cdist(x, x)):
        near = np.argsort(distances)[1 : neighbors + 1]
        gram = (x[near] - x[i]) @ (x[near] - x[i]).T
        ridge = 0.1 * np.trace(gram) * np.eye(neighbors)
        weights = np.linalg.solve(gram + ridge, np.ones(neighbors))
        residual[i, near] -= weights / weights.sum()
    return residual.T @ residual
