"""Find the length of time after which a log repeats itself."""

from dataclasses import dataclass

import numpy as np
from scipy import fft

from analytics.arrays import Floats, Ints, Times
from analytics.periods.folding import DAY, ROUND_SECONDS, WEEK, cell_means

MAX_SENSORS = 24  # spread over the columns; more of them hardly change a pooled correlation
MAX_POINTS = 2**18  # a longer log is averaged into coarser steps
REPEATS = 14  # enough to tell a period from one that is a hundredth longer
MIN_LAG = 4
MIN_CYCLES = 6  # in fewer, slow random wandering passes for a rhythm
# The less likely a length is beforehand, the more it has to show.
MIN_STRENGTH, MIN_WEEK_STRENGTH, MIN_OTHER_STRENGTH = 0.05, 0.15, 0.25


@dataclass(frozen=True)
class PeriodSuggestion:
    """The period to use.

    Attributes:
        strength: about the share, 0 to 1, of the variation within a period that repeats.
        found: False where the log shows no rhythm, and `seconds` is merely the default.
    """

    seconds: int
    strength: float
    found: bool


def suggest_period(clock: Times, values: Floats, step_seconds: int) -> PeriodSuggestion:
    """Suggest a day, unless a week or another length fits `values` (rows, sensors) far better."""
    default = next((p for p in (DAY, WEEK) if p >= 2 * step_seconds), 12 * step_seconds)
    columns = _varying_columns(values)
    if len(clock) < 3 * MIN_LAG or len(columns) == 0:
        return PeriodSuggestion(default, 0.0, found=False)
    seconds = (clock - clock.min()) // np.timedelta64(1, "s")
    step = _working_step(step_seconds, int(seconds.max()))
    cells = seconds // step
    products, pairs = _lagged_products(cell_means(cells, values[:, columns], cells.max() + 1))

    def strength_of(period: int) -> float:
        if not 2 * step <= period <= step * len(pairs) / 2:
            return 0.0
        return float(_strengths(products, pairs, np.array([period / step]))[0])

    day, week = strength_of(DAY), strength_of(WEEK)
    # An office repeats better by the week than by the day, yet its days are what to compare.
    period, strength = (
        (WEEK, week) if week > max(3 * day, MIN_WEEK_STRENGTH) else (default, strength_of(default))
    )
    lags = np.arange(MIN_LAG, min(len(pairs), len(clock) * step_seconds // step) // MIN_CYCLES + 1)
    if len(lags):
        others = _strengths(products, pairs, lags.astype(np.float64))
        best = _fundamental(lags, others)
        other, length = float(others[best]), int(lags[best]) * step
        to_beat = 3 * day if length % DAY == 0 else 1.1 * day
        # A length that divides the week explains why the week repeats.
        to_beat = max(to_beat, 0.8 * week if WEEK % length == 0 else 1.1 * week)
        if other > max(MIN_OTHER_STRENGTH, to_beat):
            period, strength = length, other
    return PeriodSuggestion(period, strength, found=strength >= MIN_STRENGTH)


def _varying_columns(values: Floats) -> Ints:
    sample = values[:: len(values) // 5000 * 2 + 1]
    low = np.fmin.reduce(sample, axis=0, initial=np.inf)
    columns = np.flatnonzero(np.fmax.reduce(sample, axis=0, initial=-np.inf) > low)
    picks = np.linspace(0, len(columns) - 1, min(len(columns), MAX_SENSORS))
    return columns[picks.astype(np.int64)]


def _working_step(step: int, span: int) -> int:
    if span // step < MAX_POINTS:
        return step
    rounded = (size for size in sorted(ROUND_SECONDS) if size % step == 0)
    least = step * (span // (step * MAX_POINTS) + 1)
    return next((size for size in rounded if size >= least), least)


def _lagged_products(grid: Floats) -> tuple[Floats, Floats]:
    """By lag, over all sensors: the sum of products of standardized readings, and their number."""
    size = fft.next_fast_len(2 * len(grid), real=True)
    spectra = np.zeros((2, size // 2 + 1))
    for series in grid.T:
        measured = ~np.isnan(series)
        readings = series[measured]
        if len(readings) == 0:
            continue
        readings = np.clip(readings, *np.quantile(readings, (0.01, 0.99)))
        if np.ptp(readings) > 0:
            scores = np.zeros(len(series))
            scores[measured] = (readings - readings.mean()) / readings.std()
            spectra += np.abs(fft.rfft(np.stack([scores, measured]), size)) ** 2
    products, pairs = fft.irfft(spectra, size)[:, : len(grid)]
    return products, np.round(pairs)


def _strengths(products: Floats, pairs: Floats, lags: Floats) -> Floats:
    """How far the correlation at the multiples of each lag stands above that around them.

    Trends and seasons raise both alike, so they drop out.
    """
    product_sums, pair_sums = (np.append(0, np.cumsum(series)) for series in (products, pairs))
    multiples = lags[:, None] * np.arange(1, REPEATS + 1)
    starts = np.ceil(multiples - lags[:, None] / 2).astype(np.int64)
    ends = starts + np.round(lags[:, None]).astype(np.int64)
    inside = ends <= len(pairs)
    peaks, starts, ends = (np.round(i).astype(np.int64) * inside for i in (multiples, starts, ends))
    peaks = np.minimum(peaks, len(pairs) - 1)
    around = (product_sums[ends] - product_sums[starts]) / np.maximum(
        pair_sums[ends] - pair_sums[starts], 1
    )
    weights = pairs[peaks] * inside
    excess = (products[peaks] * inside - weights * around).sum(axis=1)
    # Four standard errors of white noise come off, so that a few pairs prove nothing.
    excess -= 4 * np.sqrt(weights.sum(axis=1))
    room = weights.sum(axis=1) * np.maximum(1 - around[:, 0], 0.05)
    return np.asarray(np.clip(excess / np.maximum(room, 1), 0, 1))


def _fundamental(lags: Ints, strengths: Floats) -> int:
    """The index of the shortest lag that is nearly the best: its multiples repeat as well."""
    first = int(np.argmax(strengths >= 0.8 * strengths.max()))
    return first + int(np.argmax(strengths[first : first + lags[first] // 4 + 1]))
