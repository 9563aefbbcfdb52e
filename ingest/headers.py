"""From the rows above the data to one name and one unit for each column."""

import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise

from ingest.cells import Cell, classify, tidy
from ingest.delimited import Row
from ingest.naming import words_of
from ingest.units import known_unit, split_unit
from ingest.vocabulary import POINT, SIGNAL_TYPE, STATISTIC, TIME, UNIT, VALUE, is_only, says

_MAX_HEADER_ROWS = 8


def name_columns(above: Sequence[Row], first: Row, width: int) -> tuple[list[str], list[str]]:
    """Names and units, empty where there is none. `first` is the first row of data."""
    kinds = [classify(cell) for cell in first] + [Cell.BLANK] * (width - len(first))
    timed = [index for index in range(width) if kinds[index] in (Cell.DATE, Cell.TIME)]
    valued = [index for index in range(width) if index not in timed] or timed
    rows = [_align(row, kinds, width) for row in above[-_MAX_HEADER_ROWS:] if _fits(row, kinds)]
    unit_rows = [row for row in rows if _holds_units(row, valued)]
    rows = [row for row in rows if row not in unit_rows and _holds_names(row, valued)]
    titled = [row for row in rows[-4:] if any(_names_time(row[index]) for index in timed)]
    names = (titled or rows or [[""] * width])[-1]
    if rows:
        names = _qualify(names, rows[: rows.index(names)], valued)
    legend = {words_of(row[0]): _clean(row[1]) for row in above if _is_legend(row, names)}
    names = [legend.get(words_of(name), name) for name in names]
    sparse = (
        unit_rows and unit_rows[-1][0] and not all(names[at] for at in valued if unit_rows[-1][at])
    )
    if unit_rows and (
        not rows or (sparse and not titled and not says(UNIT, unit_rows[-1][0]))
    ):  # These are the names.
        return unit_rows[-1], [""] * width
    if not unit_rows:
        unit = _stated_unit(above[:-1])
        return names, [unit if is_only(VALUE, name) else "" for name in names]
    for index in timed:
        names[index] = f"{names[index]} {unit_rows[-1][index]}".strip()
    return names, [known_unit(cell) or cell.strip("[]()-") for cell in unit_rows[-1]]


def find_title(above: Sequence[Row]) -> str:
    """The point that a line such as `Point name: AHU1.SAT` announces, or an empty string."""
    for row in reversed(above[-20:]):
        cells = [_clean(cell) for cell in row if cell.strip()]
        parts = re.split(r"\s*:\s*", cells[0], maxsplit=1) if cells else []
        parts = [part for part in parts + cells[1:] if part]
        if len(parts) == 2 and re.search(r"(?i)point|punkt|sensor|object|trend|history", parts[0]):
            named = is_only(POINT, re.sub(r"(?i)trend|log|history", "name", parts[0]))
            if named and classify(parts[1]) == Cell.TEXT and not says(TIME, parts[1]):
                return parts[1]
    return ""


def _stated_unit(title: Sequence[Row]) -> str:
    """The unit that a title gives after the word `Unit`, or below it."""
    for row, below in pairwise([*title[-20:], []]):
        for index, cell in enumerate(row):
            word, _, after = cell.partition(":")
            if is_only(UNIT, word):
                places = (after, *row[index + 1 : index + 2], *below[index : index + 1])
                return next(filter(None, map(known_unit, places)), "")
    return ""


def _clean(cell: str) -> str:
    with suppress(UnicodeError):  # UTF-8 that was once opened as Windows text, as in Â°C.
        cell = cell.encode("cp1252").decode() if re.search("[ÂÃ]", cell) else cell
    return " ".join(tidy(cell).split()) if cell[:1] not in "='" else " ".join(cell.split())


def _names_time(cell: str) -> bool:
    return says(TIME, cell) and not cell.endswith(":")


def _is_legend(row: Row, names: Row) -> bool:
    """Whether the row explains a short column name, as `Point_1:, AHU1.SAT` does."""
    if len(row) < 2 or not row[1].strip() or _clean(row[0]) == names[0]:
        return False
    return bool(re.fullmatch(r"\D+\d+:?", row[0].strip()))


def _fits(row: Row, kinds: list[Cell]) -> bool:
    """Whether the row reaches across the table, unlike a title or a `key: value` line."""
    filled = sum(kind != Cell.BLANK for kind in kinds)
    cells = [cell.strip() for cell in row if cell.strip()]
    if not cells or (cells[0].endswith(":") and len(cells) < max(3, filled)):
        return False
    if len(cells) == 1 and row[0].strip():
        return len(kinds) == 1
    return 2 * len(row) >= filled


def _align(row: Row, kinds: list[Cell], width: int) -> Row:
    """Pad a short header where its names are missing."""
    row = [_clean(cell) for cell in row]
    used = max((index + 1 for index, kind in enumerate(kinds) if kind != Cell.BLANK), default=0)
    if row[0] == "#" and len(row) == width + 1:
        row = row[1:]
    if len(row) < used and Cell.DATE in kinds:
        date = kinds.index(Cell.DATE)
        apart = kinds[date + 1 : date + 2] == [Cell.TIME]
        if apart and not says(TIME, "".join(row[date + 1 : date + 2])):
            row.insert(date + 1, "")  # One name for a date and a time.
    if Cell.DATE in kinds[1:] and len(row) >= used and not any(row[used - 1 :]):
        date = kinds.index(Cell.DATE)
        if date and says(TIME, row[date - 1]) and not says(TIME, row[date]):
            row = row[: used - 1]
    if len(row) == used - 1 and not (kinds[0] == Cell.DATE and says(TIME, row[0])):
        row.insert(0, "")  # R and pandas give row labels no name.
    return (row + [""] * width)[:width]


def _holds_units(row: Row, valued: list[int]) -> bool:
    cells = [row[index] for index in valued if row[index]]
    if row[0] == "TS" or (is_only(UNIT, row[0]) and 0 not in valued):
        return row[0] != "TS" or "RN" in row or any(map(known_unit, cells))
    # A, C, F, V and W are likelier names than units if nothing else is a unit.
    units = [cell for cell in cells if known_unit(cell) or re.fullmatch(r"\[.*\]|\(.*\)|-", cell)]
    if says(TIME, row[0]) or (all(len(cell) == 1 for cell in cells) and row[0]):
        return False
    if all(len(cell) == 1 and cell.isupper() for cell in cells) and len(units) < len(cells):
        return False
    return bool(cells) and 2 * len(units) >= len(cells)


def _holds_names(row: Row, valued: list[int]) -> bool:
    cells = [row[index] for index in valued if row[index]]
    readings = sum(classify(cell) == Cell.NUMBER and not cell.isdigit() for cell in cells)
    if readings and 3 * readings >= len(cells) and row[0] and not says(TIME, row[0]):
        return False  # A row of data whose stamp is damaged.
    if not row[0] and len(cells) > 1 and all(is_only(SIGNAL_TYPE, cell) for cell in cells):
        return False
    return bool(cells) and bool(row[0] or not all(is_only(STATISTIC, cell) for cell in cells))


def _qualify(names: Row, upper: list[Row], valued: list[int]) -> Row:
    """Put the rows above in front of names that repeat, as with `AHU 1` over `Supply, Return`."""
    for row in reversed(upper):
        given = [split_unit(names[index]) for index in valued if names[index]]
        if len(set(given)) == len(given) or row[0].startswith("#"):
            break
        names, carried = list(names), ""
        for index in valued:
            carried = row[index] or carried
            if carried:
                names[index] = f"{carried}: {names[index]}".removesuffix(": ")
    return names
