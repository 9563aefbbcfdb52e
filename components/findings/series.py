"""The numbers behind a finding's charts and a day's color, for the page and the report alike."""

from dataclasses import dataclass, replace

import numpy as np

from analytics.arrays import Floats, Mask, Times
from analytics.findings import Assessment, Check, Finding, Schedule, Weekdays
from analytics.findings.fixes import hours_of
from analytics.periods import DAY
from components.bands import readable_range
from components.findings.phrases import PHRASES
from components.findings.sentences import schedule_label
from components.words import date_label, offset_label
from workspace.marks import Mark
from workspace.matching import schedule_of
from workspace.review import Review, Reviewed

_MOST_DAYS = 7  # that are drawn reading by reading
_SPIKES = (Check.CATCH_UP, Check.FALSE_READING)
_FEWEST_POINTS = 14
_LEAST_MARGIN = 14  # days shown before and after a lasting fault
_FEWEST_ORDINARY_DAYS = 10
_BAND_PER_MEDIAN_MISS = 3.0  # two standard deviations
# The top of the color scale, in thresholds. Beyond it all days look equally bad.
_FULL_COLOR = 2.0


@dataclass(frozen=True, eq=False)
class Series:
    """One chart. Times are seconds since `start`, from 0 to `length`.

    Attributes:
        start: None for a typical day.
        off: the parts that the finding is about.
        ticks: the labels of the time axis.
        fixed: when the fault was fixed.
    """

    title: str
    unit: str
    start: np.datetime64 | None
    length: int
    seconds: Floats
    seen: Floats
    low: Floats
    expected: Floats
    high: Floats
    off: tuple[tuple[int, int], ...]
    ticks: dict[int, str]
    fixed: int | None = None


@dataclass(frozen=True, eq=False)
class _Signal:
    """What is drawn, as (days, slots)."""

    name: str
    unit: str
    seen: Floats
    expected: Floats
    spread: Floats
    limits: tuple[float, float]

    def band(self, expected: Floats, spread: Floats) -> tuple[Floats, Floats, Floats]:
        low, center, high = np.clip([expected - spread, expected, expected + spread], *self.limits)
        return low, center, high


def charts_of(review: Review, item: Reviewed) -> list[Series]:
    """A short finding reading by reading; a long one day by day, and then one day of it."""
    assessment, finding, mark = review.assessment, item.finding, item.mark
    if finding.check == Check.OUTAGE:
        signal = _points_reporting(assessment)
    else:
        signal = _sensor_signal(assessment, finding.sensors[0].sensor, finding)
    first, last = assessment.dates[[min(finding.days), max(finding.days)]]
    if last - first < _MOST_DAYS and not (finding.lasting and last - first > 1):
        margin = max(_FEWEST_POINTS // (2 * signal.seen.shape[1]), int(last > first))
        return [_readings(assessment, signal, finding, first - margin, last + margin)]
    schedule = schedule_of(finding)
    if not finding.lasting:
        schedule = replace(schedule, start=0, end=DAY)
    fixed_on = np.datetime64(mark.fixed_on) if mark.fixed_on else None
    overview = _daily_means(assessment, signal, schedule, (first, last), fixed_on)
    if signal.seen.shape[1] == 1 or finding.check in (Check.OUTAGE, Check.MISSING):
        return [overview]
    if PHRASES[finding.check].in_detail:
        peak = assessment.dates[finding.peak_day]
        return [overview, _readings(assessment, signal, finding, peak, peak)]
    return [overview, _typical_day(assessment, signal, finding, schedule)]


def fix_charts(review: Review, mark: Mark) -> list[Series]:
    """Before and after, for a fix whose finding is not listed."""
    outcome = review.fixes.get(mark.id)
    if outcome is None or outcome.sensor is None or mark.symptom is None:
        return []
    signal = _sensor_signal(review.assessment, outcome.sensor)
    span, fixed_on = (np.datetime64(mark.first), np.datetime64(mark.last)), outcome.fixed_on
    schedule = mark.symptom.schedule
    return [_daily_means(review.assessment, signal, schedule, span, np.datetime64(fixed_on))]


def score_shades(scores: Floats, threshold: float) -> Floats:
    """From 0 to 1, with the threshold at a half. Squaring keeps ordinary days quiet."""
    relative = np.maximum(scores, 0) / threshold
    above = (relative - 1) / (_FULL_COLOR - 1)
    return np.minimum(np.where(relative < 1, relative**2, 1 + above) / 2, 1)


def _points_reporting(assessment: Assessment) -> _Signal:
    counts = np.array([np.isfinite(day).sum(axis=1) for day in assessment.seen], dtype=float)
    usual, logged = np.full_like(counts, np.median(counts[counts > 0])), np.flatnonzero(counts)
    counts.flat[: logged[0]] = counts.flat[logged[-1] + 1 :] = np.nan
    return _Signal("Points that report", "", counts, usual, 0 * usual, (0, np.inf))


def _sensor_signal(assessment: Assessment, sensor: int, shown: Finding | None = None) -> _Signal:
    """False readings are left out unless they are `shown`, as one would flatten the chart."""
    channel = assessment.channels[sensor]
    seen, expected, spread = (
        cube[:, :, sensor].astype(float)
        for cube in (assessment.seen, assessment.expected, assessment.spread)
    )
    false = np.zeros(seen.shape, dtype=bool)
    for episode in assessment.episodes:
        if episode.check in _SPIKES and sensor in episode.sensors:
            false.flat[episode.start : episode.end] = True
    if shown and shown.check in (*_SPIKES, Check.ERRATIC_METER):
        false[list(shown.days)] = False
    seen[false] = np.nan
    limits = readable_range(seen, channel.unit, channel.kind)
    return _Signal(channel.name, channel.unit, seen, expected, spread, limits)


def _readings(
    assessment: Assessment,
    signal: _Signal,
    finding: Finding,
    first: np.datetime64,
    last: np.datetime64,
) -> Series:
    calendar = np.arange(first, last + 1)
    seen, expected, spread = (
        on_calendar(calendar, assessment.dates, values).ravel()
        for values in (signal.seen, signal.expected, signal.spread)
    )
    length = len(calendar) * DAY
    start, end = (int((moment - first).astype(int)) for moment in (finding.start, finding.end))
    return Series(
        signal.name if len(calendar) > 1 else f"{signal.name}, {date_label(first, year=False)}",
        signal.unit,
        first,
        length,
        (np.arange(len(seen)) + 0.5) * assessment.slot_seconds,
        seen,
        *signal.band(expected, spread),
        off=((max(start, 0), min(end, length)),),
        ticks=date_ticks(calendar) if len(calendar) > 1 else _clock_ticks(),
    )


def _daily_means(
    assessment: Assessment,
    signal: _Signal,
    schedule: Schedule,
    span: tuple[np.datetime64, np.datetime64],
    fixed_on: np.datetime64 | None,
) -> Series:
    dates, (first, last) = assessment.dates, span
    margin = max(_LEAST_MARGIN, int((last - first).astype(int)) * 2 // 3)
    latest = last if fixed_on is None else max(last, fixed_on)
    whole = np.arange(max(first - margin, dates[0]), min(latest + margin, dates[-1]) + 1)
    days, slots = hours_of(assessment, schedule)
    # Expected is averaged over the same slots as seen, or a gap would look like a fault.
    read = np.isfinite(signal.seen)
    counted = slots & (read | ~(read & slots).any(axis=1, keepdims=True))
    seen, expected, spread = (
        _mean(np.where(counted, values, np.nan), axis=1)
        for values in (signal.seen, signal.expected, signal.spread)
    )
    # A mean varies less than its readings do, so the band is that of ordinary days' means.
    ordinary = ((dates < first) | (dates > last)) & (assessment.scores < 1)
    misses = np.abs(seen - expected)[days & ordinary]
    if np.isfinite(misses).sum() >= _FEWEST_ORDINARY_DAYS:
        spread = np.full_like(spread, _BAND_PER_MEDIAN_MISS * np.nanmedian(misses))
    calendar = np.setdiff1d(whole, dates[~days])
    seen, expected, spread = (
        on_calendar(calendar, dates, values) for values in (seen, expected, spread)
    )

    def seconds(day: np.datetime64) -> int:
        return int(np.clip((day - whole[0]).astype(int), 0, len(whole))) * DAY

    hours = schedule_label(schedule)
    return Series(
        f"Daily mean{f', {hours}' if hours else ''}: {signal.name}",
        signal.unit,
        whole[0],
        len(whole) * DAY,
        ((calendar - whole[0]).astype(int) + 0.5) * DAY,
        seen,
        *signal.band(expected, spread),
        off=((seconds(first), seconds(last + 1)),),
        ticks=date_ticks(whole),
        fixed=None if fixed_on is None or fixed_on > whole[-1] else seconds(fixed_on),
    )


def _typical_day(
    assessment: Assessment, signal: _Signal, finding: Finding, schedule: Schedule
) -> Series:
    """Days off are left out unless the fault is theirs: a mean of both is like neither."""
    during = np.isin(np.arange(len(assessment.dates)), finding.days)
    off = schedule.weekdays == Weekdays.OFF or bool(assessment.off[during].all())
    days: Mask = during & (assessment.off == off)
    offsets = np.arange(signal.seen.shape[1]) * assessment.slot_seconds
    moments = assessment.dates[days, None].astype("datetime64[s]") + offsets
    within = (moments >= finding.start) & (moments < finding.end)
    seen, expected, spread = (
        _mean(np.where(within, values[days], np.nan), axis=0)
        for values in (signal.seen, signal.expected, signal.spread)
    )
    start, end = schedule.start, schedule.end
    kind = "day off" if off else "working day" if assessment.off.any() else "day"
    return Series(
        f"Its average {kind}",
        signal.unit,
        None,
        DAY,
        (np.arange(len(seen)) + 0.5) * assessment.slot_seconds,
        seen,
        *signal.band(expected, spread),
        off=((start, end),) if start < end else ((0, end), (start, DAY)),
        ticks=_clock_ticks(),
    )


def on_calendar(calendar: Times, dates: Times, values: Floats) -> Floats:
    """The rows of `values` for each day of the calendar, and NaN for a day that was not scored."""
    scored = np.isin(calendar, dates)
    placed = np.full((len(calendar), *values.shape[1:]), np.nan)
    placed[scored] = values[np.searchsorted(dates, calendar[scored])]
    return placed


def _mean(values: Floats, axis: int) -> Floats:
    counts = np.isfinite(values).sum(axis=axis)
    return np.asarray(np.nansum(values, axis=axis) / np.where(counts, counts, np.nan))


def _clock_ticks() -> dict[int, str]:
    return {hour * 3600: offset_label(hour * 3600) for hour in (6, 12, 18)}


def date_ticks(calendar: Times) -> dict[int, str]:
    """Up to five, away from the edges, where a label would be cut."""
    spacing = -(-len(calendar) // 5)
    return {
        day * DAY + DAY // 2: date_label(calendar[day], weekday=False, year=False)
        if len(calendar) <= 366
        else f"{calendar[day].item():%b %Y}"
        for day in range(spacing // 2, len(calendar) - spacing // 4, spacing)
    }
