"""Measure and bridge gaps along the first axis of an array."""

import numpy as np

from analytics.arrays import Floats, Ints, Mask


def short_gap(slots: int) -> int:
    """The longest gap, in slots, that its two ends say enough about: an hour of a day."""
    return max(1, slots // 24)


def gap_lengths(measured: Mask) -> Ints:
    """For each cell of (slots, series), the length of the gap it lies in; 0 where measured."""
    before, after = _neighbors(measured)
    return np.maximum(after - before - 1, 0)


def interpolate(series: Floats) -> Floats:
    """Fill (slots, series) with straight lines, level at the ends. An empty series stays NaN."""
    slots = len(series)
    before, after = _neighbors(~np.isnan(series))
    before, after = np.where(before < 0, after, before), np.where(after == slots, before, after)
    left = np.take_along_axis(series, before.clip(0, slots - 1), axis=0)
    right = np.take_along_axis(series, after.clip(0, slots - 1), axis=0)
    share = (np.arange(slots)[:, None] - before) / np.maximum(after - before, 1)
    return np.asarray(left + share * (right - left))


def _neighbors(measured: Mask) -> tuple[Ints, Ints]:
    """The nearest measured slot at or before, and at or after; -1 and `slots` where none is."""
    slots = len(measured)
    index = np.arange(slots)[:, None]
    before = np.maximum.accumulate(np.where(measured, index, -1), axis=0)
    after = np.minimum.accumulate(np.where(measured, index, slots)[::-1], axis=0)[::-1]
    return before, after
