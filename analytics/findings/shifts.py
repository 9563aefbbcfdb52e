"""Find abrupt and lasting changes of level, which comparable days would soon take for normal."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from analytics.arrays import Mask
from analytics.findings.results import Singles
from analytics.findings.robust import mean_present, quantiles

SIDE = 5  # days compared before and after
ALARMING = 5.0  # ordinary changes between two such stretches
LEAST_CHANGE = 0.07  # standard deviations of the sensor, added to the ordinary change
NEW_NORMAL = 1 / 3  # of the log: a level that holds for longer is flagged on its first days only
FIRST_DAYS = 3


@dataclass(frozen=True, eq=False)
class Shifts:
    """(days, sensors) each: the offset in force, and its strength, which is 1 at alarm.

    `settled` (sensors,) marks those that took on a new level for good, and so have two.
    """

    offsets: Singles
    strengths: Singles
    settled: Mask


def find_shifts(departures: Singles, misses: Singles, jumps: Mask, weather: Mask) -> Shifts:
    """A shift shows both in a sensor's `departures` and in its `misses` against the others.

    Both are (days, hours, sensors), from one course for the whole log. `jumps` (days, sensors)
    marks the days with an unusual step between two readings, which corroborates a shift.
    """
    own, joint = mean_present(departures, axis=1), mean_present(misses, axis=1)
    shifts = Shifts(np.zeros_like(own), np.zeros_like(own), np.zeros_like(weather))
    if len(own) < 4 * SIDE:
        return shifts
    steps, own_steps = _steps(joint), _steps(own)
    # Room for the two ends of one fault; a sensor with more shifts than that is a shifty one.
    usual, rare = quantiles(np.abs(steps), (0.6, max(0.6, 0.98 - 3 * SIDE / len(steps))))
    ordinary = np.maximum(usual, 0.5 * rare) + LEAST_CHANGE
    strengths = np.abs(steps) / (ALARMING * ordinary)
    # The change must come within two days, which the seasons' do not, and be the sensor's own.
    rises = np.zeros_like(joint)
    rises[1:-1] = joint[2:] - joint[:-2]
    sudden = (rises * steps > 0.6 * steps**2) & (own_steps * steps > 0.5 * steps**2)
    jumped = jumps.copy()
    jumped[1:] |= jumps[:-1]
    strengths = np.where(sudden & (~weather | jumped), strengths * (1 + 0.7 * jumped), 0)
    # When many sensors change their level together, a term or a season has begun.
    moved = np.abs(own_steps) > 2.5 * (quantiles(np.abs(own_steps), (0.6,))[0] + LEAST_CHANGE)
    common = moved[:, ~weather].sum(axis=1) >= max(3, 0.15 * (~weather).sum())
    for sensor in np.flatnonzero((strengths >= 1).any(axis=0)).tolist():
        _trace(shifts, sensor, joint[:, sensor], steps[:, sensor], strengths[:, sensor], common)
    return shifts


def _steps(levels: Singles) -> Singles:
    """The median of the days from each day on, less that of the days before. NaN at the ends."""
    medians = np.sort(sliding_window_view(levels, SIDE, axis=0), axis=2)[:, :, SIDE // 2]
    steps = np.full_like(levels, np.nan)
    steps[SIDE : 1 - SIDE] = medians[SIDE:] - medians[:-SIDE]
    return steps


def _trace(
    shifts: Shifts, sensor: int, levels: Singles, steps: Singles, strengths: Singles, common: Mask
) -> None:
    """Follow each shift of one sensor until the level has come back."""
    free = 0
    for start in np.flatnonzero(strengths >= 1).tolist():
        if start < free:
            continue
        step = steps[start]
        progress = (levels - np.nanmedian(levels[start - SIDE : start])) / step
        start += int(np.argmax(progress[start : start + SIDE] > 0.5))
        back = np.flatnonzero(steps[start + 1 :] / step < -0.6) + start + 1
        end = len(levels)
        if len(back):
            nearby = progress[back[0] - 1 : back[0] + SIDE]
            end = int(back[0] + np.argmin(np.nan_to_num(np.diff(nearby))))
        faded = np.flatnonzero(progress[start:end] < 0.15)
        if len(faded) >= SIDE:
            end = start + int(faded[0])
        free = end + SIDE
        for_good = end - start > NEW_NORMAL * len(levels)
        shifts.settled[sensor] |= for_good
        if for_good or common[start]:
            end, free = min(end, start + FIRST_DAYS), start + 2 * SIDE
        shifts.offsets[start:end, sensor] = step
        shifts.strengths[start:end, sensor] = strengths[max(start - SIDE, 0) : start + 2].max()
