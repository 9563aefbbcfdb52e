"""Lists of points with no readings: bare names, or a mapping of names to roles."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path

from ingest.cells import Cell, classify, tidy
from ingest.decode import Document, decode
from ingest.delimited import Row
from ingest.errors import ReadError
from ingest.notes import Notes
from ingest.options import Limits, Source, as_source
from ingest.text_rows import TITLE_ROWS, NumberedRows, rows_by_separator

# For each column, its headers in small letters without spaces. The first match wins.
_HEADERS: Mapping[str, tuple[str, ...]] = {
    "name": ("name", "(point|object|sensor|tag)name", "names|points?|sensor|tag|datenpunkt|nom"),
    "unit": ("(engineering)?units?", "einheit|unit[eé]"),
    "role": ("role",),
    "brick_class": ("brick(class)?", "class"),
    "equipment": ("equip(ment)?",),
}
_CELLS_SAMPLED = 200


@dataclass(frozen=True)
class PointList:
    """Rows in file order, with their cells as written.

    Attributes:
        title: how messages refer to the file.
        numbers: each row's number in the file.
        columns: `name`, and those of `unit`, `role`, `brick_class` and `equipment` that it has.
    """

    title: str
    numbers: list[int]
    columns: dict[str, list[str]]

    @property
    def names(self) -> list[str]:
        return self.columns["name"]

    @property
    def units(self) -> list[str]:
        return [unit.strip() for unit in self.columns.get("unit", [""] * len(self.names))]

    @property
    def may_be_a_log(self) -> bool:
        """A long log repeats its names, and a wide one can have `Name` above its dates."""
        sample = self.names[:: max(len(self.names) // _CELLS_SAMPLED, 1)]
        words = sum(classify(name) == Cell.TEXT for name in sample)
        return 2 * len(set(self.names)) <= len(self.names) or 2 * words <= len(sample)


def find_point_lists(file: Path | Source, encoding: str | None = None) -> list[PointList]:
    """The tables of the file that have a column of names: usually one or none."""
    limits = Limits.from_environment()
    documents = decode(as_source(file), encoding, limits, Notes())
    found = [one for document in documents if (one := _find_list(document))]
    for one in found:
        limits.check_table(one.title, len(one.numbers), len(one.columns))
    return found


def _find_list(document: Document) -> PointList | None:
    """Under the header that is most plainly one, since a title can also say `Points`."""
    best: tuple[tuple[int, ...], str, Row, NumberedRows] | None = None
    for separator, rows in rows_by_separator(document):
        head = [(number, row) for number, row in islice(rows, TITLE_ROWS) if any(row)]
        for at, (_, header) in enumerate(head):
            places = _places(header)
            plain = "name" in places and header[places["name"]].strip().lower() == "name"
            if "name" not in places or not (plain or at == 0 or len(places) > 1):
                continue
            # A lone column is cut nowhere, so that a comma can be part of a name.
            merit = (len(places), plain, -at, len(header), separator == "\t")
            if best is None or merit > best[0]:
                best = merit, separator, header, chain(head[at + 1 :], rows)
    return _fill(document.name, *best[1:]) if best else None


def _places(header: Row) -> dict[str, int]:
    words = [re.sub(r"[\W_]", "", tidy(cell).lower()) for cell in header]
    places: dict[str, int] = {}
    for column, forms in _HEADERS.items():
        matches = (
            at for form in forms for at, word in enumerate(words) if re.fullmatch(form, word)
        )
        if (place := next(matches, None)) is not None:
            places[column] = place
    return places


def _fill(title: str, separator: str, header: Row, rows: NumberedRows) -> PointList:
    places = _places(header)
    found = PointList(title, [], {column: [] for column in places})
    padded = any(cell != cell.strip() for cell in header)
    for number, row in rows:
        if not any(map(str.strip, row)) or (len(header) > 1 and row == header):
            continue
        if row[0].startswith("```"):  # It was pasted from a message.
            continue
        if len(header) == 1:
            row = [separator.join(row).rstrip(separator)]
        elif any(map(str.strip, row[len(header) :])):
            raise ReadError(
                f"{title}: row {number} has {len(row)} cells, but the header has {len(header)}. "
                f"Put quotes around a name that has {separator!r} in it."
            )
        found.numbers.append(number)
        for column, at in places.items():
            cell = row[at] if at < len(row) else ""
            found.columns[column].append(cell.strip() if padded else cell)
    return found
