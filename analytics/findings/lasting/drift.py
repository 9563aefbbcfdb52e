"""Least squares for a daily series that wanders.

The errors are white noise plus a level that drifts and slowly returns. A Kalman filter turns them
into independent ones, at a cost linear in the days, and passes over gaps.
"""

import numpy as np
from numba import njit

from analytics.arrays import Floats

MEMORY = 40  # days in which the drift fades to 1/e: about half a season
# A day's drift over the noise, as variances: from a fixed level to a random walk.
WANDERINGS = np.array([0.001, 0.01, 0.06, 0.3, 1.5, 10.0])


@njit(cache=True, fastmath=True, error_model="numpy")
def whitened(
    columns: Floats, days: Floats, weights: Floats, wandering: float
) -> tuple[Floats, float]:
    """`columns` (days, series) with independent errors, and the log determinant of the errors."""
    result = np.empty_like(columns)
    level = np.zeros(columns.shape[1])
    daily = np.exp(-1 / MEMORY)
    settled = wandering / (1 - daily * daily)
    doubt, log_determinant = settled, 0.0
    for row in range(len(columns)):
        apart = days[row] - days[row - 1] if row else 0.0
        kept = daily if apart == 1 else np.exp(-apart / MEMORY)
        doubt = kept * kept * (doubt - settled) + settled
        variance = doubt + 1 / weights[row]
        gain, scale = doubt / variance, 1 / np.sqrt(variance)
        for column in range(columns.shape[1]):
            miss = columns[row, column] - kept * level[column]
            result[row, column] = miss * scale
            level[column] = kept * level[column] + gain * miss
        doubt *= 1 - gain
        log_determinant += np.log(variance)
    return result, log_determinant


@njit(cache=True, fastmath=True, error_model="numpy")
def products(
    columns: Floats, ridge: Floats, days: Floats, weights: Floats, wandering: float
) -> tuple[Floats, float]:
    """The inner products of the later columns, once the first `len(ridge)` are regressed out.

    The log determinant takes in those regressors, as restricted maximum likelihood does.
    """
    white, log_determinant = whitened(columns, days, weights, wandering)
    gram = np.dot(white.T, white)
    for known in range(len(ridge)):
        pivot = gram[known, known] + ridge[known]
        log_determinant += np.log(pivot)
        for row in range(known + 1, len(gram)):
            factor = gram[row, known] / pivot
            for column in range(known + 1, len(gram)):
                gram[row, column] -= factor * gram[known, column]
    return gram[len(ridge) :, len(ridge) :].copy(), log_determinant


def regress(
    causes: Floats, ridge: Floats, targets: Floats, days: Floats, weights: Floats, wandering: float
) -> Floats:
    """The slopes (causes, targets)."""
    white = whitened(np.column_stack([causes, targets]), days, weights, wandering)[0]
    known, wanted = white[:, : len(ridge)], white[:, len(ridge) :]
    return np.asarray(np.linalg.solve(known.T @ known + np.diag(ridge), known.T @ wanted))
