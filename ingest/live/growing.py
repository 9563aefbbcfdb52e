"""Follows a CSV file that grows, and that may be rotated."""

import hashlib
import re
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

from ingest.encoding import to_utf8
from ingest.errors import NotATableError, NoTimeError, ReadError
from ingest.live import rows, scripts
from ingest.live.messages import Batch, Message, known_part
from ingest.notes import Notes
from ingest.options import ReadOptions, Source
from ingest.reader import read

_MARK_BYTES = 512
# A log is read again from a little before the new lines, so that counters and steps make sense.
_HEAD_BYTES, _CONTEXT_BYTES, _MOST_NEW_BYTES = 65_536, 500_000, 4_000_000


@dataclass(frozen=True)
class Position:
    """How far a file has been read.

    Attributes:
        mark: a hash of the bytes before `offset`. A file without them is another file.
        header: the line of column names, for a rotated file that starts without one.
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
    return data[: max(data.rfind(b"\n"), data.rfind(b"\r")) + 1]


def _read_more(path: Path, at: Position, per: scripts.Per, options: ReadOptions) -> Reading | None:
    fresh = _whole_lines(_slice(path, at.offset, at.offset + _MOST_NEW_BYTES))
    if not fresh.strip():
        return None
    end = at.offset + len(fresh)
    head = _whole_lines(_slice(path, 0, min(_HEAD_BYTES, end)))
    if head.startswith((b"\xff\xfe", b"\xfe\xff", b"PK\x03", b"\x1f\x8b")):
        raise ReadError(f"{path.name} must be plain text, and not UTF-16, to be followed.")

    def lines(data: bytes) -> list[str]:
        text = to_utf8(data, path.name, options.encoding, Notes()).decode()
        return [line for line in text.split("\n") if line.strip()]

    top = lines(head)
    if not top:
        raise ReadError(f"{path.name}: its first line is over {_HEAD_BYTES:,} bytes long.")
    found = rows.header_in(top)
    header = found or at.header
    after = replace(at, offset=end, mark=_mark(path, end), header=header)
    if not rows.has_id(header):
        start = max(at.offset - _CONTEXT_BYTES, len(head))
        recent = _slice(path, start, end)
        recent = recent if start == len(head) else re.split(b"[\r\n]", recent, maxsplit=1)[-1]
        text = "\n".join([header] * (header != found) + lines(head + recent)) + "\n"
        try:
            return _from_log(text, path.name, after, per, options)
        except NoTimeError:
            pass
        except NotATableError:
            if text.count("\n") < 3:
                return None
            raise
    batch, counted = rows.read_rows(lines(fresh), header, top, at.rows)
    return Reading(batch, replace(after, rows=counted))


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
