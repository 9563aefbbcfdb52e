"""Whether a check's fault is gone after a fix: its faulty hours before against after."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from analytics.arrays import Mask
from analytics.findings import Assessment, Violation
from analytics.findings.fixes import FEWEST_DAYS_AFTER

_LONGEST_WAIT = 14  # days


@dataclass(frozen=True)
class FaultyHours:
    """`before` and `after` are hours a day, on average over the points and the days with readings.

    Attributes:
        before: None if the check no longer finds the fault, even before the fix.
        days_needed: so long a pause would be more than the fault used to take.
        failing: the faults that showed after the fix, and `again` the first day of that.
        paused: it stayed away for `days_needed` first.
        avoided_kwh: by the check's own estimate, if it has one.
    """

    before: float | None
    after: float
    days_after: int
    days_needed: int
    failing: tuple[Violation, ...] = ()
    again: date | None = None
    paused: bool = False
    avoided_kwh: float | None = None


def faulty_hours(
    assessment: Assessment, faults: Sequence[Violation], sensors: Sequence[int], fixed_on: date
) -> FaultyHours:
    """`sensors` lead the `faults`, or once did. The day of the fix counts on neither side."""
    dates, day = assessment.dates, np.datetime64(fixed_on)
    read = read_days(assessment, sensors)
    later = read & (dates > day)
    if not faults:
        return FaultyHours(None, 0.0, int(later.sum()), FEWEST_DAYS_AFTER)
    slots = np.array([fault.faulty.sum(axis=1) for fault in faults])
    # A slot is faulty if any of its readings is, so the slots overstate the hours.
    shares = slots / slots.sum(axis=1, keepdims=True)
    hours = np.array([fault.hours for fault in faults]) @ shares / len(sensors)
    kwh = np.array([fault.kwh or 0.0 for fault in faults]) @ shares
    earlier = read & (dates < day) & (hours.cumsum() > 0)
    pauses = np.diff(np.flatnonzero(hours[earlier]))
    needed = int(np.clip(pauses.max(initial=0), FEWEST_DAYS_AFTER, _LONGEST_WAIT))
    relapses = np.flatnonzero(hours[later])
    both = earlier.any() and later.any()
    avoided = float(kwh[earlier].mean() * later.sum() - kwh[later].sum()) if both else 0.0
    return FaultyHours(
        before=float(hours[earlier].mean()) if earlier.any() else None,
        after=float(hours[later].mean()) if later.any() else 0.0,
        days_after=int(later.sum()),
        days_needed=needed,
        failing=tuple(fault for fault in faults if fault.faulty[later].any()),
        again=dates[later][relapses[0]].item() if len(relapses) else None,
        paused=bool(len(relapses) and relapses[0] >= needed),
        avoided_kwh=avoided if avoided > 0 else None,
    )


def read_days(assessment: Assessment, sensors: Sequence[int]) -> Mask:
    """(days,): those on which any of the sensors was read."""
    read = np.zeros(len(assessment.dates), dtype=bool)
    for sensor in sensors:
        read |= np.isfinite(assessment.seen[:, :, sensor]).any(axis=1)
    return read
