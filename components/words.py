"""Dates, clock times and numbers as the interface writes them."""

import math
from collections.abc import Sequence
from datetime import datetime
from itertools import groupby

import numpy as np

from analytics.periods import DAY, WEEK, LeftOutPeriod, LeftOutSensor

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


def iso_label(moment: np.datetime64) -> str:
    """ISO 8601; a date alone at midnight."""
    return str(moment.astype("datetime64[s]")).removesuffix("T00:00:00")


def date_label(moment: np.datetime64, *, weekday: bool = True, year: bool = True) -> str:
    """`Tue 12 Mar 2024`."""
    when: datetime = moment.astype("datetime64[s]").item()
    return f"{when:%a} " * weekday + f"{when.day} {when:%b}" + f" {when.year}" * year


def span_label(first: np.datetime64, last: np.datetime64) -> str:
    """`3 Mar – 12 Apr 2024`, or one date."""
    if first.astype("datetime64[D]") == last.astype("datetime64[D]"):
        return date_label(first)
    same_year = bool(first.astype("datetime64[Y]") == last.astype("datetime64[Y]"))
    start = date_label(first, weekday=False, year=not same_year)
    return f"{start} – {date_label(last, weekday=False)}"


def period_label(start: np.datetime64, period_seconds: int) -> str:
    if period_seconds == DAY:
        return date_label(start)
    if period_seconds == WEEK:
        return f"Week of {date_label(start, weekday=False)}"
    return f"{date_label(start)} {start.astype('datetime64[s]').item():%H:%M}"


def period_noun(period_seconds: int) -> str:
    return {DAY: "day", WEEK: "week"}.get(period_seconds, "period")


def offset_label(seconds: int, period_seconds: int = DAY) -> str:
    """A moment inside a period: a clock time, with its weekday in a week, or time elapsed."""
    if period_seconds == WEEK:
        day = min(seconds // DAY, 6)
        return f"{WEEKDAYS[day]} {offset_label(seconds - day * DAY)}"
    clock = f"{seconds // 3600:02d}:{seconds // 60 % 60:02d}"
    clock += f":{seconds % 60:02d}" if seconds % 60 else ""
    return clock if period_seconds == DAY else f"+{clock}"


def count_label(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + "s" * (count != 1)


def number_label(value: float, unit: str = "", digits: int = 3) -> str:
    """So many significant digits, or all that stand before the point."""
    if not math.isfinite(value):
        return "–"
    whole = 10 ** (digits - 1) <= abs(value) < 1e12
    return (f"{value:,.0f} {unit}" if whole else f"{value + 0.0:.{digits}g} {unit}").strip()


def left_out_lines(
    periods: Sequence[LeftOutPeriod], sensors: Sequence[LeftOutSensor], period_seconds: int
) -> list[tuple[str, str]]:
    """What was left out, and why. Neighboring periods with one reason share a line."""
    length = np.timedelta64(period_seconds, "s")
    lines = []
    runs = groupby(enumerate(periods), lambda at: (at[1].start - at[0] * length, at[1].reason))
    for (_, reason), run in runs:
        starts = [period.start for _, period in run]
        lines.append((span_label(starts[0], starts[-1]), reason))
    return lines + [(sensor.name, sensor.reason) for sensor in sensors]
