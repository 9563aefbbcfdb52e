"""Cut a log into periods, and each period into slots of wall-clock time."""

from dataclasses import dataclass
from math import isqrt

import numpy as np
from scipy.sparse import csr_array

from analytics.arrays import Floats, Ints, Times
from analytics.errors import AnalysisError

DAY = 86_400
WEEK = 7 * DAY
# Every period is counted from this Monday midnight, so that more data never moves a boundary.
ANCHOR = np.datetime64("1970-01-05T00:00:00")
# Ten minutes of a day, an hour of a week: about as fine as a chart of many curves can show.
MAX_SLOTS, MAX_SLOTS_OF_WEEKS = 144, 168
ROUND_SECONDS = frozenset(
    [unit * count for unit in (1, 60) for count in (1, 2, 5, 10, 15, 20, 30)]
    + [3600 * count for count in (1, 2, 3, 4, 6, 8, 12, 24)]
)
BLOCK_VALUES = 250_000  # averaged at a time, to stay in the processor's cache


@dataclass(frozen=True, eq=False)
class Folded:
    """A log cut into periods. Only periods that have rows are present.

    Attributes:
        starts: (periods,) datetime64[s] on the wall clock, rising.
        cube: (periods, slots, sensors): the mean reading in each slot, NaN where there is none.
    """

    starts: Times
    cube: Floats
    slot_seconds: int
    period_seconds: int


def fold(
    clock: Times,
    values: Floats,
    step_seconds: int,
    period_seconds: int = DAY,
    slot_seconds: int | None = None,
) -> Folded:
    """Average `values` (rows, sensors) into slots by the wall-clock times `clock` (rows,).

    An hour that the clock repeats is averaged, and one that it skips is a gap.
    """
    if len(clock) == 0:
        raise AnalysisError("The log has no rows.")
    if period_seconds < 2 * step_seconds:
        raise AnalysisError(
            f"A period of {duration(period_seconds)} holds fewer than two readings, which are "
            f"{duration(step_seconds)} apart. Choose a longer period."
        )
    if slot_seconds is None:
        slot_seconds = _default_slot(step_seconds, period_seconds)
    _check_slot(slot_seconds, step_seconds, period_seconds)

    seconds = (clock.astype("datetime64[s]") - ANCHOR).astype(np.int64)
    numbers, period_of_row = np.unique(seconds // period_seconds, return_inverse=True)
    slots = period_seconds // slot_seconds
    cells = period_of_row * slots + seconds % period_seconds // slot_seconds
    means = cell_means(cells, values, len(numbers) * slots)
    return Folded(
        starts=ANCHOR + (numbers * period_seconds).astype("timedelta64[s]"),
        cube=means.reshape(len(numbers), slots, values.shape[1]),
        slot_seconds=slot_seconds,
        period_seconds=period_seconds,
    )


def cell_means(cells: Ints, values: Floats, count: int) -> Floats:
    """(count, sensors): the mean of the finite `values` among the rows of each cell."""
    means = np.full((count, values.shape[1]), np.nan)
    order = np.argsort(cells, kind="stable")
    used, first = np.unique(cells[order], return_index=True)
    bounds = np.append(first, len(cells))
    cells_a_block = max(1, BLOCK_VALUES * len(used) // max(values.size, 1))
    for start in range(0, len(used), cells_a_block):
        edges = bounds[start : start + cells_a_block + 1]
        block = values[order[edges[0] : edges[-1]]]
        missing = ~np.isfinite(block)
        targets = used[start : start + cells_a_block]
        if len(block) == len(targets):
            block[missing] = np.nan
            means[targets] = block
            continue
        block[missing] = 0
        adder = csr_array((np.ones(len(block)), np.arange(len(block)), edges - edges[0]))
        counts = np.diff(edges)[:, None] - (adder @ missing if missing.any() else 0)
        means[targets] = (adder @ block) / np.where(counts > 0, counts, np.nan)
    return means


def duration(seconds: int) -> str:
    """A length of time in its largest whole unit, such as "90 minutes"."""
    units = ((DAY, "day"), (3600, "hour"), (60, "minute"), (1, "second"))
    size, name = next(unit for unit in units if seconds % unit[0] == 0)
    return f"{seconds // size:,} {name}{'' if seconds == size else 's'}"


def period_name(period_seconds: int) -> str:
    return {DAY: "day", WEEK: "week"}.get(period_seconds, "period")


def _default_slot(step: int, period: int) -> int:
    most = MAX_SLOTS_OF_WEEKS if period % WEEK == 0 else MAX_SLOTS
    small = [size for size in range(1, isqrt(period) + 1) if period % size == 0]
    divisors = sorted({*small, *(period // size for size in small)})
    possible = [size for size in divisors if step <= size < period]
    if not possible:
        raise AnalysisError(
            f"A period of {duration(period)} cannot be cut into equal slots of at least "
            f"{duration(step)}. Choose a multiple of that step."
        )
    possible = [size for size in possible if size % step == 0] or possible
    coarse_enough = [size for size in possible if period // size <= most]
    # A length such as a prime number of steps has no good coarse slot: keep it fine instead.
    if not coarse_enough or period // coarse_enough[0] < most // 6:
        return next((size for size in reversed(possible) if period // size > most), possible[0])
    near = [size for size in coarse_enough if size <= 2 * coarse_enough[0]]
    return min(near, key=lambda size: (size not in {*ROUND_SECONDS, step}, size))


def _check_slot(slot: int, step: int, period: int) -> None:
    if slot < step:
        raise AnalysisError(
            f"A slot of {duration(slot)} is finer than the readings, which are {duration(step)} "
            "apart. Choose a longer slot."
        )
    if period % slot or slot == period:
        raise AnalysisError(
            f"A slot of {duration(slot)} does not divide a period of {duration(period)} into "
            f"two or more equal parts. Try {duration(_default_slot(step, period))}."
        )
