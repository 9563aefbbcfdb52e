"""Where dates lie in a calendar of weeks. No Dash here."""

import numpy as np

from analytics.arrays import Ints, Times


def calendar_cells(dates: Times) -> tuple[Ints, Ints]:
    """Each date's week, counted from the first date's, and its weekday from Monday."""
    days_since_a_monday = (dates - np.datetime64("1970-01-05")).astype(np.int64)
    weeks, weekdays = np.divmod(days_since_a_monday, 7)
    return weeks - weeks[0], weekdays


def month_starts(dates: Times) -> list[tuple[int, str]]:
    """The week and the name of each month that starts within the dates, and of the first."""
    months = np.arange(dates[0].astype("datetime64[M]"), dates[-1].astype("datetime64[M]") + 1)
    firsts = np.maximum(months.astype("datetime64[D]"), dates[0])
    weeks = calendar_cells(firsts)[0].tolist()
    named = [(week, f"{first:%b}") for week, first in zip(weeks, firsts.tolist(), strict=True)]
    return named[1:] if len(named) > 1 and weeks[1] < 2 else named


def calendar_pages(dates: Times) -> dict[str, Ints]:
    """The days to draw together, by label: all of them, or if that is too wide, a year each."""
    years = dates.astype("datetime64[Y]")
    if dates[-1] - dates[0] <= np.timedelta64(400, "D"):
        label = "–".join(dict.fromkeys(map(str, years[[0, -1]])))
        return {label: np.arange(len(dates))}
    return {str(year): np.flatnonzero(years == year) for year in np.unique(years)}
