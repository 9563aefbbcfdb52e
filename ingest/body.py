"""The rows of data in delimited text, with the footers and further headers among them."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import pyarrow as pa
import pyarrow.compute as pc

from ingest.cells import Cell, classify
from ingest.columns import RawTable, make_column
from ingest.decode import Document
from ingest.delimited import (
    ColumnBuilder,
    Row,
    iterate_rows,
    read_columns,
)
from ingest.errors import NotATableError, ReadError
from ingest.headers import find_title, name_columns
from ingest.notes import Notes
from ingest.stamps import is_date
from ingest.vocabulary import TIME, says

COLUMNS_PROBED = 24
_SKIPPED_ROWS = "Skipped rows that hold no data, such as titles and footers: {count} in {names}."


@dataclass
class Body:
    """Reads the rows from the first row of data on."""

    document: Document
    separator: str
    dated: int | None
    notes: Notes

    def read(self, data: bytes, start: int, above: list[Row], rows: list[Row]) -> list[RawTable]:
        rows = [row for row in rows if self._is_data(row)]
        if not rows:
            raise NotATableError(f"{self.document.name}: found no rows of numbers or dates.")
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
            return any(map(is_date, row[:COLUMNS_PROBED])) and not row[0].strip().endswith(":")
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
        if any(column.type != pa.string() for column in columns):
            return False  # A further header would have spoiled a column of numbers.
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
