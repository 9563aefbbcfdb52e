"""Which station-days are unusual, for the station itself and against its neighbors."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats, Ints, Singles, Times
from analytics.patterns.days import Patterns

_COMPARED_DAYS = 12
_MOST_NEIGHBORS = 12
_PEERS = 5
# In standard scores: the usual departure of a very regular station counts as at least this.
_LEAST_USUAL = 0.05
# A day of another type counts as this many days away, so it serves only where few others do.
_OTHER_TYPE = 1_000


@dataclass(frozen=True, eq=False)
class Oddness:
    """One value for each pattern, in multiples of its station's usual departure.

    Attributes:
        own: how far the day is from the station's comparable days.
        against_neighbors: what is left of that, given that day's departures of its neighbors
            and of the stations most like it. NaN where no neighbor has the day.
        ranked: the patterns by `score`, the geometric mean of the two, highest first.
    """

    own: Floats
    against_neighbors: Floats
    score: Floats
    ranked: Ints


def unusual_days(patterns: Patterns, neighbors: Ints) -> Oddness:
    """`neighbors` is (pairs, 2) station numbers."""
    hourly, stations = patterns.hourly(), len(patterns.scaling)
    departures = np.zeros((stations, len(patterns.dates), hourly.shape[1]), np.float32)
    present = np.zeros(departures.shape[:2], bool)
    present[patterns.station, patterns.day] = True
    own, against = np.full((2, len(hourly)), np.nan)
    measured = np.unique(patterns.station).tolist()
    for station in measured:
        rows, days = patterns.rows_of(station), present[station]
        departures[station, days] = hourly[rows] - _expected(hourly[rows], patterns.dates[days])
        own[rows] = _in_usual_sizes(departures[station, days])
    both_ways = np.unique(np.vstack([neighbors, neighbors[:, ::-1]]), axis=0)
    both_ways = both_ways[both_ways[:, 0] != both_ways[:, 1]]
    peers = _peers(departures)
    for station in measured:
        rows, days = patterns.rows_of(station), present[station]
        others = both_ways[both_ways[:, 0] == station, 1][:_MOST_NEIGHBORS]
        seen = present[others].any(axis=0)[days]
        if seen.any():
            # A factory's neighbors may all be homes, which do not close on a holiday.
            around = np.dstack([*departures[others], np.median(departures[peers[station]], axis=0)])
            left = _unexplained(departures[station, days], around[days].astype(float))
            against[rows] = np.where(seen, _in_usual_sizes(left), np.nan)
    score = np.sqrt(own * np.where(np.isnan(against), own, against))
    return Oddness(own, against, score, np.argsort(-score, kind="stable"))


def _expected(days: Singles, dates: Times) -> Singles:
    """For each day, the median of the nearest other days of its type."""
    if len(days) < 2:
        return days.copy()
    numbers = dates.astype(np.int64)
    day_type = np.maximum((numbers + 3) % 7, 4)  # Workday, Saturday or Sunday.
    apart = np.abs(numbers[:, None] - numbers) + _OTHER_TYPE * (day_type[:, None] != day_type)
    np.fill_diagonal(apart, np.iinfo(np.int64).max)
    nearest = np.argsort(apart, axis=1, kind="stable")[:, : min(_COMPARED_DAYS, len(days) - 1)]
    alike = (day_type[nearest] == day_type[:, None]).sum(axis=1)
    counts = np.where(alike > 0, alike, nearest.shape[1])
    expected = np.empty_like(days)
    for count in np.unique(counts):
        expected[counts == count] = np.median(days[nearest[counts == count, :count]], axis=1)
    return expected


def _in_usual_sizes(departures: np.ndarray) -> Floats:
    sizes = np.sqrt(np.square(departures, dtype=float).mean(axis=1))
    return np.asarray(sizes / max(float(np.median(sizes)), _LEAST_USUAL))


def _peers(departures: Singles) -> Ints:
    """For each station, the others whose departures go most with its own."""
    flat = departures.reshape(len(departures), -1)
    alike = flat @ flat.T / np.maximum(np.linalg.norm(flat, axis=1), 1e-9)
    np.fill_diagonal(alike, -np.inf)
    return np.argsort(-alike, axis=1)[:, : min(_PEERS, len(flat) - 1)]


def _unexplained(departures: Singles, around: Floats) -> Floats:
    """What a regression leaves. The days that it cannot explain weigh little in it."""
    weights = np.ones(len(departures))
    target, inputs = departures.ravel(), around.reshape(departures.size, -1)
    for _ in range(4):
        weighted = inputs * np.repeat(weights, departures.shape[1])[:, None]
        gram = weighted.T @ inputs
        ridge = np.eye(len(gram)) * (1e-3 * gram.trace() + 1e-9)
        left = departures - around @ np.linalg.solve(gram + ridge, weighted.T @ target)
        weights = 1 / np.maximum(_in_usual_sizes(left), 1)
    return np.asarray(left)
