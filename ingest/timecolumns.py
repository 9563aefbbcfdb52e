"""Step 3, find time: which columns hold it, as text, as numbers or in parts."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa

from ingest.cells import Cell
from ingest.columns import Column, RawTable
from ingest.errors import NoTimeError
from ingest.naming import words_of
from ingest.notes import Notes
from ingest.stamps import DAY, HOUR, Floats, Form, Stamps, pack, scan
from ingest.values import parse_values
from ingest.vocabulary import END, START, TIME, TIME_OF_DAY, ZONE_OFFSETS, says

_EXCEL_EPOCH_DAYS = 25569
_COMPACT = re.compile(r"(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d(\d\d){0,3}")
_PART_NAMES = (
    "year|yr|yyyy|jahr|année|annee|jaar|anno|año",
    "month|mo|mon|monat|mois|maand|mese|mes",
    "day|dy|dd|tag|jour|dag|giorno|día|dia",
    "minute|min|mn|minuto|minuut",
    "second|sec|ss|sekunde",
)
_HOUR_NAMES = re.compile(
    r"(?:hour|hr|hh|he|stunde|heure|uur|ora|hora|time|zeit|uhrzeit|hhmm|tijd|period\w*|interval"
    r"|settlement period|trading period)(?: (?:end\w*|begin\w*|start\w*|number|no|of day))?"
)


def split_by_time(table: RawTable) -> list[list[Column]]:
    """The columns in one group, or in several if each point has its own time column beside it."""
    columns = table.columns
    dated = [index for index, column in enumerate(columns) if column.share(Cell.DATE) > 0.5]
    if len(dated) < 2 or dated[0] != 0:
        return [columns]
    groups = [columns[start:end] for start, end in zip(dated, [*dated[1:], None], strict=True)]
    valued = all(
        any(item.share(Cell.NUMBER, Cell.STATE) > 0.5 for item in group) for group in groups
    )
    return groups if valued and len(set(map(len, groups))) == 1 else [columns]


def find_time(columns: Sequence[Column], name: str, notes: Notes) -> tuple[Stamps, list[Column]]:
    """The stamps, and the columns that have nothing to do with time."""
    found = _from_text(columns) or _from_parts(columns) or _from_numbers(columns, name, notes)
    if found is None:
        named = next((item for item in columns if says(TIME, item.header) and item.sample), None)
        example = (
            f' ("{named.header}" has values such as "{named.sample[0][:40]}")' if named else ""
        )
        raise NoTimeError(f"{name}: found no column of dates{example}.")
    stamps, used = found
    if not np.any(stamps.seconds > 0) or _is_date_only(stamps):
        stamps, more = _add_time_of_day(stamps, _without(columns, used))
        used = [*used, *more]
    rest = [item for item in _without(columns, used) if item.share(Cell.DATE, Cell.TIME) <= 0.5]
    header = " ".join(column.header for column in used)
    has_start = any(says(START, item.header) for item in used)
    if stamps.ends is None and (has_start or says(END, header)):
        stamps = replace(stamps, ends=not has_start)
    return _add_zone(stamps, header, rest)


def _without(columns: Sequence[Column], used: Sequence[Column]) -> list[Column]:
    return [column for column in columns if column not in used]


def _is_date_only(stamps: Stamps) -> bool:
    """Whether the dates carry one dummy time, such as noon, and repeat."""
    return len(np.unique(stamps.seconds[:500])) == 1 and len(np.unique(stamps.dates[:500])) < 250


def _best(columns: Sequence[Column]) -> Column:
    """Of several time columns the most detailed; then a start before an end, local before UTC."""
    most = max(len(set(column.sample)) for column in columns)
    detailed = [column for column in columns if len(set(column.sample)) >= 0.5 * most]
    return min(detailed, key=lambda item: (says(END, item.header), "utc" in item.header.lower()))


def _from_text(columns: Sequence[Column]) -> tuple[Stamps, list[Column]] | None:
    dated = [column for column in columns if column.share(Cell.DATE) > 0.5]
    if not dated:
        return None
    # Excel gives a bare time of day the date of its own epoch.
    dated = [column for column in dated if not _on_excel_epoch(column)] or dated
    timed = [column for column in dated if any(":" in cell for cell in column.sample)]
    column = _best(timed or dated)
    return scan(column.cells), [column]


def _on_excel_epoch(column: Column) -> bool:
    return bool(column.sample) and all(re.search("1899|1900", cell) for cell in column.sample)


def _numbers(column: Column) -> Floats:
    return parse_values(column.cells, "," if "," in "".join(column.sample) else ".").values


def _named(columns: Sequence[Column], names: str) -> Column | None:
    return next((item for item in columns if re.fullmatch(names, words_of(item.header))), None)


def _from_parts(columns: Sequence[Column]) -> tuple[Stamps, list[Column]] | None:
    used = [column for names in _PART_NAMES[:3] if (column := _named(columns, names))]
    if len(used) < 3:
        return None
    parts = np.array([_numbers(column) for column in used])
    valid = ((parts >= 1) & (parts < 10_000)).all(axis=0)
    year, month, day = np.where(valid, parts, 0).astype(np.int64)
    year = np.where(year < 100, year + 2000, year)
    nothing = np.full(len(year), np.nan)
    return Stamps(pack(Form.SETTLED, year, month, day) * valid, nothing, nothing), used


def _from_numbers(
    columns: Sequence[Column], name: str, notes: Notes
) -> tuple[Stamps, list[Column]] | None:
    numeric = [column for column in columns[:24] if column.share(Cell.NUMBER) > 0.9]
    for column in sorted(numeric, key=lambda item: not says(TIME, item.header)):
        named = says(TIME, column.header) or says(START, column.header)
        numbers = _numbers(column)
        known = numbers[np.isfinite(numbers)]
        if not known.size:
            continue
        middle = float(np.median(known))
        compact = sum(bool(_COMPACT.fullmatch(cell)) for cell in column.sample)
        if compact > 0.95 * len(column.sample) and (named or column is columns[0]):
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


def _add_time_of_day(stamps: Stamps, columns: list[Column]) -> tuple[Stamps, list[Column]]:
    """Join a date with the column that holds its time, if there is one."""
    timed = [
        item
        for item in columns
        if item.share(Cell.TIME) > 0.5 or (_on_excel_epoch(item) and item.share(Cell.DATE) > 0.5)
    ]
    if timed:
        column = _best(timed)
        times = scan(column.cells)
        dates = _carry_down(stamps, times.seconds) * ~np.isnan(times.seconds)
        return replace(times, dates=dates), [column]
    for column in columns:
        words = words_of(column.header)
        numeric = column.share(Cell.NUMBER) > 0.9
        if not (numeric and (_HOUR_NAMES.fullmatch(words) or (not words and column is columns[0]))):
            continue
        numbers = _numbers(column)
        repeats = len(np.unique(stamps.dates)) < len(numbers) / 2
        if (words or repeats) and (found := _time_from_numbers(numbers, column, columns)):
            seconds, ends, used = found
            dates = stamps.dates * ~np.isnan(seconds)
            return replace(stamps, dates=dates, seconds=seconds, ends=ends), used
    return stamps, []


def _carry_down(stamps: Stamps, seconds: Floats) -> np.typing.NDArray[np.int64]:
    """Reports may print each date only on its first row."""
    rows = np.where((stamps.dates > 0) | np.isnan(seconds), np.arange(len(seconds)), 0)
    return stamps.dates[np.maximum.accumulate(rows)]


def _time_from_numbers(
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
        total = sum(_numbers(part) * size for part, size in zip(used, (HOUR, 60, 1), strict=False))
        late = low == 1 and high == 24 and np.nanmax(_numbers(minute)) == 60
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


def _add_zone(stamps: Stamps, header: str, rest: list[Column]) -> tuple[Stamps, list[Column]]:
    """Take the offset from the header, as in `Time, GMT+02:00`, or from a column of its own."""
    if not np.isnan(stamps.offsets).all():
        return stamps, rest
    for column in rest:
        if column.sample and all(_offset(cell) is not None for cell in column.sample):
            words = (
                column.cells.cast(pa.string()).fill_null("").combine_chunks().dictionary_encode()
            )
            offsets = np.array([_offset(word) for word in words.dictionary.to_pylist()], float)
            return replace(stamps, offsets=offsets[words.indices.to_numpy()]), _without(
                rest, [column]
            )
    named = re.search(r"(?<![a-z])(?:utc|gmt)(?: ?[-+] ?\d\d?(?::?\d\d)?)?(?![a-z])", header, re.I)
    if named and (offset := _offset(named[0])) is not None:
        return replace(stamps, offsets=np.full(len(stamps.dates), float(offset))), rest
    return stamps, rest


def _offset(text: str) -> int | None:
    text = text.replace(" ", "").lower()
    if found := re.fullmatch(r"(?:utc|gmt|(?=.*:))([-+])(\d\d?)(?::?(\d\d))?", text):
        seconds = int(found[2]) * HOUR + int(found[3] or 0) * 60
        return seconds if found[1] == "+" else -seconds
    return ZONE_OFFSETS.get(text) if len(text) > 2 and text not in ("wet", "west") else None
