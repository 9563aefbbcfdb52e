"""The numbers behind a finding's chart and a day's color, for the page and the report alike."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from analytics.arrays import Floats
from analytics.findings import Assessment, Finding
from analytics.periods import DAY
from components.words import date_label, offset_label

_MOST_DAYS = 7
_FEWEST_POINTS = 14
# The top of the color scale, in thresholds. Beyond it all days look equally bad.
_FULL_COLOR = 2.0


@dataclass(frozen=True, eq=False)
class Series:
    """One sensor over whole days. Times are seconds since `start`, when the first began.

    `off` is the part that the finding is about, and `ticks` label the time axis.
    """

    start: np.datetime64
    seconds: Floats
    seen: Floats
    expected: Floats
    spread: Floats
    off: tuple[int, int]
    ticks: dict[int, str]


def series_of(assessment: Assessment, finding: Finding) -> Series:
    """The first sensor over the finding's days; of a long one, the week around its worst day."""
    dates, slots = assessment.dates, assessment.seen.shape[1]
    first, last = dates[min(finding.days)], dates[max(finding.days)]
    peak, context = dates[finding.peak_day], _FEWEST_POINTS // (2 * slots)
    first = max(first, min(peak - _MOST_DAYS // 2, last - _MOST_DAYS + 1)) - context
    calendar = np.arange(first, min(last, first + context + _MOST_DAYS - 1) + context + 1)
    scored = np.isin(calendar, dates)
    rows = np.searchsorted(dates, calendar[scored])

    def unrolled(cube: NDArray[np.float32]) -> Floats:
        values = np.full((len(calendar), slots), np.nan)
        values[scored] = cube[rows, :, finding.sensors[0].sensor]
        return values.ravel()

    seconds = (np.arange(len(calendar) * slots) + 0.5) * assessment.slot_seconds
    start, end = (
        int((moment - calendar[0]).astype(int)) for moment in (finding.start, finding.end)
    )
    ticks = {hour * 3600: offset_label(hour * 3600) for hour in (6, 12, 18)}
    if len(calendar) > 1:
        named = range(0, len(calendar), -(-len(calendar) // 4))
        ticks = {
            day * DAY + DAY // 2: date_label(calendar[day], weekday=False, year=False)
            for day in named
        }
    return Series(
        calendar[0],
        seconds,
        unrolled(assessment.seen),
        unrolled(assessment.expected),
        unrolled(assessment.spread),
        (max(start, 0), min(end, len(calendar) * DAY)),
        ticks,
    )


def score_shades(scores: Floats, threshold: float) -> Floats:
    """From 0 to 1, with the threshold at a half. Squaring keeps ordinary days quiet."""
    relative = np.maximum(scores, 0) / threshold
    above = (relative - 1) / (_FULL_COLOR - 1)
    return np.minimum(np.where(relative < 1, relative**2, 1 + above) / 2, 1)
