"""Distance matrices. `names` are the items' names, for the errors."""

from collections.abc import Iterable, Sequence
from itertools import chain

import numpy as np
from scipy.spatial.distance import pdist, squareform

from analytics.arrays import Floats
from analytics.dtw import dtw_distances
from analytics.errors import AnalysisError

_BAND_SHARE = 0.1
# A matrix that was rounded for printing may differ this much from its mirror image.
_ASYMMETRY = 1e-6


def standardized(values: Floats) -> Floats:
    """Columns with mean 0 and sample deviation 1. Each needs a value; a constant one becomes 0."""
    middle = values - np.nanmean(values, axis=0)
    spread = np.sqrt(np.nansum(middle**2, axis=0) / (np.isfinite(values).sum(axis=0) - 1).clip(1))
    varies = np.nanmax(values, axis=0) > np.nanmin(values, axis=0)
    return np.asarray(middle / np.where(varies, spread, np.inf))


def euclidean(values: Floats, names: Sequence[str]) -> Floats:
    """A pair with missing values is compared on the columns that both have, and scaled up."""
    if np.isfinite(values).all():
        return np.asarray(squareform(pdist(values)))
    squares = _mean_over_columns((np.square(c[:, None] - c) for c in values.T), names)
    return np.asarray(np.sqrt(squares * values.shape[1]))


def between_curves(curves: Floats, names: Sequence[str]) -> Floats:
    """L2 by the trapezoid rule, for (items, channels, steps) with steps one apart."""
    weights = np.ones(curves.shape[2])
    weights[[0, -1]] = 0.5 if len(weights) > 1 else 1
    return euclidean((curves * np.sqrt(weights)).reshape(len(curves), -1), names)


def warped(curves: Floats, names: Sequence[str]) -> Floats:
    """DTW within a tenth of the length, each channel on its own."""
    if not (whole := np.isfinite(curves).all(axis=(1, 2))).all():
        raise AnalysisError(
            f"DTW needs whole curves, and {names[int(whole.argmin())]} has missing values."
        )
    band, squares = max(1, round(_BAND_SHARE * curves.shape[2])), np.zeros((len(curves),) * 2)
    for channel in np.moveaxis(curves - curves.mean(axis=(0, 2), keepdims=True), 1, 0):
        squares += np.square(dtw_distances(channel, channel, band), dtype=float)
    return np.sqrt((squares + squares.T) / 2)


def eskin(codes: Floats, names: Sequence[str]) -> Floats:
    """√(2 − 2s), where a mismatch in a column with n categories has similarity n² / (n² + 2)."""
    unlike = (
        np.sign(np.abs(c[:, None] - c)) * 2 / (len(np.unique(c[np.isfinite(c)])) ** 2 + 2)
        for c in codes.T
    )
    return np.sqrt(2 * _mean_over_columns(unlike, names))


def gower(values: Floats, codes: Floats, names: Sequence[str]) -> Floats:
    """The mean of each number's difference over its range, and of 0 or 1 for each category."""
    numbers = (np.abs(c[:, None] - c) / ((np.nanmax(c) - np.nanmin(c)) or 1) for c in values.T)
    categories = (np.sign(np.abs(c[:, None] - c)) for c in codes.T)
    return _mean_over_columns(chain(numbers, categories), names)


def given(matrix: Floats, names: Sequence[str]) -> Floats:
    """A user's own distances. One triangle may be blank."""
    if matrix.shape[0] != matrix.shape[1]:
        rows, columns = matrix.shape
        raise AnalysisError(
            f"A distance matrix is square, and this has {rows} rows of {columns} numbers."
        )
    full = np.where(np.isnan(matrix), matrix.T, matrix)
    np.fill_diagonal(full, np.nan_to_num(full.diagonal()))
    slack = _ASYMMETRY * np.nan_to_num(np.abs(full), posinf=0).max()
    faults = {
        "is missing": ~np.isfinite(full),
        "is negative": full < 0,
        "is not 0": np.diag(full.diagonal() > slack),
        "differs from the way back, so the matrix is not symmetric": ~np.isclose(
            full, full.T, 0, slack
        ),
    }
    for fault, where in faults.items():
        for i, j in np.argwhere(where)[:1]:
            raise AnalysisError(f"The distance from {names[i]} to {names[j]} {fault}.")
    np.fill_diagonal(full, 0)
    return np.asarray((full + full.T) / 2)


def _mean_over_columns(differences: Iterable[Floats], names: Sequence[str]) -> Floats:
    total, shared = np.zeros((2, len(names), len(names)))
    for difference in differences:
        known = np.isfinite(difference)
        np.add(total, difference, out=total, where=known)
        shared += known
    np.fill_diagonal(shared, 1)
    for i, j in np.argwhere(shared == 0)[:1]:
        raise AnalysisError(
            f"{names[i]} and {names[j]} have no column in which both have a value, so they "
            "cannot be compared."
        )
    return np.asarray(total / shared)
