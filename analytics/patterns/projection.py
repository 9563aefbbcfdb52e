"""Put every pattern in the plane by stress: landmarks first, then each pattern against them."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numba import njit
from scipy.linalg import eigh
from scipy.spatial.distance import cdist

from analytics.arrays import Floats, Singles
from analytics.patterns.distances import Distance, distances

_LANDMARKS = 448
_JUDGED = 1_000
_NEIGHBOR_SHARE = 0.05
_BLOCK = 2_048
_MOST_STEPS = 300


@dataclass(frozen=True, eq=False)
class PatternMap:
    """The patterns' places, and the landmarks that later patterns are placed against.

    Attributes:
        points: (patterns, 2).
        quality: the share of a pattern's `neighbors` nearest patterns that stay nearest, 0 to 1.
        stress: the squared errors of the drawn distances over the squared true distances.
    """

    points: Floats
    quality: float
    neighbors: int
    stress: float
    distance: Distance
    landmark_shapes: Singles
    landmark_points: Floats


def map_patterns(
    shapes: Singles,
    distance: Distance = Distance.EUCLIDEAN,
    *,
    seed: int = 0,
    progress: Callable[[float, str], None] = lambda *_: None,
) -> PatternMap:
    """Time and memory are linear in the number of patterns."""
    rng = np.random.default_rng(seed)
    progress(0, "Placing the landmarks")
    # A random choice weighs each kind of day as the full stress does.
    landmarks = shapes[rng.permutation(len(shapes))[:_LANDMARKS]]
    between = distances(landmarks, landmarks, distance)
    anchors = _upright(_majorize(between, _classical(between)), landmarks)
    points = _placed(shapes, landmarks, anchors, distance, progress)

    judged = rng.permutation(len(shapes))[:_JUDGED]
    true = distances(shapes[judged], shapes[judged], distance)
    drawn = cdist(points[judged], points[judged]).astype(np.float32)
    stress = float(np.square(true - drawn).sum() / (np.square(true).sum() or 1))
    quality = preserved(true, drawn, _neighbors(len(judged)))
    return PatternMap(
        points, quality, _neighbors(len(shapes)), stress, distance, landmarks, anchors
    )


def place(fitted: PatternMap, shapes: Singles) -> Floats:
    """Where new patterns belong on a map, which stays as it is."""
    return _placed(
        shapes, fitted.landmark_shapes, fitted.landmark_points, fitted.distance, lambda *_: None
    )


def preserved(true: Singles, drawn: Singles, neighbors: int) -> float:
    """The mean share of each row's nearest `neighbors` in `drawn` that are so in `true`."""
    if len(true) < 2:
        return 1.0
    own = np.diag(np.full(len(true), np.inf, np.float32))
    true, drawn = true + own, drawn + own
    # Equal patterns tie, and any of them will do.
    reach = np.partition(true, neighbors - 1, axis=1)[:, neighbors - 1, None] + 1e-5
    nearest = np.argpartition(drawn, neighbors - 1, axis=1)[:, :neighbors]
    return float((np.take_along_axis(true, nearest, axis=1) <= reach).mean())


def _neighbors(count: int) -> int:
    return max(1, round(_NEIGHBOR_SHARE * count))


def _classical(between: Singles) -> Floats:
    squares = np.square(between, dtype=float)
    gram = -0.5 * (squares - squares.mean(0) - squares.mean(1)[:, None] + squares.mean())
    values, vectors = eigh(gram, subset_by_index=[max(len(gram) - 2, 0), len(gram) - 1])
    start = np.zeros((len(gram), 2))
    start[:, : len(values)] = (vectors * np.sqrt(values.clip(0)))[:, ::-1]
    return start


def _upright(points: Floats, shapes: Singles) -> Floats:
    """The long axis lies across, with high days to the right and high middays on top."""
    centered = points - points.mean(axis=0)
    turned = centered @ np.linalg.eigh(centered.T @ centered)[1][:, ::-1]
    level = shapes.mean(axis=1)
    traits = np.column_stack([level, shapes[:, shapes.shape[1] // 2] - level])
    return np.asarray(turned * np.where((turned * traits).sum(axis=0) < 0, -1, 1))


def _placed(
    shapes: Singles,
    landmarks: Singles,
    anchors: Floats,
    distance: Distance,
    progress: Callable[[float, str], None],
) -> Floats:
    xs, ys = np.ascontiguousarray(anchors.T, np.float32)
    points = np.empty((len(shapes), 2))
    for first in range(0, len(shapes), _BLOCK):
        progress(first / len(shapes), f"Placing {len(shapes):,} day patterns")
        wanted = distances(shapes[first : first + _BLOCK], landmarks, distance)
        points[first : first + _BLOCK] = _settle(wanted, xs, ys)
    return points


@njit(cache=True, fastmath=True, error_model="numpy")
def _pull(x: float, y: float, wanted: Singles, xs: Singles, ys: Singles) -> tuple[float, float]:
    """The mean of the places at which each anchor would like the point: a Guttman step."""
    here_x, here_y, tiny = np.float32(x), np.float32(y), np.float32(1e-12)
    sum_x = sum_y = np.float32(0)
    for at in range(len(xs)):
        across, up = here_x - xs[at], here_y - ys[at]
        stretch = wanted[at] / np.sqrt(across * across + up * up + tiny)
        sum_x += xs[at] + stretch * across
        sum_y += ys[at] + stretch * up
    return float(sum_x) / len(xs), float(sum_y) / len(xs)


@njit(cache=True)
def _majorize(between: Singles, start: Floats) -> Floats:
    """SMACOF a point at a time, which lowers the stress with every move."""
    xs, ys = start[:, 0].astype(np.float32), start[:, 1].astype(np.float32)
    close_enough = 1e-4 * between.mean()
    for _ in range(_MOST_STEPS):
        moved = 0.0
        for at in range(len(xs)):
            x, y = _pull(np.float64(xs[at]), np.float64(ys[at]), between[at], xs, ys)
            moved += abs(x - xs[at]) + abs(y - ys[at])
            xs[at], ys[at] = x, y
        if moved <= close_enough * len(xs):
            break
    return np.column_stack((xs, ys)).astype(np.float64)


@njit(cache=True)
def _settle(wanted: Singles, xs: Singles, ys: Singles) -> Floats:
    points = np.empty((len(wanted), 2))
    for at in range(len(wanted)):
        nearest, close_enough = wanted[at].argmin(), 1e-4 * wanted[at].mean()
        x, y = np.float64(xs[nearest]), np.float64(ys[nearest])
        for _ in range(_MOST_STEPS):
            points[at, 0], points[at, 1] = _pull(x, y, wanted[at], xs, ys)
            if abs(points[at, 0] - x) + abs(points[at, 1] - y) <= close_enough:
                break
            x, y = points[at, 0], points[at, 1]
    return points
