"""Choose the days that each day is held against: its kind of day, its season, its weather."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
from scipy.sparse import csr_array

from analytics.arrays import Floats, Ints, Mask, Times
from analytics.findings.days import weekdays
from analytics.findings.results import Singles
from analytics.findings.robust import filled, mean_present, quantiles

# The counts and weights were chosen on faults planted in three real logs, as were the surprises at
# alarm; docs/methods/findings.md gives what each mechanism adds.
NEAR, WIDE = 16, 30  # days that give the expected course, and the spread around it
CANDIDATES = 800  # the nearest in time: a year each way, which keeps the work linear in the days
SEASON = 21  # days apart that weigh like one standard deviation of the weather
OTHER_WEEKDAY = 0.5  # in the same units
FIRST_DAY_BACK = 2.0  # likewise
OTHER_YEAR = 2.0  # likewise: the same weeks of another year serve where this year's cannot
OTHER_FLAG = 4.0  # likewise, for a vacation against a term
OTHER_KIND = 1e6
YEAR = 365.25
MIN_GAIN = 0.02  # share of the error that days off other than Saturday and Sunday must remove


@dataclass(frozen=True, eq=False)
class Peers:
    """Weights (days, days) whose rows add up to 1. No day is its own peer.

    Attributes:
        off: (days,): the days off, if the log has such a kind of day.
        alone: (days,): those with too few of their kind to compare with.
    """

    near: csr_array
    wide: csr_array
    off: Mask
    alone: Mask


def average(weights: csr_array, cube: Singles) -> Singles:
    """Each day's weighted mean of its peers in `cube` (days, ...), which has no NaN."""
    return np.asarray(weights @ cube.reshape(len(cube), -1)).reshape(cube.shape)


def average_present(weights: csr_array, cube: Singles, fallback: Singles | float) -> Singles:
    """The same past NaN, tending to `fallback` where the peers have no readings."""
    missing = np.isnan(cube)
    if not missing.any():
        return average(weights, cube)
    share = average(weights, (~missing).astype(np.float32))
    return np.asarray((average(weights, filled(cube)) + 1e-4 * fallback) / (share + 1e-4))


def overall_course(cleaned: Singles, off: Mask, trusted: Mask) -> Singles:
    """For each day, the mean course (hours, sensors) of its kind of day over the whole log."""
    overall = np.empty_like(cleaned)
    for kind in (off, ~off):
        pool = trusted & kind if (trusted & kind).any() else trusted
        overall[kind] = filled(mean_present(cleaned[pool], axis=0))
    return overall


def days_off(dates: Times, hourly: Singles, trusted: Mask, holidays: Sequence[date]) -> Mask:
    """The holidays, and the weekdays that differ in unit-free `hourly` (days, hours, sensors)."""
    holiday = np.isin(dates, np.array(holidays, dtype="datetime64[D]"))
    weekday, ordinary = weekdays(dates), trusted & ~holiday
    return np.isin(weekday, _weekdays_off(weekday[ordinary], hourly[ordinary])) | holiday


def find_peers(dates: Times, weather: Singles, flags: Singles, trusted: Mask, off: Mask) -> Peers:
    """From the unit-free (days, hours, sensors) of the weather and of calendar flags."""
    weekday = weekdays(dates)
    climate = filled(mean_present(weather, axis=1)).astype(np.float64)
    if climate.size:
        climate /= np.maximum(climate.std(axis=0), 0.3) * np.sqrt(climate.shape[1])

    numbers, known = dates.astype(np.int64), np.flatnonzero(trusted)
    count = min(CANDIDATES, len(known))
    first = np.clip(np.searchsorted(numbers[known], numbers) - count // 2, 0, len(known) - count)
    others = known[first[:, None] + np.arange(count)]
    apart = np.abs(numbers[others] - numbers[:, None])
    in_the_year = np.abs((apart + YEAR / 2) % YEAR - YEAR / 2)
    distance = np.minimum(apart / SEASON, in_the_year / SEASON + OTHER_YEAR)
    for flag in filled(mean_present(flags, axis=1)).T:
        distance += OTHER_FLAG * np.minimum(np.abs(flag[others] - flag[:, None]), 1)
    distance += np.sqrt(sum((column[others] - column[:, None]) ** 2 for column in climate.T))
    distance += OTHER_WEEKDAY * (weekday[others] != weekday[:, None])
    # The first day back starts from a building that has cooled down or heated up.
    back = ~off & np.append(False, off[:-1] | (np.diff(numbers) > 1))
    distance += FIRST_DAY_BACK * (back[others] != back[:, None])
    distance += OTHER_KIND * (off[others] != off[:, None])
    distance[others == np.arange(len(dates))[:, None]] = np.inf
    alone = (distance < OTHER_KIND).sum(axis=1) < 2
    return Peers(_nearest(others, distance, NEAR), _nearest(others, distance, WIDE), off, alone)


def _nearest(others: Ints, distance: Floats, count: int) -> csr_array:
    order = np.argsort(distance, axis=1, kind="stable")[:, :count]
    chosen = np.take_along_axis(distance, order, axis=1)
    weights = (chosen < chosen[:, :1] + OTHER_KIND / 2) / (1 + np.arange(order.shape[1]) / count)
    weights /= weights.sum(axis=1, keepdims=True)
    columns = np.take_along_axis(others, order, axis=1).ravel()
    starts = np.arange(len(order) + 1) * order.shape[1]
    shape = (len(order), len(order))
    return csr_array((weights.ravel().astype(np.float32), columns, starts), shape=shape)


def _weekdays_off(weekday: Ints, hourly: Singles) -> list[int]:
    """The run of one to three weekdays that differs most from the rest, if it differs enough."""
    weekend = [5, 6]
    if len(weekday) < 14 or hourly.shape[2] == 0:
        return weekend
    flat = hourly.reshape(len(hourly), -1)
    cube = filled(flat, quantiles(flat, (0.5,))[0]).reshape(hourly.shape).clip(-4, 4)
    levels = np.pad(cube.mean(axis=1), ((3, 3), (0, 0)), mode="reflect")
    cube -= np.mean([levels[shift : shift + len(cube)] for shift in range(7)], axis=0)[:, None]
    cube -= cube.mean(axis=0)
    cube /= np.sqrt(np.mean(cube**2, axis=(0, 1))) + 1e-6
    sums = np.array([cube[weekday == day].sum(axis=0) for day in range(7)])
    counts = np.bincount(weekday, minlength=7)

    def gain(run: list[int]) -> float:
        """The share of the variance between the two kinds, less thrice what chance gives."""
        days = counts[run].sum()
        if not 2 <= days <= len(cube) - 2:
            return -1.0
        between = np.mean(sums[run].sum(axis=0) ** 2) / (days * (len(cube) - days))
        return float(between - 3 / len(cube))

    runs = [[(first + i) % 7 for i in range(size)] for size in (1, 2, 3) for first in range(7)]
    best = max(runs, key=gain)
    if gain(best) > max(MIN_GAIN, 1.2 * gain(weekend)):
        return best if len(best) > 1 or gain(best) > 2 * gain(weekend) else weekend
    return weekend if gain(weekend) > -2 / len(cube) else []
