"""Bytes in any usual encoding to UTF-8."""

import codecs
import re

import pyarrow as pa
from charset_normalizer import from_bytes

from ingest.errors import NotATableError, ReadError
from ingest.notes import Notes

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = ("cp1252", "cp850", "mac_roman", "cp1250")
_EASTERN = ("cp1251", "cp932", "gb18030", "big5", "cp949", "cp1253", "cp1255", "cp1256")
# Where letters and signs beyond ASCII are expected in a header.
_PLAUSIBLE = re.compile(
    r"°(?=[CFcf\W])|(?<=[mt])[²³]|µ(?=[gmsS])|[€£]|(?<=\d)\xa0| [–—] |\b[ÄÖÜÉÅØ](?=[a-z])"
    r"|(?<=[a-z])[äöüßéèêàçñáíóúåøæôîûëïìòùãõłśżźćńęąčřšžě]|(?<=[A-Z])[äöüé](?=[a-z])"
    r"|(?<=[A-Z])[ÄÖÜÉ](?=[A-Z])"
)
_SAMPLE_BYTES = 200_000


def to_utf8(data: bytes, name: str, encoding: str | None, notes: Notes) -> bytes:
    """The text as UTF-8, with no byte-order mark and with lines that end in a line feed."""
    if data.startswith(codecs.BOM_UTF8):
        data, encoding = data[3:], None
    found = next((codec for mark, codec in _MARKS if data.startswith(mark)), None)
    found = found or encoding or _detect(data, name)
    if found:
        try:
            data = data.decode(found, "strict" if found == encoding else "replace").encode()
        except UnicodeError as error:
            raise ReadError(f"{name}: the text is not {found} ({error}).") from None
        notes.add(f"Read the text of {{names}} as {found}.", name)
    if b"\0" in data:  # Loggers that lose power leave runs of these.
        data = data.replace(b"\0", b"")
    if b"\n" not in data[:_SAMPLE_BYTES]:
        data = data.replace(b"\r", b"\n")
    if re.match(rb"\s*(<\?xml|<!doctype|<html|\{\s*\"|\[\s*[\[{])", data[:200], re.IGNORECASE):
        raise NotATableError(f"{name}: this is XML, HTML or JSON, not a table. Export it as CSV.")
    return data.rstrip(b"\x1a")


def _detect(data: bytes, name: str) -> str | None:
    """The codec, or None for valid UTF-8."""
    start = data[:2000]
    for codec, zeros, others in (
        ("utf-16-le", start[1::2], start[::2]),
        ("utf-16-be", start[::2], start[1::2]),
    ):
        if zeros.count(0) > 0.6 * len(zeros) and others.count(0) < 0.1 * len(others):
            return codec
    controls = len(re.findall(rb"[\x01-\x08\x0e-\x19]", start))
    if start.startswith((b"%PDF", b"\x89PNG", b"\x93NUMPY")) or controls > 0.02 * len(start):
        raise NotATableError(f"{name}: this is not a text table, an Excel workbook or Parquet.")
    if data.isascii() or _is_utf8(data):
        return None
    lines = (line for line in data[:_SAMPLE_BYTES].splitlines() if not line.isascii())
    sample = b"\n".join(lines)[:20_000]
    as_utf8 = sample.decode(errors="replace")
    if len(re.findall(r"[^\0-\x7f\ufffd]", as_utf8)) > 2 * as_utf8.count("\ufffd"):
        return "utf-8"  # With a few damaged bytes.
    for codec in ("gb18030", "cp932", "cp949"):
        if any(unit.encode(codec) in sample for unit in ("°C", "°F", "℃")):
            return codec
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", sample)))
    if in_runs > 0.3 * len(re.findall(rb"[\x80-\xff]", sample)):
        guess = from_bytes(sample, cp_isolation=list(_EASTERN)).best()
        if guess is not None:
            return guess.encoding
    return max(_WESTERN, key=lambda codec: len(_PLAUSIBLE.findall(sample.decode(codec, "replace"))))


def _is_utf8(data: bytes) -> bool:
    """Checks without the copy, of up to four times the size, that decoding makes."""
    offsets = pa.array([0, len(data)], pa.int64()).buffers()[1]
    try:
        pa.LargeStringArray.from_buffers(1, offsets, pa.py_buffer(data)).validate(full=True)
    except pa.ArrowInvalid:
        return False
    return True
