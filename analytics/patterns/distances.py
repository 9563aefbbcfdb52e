"""How far apart two day patterns are."""

from enum import StrEnum

import numpy as np

from analytics.arrays import Singles
from analytics.dtw import dtw_distances

# DTW may shift a pattern by two hours.
_BANDS_A_DAY = 12
# A day that varies less than this, in standard scores, has no shape to correlate.
_FLAT = 1e-4


class Distance(StrEnum):
    EUCLIDEAN = "euclidean"
    CORRELATION = "correlation"
    DTW = "dtw"


def distances(first: Singles, second: Singles, distance: Distance) -> Singles:
    """(len(first), len(second)). Correlation gives √(2 − 2r), which is a metric."""
    if distance is Distance.DTW:
        return dtw_distances(first, second, max(1, first.shape[1] // _BANDS_A_DAY))
    a, b = first.astype(float), second.astype(float)
    if distance is Distance.CORRELATION:
        a, b = _unit_length(a), _unit_length(b)
    squares = a @ (-2 * b.T)
    squares += (a * a).sum(axis=1)[:, None]
    squares += (b * b).sum(axis=1)
    return np.asarray(np.sqrt(squares.astype(np.float32).clip(0)))


def _unit_length(shapes: np.ndarray) -> np.ndarray:
    centered = shapes - shapes.mean(axis=1, keepdims=True)
    lengths = np.linalg.norm(centered, axis=1, keepdims=True)
    return np.asarray(centered / np.where(lengths > _FLAT, lengths, np.inf))
