"""CSV that is safe to open in a spreadsheet. No Dash here."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.csv

from ingest import Dataset, Table

# Without it Excel takes UTF-8 for a local code page.
_BYTE_ORDER_MARK = "\ufeff"
_CELLS_AT_ONCE = 500_000


def csv_text(header: Sequence[str], rows: Iterable[Sequence[object]] = ()) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe. NaN is an empty cell."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_cell, row) for row in (header, *rows))
    return _BYTE_ORDER_MARK + text.getvalue()


def dataset_csv(dataset: Dataset) -> Iterator[bytes]:
    """The cleaned table in pieces. Times are local, with their offset where the zone is known."""
    names = [f"{s.name} ({s.unit})" if s.unit else s.name for s in dataset.sensors]
    yield csv_text(["time", *names]).encode()
    size = max(_CELLS_AT_ONCE // len(names), 1)
    plain = pyarrow.csv.WriteOptions(include_header=False, quoting_style="none")
    for start in range(0, len(dataset.clock), size):
        rows = slice(start, start + size)
        values = [pa.array(column, from_pandas=True) for column in dataset.values[rows].T]
        columns = [pa.array(_stamps(dataset, rows)), *values]
        piece = io.BytesIO()
        pyarrow.csv.write_csv(pa.table(columns, names=["time", *names]), piece, plain)
        yield piece.getvalue()


def table_csv(table: Table) -> str:
    columns = [*table.text.values(), *table.values.T.tolist()]
    return csv_text([*table.text, *table.names], zip(*columns, strict=True))


def _stamps(dataset: Dataset, rows: slice) -> list[str]:
    stamps: list[str] = dataset.clock[rows].astype(str).tolist()
    if dataset.timezone is None:
        return stamps
    minutes = ((dataset.clock[rows] - dataset.instants[rows]).astype(np.int64) // 60).tolist()
    offsets = {m: f"{'-' if m < 0 else '+'}{abs(m) // 60:02}:{abs(m) % 60:02}" for m in {*minutes}}
    return [stamp + offsets[offset] for stamp, offset in zip(stamps, minutes, strict=True)]


def _cell(value: object) -> object:
    if isinstance(value, str):
        risky = value.startswith(("\t", "\r")) or value.lstrip().startswith(("=", "+", "-", "@"))
        return f"'{value}" if risky else value
    return None if isinstance(value, float) and np.isnan(value) else value
