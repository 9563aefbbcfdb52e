"""Step 2, find the table: skip titles, legends and footers, and name the columns."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, zip_longest

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ingest.cells import Cell, classify
from ingest.decode import Document
from ingest.delimited import (
    SPACES,
    ColumnBuilder,
    Row,
    find_separator,
    iterate_rows,
    read_columns,
    spaces_to_tabs,
    split_line,
)
from ingest.errors import NotATableError, ReadError
from ingest.headers import find_title, name_columns
from ingest.nem12 import is_nem12, nem12_to_rows
from ingest.notes import Notes
from ingest.options import Limits
from ingest.stamps import is_date
from ingest.vocabulary import TIME, says

SAMPLE_CELLS = 120
_HEAD_BYTES = 400_000
_HEAD_ROWS = 600
_COLUMNS_PROBED = 24
_SKIPPED_ROWS = "Skipped rows that hold no data, such as titles and footers: {count} in {names}."


@dataclass(eq=False)
class Column:
    """Cells are text, or numbers from a typed file. `sample` is spread over the filled ones."""

    header: str
    unit: str
    cells: pa.ChunkedArray
    sample: list[str]
    kinds: Counter[Cell]

    def release(self) -> None:
        """Let go of the cells, which are the largest thing in memory."""
        self.cells = pa.chunked_array([], pa.string())

    def share(self, *kinds: Cell) -> float:
        """Among the sampled cells that are neither blank nor a word for missing."""
        present = self.kinds.total() - self.kinds[Cell.BLANK] - self.kinds[Cell.MISSING]
        return sum(self.kinds[kind] for kind in kinds) / max(1, present)


@dataclass
class RawTable:
    name: str
    label: str
    columns: list[Column]
    separator: str = ""


def make_column(header: str, unit: str, cells: pa.ChunkedArray) -> Column:
    filled = cells.drop_null() if 2 * cells.null_count > len(cells) else cells
    # Seeded random rows, as a fixed stride may fall in step with the points of a long table.
    size = min(len(filled), SAMPLE_CELLS)
    rows = np.sort(np.random.default_rng(0).choice(len(filled), size, replace=False)).tolist()
    sample = [str(cell).strip() for row in rows if (cell := filled[row].as_py()) is not None]
    return Column(header, unit, cells, sample, Counter(map(classify, sample)))


def find_tables(document: Document, limits: Limits, notes: Notes) -> list[RawTable]:
    """Usually one table; several where sections with headers of their own follow one another."""
    data, document.content = document.content, b""
    if not isinstance(data, bytes):
        return [_typed_table(document, data)]
    data, separator = _separate(data)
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
    if first is None:
        raise NotATableError(f"{document.name}: found no rows of numbers or dates.")
    body = _Body(document, separator, dated, notes)
    return body.read(data, head[first][1], rows[:first], rows[first:])


def _separate(data: bytes) -> tuple[bytes, str]:
    lines = data[:_HEAD_BYTES].decode(errors="replace").splitlines()[: 5 * _HEAD_ROWS]
    last = [line for line in lines[-6:-1] if line]
    if last and all(_is_wrapped(line) for line in last):
        data = b"\n".join(row[0].encode() for row, _ in iterate_rows(data, "\t") if row)
        lines = [split_line(line, "\t")[0] for line in lines if line]
    separator = find_separator(lines)
    return (spaces_to_tabs(data), "\t") if separator == SPACES else (data, separator)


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
        index for row in rows for index, cell in enumerate(row[:_COLUMNS_PROBED]) if is_date(cell)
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
        if Cell.NUMBER in kinds and Cell.TEXT not in kinds and 2 * len(row) > width:
            counts_columns = [cell.strip() for cell in row[1:]] == [
                str(n) for n in range(width - 1)
            ]
            return index + (counts_columns and not row[0] and index + 1 < len(rows))
    return None


@dataclass
class _Body:
    """Reads the rows from the first row of data on."""

    document: Document
    separator: str
    dated: int | None
    notes: Notes

    def read(self, data: bytes, start: int, above: list[Row], rows: list[Row]) -> list[RawTable]:
        rows = [row for row in rows if self._is_data(row)]
        width = Counter(map(len, rows)).most_common(1)[0][0]
        self._check_width(above, rows, width)
        if len(above) > 1:
            self.notes.add(
                "Found {count} lines of titles and headers in {names}.",
                self.document.name,
                len(above),
            )
        if fast := read_columns(data, start, self.separator, rows, width):
            columns, odd = fast
            if not any(map(self._is_data, odd)) and not self._has_sections(columns, odd):
                if odd:
                    self.notes.add(_SKIPPED_ROWS, self.document.name, len(odd))
                return [self._table(above, rows[0], columns)]
        del fast
        return list(self._sections(data[start:], above, max(map(len, rows + above[-1:]))))

    def _is_data(self, row: Row) -> bool:
        if self.dated is not None:
            return any(map(is_date, row[:_COLUMNS_PROBED])) and not row[0].strip().endswith(":")
        return any(classify(cell) == Cell.NUMBER for cell in row)

    def _check_width(self, above: list[Row], rows: list[Row], width: int) -> None:
        """Refuse rows wider than their header, as decimal commas between commas make them."""
        if not above or self.dated is None or self.separator != ",":
            return
        header = above[-1]
        used = max(max(at + 1 for at, cell in enumerate(row) if cell.strip()) for row in rows)
        timed = len(header) > max(1, self.dated) and says(TIME, header[self.dated])
        extra = all(cell.strip().isdigit() for row in rows for cell in row[len(header) :] if cell)
        if timed and extra and min(used, width) > len(header):
            raise ReadError(
                f"{self.document.name}: the header has {len(header)} fields but the rows have "
                f"{width}. If the numbers have decimal commas, export with ';' between fields."
            )

    def _has_sections(self, columns: list[pa.ChunkedArray], odd: list[Row]) -> bool:
        if self.dated is None or self.dated >= len(columns):
            return False
        cells = columns[self.dated]
        # Text sorts after digits, so the greatest cell shows cheaply whether there is any.
        suspects = [*odd, [""] * self.dated + [pc.max(cells).as_py() or ""]]
        if not any(self._opens_section(row) for row in suspects):
            texts = cells.filter(pc.greater(cells, "A")).unique()[:50].to_pylist()
            return any(says(TIME, text) and not is_date(text) for text in texts)
        return True

    def _opens_section(self, row: Row) -> bool:
        at = self.dated
        timed = at is not None and at < len(row) and says(TIME, row[at]) and not is_date(row[at])
        return (timed and not row[0].endswith(":")) or bool(find_title([row]))

    def _sections(self, data: bytes, above: list[Row], width: int) -> Iterator[RawTable]:
        builder = ColumnBuilder(width)
        first: Row = []
        between: list[Row] = []
        for row, _ in iterate_rows(data, self.separator):
            if not self._is_data(row):
                between += [row] if any(cell.strip() for cell in row) else []
                continue
            if (
                first
                and between != above[-len(between) :]
                and any(map(self._opens_section, between))
            ):
                yield self._table(above, first, builder.columns())
                has_header = any(says(TIME, cell) for cell in between[-1])
                above = between if has_header else between + above[-1:]
                builder, first = ColumnBuilder(max(len(row), len(above[-1]))), []
            elif between:
                self.notes.add(_SKIPPED_ROWS, self.document.name, len(between))
            between = []
            if any(cell.strip() for cell in row[builder.width :]):
                sentence = "Skipped rows with more fields than the table: {count} in {names}."
                self.notes.add(sentence, self.document.name, 1)
                continue
            first = first or row
            builder.add(row)
        if between:
            self.notes.add(_SKIPPED_ROWS, self.document.name, len(between))
        yield self._table(above, first, builder.columns())

    def _table(self, above: list[Row], first: Row, cells: list[pa.ChunkedArray]) -> RawTable:
        names, units = name_columns(above, first[: len(cells)], len(cells))
        columns = [make_column(*parts) for parts in zip(names, units, cells, strict=True)]
        columns = [column for column in columns if column.header or any(column.sample)]
        label = find_title(above) or self.document.label
        return RawTable(self.document.name, label, columns, self.separator)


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
