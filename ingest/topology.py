"""A network's nodes and edges, from tables that are recognized by their headers."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from types import MappingProxyType

import pyarrow as pa

from ingest.cells import Cell, classify, parse_number, tidy
from ingest.columns import RawTable, make_column
from ingest.decode import Document, decode
from ingest.delimited import Row
from ingest.errors import AmbiguousError, ReadError
from ingest.notes import Notes, listing
from ingest.options import Limits, Source, as_source
from ingest.text_rows import TITLE_ROWS, rows_by_separator
from ingest.values import find_decimal

KM_PER_DEGREE = 111.195  # Of latitude, on a sphere of the Earth's mean radius.
_THING = "(node|bus|station|substation|sensor|meter)"
# For each role, the headers that it goes by, in small letters without spaces. The first match wins.
_HEADERS: Mapping[str, tuple[str, ...]] = MappingProxyType(
    {
        "id": ("id", f"{_THING}id", _THING, f"{_THING}?name", "label"),
        "x": ("(pos|coord)?x(pos|position|coord|coordinate)?", "easting"),
        "y": ("(pos|coord)?y(pos|position|coord|coordinate)?", "northing"),
        "lon": ("(longitude|long|lon|lng)(deg|degrees)?",),
        "lat": ("(latitude|lat)(deg|degrees)?",),
        "source": (f"(source|from|src){_THING}?(id)?", "(node|bus)a"),
        "target": (f"(target|to|dst){_THING}?(id)?", "(node|bus)b"),
        "open": ("(is|normally|switch)?open",),
        "closed": ("(is|normally|switch)?closed", "inservice"),
        "status": ("switch|(switch)?(status|state)",),
    }
)
_YES = frozenset({"1", "1.0", "1,0", "true", "t", "yes", "y", "wahr", "ja"})
_NO = frozenset({"0", "0.0", "0,0", "false", "f", "no", "n", "falsch", "nein"})


@dataclass(frozen=True)
class Node:
    """`x` grows to the east and `y` to the north, on one scale. Both are NaN if unknown."""

    id: str
    x: float = math.nan
    y: float = math.nan


@dataclass(frozen=True)
class Edge:
    """A line between two nodes. An open one is switched off."""

    source: str
    target: str
    open: bool = False


@dataclass(frozen=True)
class Topology:
    """In file order. Edges may name ids that are not among the nodes."""

    nodes: tuple[Node, ...] = ()
    edges: tuple[Edge, ...] = ()
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class _Sheet:
    """The cells below a header, by the role of their column, and each row's number in the file."""

    name: str
    kind: str
    separator: str
    numbers: list[int]
    cells: dict[str, list[str]]

    def error(self, row: int, cause: str) -> ReadError:
        return ReadError(f"{self.name}: row {self.numbers[row]} {cause}.")


def read_topology(files: Sequence[Path | Source], *, limits: Limits | None = None) -> Topology:
    """Read a table of nodes, one of edges, or both, in any order or in one workbook or archive."""
    limits, notes = limits or Limits.from_environment(), Notes()
    sheets: dict[str, _Sheet] = {}
    for file in files:
        for sheet in _read_sheets(as_source(file), limits, notes):
            if first := sheets.get(sheet.kind):
                raise ReadError(
                    f"{first.name} and {sheet.name}: both list {sheet.kind}. "
                    "Give one table of nodes and one of edges."
                )
            sheets[sheet.kind] = sheet
    if not sheets:
        raise ReadError("Give a file of nodes, a file of edges, or both.")
    nodes = _nodes(sheets["nodes"], notes) if "nodes" in sheets else ()
    edges = _edges(sheets["edges"], notes) if "edges" in sheets else ()
    return Topology(nodes, edges, notes.sentences())


def _read_sheets(source: Source, limits: Limits, notes: Notes) -> list[_Sheet]:
    documents = decode(source, None, limits, notes)
    if sheets := list(filter(None, (_find_sheet(one, limits, notes) for one in documents))):
        return sheets
    raise ReadError(
        f"{source.name}: found neither nodes (columns id, and x and y or lon and lat) "
        "nor edges (columns source and target)."
    )


def _find_sheet(document: Document, limits: Limits, notes: Notes) -> _Sheet | None:
    for separator, rows in rows_by_separator(document):
        for number, header in islice(rows, TITLE_ROWS):
            roles = _roles(header)
            if {"source", "target"} <= roles.keys():
                kind = "edges"
            elif {"id", "x", "y"} <= roles.keys() or {"id", "lon", "lat"} <= roles.keys():
                kind = "nodes"
            else:
                continue
            sheet = _Sheet(document.name, kind, separator, [], {role: [] for role in roles})
            _fill(sheet, rows, header, roles, notes)
            limits.check_table(sheet.name, len(sheet.numbers), len(header))
            if not sheet.numbers:
                raise ReadError(f"{sheet.name}: no {kind} follow the header in row {number}.")
            return sheet
    return None


def _roles(header: Row) -> dict[str, int]:
    names = [re.sub(r"[(\[].*|[\W_]", "", tidy(cell).lower()) for cell in header]
    return {
        role: columns[0]
        for role, forms in _HEADERS.items()
        if (
            columns := [at for form in forms for at, n in enumerate(names) if re.fullmatch(form, n)]
        )
    }


def _fill(
    sheet: _Sheet, rows: Iterator[tuple[int, Row]], header: Row, roles: dict[str, int], notes: Notes
) -> None:
    for number, row in rows:
        filled = [at for at, cell in enumerate(row) if cell.strip()]
        if not filled or row == header or (len(row) == 1 and row[0].startswith(("#", "```"))):
            continue
        if filled == [0] and sheet.numbers and number > sheet.numbers[-1] + 1:
            notes.add("Took {names}, alone below an empty row, for a footer.", f'"{row[0][:40]}"')
            continue
        sheet.numbers.append(number)
        if filled[-1] >= len(header):
            raise sheet.error(-1, f"has {filled[-1] + 1} cells, but the header has {len(header)}")
        for role, at in roles.items():
            sheet.cells[role].append(row[at].strip() if at < len(row) else "")


def _nodes(sheet: _Sheet, notes: Notes) -> tuple[Node, ...]:
    pairs = [pair for pair in (("x", "y"), ("lon", "lat")) if set(pair) <= sheet.cells.keys()]
    across, up = max(pairs, key=lambda pair: sum(map(bool, sheet.cells[pair[0]])))
    decimal = None if across == "lon" else _decimal(sheet, notes)
    places: dict[str, tuple[float, float] | None] = {}
    for row, name in enumerate(sheet.cells["id"]):
        x, y = (_coordinate(sheet, row, role, decimal) for role in (across, up))
        if not name:
            raise sheet.error(row, "has no id")
        if (x is None) != (y is None):
            raise sheet.error(row, f"gives {name} only one of {across} and {up}")
        place = None if x is None or y is None else (x, y)
        if (known := places.get(name)) and place and known != place:
            raise sheet.error(row, f"puts {name} at {place}, but an earlier row at {known}")
        if name in places:
            notes.add("Kept one of the repeated rows for {names}.", name)
        places[name] = known or place
    placed = {name: place for name, place in places.items() if place}
    if unplaced := [name for name in places if name not in placed]:
        notes.add("No position is given for {names}.", listing(unplaced))
    if across == "lon" and placed:
        placed = _flatten(placed)
        notes.add("Turned longitude and latitude into kilometers east and north.")
    return tuple(Node(name, *placed.get(name, ())) for name in places)


def _decimal(sheet: _Sheet, notes: Notes) -> str | None:
    columns = [make_column(role, "", pa.chunked_array([sheet.cells[role]])) for role in "xy"]
    try:
        return find_decimal(RawTable(sheet.name, "", columns, sheet.separator), columns, notes)
    except AmbiguousError:
        notes.add("Read the marks in the positions of {names} as decimal marks.", sheet.name)
        return None


def _coordinate(sheet: _Sheet, row: int, role: str, decimal: str | None) -> float | None:
    """Without `decimal`, a lone point or comma is a decimal mark."""
    text = tidy(sheet.cells[role][row]).removesuffix("°")
    if classify(text) in (Cell.BLANK, Cell.MISSING):
        return None
    parsed = parse_number(text, decimal or ("," if "," in text else "."))
    if parsed is None or not math.isfinite(parsed[0]) or (parsed[1] and role in ("lon", "lat")):
        raise sheet.error(row, f'has "{text[:40]}" for {role}, which is not a plain number')
    if abs(parsed[0]) > (most := {"lon": 360, "lat": 90}.get(role, math.inf)):
        raise sheet.error(row, f"has {text} for {role}, which is beyond {most} degrees")
    return parsed[0]


def _flatten(degrees: dict[str, tuple[float, float]]) -> dict[str, tuple[float, float]]:
    """Kilometers east and north of the first node, true to scale at the middle latitude."""
    latitudes = [lat for _, lat in degrees.values()]
    east = KM_PER_DEGREE * math.cos(math.radians((min(latitudes) + max(latitudes)) / 2))
    first_lon, first_lat = next(iter(degrees.values()))
    return {
        name: (math.remainder(lon - first_lon, 360) * east, (lat - first_lat) * KM_PER_DEGREE)
        for name, (lon, lat) in degrees.items()
    }


def _edges(sheet: _Sheet, notes: Notes) -> tuple[Edge, ...]:
    role = next((role for role in ("open", "closed", "status") if role in sheet.cells), None)
    words = [tidy(cell).lower() for cell in sheet.cells[role]] if role else []
    if role == "status" and not set(words) <= {"open", "closed", ""}:
        notes.add(
            "Ignored the status in {names}, which does not say open or closed. "
            "To mark open lines, add a column named open.",
            sheet.name,
        )
        words = []
    edges = []
    for row, ends in enumerate(zip(sheet.cells["source"], sheet.cells["target"], strict=True)):
        if not all(ends):
            raise sheet.error(row, f"has no {'target' if ends[0] else 'source'}")
        word = words[row] if words else ""
        if word not in _YES | _NO | {"open", "closed", ""}:
            forms = "1 or 0, true or false, yes or no, or open or closed"
            raise sheet.error(row, f'has "{word[:40]}" for {role}. Write {forms}')
        edges.append(Edge(*ends, word == "open" or word in (_NO if role == "closed" else _YES)))
    return tuple(edges)
