"""Exact dynamic time warping within a band, for many pairs at once."""

import numpy as np
from numba import njit

from analytics.arrays import Singles

# Pairs handled side by side: they fill the vector lanes, and two rows of them fit the cache.
_LANES = 64


def dtw_distances(first: np.ndarray, second: np.ndarray, band: int) -> Singles:
    """(len(first), len(second)): the root of the least sum of squares along a warping path.

    The series are rows of equal length. A value is matched with those up to `band` steps away.
    """
    length = first.shape[1]
    blocks = -(-len(second) // _LANES)
    padded = np.zeros((blocks * _LANES, length), np.float32)
    padded[: len(second)] = second
    lanes = np.ascontiguousarray(padded.reshape(blocks, _LANES, length).transpose(0, 2, 1))
    squares = _warp(np.ascontiguousarray(first, np.float32), lanes, min(band, length))
    return np.asarray(np.sqrt(squares[:, : len(second)]))


@njit(cache=True, fastmath=True)
def _warp(first: Singles, lanes: Singles, band: int) -> Singles:
    blocks, length, _ = lanes.shape
    far = np.float32(1e37)
    squares = np.empty((len(first), blocks * _LANES), np.float32)
    above = np.empty((length + 2, _LANES), np.float32)
    row = np.empty((length + 2, _LANES), np.float32)
    for block in range(blocks):
        others = lanes[block]
        for series in range(len(first)):
            above[: band + 2] = far
            above[0] = 0
            for i in range(length):
                low, high = max(0, i - band), min(length, i + band + 1)
                row[low] = far
                for j in range(low, high):
                    _step(first[series, i], others[j], above[j], above[j + 1], row[j], row[j + 1])
                row[high + 1] = far
                above, row = row, above
            squares[series, block * _LANES : (block + 1) * _LANES] = above[length]
    return squares


@njit(inline="always")
def _step(
    value: float, others: Singles, corner: Singles, above: Singles, left: Singles, cell: Singles
) -> None:
    for lane in range(len(cell)):
        gap = value - others[lane]
        cell[lane] = gap * gap + min(corner[lane], above[lane], left[lane])
