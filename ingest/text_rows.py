"""The rows of a table of words, in which no number or date shows what the separator is."""

from collections.abc import Iterator

import pyarrow as pa

from ingest.decode import Document
from ingest.delimited import Row, iterate_rows
from ingest.layout import separate

TITLE_ROWS = 50  # how far down a header is looked for

NumberedRows = Iterator[tuple[int, Row]]


def rows_by_separator(document: Document) -> Iterator[tuple[str, NumberedRows]]:
    """The numbered rows under each separator, the likeliest first."""
    if isinstance(table := document.content, pa.Table):
        body = zip(*(column.to_pylist() for column in table.columns), strict=True)
        text = (["" if cell is None else str(cell) for cell in row] for row in body)
        yield "\t", enumerate([table.column_names, *text], 1)
        return
    unwrapped, likeliest, _ = separate(document.content)
    for data in (document.content, unwrapped):
        for separator in dict.fromkeys((likeliest, *"\t;|,")):
            yield separator, enumerate((row for row, _ in iterate_rows(data, separator)), 1)
