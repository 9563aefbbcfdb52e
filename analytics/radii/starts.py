"""The starting points of Algorithm 1."""

import numpy as np
from scipy.linalg import eigh, orthogonal_procrustes
from scipy.optimize import minimize_scalar
from scipy.spatial.distance import cdist

from analytics.arrays import Floats
from analytics.radii.exact import Circles, circles_at
from analytics.radii.penalty import descend

_TIGHT = 1e-9


def centered(kernel: Floats) -> Floats:
    return np.asarray(kernel - kernel.mean(0) - kernel.mean(1)[:, None] + kernel.mean())


def principal_points(gram: Floats, dimensions: int) -> Floats:
    """Coordinates on the leading axes of a centered Gram matrix, with fixed signs."""
    count = len(gram)
    values, vectors = eigh(gram, subset_by_index=[max(count - dimensions, 0), count - 1])
    if len(values) < min(dimensions, count):  # LAPACK can lose eigenvalues that are all equal.
        values, vectors = (part[..., -dimensions:] for part in np.linalg.eigh(gram))
    lengths = np.sqrt(np.where(values > 1e-13 * values[-1], values, 0).clip(0))
    points = np.zeros((count, dimensions))
    points[:, : len(values)] = (vectors * lengths)[:, ::-1]
    return np.asarray(points * np.where((points**3).sum(axis=0) < 0, -1, 1))


def classical(distances: Floats, dimensions: int) -> Floats:
    """Classical MDS, which for Euclidean distances is PCA."""
    return principal_points(centered(-0.5 * distances**2), dimensions)


def reprojected(
    distances: Floats, points: Floats, axes: Floats, rng: np.random.Generator, *, whole: bool
) -> Floats:
    """The whole map, or one neighborhood of it, seen from another side.

    A descent cannot turn a group of points over, since that passes through worse maps.
    """
    count, dimensions = points.shape
    size = count if whole else rng.integers(2, count // 2 + 2)
    chosen = np.argsort(distances[rng.integers(count)])[:size]
    local = axes[chosen] - axes[chosen].mean(axis=0)
    # A random view that leans to the axes of most spread.
    view = np.linalg.qr(axes.std(axis=0)[:, None] * rng.normal(size=(axes.shape[1], dimensions)))[0]
    middle = points[chosen].mean(axis=0)
    turn = orthogonal_procrustes(local @ view, points[chosen] - middle)[0]
    moved = points + rng.normal(0, 0.01 * distances.mean(), points.shape)
    moved[chosen] += middle + local @ view @ turn - points[chosen]
    return np.asarray(moved)


def by_squares(distances: Floats, start: Circles) -> Circles:
    """From P_R,x, the same problem on squared distances."""
    points, _ = descend(distances, start.points, start.radii, (0.1, 0.01), 150, squared=True)
    return circles_at(distances, points)


def rescaled(distances: Floats, start: Circles) -> Circles:
    """P_r,a: the best size for the whole map. The total is convex in it."""
    best = start

    def total(factor: float) -> float:
        nonlocal best
        tried = circles_at(distances, factor * start.points, guess=best.radii)
        best = min(best, tried, key=lambda circles: circles.total)
        return tried.total

    minimize_scalar(total, bounds=(0.5, 2), options={"xatol": 2e-3, "maxiter": 10})
    return best


def eased(distances: Floats, start: Circles) -> Circles:
    """Property 2: a point that only one other holds moves along their line, as far as is safe."""
    points, radii = start.points.copy(), start.radii
    for at in range(len(points)):
        drawn = cdist(points[at, None], points)[0]
        errors = distances[at] - drawn
        slack = radii[at] + radii - np.abs(errors)
        slack[at] = np.inf
        holder, runner_up = np.argpartition(slack, 1)[:2]
        if slack[holder] < _TIGHT < slack[runner_up] and drawn[holder] > 0:
            step = np.sign(errors[holder]) * min(slack[runner_up] / 2, abs(errors[holder]))
            points[at] += step * (points[at] - points[holder]) / drawn[holder]
    return circles_at(distances, points, guess=radii)
