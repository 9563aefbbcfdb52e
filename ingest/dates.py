"""From the parts of dates to days: day or month first, and which year."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from ingest.errors import AmbiguousError, Choice, ReadError
from ingest.notes import Notes
from ingest.options import DATE_ORDERS, ReadOptions
from ingest.stamps import DAY, Floats, Form, Integers, Stamps, unpack

# 2017 starts on a Sunday, as an EnergyPlus run does by default. So does 2012, a leap year.
DEFAULT_YEAR, DEFAULT_LEAP_YEAR = 2017, 2012
_ORDER_WORDS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_EPOCH = date(1970, 1, 1).toordinal()


@dataclass(frozen=True)
class _Dates:
    """The distinct dates of a column, in the order of their first appearance."""

    parts: list[tuple[Form, int, int, int]]
    within_day: bool

    @property
    def is_open(self) -> bool:
        return any(form > Form.SETTLED for form, *_ in self.parts)


def to_seconds(
    columns: Sequence[tuple[str, Stamps]], options: ReadOptions, notes: Notes
) -> list[Floats]:
    """For each named column, its stamps as written in seconds since 1970; NaN where unreadable."""
    factored = [_factorize(stamps.dates) for _, stamps in columns]
    dates = [
        _Dates([unpack(int(key)) for key in keys], bool(np.any(stamps.seconds > 0)))
        for (_, keys), (_, stamps) in zip(factored, columns, strict=True)
    ]
    results = []
    for (name, stamps), (codes, _), own in zip(columns, factored, dates, strict=True):
        order = options.date_order or _choose_order(name, own, dates)
        days = _days(own, order, options.year)
        if own.is_open:
            notes.add(f"Read the dates of {{names}} {_ORDER_WORDS[order]}.", name)
        if any(_lacks_year(parts) for parts in own.parts) and not np.isnan(days).all():
            year = date.fromordinal(int(days[~np.isnan(days)][0]) + _EPOCH).year
            notes.add(
                f"The dates of {{names}} have no year and were placed in {year}. "
                "Set the year to get the weekdays right.",
                name,
            )
        seconds = np.fmax(stamps.seconds, 0).round()
        seconds += (days * DAY)[codes]
        _check_readable(name, own, days, np.bincount(codes), order)
        results.append(seconds)
    return results


def design_day_rows(stamps: Stamps) -> int:
    """How many rows a simulation spent on sizing: lone days without a year, before its run."""
    dates = stamps.dates
    if not (len(dates) and _lacks_year(unpack(int(dates[0]))) and np.any(stamps.seconds == DAY)):
        return 0
    starts = np.flatnonzero(np.append(True, dates[1:] != dates[:-1]))
    starts = starts[dates[starts] > 0]
    for order in ("mdy", "dmy"):
        parts = [unpack(int(key)) for key in dates[starts]]
        days = [_days(_Dates([one], True), order, DEFAULT_YEAR)[0] for one in parts]
        gaps = np.diff(days)
        follows = np.isin(gaps, (1, -364)) | np.isnan(gaps)
        run = int(follows.argmax()) if follows.any() else 0
        if run and follows[run:].all() and np.any(gaps[:run] < 0) and not np.isnan(days[0]):
            return int(starts[run])
    return 0


def _factorize(dates: Integers) -> tuple[Integers, Integers]:
    """As `pandas.factorize`, but faster on the long runs of equal dates that logs have."""
    starts = np.flatnonzero(np.append(True, dates[1:] != dates[:-1]))
    codes, distinct = pd.factorize(dates[starts])
    return np.repeat(codes, np.diff(starts, append=len(dates))), distinct


def _lacks_year(parts: tuple[Form, int, int, int]) -> bool:
    form, first, _, third = parts
    return (
        first == 0 if form == Form.SETTLED else form in (Form.YEAR_LAST, Form.DOTTED) and not third
    )


def _year_month_day(parts: tuple[Form, int, int, int], order: str) -> tuple[int, int, int]:
    form, first, second, third = parts
    if form == Form.SETTLED:
        return first, second, third
    short = form >= Form.SHORT
    if order == "ymd":
        year, month, day = (first, second, third) if short else (third, 0, 0)
    else:
        year, month, day = (third, second, first) if order == "dmy" else (third, first, second)
    return year + (2000 if year < 69 else 1900) * short, month, day


def _days(dates: _Dates, order: str, first_year: int | None) -> Floats:
    found = [_year_month_day(parts, order) for parts in dates.parts]
    leap = (0, 2, 29) in found
    running = first_year or (DEFAULT_LEAP_YEAR if leap else DEFAULT_YEAR)
    days = np.full(len(found), np.nan)
    previous = 0
    for index, (year, month, day) in enumerate(found):
        if dates.parts[index][0] == Form.NONE:
            continue
        if year == 0:
            running += {(12, 1): 1, (1, 12): -1}.get((previous, month), 0) * (
                day in (1, 31) or month == 1
            )
            year, previous = running, month
        try:
            days[index] = date(year, month, day).toordinal() - _EPOCH
        except ValueError:
            continue
    return days


def _choose_order(name: str, own: _Dates, every: Sequence[_Dates]) -> str:
    if not own.is_open:
        return "ymd"
    orders = _plausible(own, DATE_ORDERS)
    if len(orders) > 1:  # Files that come together are written alike.
        pooled = list(
            dict.fromkeys(parts for dates in every if dates.is_open for parts in dates.parts)
        )
        orders = _plausible(_Dates(pooled, own.within_day), orders)
    readings = {_days(own, order, None).tobytes() for order in orders}
    if len(readings) == 1 or ("dmy" in orders and any(p[0] == Form.DOTTED for p in own.parts)):
        return orders[0]
    example = next(
        parts for parts in own.parts if len({_year_month_day(parts, order) for order in orders}) > 1
    )
    meanings = {order: _spell(_days(_Dates([example], True), order, None)[0]) for order in orders}
    raise AmbiguousError(
        f"{name}: the date {_as_written(example)} could be {' or '.join(meanings.values())}. "
        "Choose the date order.",
        "date_order",
        tuple(
            Choice(
                order, f"{_ORDER_WORDS[order].capitalize()}: {_as_written(example)} is {meaning}"
            )
            for order, meaning in meanings.items()
        ),
    )


def _plausible(dates: _Dates, orders: Sequence[str]) -> list[str]:
    """The orders that survive each test in turn: real dates, even spacing, rows in sequence."""
    readings = {order: _days(dates, order, None) for order in orders}
    readings = {order: days[~np.isnan(days)] for order, days in readings.items()}
    tests: tuple[tuple[Callable[[Floats], float], float], ...] = (
        (lambda days: float(len(days)), 0.0),
        (lambda days: _evenness(days, dates.within_day), 0.15),
        (lambda days: float(np.all(np.diff(days) > 0) or np.all(np.diff(days) < 0)), 0.0),
    )
    for test, margin in tests:
        scores = {order: test(days) for order, days in readings.items()}
        best = max(scores.values())
        readings = {
            order: days for order, days in readings.items() if scores[order] >= best - margin
        }
    return list(readings)


def _evenness(days: Floats, within_day: bool) -> float:
    """How far the dates follow one another by a day or, in a daily log, by any one step."""
    gaps = np.diff(np.unique(days))
    if not gaps.size:
        return 0.0
    if within_day:
        return float(np.mean(gaps == 1) + 0.5 * np.mean((gaps > 1) & (gaps <= 7)))
    usual = np.median(gaps)
    return float(gaps[np.abs(gaps - usual) <= 0.11 * usual].sum() / gaps.sum())


def _check_readable(
    name: str, dates: _Dates, days: Floats, counts: np.typing.NDArray[np.int64], order: str
) -> None:
    written = np.array([form != Form.NONE for form, *_ in dates.parts])
    wrong = written & np.isnan(days)
    if not written.any():
        raise ReadError(f"{name}: no row has a readable date and time.")
    if counts[wrong].sum() > max(1, 0.02 * counts[written].sum()) or wrong.sum() == written.sum():
        how = f" when read {_ORDER_WORDS[order]}" if dates.is_open else ""
        raise ReadError(
            f"{name}: {counts[wrong].sum():,} of {counts[written].sum():,} dates, such as "
            f"{_as_written(dates.parts[wrong.argmax()])}, do not exist{how}."
        )


def _as_written(parts: tuple[Form, int, int, int]) -> str:
    mark = {Form.SETTLED: "-", Form.DOTTED: ".", Form.SHORT_DOTTED: "."}.get(parts[0], "/")
    return mark.join(f"{part:02}" for part in parts[1:] if part or not _lacks_year(parts))


def _spell(day: float) -> str:
    if np.isnan(day):
        return "no date"
    found = date.fromordinal(int(day) + _EPOCH)
    return f"{found.day} {found:%B %Y}"
