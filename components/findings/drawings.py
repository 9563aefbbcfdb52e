"""The geometry of the report's pictures, which its template turns into SVG."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analytics.arrays import Floats, Ints
from components.calendar import calendar_cells, month_starts
from components.findings.series import Series, score_shades
from components.words import date_label, number_label
from workspace.review import Review

_LEFT, _RIGHT, _TOP, _BOTTOM = 52, 316, 8, 98


@dataclass(frozen=True)
class Chart:
    """SVG path data, the shaded parts as (x, width), and labels as (position, text)."""

    title: str
    unit: str
    band: str
    expected: str
    seen: str
    off: list[tuple[float, float]]
    fixed: float | None
    x_labels: list[tuple[float, str]]
    y_labels: list[tuple[float, str]]


@dataclass(frozen=True)
class Calendar:
    """A cell is (week, weekday, shade from 0 to 1, rank of its finding or 0, date)."""

    cells: list[tuple[int, int, float, int, str]]
    months: list[tuple[int, str]]


def chart(series: Series) -> Chart:
    low, high = series.low, series.high
    known = np.concatenate([series.seen, low, high])
    known = known[np.isfinite(known)]
    least, most = (known.min(), known.max()) if len(known) else (0.0, 0.0)
    if least == most:
        least, most = least - 1, most + 1

    def across(seconds: ArrayLike) -> Floats:
        share = np.asarray(seconds, float) / series.length
        return np.asarray(_LEFT + share * (_RIGHT - _LEFT))

    def up(values: Floats) -> Floats:
        return _BOTTOM - (values - least) / (most - least) * (_BOTTOM - _TOP)

    x = across(series.seconds)
    band = "".join(
        _line(np.r_[x[run], x[run][::-1]], up(np.r_[low[run], high[run][::-1]])) + "Z"
        for run in _runs(low)
    )
    expected, seen = (path(x, up(values)) for values in (series.expected, series.seen))
    places = across(list(series.ticks)).round(1).tolist()
    x_labels = list(zip(places, series.ticks.values(), strict=True))
    y_labels = [(_TOP + 4.0, number_label(most)), (float(_BOTTOM), number_label(least))]
    off = [(round(start, 1), round(end - start, 1)) for start, end in across(series.off).tolist()]
    fixed = None if series.fixed is None else round(float(across(series.fixed)), 1)
    return Chart(series.title, series.unit, band, expected, seen, off, fixed, x_labels, y_labels)


def calendar(review: Review, days: Ints) -> Calendar:
    dates = review.assessment.dates[days]
    shades = score_shades(review.assessment.scores[days], review.threshold).round(2)
    ranks = [review.rank_of_day.get(day, 0) for day in days.tolist()]
    weeks, weekdays = calendar_cells(dates)
    columns = (weeks.tolist(), weekdays.tolist(), shades.tolist(), ranks, map(date_label, dates))
    return Calendar(list(zip(*columns, strict=True)), month_starts(dates))


def path(x: Floats, y: Floats) -> str:
    """SVG path data, with a gap at each NaN."""
    return "".join(_line(x[run], y[run]) for run in _runs(y))


def _runs(values: Floats) -> list[slice]:
    edges = np.flatnonzero(np.diff(np.pad(np.isfinite(values), 1)))
    return [slice(start, end) for start, end in edges.reshape(-1, 2)]


def _line(x: Floats, y: Floats) -> str:
    # The empty stroke at the end draws a lone point as a dot.
    return "M" + "L".join(f"{a:.1f} {b:.1f}" for a, b in zip(x, y, strict=True)) + "h0"
