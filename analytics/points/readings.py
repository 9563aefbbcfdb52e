"""What a bounded sample of the readings says about a point."""

from functools import cached_property

import numpy as np

from analytics.arrays import Floats, Ints, Times
from analytics.errors import AnalysisError

SAMPLE_ROWS = 768
MIN_READINGS = 12
_BLOCK = 256  # columns summarized at once
_CELSIUS_BELOW = 45.0  # A median air temperature above this is in °F.
_ROOM_RANGE = (10.0, 35.0)  # °C
_ROOM_SPREAD = 12.0  # °C between the lowest and highest readings, without the extremes
_OUTDOOR_RANGE = (-50.0, 52.0)  # °C
_AFTERNOON_RISE = 1.5  # °C over the hours before dawn
_NIGHT_SPREAD = 8.0  # °C: a building's nights differ less, even when it is set back


class Readings:
    """Some rows of a log, and for each column its `low`, `median` and `high` (NaN if too few).

    Attributes:
        two_state: nearly always 0 or 1, and seen at both.
        graded: often at values other than 0 and 1.
        stepped: holds few distinct values, as a setpoint does.
    """

    def __init__(self, clock: Times | None, values: Floats, sensors: int) -> None:
        if values.ndim != 2 or values.shape[1] != sensors:
            raise AnalysisError(f"{sensors} names do not fit readings of shape {values.shape}.")
        if clock is not None and len(clock) != len(values):
            raise AnalysisError(f"{len(clock)} times do not fit {len(values)} rows of readings.")
        self._clock, self._values, self._rows = clock, values, _sample_rows(len(values))
        summary = np.full((6, sensors), np.nan)
        for start in range(0, sensors if len(values) else 0, _BLOCK):
            block = slice(start, start + _BLOCK)
            summary[:, block] = _summarize(values[self._rows, block])
        self.low, self.median, self.high = summary[:3]
        self.two_state = (summary[3] > 0.9) & (summary[4] > 0) & (self.high <= 1)
        self.graded = summary[3] < 0.8
        self.stepped = summary[5] < 0.03

    def sample(self, columns: list[int]) -> Floats:
        """(rows, columns)."""
        return self._values[self._rows[:, None], columns]

    def is_room_air(self, column: int, unit: str) -> bool:
        low, high = self._celsius(np.array([self.low[column], self.high[column]]), column, unit)
        return bool(_ROOM_RANGE[0] <= low and high <= _ROOM_RANGE[1] and high - low < _ROOM_SPREAD)

    def is_outdoor_air(self, column: int, unit: str, *, maybe_room: bool) -> bool:
        """Whether it is warmer in the afternoon, and its nights differ as the weather does.

        What may be a room must also have nights too cold for one.
        """
        if self._clock is None or self.is_room_air(column, unit):
            return False
        degrees = self._celsius(self._values[self._rows, column], column, unit)
        plausible = (degrees > _OUTDOOR_RANGE[0]) & (degrees < _OUTDOOR_RANGE[1])
        night = degrees[plausible & (self._hours >= 2) & (self._hours < 7)]
        afternoon = degrees[plausible & (self._hours >= 12) & (self._hours < 17)]
        if (
            min(len(night), len(afternoon)) < 4
            or plausible.sum() < 0.95 * np.isfinite(degrees).sum()
        ):
            return False
        rise = afternoon.mean() - night.mean()
        cold_nights = np.median(night) < _ROOM_RANGE[0]
        varied_nights = np.ptp(night) > _NIGHT_SPREAD and not maybe_room
        return bool(rise > _AFTERNOON_RISE and (cold_nights or varied_nights))

    @cached_property
    def _hours(self) -> Ints:
        assert self._clock is not None
        return self._clock[self._rows].astype("datetime64[h]").astype(np.int64) % 24

    def _celsius(self, degrees: Floats, column: int, unit: str) -> Floats:
        if unit == "K":
            return degrees - 273.15
        fahrenheit = "f" in unit.lower() if unit else self.high[column] > _CELSIUS_BELOW
        return (degrees - 32) / 1.8 if fahrenheit else degrees


def _sample_rows(rows: int) -> Ints:
    """One row from each stretch, at uneven places so as not to keep step with the day."""
    if rows <= SAMPLE_ROWS:
        return np.arange(rows)
    places = np.arange(SAMPLE_ROWS) + np.random.default_rng(0).random(SAMPLE_ROWS)
    return (places * (rows / SAMPLE_ROWS)).astype(np.int64)


def _summarize(sample: Floats) -> Floats:
    """Three quantiles, then the shares of 0 or 1, of the rarer of those, and of distinct values."""
    ordered = np.sort(np.where(np.isfinite(sample), sample, np.nan), axis=0)
    counts = np.isfinite(ordered).sum(axis=0)
    ranks = (np.array([[0.02], [0.5], [0.98]]) * np.maximum(counts - 1, 0)).round().astype(int)
    zeros, ones = (ordered == 0).sum(axis=0), (ordered == 1).sum(axis=0)
    changes = (ordered[1:] > ordered[:-1]).sum(axis=0)
    shares = np.array([zeros + ones, np.minimum(zeros, ones), changes]) / np.maximum(counts, 1)
    summary = np.vstack([np.take_along_axis(ordered, ranks, axis=0), shares])
    return np.where(counts >= MIN_READINGS, summary, np.nan)
