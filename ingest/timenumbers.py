"""Times written as numbers: Unix time, Excel days, separate parts and numbered intervals."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd
import pyarrow as pa

from ingest.cells import Cell
from ingest.columns import Column
from ingest.naming import words_of
from ingest.notes import Notes
from ingest.stamps import DAY, HOUR, Floats, Form, Stamps, pack, scan
from ingest.values import parse_values
from ingest.vocabulary import START, TIME, TIME_OF_DAY, says

_EXCEL_EPOCH_DAYS = 25569
_COMPACT = re.compile(r"(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d(\d\d){0,3}")
_PART_NAMES = (
    "year|yr|yyyy|jahr|année|annee|jaar|anno|año",
    "month|mo|mon|monat|mois|maand|mese|mes",
    "day|dy|dd|tag|jour|dag|giorno|día|dia",
    "minute|min|mn|minuto|minuut",
    "second|sec|ss|sekunde",
)


def numbers_of(column: Column) -> Floats:
    return parse_values(column.cells, "," if "," in "".join(column.sample) else ".").values


def _named(columns: Sequence[Column], names: str) -> Column | None:
    return next((item for item in columns if re.fullmatch(names, words_of(item.header))), None)


def from_parts(columns: Sequence[Column]) -> tuple[Stamps, list[Column]] | None:
    used = [column for names in _PART_NAMES[:3] if (column := _named(columns, names))]
    if len(used) < 3:
        return _from_day_of_year(columns)
    parts = np.array([numbers_of(column) for column in used])
    valid = ((parts >= 1) & (parts < 10_000)).all(axis=0)
    year, month, day = np.where(valid, parts, 0).astype(np.int64)
    year = np.where(year < 100, year + 2000, year)
    nothing = np.full(len(year), np.nan)
    return Stamps(pack(Form.SETTLED, year, month, day) * valid, nothing, nothing), used


def _from_day_of_year(columns: Sequence[Column]) -> tuple[Stamps, list[Column]] | None:
    year = _named(columns, _PART_NAMES[0])
    day = _named(columns, "doy|day of year|julian day|jday")
    if year is None or day is None:
        return None
    years, days = numbers_of(year), numbers_of(day)
    valid = (years >= 1900) & (years < 2200) & (days >= 1) & (days < 367)
    firsts = np.where(valid, years - 1970, 0).astype(np.int64).astype("datetime64[Y]")
    since = firsts.astype("datetime64[D]").astype(np.int64) + np.where(valid, days - 1, np.nan)
    return _from_seconds(np.round(since * DAY), np.nan), [year, day]


def from_numbers(
    columns: Sequence[Column], name: str, notes: Notes
) -> tuple[Stamps, list[Column]] | None:
    numeric = [column for column in columns[:24] if column.share(Cell.NUMBER) > 0.9]
    for column in sorted(numeric, key=lambda item: not says(TIME, item.header)):
        named = says(TIME, column.header) or says(START, column.header)
        numbers = numbers_of(column)
        known = numbers[np.isfinite(numbers)]
        if not known.size:
            continue
        middle = float(np.median(known))
        compact = sum(bool(_COMPACT.fullmatch(cell)) for cell in column.sample)
        spelled = "yymmdd" in column.header.lower() or (np.ptp(known) > 0 and _runs(known))
        if compact > 0.95 * len(column.sample) and (named or spelled or column is columns[0]):
            return scan(column.cells.cast(pa.string())), [column]
        scale = next((size for size in (1, 1e3, 1e6, 1e9) if 3e8 < middle / size < 4.2e9), None)
        if scale and (named or _ticks(known / scale) or (column is columns[0] and _runs(known))):
            notes.add("Read the times of {names} as Unix time.", name)
            return _from_seconds(numbers / scale, 0.0), [column]
        if 20_000 < middle < 75_000 and (named or (np.any(known % 1) and _ticks(known * DAY))):
            notes.add("Read the times of {names} as Excel day numbers.", name)
            return _from_seconds(np.round((numbers - _EXCEL_EPOCH_DAYS) * DAY), np.nan), [column]
    return None


def _ticks(seconds: Floats) -> bool:
    """Whether the numbers mostly advance by one whole count of minutes, as a clock's would."""
    gaps = np.round(np.diff(np.unique(seconds)) / 5) * 5
    usual = np.median(gaps) if len(gaps) > 3 else 0
    return bool(usual > 0 and usual % 60 == 0 and DAY % usual == 0 and np.mean(gaps == usual) > 0.7)


def _runs(numbers: Floats) -> bool:
    return len(numbers) > 3 and bool(np.mean(np.diff(numbers) >= 0) > 0.95)


def _from_seconds(seconds: Floats, offset: float) -> Stamps:
    valid = np.abs(seconds) < 8e9
    days, of_day = np.divmod(np.where(valid, seconds, 0), DAY)
    codes, distinct = pd.factorize(days.astype(np.int64))
    index = pd.DatetimeIndex(distinct.astype("datetime64[D]"))
    year, month, day = (np.asarray(part, np.int64) for part in (index.year, index.month, index.day))
    dates = pack(Form.SETTLED, year, month, day)[codes] * valid
    return Stamps(dates, of_day, np.full(len(seconds), offset))


def time_from_numbers(
    numbers: Floats, column: Column, columns: list[Column]
) -> tuple[Floats, bool | None, list[Column]] | None:
    distinct = np.unique(numbers[~np.isnan(numbers)])
    if not distinct.size or distinct[0] < 0:
        return None
    low, high, whole = distinct[0], distinct[-1], not np.any(distinct % 1)
    if not whole and high <= 1 and says(TIME_OF_DAY, column.header):
        return np.round(numbers * DAY), None, [column]
    if len(distinct) < 2:
        return None
    minute, second = (_named(columns, names) for names in _PART_NAMES[3:])
    if minute:
        used = [column, minute, *([second] if second else [])]
        total = sum(
            numbers_of(part) * size for part, size in zip(used, (HOUR, 60, 1), strict=False)
        )
        late = low == 1 and high == 24 and np.nanmax(numbers_of(minute)) == 60
        return np.asarray(total - HOUR * late), None, used
    if not whole:
        return (np.round(numbers * HOUR), None, [column]) if high <= 24 and column.header else None
    counted = len(distinct) == high - low + 1
    if (
        counted
        and low == 1
        and high >= 24
        and (seconds := numbered_times(numbers, high)) is not None
    ):
        return seconds, True, [column]
    if high <= 24:
        return numbers * HOUR, None, [column]
    if high <= 2400 and np.all(distinct % 100 < 60) and not counted:
        return numbers // 100 * HOUR + numbers % 100 * 60, None, [column]
    if high < DAY * 3 and np.all(distinct % 100 < 60) and high > 2400:
        return numbers // 10_000 * HOUR + numbers // 100 % 100 * 60 + numbers % 100, None, [column]
    return None


def numbered_times(numbers: Floats, highest: float) -> Floats | None:
    """The end times of intervals that are numbered from 1 in each day.

    A day with an hour more or less is taken to repeat or skip the hour from 02:00.
    """
    per_hour = next((n for n in (1, 2, 4, 6, 12) if highest in (24 * n, 25 * n)), None)
    if per_hour is None:
        return None
    seconds = numbers * (HOUR / per_hour)
    if highest == 25 * per_hour or np.any(numbers[:-1][np.diff(numbers) < 0] == 23 * per_hour):
        day = np.cumsum(np.diff(numbers, prepend=0) < 0)
        length = pd.Series(seconds).groupby(day).transform("max").to_numpy()
        seconds = seconds - HOUR * ((length == DAY + HOUR) & (seconds > 3 * HOUR))
        short = (length == DAY - HOUR) & (day < day[-1])
        seconds = seconds + HOUR * (short & (seconds > 2 * HOUR))
    return np.asarray(seconds)
