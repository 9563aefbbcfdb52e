"""How much of each calendar day each sensor covers."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats, Times
from analytics.periods import DAY


@dataclass(frozen=True, eq=False)
class Coverage:
    """`days` runs from the first to the last with no break; `shares` is (days, sensors), 0 to 1."""

    days: Times
    shares: Floats


def daily_coverage(instants: Times, clock: Times, values: Floats, step_seconds: int) -> Coverage:
    """A day on which the clocks change is whole with its 23 or 25 hours."""
    dates = clock.astype("datetime64[D]")
    days = np.arange(dates.min(), dates.max() + 1)
    day_of_row = (dates - days[0]).astype(np.int64)
    set_forward = np.diff((clock - instants).astype(np.int64), prepend=0)
    set_forward[0] = 0
    lengths = DAY - np.bincount(day_of_row, set_forward, len(days))
    counts = [np.bincount(day_of_row[np.isfinite(one)], minlength=len(days)) for one in values.T]
    expected = np.maximum(lengths // step_seconds, 1)
    return Coverage(days, np.minimum(np.transpose(counts) / expected[:, None], 1))
