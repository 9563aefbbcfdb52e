"""Statistics along the days that gaps and a few faulty days do not move."""

from collections.abc import Sequence

import numpy as np

from analytics.arrays import Ints, Mask
from analytics.findings.results import Singles

BAD_DAY = 0.9  # the quantile that stands for an ordinary bad day
FEW_DAYS = 6  # a yardstick from n days is lengthened by FEW_DAYS / n, for its own error
WINDOWS = (3, 10)  # hours: a few, and a working day


def quantiles(samples: Singles, levels: Sequence[float]) -> Singles:
    """(levels, series): lower quantiles of (samples, series) without NaN; 0 for an empty series."""
    ordered = samples.T.copy()
    missing = np.isnan(ordered)
    ordered[missing] = np.inf  # NaN would send the sort down a far slower path
    ordered.sort(axis=1)
    last = len(samples) - 1 - missing.sum(axis=1)
    ranks = (np.array(levels)[:, None] * np.maximum(last, 0)).astype(np.int64)
    return np.where(last >= 0, ordered[np.arange(len(ordered)), ranks], np.float32(0))


def mean_present(values: Singles, axis: int | tuple[int, ...]) -> Singles:
    """The mean of the values that are not NaN, and NaN where there are none."""
    missing = np.isnan(values)
    if not missing.any():
        return np.asarray(values.mean(axis=axis))
    counts = (~missing).sum(axis=axis, dtype=np.float32)
    counts = np.where(counts > 0, counts, np.float32(np.nan))
    return np.asarray(filled(values).sum(axis=axis) / counts)


def filled(values: Singles, fill: Singles | float = 0.0) -> Singles:
    """A copy with `fill` in place of NaN."""
    result = values.copy()
    np.copyto(result, fill, where=np.isnan(values))
    return result


def surprise(
    statistic: Singles, trusted: Mask, floor: Singles | float, bad_day: float = BAD_DAY
) -> Singles:
    """How far (days, series) lies above its median, in units of the way to an ordinary bad day.

    Each series is its own yardstick, so an erratic sensor has to do more to stand out. `floor`
    lengthens the yardstick, so that a very steady one does not stand out by a trifle.
    """
    known = statistic[trusted]
    middle, bad = quantiles(known, (0.5, bad_day))
    counts = (~np.isnan(known)).sum(axis=0, dtype=np.float32)
    yardstick = (bad - middle + floor) * (1 + FEW_DAYS / np.maximum(counts, 1))
    return np.asarray(np.fmax((statistic - middle) / yardstick, 0) * (counts > 2))


def worst_hours(misses: Singles, trusted: Mask) -> Singles:
    """The surprise at the worst few hours and the worst half day, each way by its own yardstick."""
    blank = np.where(np.isnan(misses).all(axis=1), np.float32(np.nan), np.float32(0))
    misses = filled(misses)
    statistics = [window_means(np.abs(misses), WINDOWS[-1]).max(axis=1)]
    for length in WINDOWS:
        means = window_means(misses, length)
        statistics += [means.max(axis=1).clip(0), -means.min(axis=1).clip(None, 0)]
    floors = (0.4, 1.0, 1.0, 0.5, 0.5)
    surprises = [surprise(s + blank, trusted, f) for s, f in zip(statistics, floors, strict=True)]
    return np.asarray(np.max(surprises, axis=0))


def routine_step(sizes: Singles, trusted: Mask) -> Singles:
    """(sensors,): the largest of the steps (days, slots, sensors) on a typical day."""
    return np.asarray(quantiles(np.fmax.reduce(sizes, axis=1)[trusted], (0.5,))[0])


def window_means(hourly: Singles, length: int) -> Singles:
    """The mean of each run of `length` hours in (days, hours, sensors)."""
    count = hourly.shape[1]
    length = min(length, count)
    offsets = np.arange(count) - np.arange(count - length + 1)[:, None]
    windows = ((offsets >= 0) & (offsets < length)) / length
    return np.asarray(windows.astype(np.float32) @ hourly)


def blurred(hourly: Singles) -> Singles:
    """Each hour of (days, hours, sensors) mixed with the one before and the one after."""
    hours = np.arange(hourly.shape[1])
    weights = np.maximum(2 - np.abs(hours - hours[:, None]), 0).astype(np.float32)
    return np.asarray(weights / weights.sum(axis=1, keepdims=True) @ hourly)


def hour_of_slots(slots: int) -> Ints:
    """(slots,): the hour that each slot counts to. A slot of over an hour is an hour of its own."""
    return np.arange(slots) * min(slots, 24) // slots


def hour_means(slots: int) -> Singles:
    """(hours, slots): the matrix that averages slots into hours."""
    hours = hour_of_slots(slots)
    members = (hours == np.arange(hours[-1] + 1)[:, None]).astype(np.float32)
    return np.asarray(members / members.sum(axis=1, keepdims=True))


def by_hour(cube: Singles) -> Singles:
    """Average (days, slots, sensors) into (days, hours, sensors), past gaps."""
    means = hour_means(cube.shape[1])
    hourly = means @ cube
    days, sensors = np.nonzero(np.isnan(hourly).any(axis=1))
    gappy = cube[days, :, sensors]
    shares = (~np.isnan(gappy)).astype(np.float32) @ means.T
    shares[shares == 0] = np.nan
    hourly[days, :, sensors] = filled(gappy) @ means.T / shares
    return np.asarray(hourly)


def runs(mask: Mask) -> Ints:
    """(runs, 2): where each run of True begins, and the index after its last."""
    return np.flatnonzero(np.diff(mask, prepend=False, append=False)).reshape(-1, 2)
