"""Follows a CSV file that grows, and that may be rotated."""

import csv
import hashlib
import re
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from ingest.encoding import to_utf8
from ingest.errors import NotATableError, NoTimeError, ReadError
from ingest.live import scripts
from ingest.live.messages import Batch, Message, Refusal, known_part, to_message
from ingest.notes import Notes
from ingest.options import ReadOptions, Source
from ingest.reader import read

_MARK_BYTES = 512
# A log is read again from a little before the new lines, so that counters and steps make sense.
_HEAD_BYTES, _CONTEXT_BYTES, _MOST_NEW_BYTES = 65_536, 500_000, 4_000_000
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_MISSING = frozenset(("", "na", "n/a", "nan", "null", "none", "-"))


@dataclass(frozen=True)
class Position:
    """How far a file has been read.

    Attributes:
        mark: a hash of the bytes before `offset`. A file without them is another file.
        header: the first line, for a rotated file that starts without one.
        since: the time of the last message from a log, which may have been unfinished.
    """

    offset: int = 0
    mark: str = ""
    header: str = ""
    since: str = ""
    rows: int = 0


@dataclass(frozen=True)
class Reading:
    batch: Batch
    position: Position
    warm_up: int | None = None


def read_on(path: Path, at: Position, per: scripts.Per, options: ReadOptions) -> Reading | None:
    """What has been added since `at`, or None. A line counts once it has its line break."""
    try:
        if at.offset and not _holds(path, at):
            moved = (one for one in path.parent.iterdir() if one.name.startswith(path.stem))
            for old in moved:
                if _holds(old, at) and (rest := _read_more(old, at, per, options)):
                    return rest
            at = replace(at, offset=0, mark="")
        return _read_more(path, at, per, options)
    except OSError as error:
        raise ReadError(f"{path.name} cannot be read: {error.strerror}.") from error


def _holds(path: Path, at: Position) -> bool:
    return path.is_file() and _mark(path, at.offset) == at.mark


def _mark(path: Path, offset: int) -> str:
    return hashlib.sha256(_slice(path, max(offset - _MARK_BYTES, 0), offset)).hexdigest()


def _slice(path: Path, start: int, end: int) -> bytes:
    with path.open("rb") as file:
        file.seek(start)
        return file.read(end - start)


def _whole_lines(data: bytes) -> bytes:
    return data[: data.rfind(b"\n") + 1]


def _read_more(path: Path, at: Position, per: scripts.Per, options: ReadOptions) -> Reading | None:
    fresh = _whole_lines(_slice(path, at.offset, at.offset + _MOST_NEW_BYTES))
    if not fresh.strip():
        return None
    end = at.offset + len(fresh)
    head = _whole_lines(_slice(path, 0, min(_HEAD_BYTES, end)))
    if head.startswith((b"\xff\xfe", b"\xfe\xff", b"PK\x03", b"\x1f\x8b")):
        raise ReadError(f"{path.name} must be plain text, and not UTF-16, to be followed.")

    def lines(data: bytes) -> list[str]:
        return to_utf8(data, path.name, options.encoding, Notes()).decode().split("\n")

    first = next((line for line in lines(head) if line.strip()), "")
    headless = bool(re.search(r"^\W*\d|[,;\t ]-?[\d.,]+\s*$", first)) and not _has_id(first)
    header = at.header if headless and at.header and at.header != first else first
    after = replace(at, offset=end, mark=_mark(path, end), header=header)
    if not _has_id(header):
        start = max(at.offset - _CONTEXT_BYTES, len(head))
        recent = _slice(path, start, end)
        recent = recent if start == len(head) else recent.partition(b"\n")[2]
        text = "\n".join([header] * (header != first) + lines(head + recent))
        try:
            return _from_log(text, path.name, after, per, options)
        except NoTimeError:
            pass
        except NotATableError:
            if text.count("\n") < 3:
                return None
            raise
    return _from_rows([line for line in lines(fresh) if line.strip()], after)


def _from_log(
    text: str, name: str, at: Position, per: scripts.Per, options: ReadOptions
) -> Reading | None:
    if text.count("\n") < 3:
        return None  # It takes two rows to tell the step.
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / "lines.csv"
        copy.write_text(text, encoding="utf-8")
        log = read([Source(copy, name)], replace(options, encoding="utf-8"))
    script = scripts.of_log(log, per)
    messages: list[Message] = []
    for number in reversed(range(script.length)):
        message = script.message(number)
        if str(message.time) < at.since and not message.id.endswith(")"):
            break
        messages.append(message)
    if not messages:
        return Reading(Batch(), at)
    if per == "step":  # The last step may have more lines to come.
        messages[0] = known_part(messages[0])._replace(final=False)
    since = str(messages[0].time)
    return Reading(Batch(messages[::-1]), replace(at, since=since), script.warm_up)


def _cells(line: str, header: str) -> list[str]:
    delimiter = next((mark for mark in "\t;,|" if mark in header), None)
    cells = next(csv.reader([line], delimiter=delimiter)) if delimiter else line.split()
    return [cell.strip() for cell in cells]


def _has_id(header: str) -> bool:
    return "id" in _cells(header.lower(), header)


def _number(cell: str, header: str) -> float | str | None:
    """A cell that is no number stays as it is, to be refused."""
    plain = cell.replace(",", ".") if ";" in header else cell
    if _NUMBER.fullmatch(plain) and np.isfinite(float(plain)):
        return float(plain)
    return None if cell.lower() in _MISSING else cell


def _from_rows(lines: list[str], at: Position) -> Reading:
    """Each line stands by itself, so a bad one harms no other."""
    names, batch, rows = _cells(at.header, at.header), Batch(), at.rows
    if headed := any(isinstance(_number(name, at.header), str) for name in names):
        lines = [line for line in lines if line != at.header]
    names = names if headed else [f"Column {number + 1}" for number in range(len(names))]
    for line in lines:
        rows += 1
        item: dict[str, Any] = {"id": f"Row {rows}", "final": not _has_id(at.header)}
        try:
            cells, features = _cells(line, at.header), {}
            for name, cell in zip(names, cells, strict=False):
                if name.lower() in ("id", "group", "time"):
                    value = _number(cell, at.header) if name.lower() == "time" else cell
                    item[name.lower()] = value or None
                else:
                    features[name] = _number(cell, at.header)
            if len(cells) != len(names) or len(set(names)) < len(names):
                raise ValueError(f"It has {len(cells)} cells for {len(set(names))} column names.")
            batch.messages.append(to_message({**item, "features": features}))
        except (ValueError, csv.Error) as error:
            batch.refusals.append(Refusal(str(item["id"] or f"Row {rows}")[:200], str(error)))
    return Reading(batch, replace(at, rows=rows))
