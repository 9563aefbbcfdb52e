"""Step 2, find the table: skip titles, legends and footers, and name the columns."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice, zip_longest

import pyarrow as pa

from ingest.body import COLUMNS_PROBED, Body
from ingest.cells import Cell, classify
from ingest.columns import RawTable, make_column
from ingest.decode import Document
from ingest.delimited import (
    SPACES,
    ColumnBuilder,
    Row,
    find_separator,
    iterate_rows,
    spaces_to_tabs,
    split_line,
)
from ingest.errors import NotATableError
from ingest.nem12 import is_nem12, nem12_to_rows
from ingest.notes import Notes
from ingest.options import Limits
from ingest.stamps import is_date

_HEAD_BYTES = 400_000
_HEAD_ROWS = 600


def find_tables(document: Document, limits: Limits, notes: Notes) -> list[RawTable]:
    """Usually one table; several where sections with headers of their own follow one another."""
    data, document.content = document.content, b""
    if not isinstance(data, bytes):
        return [_typed_table(document, data)]
    data, separator, spaced = separate(data)
    head = _head(data, separator)
    rows = [row for row, _ in head]
    if not rows:
        raise NotATableError(f"{document.name}: the file is empty.")
    limits.check_table(document.name, 0, max(map(len, rows)))
    if is_nem12(rows):
        every = (row for row, _ in iterate_rows(data, separator))
        return [_from_rows(document, part) for part in nem12_to_rows(every, document.name)]
    if (top := _dates_across(rows)) is not None:
        notes.add("Dates run across {names}, so its rows were read as columns.", document.name)
        every = (row for row, start in iterate_rows(data, separator) if start >= head[top][1])
        return [_from_rows(document, [list(row) for row in zip_longest(*every, fillvalue="")])]
    dated = _date_column(rows)
    first = _first_number_row(rows) if dated is None else _first_dated_row(rows, dated)
    if first is None and not spaced and _holds_categories(rows):
        every = (row for row, _ in iterate_rows(data, separator) if any(map(str.strip, row)))
        return [_category_table(document, list(every), notes)]
    if first is None:
        raise NotATableError(f"{document.name}: found no rows of numbers or dates.")
    body = Body(document, separator, dated, notes)
    return body.read(data, head[first][1], rows[:first], rows[first:])


def separate(data: bytes) -> tuple[bytes, str, bool]:
    """The text, its separator, and whether that stands for runs of spaces."""
    lines = data[:_HEAD_BYTES].decode(errors="replace").splitlines()[: 5 * _HEAD_ROWS]
    last = [line for line in lines[-6:-1] if line]
    if last and all(_is_wrapped(line) for line in last):
        data = b"\n".join(row[0].encode() for row, _ in iterate_rows(data, "\t") if row)
        lines = [split_line(line, "\t")[0] for line in lines if line]
    separator = find_separator(lines)
    return (spaces_to_tabs(data), "\t", True) if separator == SPACES else (data, separator, False)


def _is_wrapped(line: str) -> bool:
    """Whether a whole row stands in one pair of quotes, as a spreadsheet saves unsplit text."""
    quoted = line[0] == line[-1] == '"' and '"' not in line[1:-1].replace('""', "")
    return quoted and classify(line) == Cell.TEXT and any(mark in line for mark in ",;")


def _head(data: bytes, separator: str) -> list[tuple[Row, int]]:
    """The first filled rows, enough to get past a legend with a line for each column."""
    head: list[tuple[Row, int]] = []
    for row, start in iterate_rows(data, separator):
        if any(cell.strip() for cell in row):
            head.append((row, start))
            enough = len(head) >= _HEAD_ROWS or (start > _HEAD_BYTES and len(head) > 40)
            legend = row[0].endswith(":") or len(row) > 10 + len(head[max(0, len(head) - 20)][0])
            if enough and not (legend and len(head) < 20 * _HEAD_ROWS):
                break
    return head


def _dates_across(rows: Sequence[Row]) -> int | None:
    for index, row in enumerate(rows[:20]):
        if (
            len(row) > 4
            and all(map(is_date, row[-4:-1]))
            and sum(map(is_date, row)) > 0.7 * len(row)
        ):
            below = rows[index + 1 : index + 4]
            return index if below and not any(map(is_date, below[-1])) else None
    return None


def _date_column(rows: Sequence[Row]) -> int | None:
    counts = Counter(
        index for row in rows for index, cell in enumerate(row[:COLUMNS_PROBED]) if is_date(cell)
    )
    if not counts:
        return None
    column = min(index for index, count in counts.items() if 2 * count >= max(counts.values()))
    # A date in a title does not make a log.
    first = next(index for index, row in enumerate(rows) if _is_dated(row, column))
    return column if counts[column] > 0.3 * (len(rows) - first) else None


def _is_dated(row: Row, column: int) -> bool:
    return column < len(row) and is_date(row[column])


def _first_dated_row(rows: Sequence[Row], column: int) -> int:
    """The first row with a date that is not part of the title, as `Exported, 2024-03-01` is."""
    dated = [index for index, row in enumerate(rows) if _is_dated(row, column)]
    numeric = _numeric_columns([rows[index] for index in dated])
    for index in dated[:-1]:
        kinds = [classify(rows[index][at]) for at in numeric if at < len(rows[index])]
        labeled = Cell.TEXT in kinds[: sum(at < column for at in numeric)]
        if labeled or rows[index][0].strip().endswith(":"):
            continue
        if Cell.NUMBER in kinds or all(_is_dated(row, column) for row in rows[index : index + 4]):
            return index
    return dated[0] if len(dated) < 3 else dated[-2]


def _numeric_columns(rows: Sequence[Row]) -> list[int]:
    columns = zip_longest(*rows[-30:], fillvalue="")
    counts = [Counter(map(classify, column)) for column in islice(columns, 200)]
    return [at for at, count in enumerate(counts) if count[Cell.NUMBER] > 0.9 * count[Cell.TEXT]]


def _first_number_row(rows: Sequence[Row]) -> int | None:
    width = Counter(map(len, rows[::-1])).most_common(1)[0][0]
    numeric = _numeric_columns([row for row in rows if len(row) == width])
    for index, row in enumerate(rows):
        kinds = [classify(row[at]) for at in numeric if at < len(row)]
        # A word in the first row of data does not make it a second header.
        below_header = (
            index > 0
            and all(classify(cell) == Cell.TEXT for cell in rows[index - 1][1:width])
            and len(rows[index - 1]) == width
        )
        words = kinds.count(Cell.TEXT)
        plain = not words or (below_header and kinds.count(Cell.NUMBER) > words)
        if Cell.NUMBER in kinds and plain and 2 * len(row) > width:
            counts_columns = [cell.strip() for cell in row[1:]] == [
                str(n) for n in range(width - 1)
            ]
            return index + (counts_columns and not row[0] and index + 1 < len(rows))
    return None


def _holds_categories(rows: Sequence[Row]) -> bool:
    """Whether the rows are of one width and some column repeats its words, unlike prose."""
    if len(rows) < 3 or len(rows[0]) < 2 or len(set(map(len, rows))) > 1:
        return False
    filled = [[cell for cell in column if cell.strip()] for column in zip(*rows, strict=True)]
    return any(len(set(column)) < len(column) for column in filled)


def _category_table(document: Document, rows: list[Row], notes: Notes) -> RawTable:
    """The first row is a header unless its words come again below."""
    again = any(cell and cell in below for cell, *below in zip(*rows, strict=False))
    role = "data" if again else "the header"
    notes.add(f"Read the first row of {{names}} as {role}.", document.name)
    return _from_rows(document, [[""] * len(rows[0]), *rows] if again else rows)


def _from_rows(document: Document, rows: list[Row]) -> RawTable:
    builder = ColumnBuilder(len(rows[0]))
    headed = not is_date(rows[0][0])
    for row in rows[headed:]:
        builder.add(row)
    named = zip(rows[0], builder.columns(), strict=True)
    columns = [make_column(name.strip() * headed, "", cells) for name, cells in named]
    return RawTable(document.name, document.label, columns)


def _typed_table(document: Document, table: pa.Table) -> RawTable:
    columns = []
    for name, cells in zip(table.column_names, table.columns, strict=True):
        if pa.types.is_nested(cells.type) or pa.types.is_binary(cells.type):
            continue
        if not (pa.types.is_floating(cells.type) or pa.types.is_integer(cells.type)):
            cells = _stamps_as_text(cells) if getattr(cells.type, "tz", None) else cells
            cells = cells.cast(pa.string())
        columns.append(make_column("" if name.startswith("__index") else name, "", cells))
    return RawTable(document.name, document.label, columns)


def _stamps_as_text(cells: pa.ChunkedArray) -> pa.Array:
    # By way of pandas, because Arrow has no zone database on Windows.
    return pa.chunked_array([pa.array(cells.to_pandas().astype(str), pa.string())])
