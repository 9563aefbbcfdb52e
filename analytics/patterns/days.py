"""Cut each sensor's log into smoothed, standardized days."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import convolve1d

from analytics.arrays import Floats, Ints, Singles, Times
from analytics.errors import AnalysisError
from analytics.periods import DAY, fold
from analytics.periods.folding import duration

_HOUR = 3600
_SLOTS = (900, 1800, *(hours * _HOUR for hours in (1, 2, 3, 4, 6, 8, 12)))
_LEAST_COVERAGE = 0.75
_SENSORS_A_BLOCK = 64
# One wild reading must flatten neither its sensor's other days nor the whole map.
_WILD_RANGES = 3
_LARGEST_SCORE = 8


@dataclass(frozen=True, eq=False)
class Patterns:
    """One row for each day of each station, sorted by station and then by day.

    Attributes:
        dates: (days,) datetime64[D], which `day` indexes.
        shapes: (patterns, slots) smoothed standard scores, without gaps.
        readings: (patterns, slots) in the sensor's unit, not smoothed, NaN in gaps.
        scaling: (stations, 2) the mean and standard deviation behind the scores.
    """

    dates: Times
    slot_seconds: int
    station: Ints
    day: Ints
    shapes: Singles
    readings: Singles
    scaling: Floats

    def hourly(self) -> Singles:
        """The shapes at no more than 24 values a day."""
        count, slots = self.shapes.shape
        return np.asarray(self.shapes.reshape(count, min(slots, 24), -1).mean(axis=2))

    def rows_of(self, station: int) -> slice:
        return slice(*np.searchsorted(self.station, [station, station + 1]))


def day_patterns(
    clock: Times, values: Floats, step_seconds: int, scaling: Floats | None = None
) -> Patterns:
    """`values` is (rows, stations). An earlier `scaling` keeps old days as they were."""
    slot = next((size for size in _SLOTS if size >= step_seconds), None)
    if slot is None:
        raise AnalysisError(
            f"Day patterns need two readings a day; these are {duration(step_seconds)} apart."
        )
    used = np.full((values.shape[1], 2), np.nan) if scaling is None else scaling.copy()
    days, shapes, readings = [], [], []
    for first in range(0, values.shape[1], _SENSORS_A_BLOCK):
        folded = fold(clock, values[:, first : first + _SENSORS_A_BLOCK], step_seconds, DAY, slot)
        dates = folded.starts.astype("datetime64[D]")
        for station, table in enumerate(np.moveaxis(folded.cube, 2, 0), first):
            kept = np.flatnonzero(np.isfinite(table).mean(axis=1) >= _LEAST_COVERAGE)
            days.append(kept)
            if not len(kept):
                continue
            smooth = _smoothed(table, dates, slot)[kept]
            if np.isnan(used[station]).any():
                used[station] = _mean_and_deviation(smooth[np.isfinite(smooth)])
            scores = (smooth - used[station, 0]) / used[station, 1]
            shapes.append(_completed(scores.clip(-_LARGEST_SCORE, _LARGEST_SCORE)).astype("f4"))
            readings.append(table[kept].clip(-1e38, 1e38).astype("f4"))
    if not shapes:
        raise AnalysisError(f"No sensor has readings for {_LEAST_COVERAGE:.0%} of any one day.")
    stations = np.repeat(np.arange(len(days)), [len(kept) for kept in days])
    return Patterns(
        dates, slot, stations, np.concatenate(days), np.vstack(shapes), np.vstack(readings), used
    )


def _smoothed(table: Floats, dates: Times, slot: int) -> Floats:
    """A centered one-hour mean. It runs on across midnight, and leaves gaps as they are."""
    if slot >= _HOUR:
        return table
    weights = np.array([0.5, *[1] * (_HOUR // slot - 1), 0.5])
    smooth = []
    for run in np.split(table, np.flatnonzero(np.diff(dates).astype(int) > 1) + 1):
        known = np.isfinite(run).ravel()
        total = convolve1d(np.where(known, run.ravel(), 0), weights, mode="constant")
        weight = convolve1d(known.astype(float), weights, mode="constant")
        smooth.append((total / np.where(known, weight, np.nan)).reshape(run.shape))
    return np.vstack(smooth)


def _mean_and_deviation(values: Floats) -> tuple[float, float]:
    low, high = np.percentile(values, [1, 99])
    if high - low > 1e-9 * abs(high):
        reach = _WILD_RANGES * (high - low)
        values = values[(values >= low - reach) & (values <= high + reach)]
    mean, deviation = float(values.mean()), float(values.std())
    return mean, deviation if deviation > 1e-9 * abs(mean) else 1.0


def _completed(scores: Floats) -> Floats:
    """Across a gap, a day follows its station's mean day at the level of the gap's two ends."""
    known = np.isfinite(scores)
    slots = np.arange(scores.shape[1])
    seen = known.any(axis=0)
    mean_day = np.interp(slots, slots[seen], np.nanmean(scores[:, seen], axis=0))
    for day in np.flatnonzero(~known.all(axis=1)):
        apart = (scores[day] - mean_day)[known[day]]
        scores[day] = mean_day + np.interp(slots, slots[known[day]], apart)
    return scores
