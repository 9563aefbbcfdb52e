"""Hold one period's raw readings against the band in which the nominal periods lie."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.errors import AnalysisError

LEVELS = (0.1, 0.5, 0.9)
# A band counts as at least this share of the sensor's daily swing wide. A state that is wrong
# all day, whose band has no width, then scores 4, like a reading 4 band widths out all day.
MIN_WIDTH = 0.25
BLOCK_VALUES = 60_000  # sorted at a time, to stay in the processor's cache


@dataclass(frozen=True, eq=False)
class SensorComparison:
    """One period against the nominal band.

    Attributes:
        low, center, high: (slots, sensors): the weighted 10th, 50th and 90th percentiles in the
            sensor's unit, NaN where no period has a reading.
        deviation: (sensors,): the root mean square distance outside the band, in band widths.
            NaN for a sensor with nothing to compare.
        order: (sensors,) indices, the most deviant first and those with NaN last.
    """

    low: Floats
    center: Floats
    high: Floats
    deviation: Floats
    order: Ints


def compare_with_band(cube: Floats, weights: Floats, day: Floats) -> SensorComparison:
    """Compare `day` (slots, sensors) with `cube` (periods, slots, sensors); both may hold NaN.

    `weights` (periods,) are the periods' nominal weights.
    """
    if cube.size == 0:
        raise AnalysisError("There is nothing to compare with. Widen the dates or the hours.")
    quantiles = _weighted_quantiles(cube.reshape(len(cube), -1), weights)
    low, center, high = quantiles.reshape(len(LEVELS), *day.shape)

    outside = np.maximum(np.maximum(low - day, day - high), 0)
    outside[outside <= 1e-12 * np.abs(center)] = 0  # rounding, from averaging equal numbers
    swing = np.fmax.reduce(high, axis=0) - np.fmin.reduce(low, axis=0)
    # A sensor that never moves has no scale but the departure itself.
    still = swing <= 1e-12 * np.fmax.reduce(np.abs(center), axis=0)
    swing = np.where(still, np.fmax.reduce(outside, axis=0), swing)
    # Half the slot's own width and half the mean one: a band is narrow in places by chance.
    width = np.maximum((high - low + _mean_of_present(high - low)) / 2, MIN_WIDTH * swing)
    deviation = np.sqrt(_mean_of_present((outside / np.where(width > 0, width, 1)) ** 2))
    return SensorComparison(low, center, high, deviation, np.argsort(-deviation, kind="stable"))


def _weighted_quantiles(samples: Floats, weights: Floats) -> Floats:
    """(levels, cells) from (periods, cells): the first reading at which a level is reached."""
    # Periods without weight still serve where no other has a reading.
    weights = np.maximum(weights / (weights.max() or 1.0), 1e-12)
    quantiles = np.empty((len(LEVELS), samples.shape[1]))
    size = max(1, BLOCK_VALUES // len(samples))
    for start in range(0, samples.shape[1], size):
        block = samples[:, start : start + size].T.copy()
        missing = np.isnan(block)
        block[missing] = np.inf  # NaN would send the sort down a far slower path
        order = np.argsort(block, axis=1)
        reached = np.cumsum(weights[order], axis=1)
        cells = np.arange(len(block))
        total = reached[cells, np.maximum(len(samples) - missing.sum(axis=1) - 1, 0)]
        for row, level in zip(quantiles, LEVELS, strict=True):
            ranks = np.argmax(reached >= level * total[:, None], axis=1)
            row[start : start + size] = block[cells, order[cells, ranks]]
    return np.where(np.isfinite(quantiles), quantiles, np.nan)


def _mean_of_present(values: Floats) -> Floats:
    counts = (~np.isnan(values)).sum(axis=0)
    return np.asarray(np.nansum(values, axis=0) / np.where(counts > 0, counts, np.nan))
