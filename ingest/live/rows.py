"""CSV lines that each stand by themselves, so that a bad one harms no other."""

import csv
import re
from contextlib import suppress
from datetime import datetime

import numpy as np

from ingest.live.messages import Batch, Message, Refusal, to_message
from ingest.vocabulary import TOTAL, is_only

_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_MISSING = frozenset(("", "na", "n/a", "nan", "null", "none", "-"))
_OWN_COLUMNS = ("id", "group", "time")
_LONGEST_PREAMBLE = 50


def header_in(lines: list[str]) -> str:
    """Among a file's first lines, the one that names the columns. Empty if none does."""
    lines = lines[:_LONGEST_PREAMBLE]
    for line in lines:
        if (
            has_id(line)
            and _delimiter(line)
            and not any(map(_NUMBER.fullmatch, _cells(line, line)))
        ):
            return line
    above: list[str] = []
    for line in lines:
        cells = _cells(line, line)
        numbers = sum(isinstance(_number(cell, line), float) for cell in cells)
        if numbers and (numbers * 3 >= len(cells) > 2 or not re.match(r"\W*[^\W\d]", line)):
            # Of several header rows, the one that gives each column a name of its own.
            whole = [one for one in above if len({*_cells(one, line)} - {""}) == len(cells)]
            return whole[0] if whole else above[-1] if above else ""
        above.append(line)
    return above[0] if above else ""


def has_id(header: str) -> bool:
    return "id" in _cells(header.lower(), header)


def read_rows(lines: list[str], header: str, head: list[str], counted: int) -> tuple[Batch, int]:
    """The lines' messages, and the count of rows after them. `head` are the file's first lines."""
    style = header or head[0]
    names = _cells(style, style)
    names = names if header else [f"Column {at + 1}" for at in range(len(names))]
    if header in lines:
        lines = lines[lines.index(header) + 1 :] if not counted else lines
    body = head[head.index(header) + 1 :] if header in head else head
    sample = [cells for line in body if len(cells := _cells(line, style)) == len(names)]
    # A column of remarks is no feature. A word in a column of numbers is a fault.
    kinds = [
        {type(_number(cell, style)) for cell in column} for column in zip(*sample, strict=True)
    ]
    worded = {
        name for name, seen in zip(names, kinds, strict=False) if str in seen and float not in seen
    }
    batch = Batch()
    for line in lines:
        cells = _cells(line, style)
        if line == header or not any(cell.lower() not in _MISSING for cell in cells):
            continue
        if is_only(TOTAL, cells[0]) or line.startswith("```"):
            continue
        counted += 1
        row = dict(zip(names, cells, strict=False))
        own = {name.lower(): row.pop(name) for name in list(row) if name.lower() in _OWN_COLUMNS}
        name = own.get("id") or f"Row {counted}"
        try:
            if len(cells) != len(names) or len(set(names)) < len(names):
                raise ValueError(f"It has {len(cells)} cells for {len(set(names))} column names.")
            features = {key: _number(cell, style) for key, cell in row.items() if key not in worded}
            batch.messages.append(_message(name, own, features))
        except ValueError as error:
            batch.refusals.append(Refusal(name[:200], str(error)))
    return batch, counted


def _message(name: str, own: dict[str, str], features: dict[str, float | str | None]) -> Message:
    """The time is only shown, so one that is not ISO 8601 stays as it was written."""
    time = own.get("time", "")[:200] or None
    with suppress(ValueError):
        time = time and datetime.fromisoformat(time).isoformat()
    if not features:
        raise ValueError("No column has numbers.")
    item = {"id": name, "group": own.get("group"), "final": "id" not in own, "features": features}
    return to_message(item)._replace(time=time)


def _delimiter(style: str) -> str | None:
    return next((mark for mark in "\t;,|" if mark in style), None)


def _cells(line: str, style: str) -> list[str]:
    delimiter = _delimiter(style)
    try:
        cells = next(csv.reader([line], delimiter=delimiter), []) if delimiter else line.split()
    except csv.Error:
        cells = [line]
    return [cell.strip() for cell in cells]


def _number(cell: str, style: str) -> float | str | None:
    """A cell that is no number stays as it is, to be refused."""
    plain = cell.replace(",", ".") if ";" in style else cell
    if _NUMBER.fullmatch(plain) and np.isfinite(float(plain)):
        return float(plain)
    return None if cell.lower() in _MISSING else cell
