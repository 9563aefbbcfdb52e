"""Step 3, find time: which columns hold it, as text, as numbers or in parts."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ingest.cells import Cell
from ingest.columns import Column, RawTable
from ingest.errors import NoTimeError
from ingest.naming import words_of
from ingest.notes import Notes
from ingest.stamps import DAY, HOUR, Floats, Stamps, scan
from ingest.timenumbers import from_numbers, from_parts, numbers_of, time_from_numbers
from ingest.vocabulary import END, START, TIME, ZONE_OFFSETS, says

_MONTH = re.compile(r"^((?:19|20)\d\d)[-/](0[1-9]|1[0-2])$")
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
    found = _from_text(columns) or from_parts(columns) or from_numbers(columns, name, notes)
    found = found or _from_months(columns)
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
    stamps, more = _add_half_of_day(stamps, _without(columns, used))
    used = [*used, *more]
    rest = [item for item in _without(columns, used) if item.share(Cell.DATE, Cell.TIME) <= 0.5]
    header = " ".join(column.header for column in used)
    has_start = any(says(START, item.header) for item in used)
    if stamps.ends is None and (has_start or says(END, header)):
        stamps = replace(stamps, ends=not has_start)
    return _add_zone(_mend_midnights(stamps), header, rest)


def _mend_midnights(stamps: Stamps) -> Stamps:
    """Read 00:00 as 24:00 where it is written as the last row of each day."""
    dates, seconds = stamps.dates, stamps.seconds
    midnight = (seconds == 0) & (dates > 0)
    firsts = np.flatnonzero(midnight[1:] & ~midnight[:-1]) + 1
    lasts = np.flatnonzero(midnight & ~np.append(midnight[1:], False))
    if midnight[0] or not firsts.size:
        return stamps
    closes = (dates[firsts - 1] == dates[firsts]) & (seconds[firsts - 1] >= 22 * HOUR)
    closes &= np.append(dates, 0)[lasts + 1] != dates[lasts]
    if np.mean(closes) < 0.9:
        return stamps
    return replace(stamps, seconds=np.where(midnight, DAY, seconds))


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
    bare = [column for column in dated if column not in timed]
    # Beside a date and a time of day, a full stamp tends to say when the row was revised.
    apart = bare and any(column.share(Cell.TIME) > 0.5 for column in columns)
    column = _best(bare if apart else timed or dated)
    return scan(column.cells), [column]


def _from_months(columns: Sequence[Column]) -> tuple[Stamps, list[Column]] | None:
    """`2024-03` stands for the first of the month."""
    for column in columns:
        if sum(bool(_MONTH.fullmatch(cell)) for cell in column.sample) > 0.9 * len(column.sample):
            return scan(pc.replace_substring_regex(column.cells, _MONTH.pattern, r"\1-\2-01")), [
                column
            ]
    return None


def _on_excel_epoch(column: Column) -> bool:
    return bool(column.sample) and all(re.search("1899|1900", cell) for cell in column.sample)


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
        numbers = numbers_of(column)
        repeats = len(np.unique(stamps.dates)) < len(numbers) / 2
        if (words or repeats) and (found := time_from_numbers(numbers, column, columns)):
            seconds, ends, used = found
            dates = stamps.dates * ~np.isnan(seconds)
            return replace(stamps, dates=dates, seconds=seconds, ends=ends), used
    return stamps, []


def _add_half_of_day(stamps: Stamps, columns: list[Column]) -> tuple[Stamps, list[Column]]:
    """AM and PM may stand in a column of their own, as they do where spaces part the fields."""
    for column in columns:
        halves = {cell.lower().replace(".", "").strip() for cell in column.sample}
        if halves and halves <= {"am", "pm"} and not np.any(stamps.seconds >= 13 * HOUR):
            late = pc.match_substring(column.cells, "p", ignore_case=True).fill_null(False)
            seconds = stamps.seconds % (12 * HOUR) + 12 * HOUR * late.to_numpy()
            return replace(stamps, seconds=seconds), [column]
    return stamps, []


def _carry_down(stamps: Stamps, seconds: Floats) -> np.typing.NDArray[np.int64]:
    """Reports may print each date only on its first row."""
    rows = np.where((stamps.dates > 0) | np.isnan(seconds), np.arange(len(seconds)), 0)
    return stamps.dates[np.maximum.accumulate(rows)]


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
