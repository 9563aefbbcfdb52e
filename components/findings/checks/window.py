"""The stretch of a log in which a fault is seen best, and the readings in it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats
from analytics.findings import Assessment, Violation
from analytics.findings.robust import runs
from analytics.periods import DAY
from components.findings.series import on_calendar
from components.words import date_label, offset_label, span_label
from workspace.review import Review

_HOUR = 3600
_CYCLE_HOURS = (3, 6, 12, 24, 48)
_CYCLE_READINGS = 140  # at least; a few hundred pixels still tell twice as many apart
_MOST_READINGS = 1_500  # of a line; beyond it the assessment's means are drawn
_USUAL = 0.7  # a quantile: well up among the days of a working week
_TELLING_SHARE = 0.75  # of a window that is faulty: the rest shows what it is like otherwise


@dataclass(frozen=True)
class Window:
    """`length` seconds from `start`, a datetime64[s]."""

    start: np.datetime64
    length: int

    @property
    def end(self) -> np.datetime64:
        return self.start + np.timedelta64(self.length, "s")

    @property
    def label(self) -> str:
        return span_label(self.start, self.end - np.timedelta64(1, "s"))

    @property
    def ticks(self) -> dict[int, str]:
        """By seconds from the start: clock times, and the day at midnight."""
        spacing = next(
            hours * _HOUR
            for hours in (1, 2, 3, 6, 12, 24, 48, 96)
            if self.length <= 6 * hours * _HOUR
        )
        past = _since_midnight(self.start)
        return {
            at: offset_label((past + at) % DAY)
            if (past + at) % DAY
            else date_label(self.start + np.timedelta64(at, "s"), year=False).rpartition(" ")[0]
            for at in range(-past % spacing, self.length, spacing)
        }


def telling(assessment: Assessment, fault: Violation, days: int) -> Window:
    """So many days, or for 0 as many hours as show single cycles. Of equals, the latest."""
    wanted = _CYCLE_READINGS * assessment.step_seconds / _HOUR
    hours = 24 * days or next((one for one in _CYCLE_HOURS if one >= wanted), _CYCLE_HOURS[-1])
    if assessment.slot_seconds >= DAY:
        hours = 24 * 14
    calendar = np.arange(assessment.dates[0], assessment.dates[-1] + 1)
    read = np.isfinite(assessment.seen[:, :, fault.sensors[0]])
    faulty, known = (
        np.nan_to_num(on_calendar(calendar, assessment.dates, mask.astype(np.float64))).ravel()
        for mask in (fault.faulty, read)
    )
    seconds, per_day = assessment.slot_seconds, fault.faulty.shape[1]
    size = int(np.clip(hours * _HOUR // seconds, 1, len(faulty)))
    stride = per_day if size >= per_day else max(_HOUR // seconds, 1)
    starts = np.unique([*range(0, len(faulty) - size, stride), len(faulty) - size])
    share, filled = (
        (sums[starts + size] - sums[starts]) / size
        for sums in (np.append(0, one.cumsum()) for one in (faulty, known))
    )
    # Of a fault that is always there, ordinary days convince more than its freak ones.
    usual = np.quantile(share[share > 0], _USUAL) if fault.share_of_days > 0.5 else 1
    merit = share - 1.1 * np.maximum(share - min(usual, _TELLING_SHARE), 0) * bool(days)
    first = int(starts[::-1][(merit * (1 + filled))[::-1].round(9).argmax()])
    if size > per_day:  # A log may be a selection of days.
        logged = np.flatnonzero(known[first : first + size]) // per_day
        if len(logged):
            first, size = first + logged[0] * per_day, (logged[-1] - logged[0] + 1) * per_day
    return Window(calendar[0] + np.timedelta64(int(first * seconds), "s"), int(size * seconds))


def spells(assessment: Assessment, fault: Violation, shown: Window) -> list[tuple[int, int]]:
    days = _days(assessment, shown)
    seconds, faulty = _cut(assessment, fault.faulty[days].astype(np.float64), shown)
    edges = np.append(seconds, seconds[-1] + assessment.slot_seconds).astype(int)
    return [(int(edges[start]), int(edges[end])) for start, end in runs(faulty == 1)]


def slots(assessment: Assessment, sensors: Sequence[int], shown: Window) -> tuple[Floats, Floats]:
    """The middle of each slot, and the (slots, sensors) means."""
    means = assessment.seen[_days(assessment, shown)][:, :, list(sensors)]
    seconds, table = _cut(assessment, means.astype(np.float64), shown)
    return seconds + assessment.slot_seconds / 2, table


def readings(review: Review, sensor: int, shown: Window) -> tuple[Floats, Floats]:
    """At the log's own step where that can be drawn. A NaN stands in each gap."""
    log, name = review.log, review.assessment.channels[sensor].name
    if log is not None and shown.length <= _MOST_READINGS * log.step_seconds:
        rows = np.flatnonzero((log.clock >= shown.start) & (log.clock < shown.end))
        seconds = (log.clock[rows] - shown.start) / np.timedelta64(1, "s") + log.step_seconds / 2
        values = log.values[rows, [one.name for one in log.sensors].index(name)]
    else:
        seconds, table = slots(review.assessment, [sensor], shown)
        values = table[:, 0]
    seconds, values = seconds[np.isfinite(values)], values[np.isfinite(values)]
    apart = np.diff(seconds)
    gaps = 1 + np.flatnonzero(apart > 2.5 * (np.median(apart) if len(apart) else 0))
    return np.insert(seconds, gaps, seconds[gaps]), np.insert(values, gaps, np.nan)


def _since_midnight(moment: np.datetime64) -> int:
    return int((moment - moment.astype("datetime64[D]")) / np.timedelta64(1, "s"))


def _days(assessment: Assessment, shown: Window) -> slice:
    first = np.searchsorted(assessment.dates, shown.start.astype("datetime64[D]"))
    return slice(
        int(first), int(np.searchsorted(assessment.dates.astype("datetime64[s]"), shown.end))
    )


def _cut(assessment: Assessment, values: Floats, shown: Window) -> tuple[Floats, Floats]:
    """The start of each slot in the window, and its row of `values`, which are of its days."""
    past, seconds = _since_midnight(shown.start), assessment.slot_seconds
    calendar = shown.start.astype("datetime64[D]") + np.arange(-(-(past + shown.length) // DAY))
    placed = on_calendar(calendar, assessment.dates[_days(assessment, shown)], values)
    rows = placed.reshape(-1, *values.shape[2:])[past // seconds : (past + shown.length) // seconds]
    return np.arange(len(rows), dtype=np.float64) * seconds, rows
