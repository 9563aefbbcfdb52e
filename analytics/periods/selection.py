"""Decide which sensors and periods have enough readings, and say why the others do not."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats, Ints, Mask
from analytics.periods.folding import Folded, duration
from analytics.periods.gaps import gap_lengths, short_gap

MIN_COVERAGE = 0.5  # below this, more would be made up than was measured
MAX_BLANK = 0.25  # of a period in one piece: six hours can hide a whole morning's routine
ROUNDING = 1e-12  # relative differences below this come from averaging equal numbers


@dataclass(frozen=True)
class LeftOutPeriod:
    start: np.datetime64
    reason: str


@dataclass(frozen=True)
class LeftOutSensor:
    """`reason` is "empty", "constant", "too sparse" or, for new periods, "not in the baseline"."""

    name: str
    reason: str


def covered_cells(cube: Floats) -> Mask:
    """Cells that are measured or in a short gap, so that a slowly logged sensor counts in full."""
    covered = ~np.isnan(cube)
    limit = short_gap(cube.shape[1])
    for period in covered:
        gappy = ~period.all(axis=0) & period.any(axis=0)
        if gappy.any():
            period[:, gappy] = gap_lengths(period[:, gappy]) <= limit
    return covered


def unusable_sensors(cube: Floats, covered: Mask) -> dict[int, str]:
    """The reason for each sensor that cannot be used, by its index."""
    low, high = np.fmin.reduce(cube, axis=(0, 1)), np.fmax.reduce(cube, axis=(0, 1))
    varies = high - low > ROUNDING * np.abs(high)
    counts = covered.sum(axis=(0, 1))
    # Against the typical sensor, so that gaps which all of them share count against none.
    typical = np.median(counts[varies]) if varies.any() else 0
    sparse = (counts < MIN_COVERAGE * typical) | (
        counts < MIN_COVERAGE**2 * counts[varies].max(initial=0)
    )
    reasons = np.select([np.isnan(low), ~varies, sparse], ["empty", "constant", "too sparse"], "")
    return {index: str(reason) for index, reason in enumerate(reasons) if reason}


def outside_fullest_period(covered: Mask, sensors: Ints) -> dict[int, str]:
    """Those of `sensors` that are mostly missing from the last of the best covered periods."""
    counts = covered.sum(axis=1)[::-1, sensors]
    fullest = counts[np.argmax(counts.sum(axis=1))]
    return dict.fromkeys(sensors[fullest < MIN_COVERAGE * fullest.max()].tolist(), "too sparse")


def logged_slots(covered: Mask) -> Mask:
    """(slots,): the times at which the logger usually runs. Some run in opening hours only."""
    counts = covered.sum(axis=(0, 2))
    return np.asarray(counts >= MIN_COVERAGE * counts.max())


def unusable_periods(covered: Mask, logged: Mask, slot_seconds: int) -> dict[int, str]:
    """The reason for each period that cannot be used, by its index."""
    share = covered.mean(axis=2)[:, logged]
    coverage = share.mean(axis=1)
    blank = gap_lengths(share.T >= MIN_COVERAGE / 2).max(axis=0)
    reasons = {}
    for index in range(len(covered)):
        if coverage[index] == 0:
            reasons[index] = "no readings"
        elif coverage[index] < MIN_COVERAGE:
            reasons[index] = f"{1 - coverage[index]:.0%} of the readings are missing"
        elif blank[index] > MAX_BLANK * logged.sum():
            reasons[index] = f"a gap of {_rough_duration(int(blank[index]) * slot_seconds)}"
    return reasons


def list_left_out(folded: Folded, reasons: dict[int, str]) -> tuple[LeftOutPeriod, ...]:
    """The unusable periods together with those that have no rows at all, in order of time."""
    length = np.timedelta64(folded.period_seconds, "s")
    absent = np.setdiff1d(np.arange(folded.starts[0], folded.starts[-1], length), folded.starts)
    periods = [LeftOutPeriod(start, "no readings") for start in absent]
    periods += [LeftOutPeriod(folded.starts[index], reason) for index, reason in reasons.items()]
    return tuple(sorted(periods, key=lambda period: period.start.astype(np.int64)))


def remaining(count: int, reasons: dict[int, str]) -> Ints:
    return np.array([index for index in range(count) if index not in reasons], dtype=np.int64)


def _rough_duration(seconds: int) -> str:
    return f"{seconds / 3600:.3g} hours" if 7200 < seconds < 360_000 else duration(seconds)
