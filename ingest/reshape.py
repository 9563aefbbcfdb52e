"""Step 5, reshape: wide, long and day-per-row tables to series that share their stamps."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ingest.cells import Cell, tidy
from ingest.columns import Column, RawTable
from ingest.errors import ReadError
from ingest.notes import Notes
from ingest.options import Limits
from ingest.roles import Roles, assign_roles, combine, counts_rows, encode, is_generic
from ingest.stamps import DAY, Floats, Integers, Stamps, scan, shape_of
from ingest.timecolumns import find_time, split_by_time
from ingest.timenumbers import numbered_times
from ingest.units import conversion, known_unit, split_unit
from ingest.values import Series, find_decimal, parse_series, parse_values
from ingest.vocabulary import BAD_QUALITY, POINT, STATISTIC, is_only, says

_IGNORED = "Left out columns that are not readings: {names}."
_NUMBERED = re.compile(
    r"(?:h|he|hr|hour|hour ending|ora|q|v|p|interval|period|kwh)?[ _]?(\d+)", re.I
)


@dataclass
class Block:
    """The series of one table. Each part has the rows of `stamps` that it uses; None is all."""

    name: str
    label: str
    stamps: Stamps
    parts: list[tuple[Integers | None, list[Series]]]


def reshape(table: RawTable, decimal: str | None, limits: Limits, notes: Notes) -> Iterator[Block]:
    groups = split_by_time(table)
    for group in groups:
        stamps, columns = find_time(group, table.name, notes)
        for column in set(group) - set(columns):
            column.release()
        slots = _day_slots(columns, stamps)
        others = [item for item in columns if item not in slots]
        if len(others) > 1 and others[0] is group[0] and counts_rows(others[0]):
            notes.add(_IGNORED, others.pop(0).header or "the row numbers")
        roles = assign_roles(others, stamps, has_values=bool(slots))
        if not (slots or roles.values):
            raise ReadError(f"{table.name}: found dates but no column of readings.")
        if np.isnan(stamps.seconds).all() and roles.repeats > 0.6 and not slots:
            raise ReadError(f"{table.name}: the dates repeat, but no column gives the time of day.")
        mark = decimal or find_decimal(table, slots or roles.values, notes)
        points = _points(roles, len(stamps.dates))
        limits.check_table(table.name, 0, len(points) * (1 if slots else len(roles.values)))
        if roles.keys:
            keys = " and ".join(f'"{key.header}"' for key in roles.keys if key.header)
            notes.add(f"Told the points of {{names}} apart by {keys or 'their names'}.", table.name)
        unused = [item for item in roles.names if item.header and not says(POINT, item.header)]
        for column in roles.ignored + unused + (roles.values if slots else []):
            notes.add(_IGNORED, column.header or "a column with no name")
        if slots:
            notes.add("Read {names} as one day in each row.", table.name)
            yield _melt(table, stamps, slots, roles, points, mark)
            continue
        if len(groups) > 1 and len(roles.values) == 1 and is_generic(roles.values[0].header):
            own = group[0].header if len({item[0].header for item in groups}) > 1 else ""
            points = [(own or f"{table.label} {groups.index(group) + 1}", None)]
        yield Block(table.name, table.label, stamps, _gather(roles, points, mark, notes))


def _points(roles: Roles, rows: int) -> list[tuple[str, Integers | None]]:
    """Each point's name and rows."""
    if not roles.keys:
        named = [item for item in roles.names if says(POINT, item.header) or not item.header]
        named = [item for item in named if re.search(r"\w.*\w", item.sample[0])]
        named.sort(key=lambda item: ("field" not in item.header, -len(item.sample[0])))
        return [(tidy(named[0].sample[0]) if named else "", None)]
    keys = [encode(column) for column in roles.keys]
    codes = np.zeros(rows, np.int64)
    for own, _ in keys:
        codes = combine(codes, own)
    members = np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1])
    spelled = [
        (own, [f"{key.header} {word}".strip() if word.isdigit() else word for word in words])
        for key, (own, words) in zip(roles.keys, keys, strict=True)
    ]
    return [
        (": ".join(filter(None, (words[own[chosen[0]]] for own, words in spelled))), chosen)
        for chosen in members
    ]


def _gather(
    roles: Roles, points: list[tuple[str, Integers | None]], decimal: str, notes: Notes
) -> list[tuple[Integers | None, list[Series]]]:
    parts: list[tuple[Integers | None, list[Series]]] = [(rows, []) for _, rows in points]
    units = encode(roles.units[0]) if roles.units else None
    seen: Counter[tuple[str, str]] = Counter()
    main = next((item for item in roles.values if is_generic(item.header)), roles.values[0])
    for position, column in enumerate(roles.values):
        name, unit = split_unit(column.header)
        among_others = name.lower() == "state" and len(roles.values) > 1
        if is_generic(column.header) and column is main and not among_others:
            name = ""
        if not column.header and len(roles.values) > 1:
            name = f"Column {position + 1}"
        seen[name, column.unit or unit] += 1
        if (count := seen[name, column.unit or unit]) > 1:
            name = f"{name} ({count})"
        bad = _flagged_bad(roles, column)
        cells = column.cells
        if len(points) > 1:
            cells = pa.chunked_array([cells.combine_chunks()])
        for (point, rows), (_, found) in zip(points, parts, strict=True):
            series = parse_series(cells if rows is None else cells.take(rows), decimal)
            if series is None:
                notes.add(_IGNORED, point if roles.keys else name or "a column with no name")
                continue
            label, point_unit = split_unit(point)
            series = replace(series, unit=column.unit or unit or series.unit or point_unit)
            if units and (column is main or is_only(STATISTIC, column.header)):
                series = _with_units(series, units, rows)
            if bad is not None:
                series = _without_bad(series, bad if rows is None else bad[rows])
            alone = len(roles.values) == 1
            full = f"{label}: {name}" if roles.keys and name and not alone else label
            found.append(replace(series, name=(full if roles.keys else name) or label))
        column.release()
        if position % (1 + len(roles.values) // 4) == 0:
            pa.default_memory_pool().release_unused()
    return parts


def _flagged_bad(roles: Roles, column: Column) -> NDArray[np.bool_] | None:
    """A lone flag column speaks for the row; one of several, for the values to its left."""
    bad = None
    for flag, neighbor in roles.flags:
        owners = {id(owner) for _, owner in roles.flags}
        own = len(owners) == 1 and len(flag.header.split()) <= 1
        if neighbor is column or neighbor is None or own:
            codes, words = encode(flag)
            marked = np.array([len(word) < 30 and bool(BAD_QUALITY.search(word)) for word in words])
            bad = marked[codes] if bad is None else bad | marked[codes]
    return bad if bad is not None and bad.any() else None


def _without_bad(series: Series, bad: NDArray[np.bool_]) -> Series:
    lost = bad if series.lost is None else bad | series.lost
    return replace(series, values=np.where(bad, np.nan, series.values), lost=lost)


def _with_units(series: Series, units: tuple[Integers, list[str]], rows: Integers | None) -> Series:
    codes = units[0] if rows is None else units[0][rows]
    words = [known_unit(word) or word for word in units[1]]
    counts = np.bincount(codes, minlength=len(words)) * [bool(word) for word in words]
    if not counts.any():
        return series
    usual = words[counts.argmax()]
    factors = np.array([1.0 if word in ("", usual) else conversion(word, usual) for word in words])
    factors = np.repeat(factors[codes], len(series.values) // len(codes))
    lost = _without_bad(series, np.isnan(factors)).lost if np.isnan(factors).any() else series.lost
    return replace(series, unit=usual, values=series.values * factors, lost=lost)


def _day_slots(columns: Sequence[Column], stamps: Stamps) -> list[Column]:
    """The columns that stand for the times of a day, if the table has a day in each row."""
    if np.any(stamps.seconds > 0):
        return []
    timed = [
        item
        for item in columns
        if shape_of(split_unit(item.header)[0]) and item.share(Cell.TEXT) < 0.5
    ]
    if len(timed) >= 4:
        return timed
    numbered = [item for item in columns if _NUMBERED.fullmatch(split_unit(item.header)[0])]
    unnamed = [item for item in columns if not item.header and item.share(Cell.NUMBER) > 0.5]
    for candidates in (numbered, unnamed):
        if numbered_times(np.ones(1), len(candidates)) is not None:
            return candidates
    return []


def _slot_times(slots: list[Column], values: Floats) -> tuple[Floats, bool]:
    """(days, slots) seconds since midnight, and whether they end their intervals."""
    headers = [split_unit(column.header)[0] for column in slots]
    if shape_of(headers[0]):
        times = scan(pa.chunked_array([headers]))
        seconds = times.seconds
        if seconds[-1] == 0 and seconds[-2] > seconds[0]:
            seconds[-1] = DAY
        return np.broadcast_to(seconds, values.shape), bool(seconds[-1] == DAY and seconds[0] > 0)
    # A day's length shows in its last filled slot; an hour too many or few is a clock change.
    count = len(slots)
    per_hour = count // 24
    lengths = count - np.argmax(~np.isnan(values[:, ::-1]), axis=1)
    seconds = np.tile(np.arange(1, count + 1) * (3600 / per_hour), (len(values), 1))
    seconds -= 3600 * ((lengths == 25 * per_hour)[:, None] & (seconds > 3 * 3600))
    if count == 25 * per_hour:
        seconds += 3600 * ((lengths == 23 * per_hour)[:, None] & (seconds > 2 * 3600))
    return np.where(seconds > DAY, np.nan, seconds), True


def _melt(
    table: RawTable,
    stamps: Stamps,
    slots: list[Column],
    roles: Roles,
    points: list[tuple[str, Integers | None]],
    decimal: str,
) -> Block:
    parsed = [parse_values(column.cells, decimal) for column in slots]
    values = np.column_stack([series.values for series in parsed])
    seconds, ends = _slot_times(slots, values)
    width = len(slots)
    melted = stamps.take(np.repeat(np.arange(len(values)), width))
    dates = melted.dates * ~np.isnan(seconds.ravel())
    melted = replace(melted, dates=dates, seconds=seconds.ravel(), ends=ends)
    unit = slots[0].unit or split_unit(slots[0].header)[1] or parsed[0].unit
    units = encode(roles.units[0]) if roles.units else None
    parts: list[tuple[Integers | None, list[Series]]] = []
    for point, rows in points:
        days = np.arange(len(values)) if rows is None else rows
        name, own_unit = split_unit(point)
        series = Series(name, unit or own_unit, values[days].ravel())
        series = _with_units(series, units, days) if units else series
        parts.append(((days[:, None] * width + np.arange(width)).ravel(), [series]))
    return Block(table.name, table.label, melted, parts)
