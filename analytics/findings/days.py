"""Lay a log out as days × slots × sensors, and decide which of them can be scored."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats, Ints, Mask, Times
from analytics.errors import AnalysisError
from analytics.findings.results import Baseline, Channel, Singles
from analytics.periods import DAY, LeftOutPeriod, LeftOutSensor, fold
from analytics.periods.folding import cell_means, duration

MIN_DAYS = 5  # to learn from: with fewer, no day is the usual one
MIN_SENSOR_DAYS = 3
LONGEST_OUTAGE = 31  # days; a longer gap is a break between two logs
MAX_ABSENT = 0.15  # a log that lacks more of its days, in several gaps, is a selection of days
LARGEST = 1e30  # beyond it, single precision overflows
BLOCK_SENSORS = 128  # folded at a time, so that the log is never held twice in double precision


@dataclass(frozen=True, eq=False)
class Days:
    """The scored part of a log.

    Attributes:
        seen: (days, slots, sensors), NaN in gaps.
        sensors: the index of each among those given.
        varying: (sensors,): those that are not constant.
        trusted: (days,): those that may be learned from.
    """

    dates: Times
    seen: Singles
    slot_seconds: int
    channels: tuple[Channel, ...]
    sensors: Ints
    varying: Mask
    trusted: Mask
    left_out_days: tuple[LeftOutPeriod, ...]
    left_out_sensors: tuple[LeftOutSensor, ...]


def lay_out(
    clock: Times,
    values: Floats,
    step_seconds: int,
    channels: Sequence[Channel],
    baseline: Baseline,
    telling: Mask,
) -> Days:
    """The sensors that are `telling` (sensors,) stay even if they are constant."""
    dates, cube = _fold_days(clock, values, step_seconds)
    present = np.asarray(~np.isnan(cube).all(axis=1))
    low, high = np.fmin.reduce(cube, axis=(0, 1)), np.fmax.reduce(cube, axis=(0, 1))
    sparse = present.sum(axis=0) < min(MIN_SENSOR_DAYS, len(dates))
    reasons = np.select(
        [np.isnan(low), (low == high) & (sparse | ~telling), sparse],
        ["empty", "constant", "too sparse"],
        "",
    )
    sensors = np.flatnonzero(reasons == "")
    varying = sensors[low[sensors] < high[sensors]]
    if len(varying) == 0:
        raise AnalysisError("No sensor varies. Export sensors whose readings change over time.")
    rows = np.flatnonzero(present[:, varying].any(axis=1))
    logged = dates[rows]
    learned = _learned_from(logged, baseline)

    absent = np.setdiff1d(np.arange(logged[0], logged[-1]), logged)
    lost = _outages(logged, absent)
    scored = np.union1d(logged, absent[lost])
    if len(sensors) < len(channels) or len(rows) < len(dates):
        cube = cube[rows].take(sensors, axis=2)
    if lost.any():
        whole = np.full((len(scored), *cube.shape[1:]), np.nan, dtype=np.float32)
        whole[np.searchsorted(scored, logged)] = cube
        cube = whole
    return Days(
        dates=scored,
        seen=cube,
        slot_seconds=DAY // cube.shape[1],
        channels=tuple(channels[index] for index in sensors.tolist()),
        sensors=sensors,
        varying=np.isin(sensors, varying),
        trusted=np.isin(scored, learned),
        left_out_days=tuple(
            LeftOutPeriod(day.astype("datetime64[s]"), "no readings") for day in absent[~lost]
        ),
        left_out_sensors=tuple(
            LeftOutSensor(channel.name, str(reason))
            for channel, reason in zip(channels, reasons, strict=True)
            if reason
        ),
    )


def weekdays(dates: Times) -> Ints:
    """0 for Monday to 6 for Sunday."""
    return (dates.astype(np.int64) + 3) % 7


def _fold_days(clock: Times, values: Floats, step_seconds: int) -> tuple[Times, Singles]:
    if step_seconds > DAY:
        raise AnalysisError(
            f"Scoring days takes a reading a day, but these are {duration(step_seconds)} apart."
        )
    dates, first = _fold_sensors(clock, values[:, :BLOCK_SENSORS], step_seconds)
    cube = np.empty((*first.shape[:2], values.shape[1]), dtype=np.float32)
    for start in range(0, values.shape[1], BLOCK_SENSORS):
        block = slice(start, start + BLOCK_SENSORS)
        part = _fold_sensors(clock, values[:, block], step_seconds)[1] if start else first
        cube[:, :, block] = np.clip(part, -LARGEST, LARGEST, out=part)
    return dates, cube


def _fold_sensors(clock: Times, values: Floats, step_seconds: int) -> tuple[Times, Floats]:
    if 2 * step_seconds > DAY and len(clock):
        dates, cells = np.unique(clock.astype("datetime64[D]"), return_inverse=True)
        return dates, cell_means(cells, values, len(dates))[:, None]
    folded = fold(clock, values, step_seconds)
    return folded.starts.astype("datetime64[D]"), folded.cube


def _learned_from(logged: Times, baseline: Baseline) -> Times:
    if len(logged) < MIN_DAYS:
        raise AnalysisError(
            f"Too few days: finding unusual ones takes {MIN_DAYS}, and the log has {len(logged)}. "
            "Export a longer log."
        )
    days = np.setdiff1d(logged, np.array(baseline.excluded, dtype="datetime64[D]"))
    if baseline.reference:
        first, last = np.array(baseline.reference, dtype="datetime64[D]")
        days = days[(days >= first) & (days <= last)]
    if len(days) < MIN_DAYS:
        raise AnalysisError(
            f"The baseline needs {MIN_DAYS} days with readings, and has {len(days)}. "
            "Widen the reference period or exclude fewer days."
        )
    return days


def _outages(logged: Times, absent: Times) -> Mask:
    """Which of the absent days the logger was meant to cover."""
    counts = np.bincount(weekdays(logged), minlength=7)
    after = np.searchsorted(logged, absent)
    lengths = (logged[after] - logged[after - 1]).astype(np.int64) - 1
    usual = counts[weekdays(absent)] > counts.max() / 3
    lost = usual & (lengths <= LONGEST_OUTAGE)
    # Long breaks count for little, or one of them would hide every real outage.
    meant = (usual / np.maximum(lengths / LONGEST_OUTAGE, 1)).sum()
    most = MAX_ABSENT if len(np.unique(after[usual])) > 1 else 2 * MAX_ABSENT
    return np.asarray(lost & (meant <= most * (len(logged) + meant)))
