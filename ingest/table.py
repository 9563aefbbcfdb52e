"""Plain tables, whose rows are things rather than times."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ingest.cells import Cell
from ingest.columns import RawTable
from ingest.decode import decode
from ingest.errors import NotATableError
from ingest.layout import find_tables
from ingest.notes import Notes
from ingest.options import Limits, ReadOptions, Source, as_source
from ingest.values import find_decimal, parse_values
from ingest.vocabulary import TOTAL, is_only


@dataclass(frozen=True, eq=False)
class Table:
    """Rows in file order.

    Attributes:
        names: of the numeric columns; `Column 1`, `Column 2`... where there is no header.
        values: (rows, len(names)), NaN where a cell holds no number. A table of categories
            alone has no columns here.
        text: the other columns by name, dates among them.
        labels: a name for each row, if a leading column gives each row its own.
    """

    names: tuple[str, ...]
    values: NDArray[np.float64]
    text: dict[str, tuple[str, ...]]
    labels: tuple[str, ...] | None
    notes: tuple[str, ...] = ()


def read_table(
    path: Path | Source, options: ReadOptions | None = None, *, limits: Limits | None = None
) -> Table:
    """Read a file's first table with numbers, or else its first of categories alone.

    Of the options, `decimal` and `encoding` apply.
    """
    source, options, notes = as_source(path), options or ReadOptions(), Notes()
    limits = limits or Limits.from_environment()
    categories = None
    for document in decode(source, options.encoding, limits, notes):
        try:
            raw = find_tables(document, limits, notes)[0]
            limits.check_table(raw.name, len(raw.columns[0].cells), len(raw.columns))
            table = _convert(raw, options.decimal, notes)
            if document.optional:
                chosen = f"Read {document.name}, one table of the file."
                table = replace(table, notes=(*table.notes, chosen))
            if table.names:
                return table
            categories = categories or table
        except NotATableError:
            if not document.optional:
                raise
    if categories:
        return categories
    raise NotATableError(f"{source.name}: it holds no table of numbers.")


def _convert(raw: RawTable, decimal: str | None, notes: Notes) -> Table:
    decimal = decimal or find_decimal(raw, raw.columns, notes)
    headed = any(column.header for column in raw.columns)
    filled = np.any([column.cells.is_valid().to_numpy() for column in raw.columns], axis=0)
    last = np.flatnonzero(filled)[-1:]
    if any(is_only(TOTAL, str(raw.columns[0].cells[int(row)].as_py())) for row in last):
        filled[last] = False
        notes.add("Left out the row of totals.")
    numbers: dict[str, NDArray[np.float64]] = {}
    text: dict[str, tuple[str, ...]] = {}
    labels = None
    for index, column in enumerate(raw.columns):
        name = column.header or f"Column {index + 1}"
        while name in numbers or name in text:
            name += f" ({index + 1})"
        cells = column.cells.filter(filled)
        row_names = index == 0 and headed and not column.header
        if column.share(Cell.TEXT, Cell.DATE, Cell.TIME) < 0.5 and not row_names:
            series = parse_values(cells, decimal)
            numbers[name] = series.values
            if series.lost is not None:
                sentence = "Took words among numbers for missing: {count} in {names}."
                notes.add(sentence, name, int(series.lost.sum()))
            continue
        text[name] = tuple((cell or "").strip() for cell in cells.cast(pa.string()).to_pylist())
        if index == 0 and len(set(text[name])) == len(cells):
            labels = text[name]
    values = np.column_stack([np.empty((int(filled.sum()), 0)), *numbers.values()])
    return Table(tuple(numbers), values, text, labels, notes.sentences())
