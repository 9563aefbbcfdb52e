"""Delimited text to rows and columns."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

import pyarrow as pa
import pyarrow.csv

from ingest.cells import Cell, classify, marks_that_fit

Row = list[str]
SPACES = " "
_LINES_COMPARED = 40
_BATCH_CELLS = 400_000
_LARGE_BYTES = 2_000_000
_PLAIN_NUMBER = re.compile(r"(-?\d+(\.\d*)?([eE][-+]?\d+)?)?")


def find_separator(lines: Sequence[str]) -> str:
    """The separator that leaves the most text in whole numbers and dates."""
    filled = [line[:2000] for line in lines if line.strip()]
    compared = filled[:: max(1, len(filled) // _LINES_COMPARED)]

    def merit(separator: str) -> tuple[float, int]:
        rows = [split_line(line, separator) for line in compared]
        rows = [row for row in rows if len(row) > 1]
        clean = sum(len(cell) for row in rows for cell in row if classify(cell) != Cell.TEXT)
        alike = max(Counter(map(len, rows)).values(), default=0)
        if separator == SPACES:  # They also stand within dates, names and other files' cells.
            unsplit = sum(any(_holds_separator(cell) for cell in row) for row in rows)
            return 0.8 * clean * max(0, alike - unsplit) / max(1, len(compared)), 0
        return clean + sum(map(len, rows)) * 0.1, alike

    return max(("\t", ";", "|", ",", SPACES), key=merit)


def _holds_separator(cell: str) -> bool:
    return classify(cell) == Cell.TEXT and any(mark in cell for mark in ",;|")


def split_line(line: str, separator: str) -> Row:
    line = line.strip() if separator == SPACES else line.rstrip("\r\n")
    if '"' not in line:
        return line.split(None if separator == SPACES else separator)
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return [line]


def spaces_to_tabs(data: bytes) -> bytes:
    """Rewrite text that is separated by spaces. Quotes, brackets and AM or PM hold together."""
    cell = re.compile(
        rb'"[^"]*"|\S+(?: [AaPp][Mm]\b)?(?: [(\[][^)\]]*[)\]]\S*| [A-Z]{1,2}[SD]T\b)?'
    )
    lines = io.BytesIO(data)
    return b"".join(
        b"\t".join(cell.findall(line) if re.search(rb'["(\[MmT]', line) else line.split()) + b"\n"
        for line in lines
    )


def iterate_rows(data: bytes, separator: str) -> Iterator[tuple[Row, int]]:
    """Each row, with the byte position at which it starts."""
    stream = io.BytesIO(data)
    start = 0
    while line := stream.readline():
        if line.count(b'"') % 2:
            line += _rest_of_quote(line, stream, separator)
        yield (
            split_line(
                re.sub(r"[\r\n]+", " ", line.decode(errors="replace").rstrip("\r\n")), separator
            ),
            start,
        )
        start = stream.tell()


def _rest_of_quote(line: bytes, stream: io.BytesIO, separator: str) -> bytes:
    """The further lines of a cell with line breaks. A stray quote must not swallow any rows."""
    position = stream.tell()
    before = line[: line.rindex(b'"')]
    rest = b""
    if not before or before.endswith(separator.encode()):
        for following in islice(stream, 200):
            rest += following
            if classify(following.decode(errors="replace").split(separator)[0]) == Cell.DATE:
                break
            if following.count(b'"') % 2:
                return rest
    stream.seek(position)
    return b""


def read_columns(
    data: bytes, start: int, separator: str, rows: Sequence[Row], width: int
) -> tuple[list[pa.ChunkedArray], list[Row]] | None:
    """The fast way: the columns, and the few rows of another width. None if it will not do.

    `rows` are the first few. Columns are text, except plain numbers in a large, clean file.
    """
    odd: list[Row] = []

    def set_aside(row: pyarrow.csv.InvalidRow) -> str:
        odd.append(split_line(row.text, separator))
        return "skip" if len(odd) < 100 and "\n" not in row.text else "error"

    def parse(types: list[pa.DataType], clean: bool) -> pa.Table | None:
        names = [str(index) for index in range(width)]
        block = max(1 << 20, width << 13)
        try:
            return pyarrow.csv.read_csv(
                pa.BufferReader(pa.py_buffer(data)[start:]),
                pyarrow.csv.ReadOptions(column_names=names, use_threads=clean, block_size=block),
                pyarrow.csv.ParseOptions(
                    delimiter=separator, invalid_row_handler=None if clean else set_aside
                ),
                pyarrow.csv.ConvertOptions(
                    column_types=dict(zip(names, types, strict=True)),
                    null_values=[""],
                    strings_can_be_null=True,
                ),
            )
        except pa.ArrowInvalid:
            return None

    table = None
    if len(data) > _LARGE_BYTES:
        columns = zip(*(row for row in rows[:30] if len(row) == width), strict=True)
        table = parse([_plain_type(cells) for cells in columns], clean=True)
    if table is None:
        table = parse([pa.string()] * width, clean=False)
    if table is None or _swallowed_lines(data, start, table.num_rows + len(odd)):
        return None
    return table.columns, odd


def _plain_type(cells: Sequence[str]) -> pa.DataType:
    """Floats if all cells are plain numbers and one of them proves the decimal point."""
    plain = all(_PLAIN_NUMBER.fullmatch(cell) for cell in cells)
    proven = plain and any(marks_that_fit(cell.lstrip("-")) == "." for cell in cells)
    return pa.float64() if proven else pa.string()


def _swallowed_lines(data: bytes, start: int, rows: int) -> bool:
    """Whether an unclosed quote has made one cell of many lines."""
    if data.find(b'"', start) < 0:
        return False
    lines = data.count(b"\n", start) + (not data.endswith(b"\n"))
    return (
        lines > rows and lines - len(re.findall(rb"\n(?=\r?\n)", memoryview(data)[start:])) > rows
    )


class ColumnBuilder:
    """The slow way: gathers rows of any length into columns of text."""

    def __init__(self, width: int) -> None:
        self.width = width
        self._rows: list[Row] = []
        self._chunks: list[list[pa.Array]] = [[] for _ in range(width)]

    def add(self, row: Row) -> None:
        self._rows.append(row[: self.width] + [""] * (self.width - len(row)))
        if len(self._rows) * self.width >= _BATCH_CELLS:
            self._flush()

    def _flush(self) -> None:
        for chunks, cells in zip(self._chunks, zip(*self._rows, strict=True), strict=False):
            chunks.append(pa.array([cell or None for cell in cells], pa.string()))
        self._rows = []

    def columns(self) -> list[pa.ChunkedArray]:
        self._flush()
        return [pa.chunked_array(chunks, pa.string()) for chunks in self._chunks]
