"""Take spikes and units out of the readings."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from analytics.arrays import Floats
from analytics.periods.selection import ROUNDING

# Compression starts at twice the 90th percentile of the distances from the median: 3.3 standard
# deviations of normal data, and out of reach of a fault that lasts under a tenth of the log.
KNEE_QUANTILE, KNEE_FACTOR = 0.9, 2.0
# Caps the weight of a sensor that is rarely on, whose standard deviation is tiny.
LARGEST_SCORE = 6.0


@dataclass(frozen=True, eq=False)
class SensorScales:
    """(sensors,) each, in the sensor's unit. `spread` is 0 for a sensor that does not vary."""

    median: Floats
    knee: Floats
    spread: Floats

    def apply(self, readings: Floats) -> Floats:
        """Unit-free scores for (..., sensors)."""
        return _compress(readings - self.median, self.knee) / self.spread


def fit_scales(cube: Floats) -> SensorScales:
    median, knee, spread = np.zeros((3, cube.shape[2]))
    for sensor in range(cube.shape[2]):
        readings = cube[:, :, sensor].flatten()
        readings = readings[~np.isnan(readings)]
        if len(readings) == 0:
            continue
        median[sensor] = np.median(readings)
        offsets = readings - median[sensor]
        # Without the readings at the median, a mostly-zero sensor is judged by its time on.
        moved = np.abs(offsets[np.abs(offsets) > ROUNDING * abs(median[sensor])])
        if len(moved):
            knee[sensor] = KNEE_FACTOR * np.quantile(moved, KNEE_QUANTILE, method="lower")
            scores = _compress(offsets / knee[sensor], np.ones(1))
            spread[sensor] = knee[sensor] * max(
                scores.clip(-1, 1).std(), np.abs(scores).max() / LARGEST_SCORE
            )
    return SensorScales(median, knee, spread)


def _compress(offsets: Floats, knee: Floats) -> Floats:
    """Unchanged up to the knee, then bending smoothly toward 1.5 knees. Keeps the order."""
    far = np.abs(offsets) > knee
    knees, beyond = np.broadcast_to(knee, offsets.shape)[far], offsets[far]
    compressed = offsets.copy()
    compressed[far] = np.sign(beyond) * knees * (1.5 - 0.5 * (knees / beyond) ** 2)
    return compressed


def median_filter(period: Floats, window: int) -> Floats:
    """A running median down (slots, sensors). Near a gap or an end the window narrows."""
    result = period.copy()
    for half in range(1, min(window // 2, (len(period) - 1) // 2) + 1):
        if half == 1:
            medians = _middle(period[:-2], period[1:-1], period[2:])
        else:
            medians = np.median(sliding_window_view(period, 2 * half + 1, axis=0), axis=-1)
        np.copyto(result[half:-half], medians, where=~np.isnan(medians))
    if window > 1 and len(period) > 3:
        # Tukey's end-point rule removes a spike at midnight and leaves a slope alone.
        for end, near, far in ((0, 1, 2), (-1, -2, -3)):
            medians = _middle(period[end], result[near], 3 * result[near] - 2 * result[far])
            np.copyto(result[end], medians, where=~np.isnan(medians))
    return result


def _middle(a: Floats, b: Floats, c: Floats) -> Floats:
    return np.asarray(np.maximum(np.minimum(a, b), np.minimum(np.maximum(a, b), c)))
