"""Dates and times in any usual spelling, taken apart but not yet interpreted.

A column has few shapes once each digit is replaced by 0. Each shape is matched once, and its
digits are then picked out of all its rows together.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import lru_cache
from typing import Self

import numpy as np
import pyarrow as pa
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from ingest.vocabulary import MONTHS, ZONE_OFFSETS

Integers = NDArray[np.int64]
Floats = NDArray[np.float64]
Bytes = NDArray[np.uint8]
Span = tuple[int, int]
DAY = 86400
HOUR = 3600
_BATCH_ROWS = 32_768  # Small enough to stay in the processor's cache.
_LONGEST_STAMP = 90


class Form(IntEnum):
    """How the three parts of a date are to be read."""

    NONE = 0
    SETTLED = 1  # Year, month, day. Year 0 stands for none.
    YEAR_LAST = 2  # 01/02/2024, or 01/02 with year 0
    DOTTED = 3  # 01.02.2024
    SHORT = 4  # 01/02/24
    SHORT_DOTTED = 5  # 01.02.24


def pack(form: int, first: Integers, second: Integers, third: Integers) -> Integers:
    return ((form * 10_000 + first) * 10_000 + second) * 10_000 + third


def unpack(date: int) -> tuple[Form, int, int, int]:
    return Form(date // 10**12), date // 10**8 % 10_000, date // 10_000 % 10_000, date % 10_000


@dataclass(frozen=True)
class Stamps:
    """A column of times.

    Attributes:
        dates: (rows,) from `pack`; 0 where there is no date.
        seconds: (rows,) since midnight; NaN where no time of day is given.
        offsets: (rows,) seconds ahead of UTC; NaN where not given.
        ends: whether the header or the shape says that each stamp ends its interval.
    """

    dates: Integers
    seconds: Floats
    offsets: Floats
    ends: bool | None = None

    def take(self, rows: Integers) -> Self:
        return replace(
            self, dates=self.dates[rows], seconds=self.seconds[rows], offsets=self.offsets[rows]
        )


_WORD = r"[^\W\d_]"
_WEEKDAY = rf"(?:{_WORD}{{2,10}}\.?,? +)??"
_ORDINAL = r"(?:st|nd|rd|th|er)?"
_DATE = (
    r"(?P<date>0{1,4}(?P<mark>[-/._ ]) ?0{1,2}(?P=mark) ?0{1,4}\.?"
    r"|0{4}[年년] ?0+[月월] ?0+[日일]|0{8}"
    rf"|(?:0{{1,4}}{_ORDINAL}[-/. ]*(?:de )?)?(?P<month>{_WORD}{{3,10}})[-/., ]*(?:de )?"
    rf"0{{1,4}}{_ORDINAL}(?:[-/., ]+0{{2,4}})?|(?P<yearless>0{{1,2}}[-/.]0{{1,2}}\.?(?= +0+:)))"
)
_TIME = (
    r"(?P<hour>0{1,2})(?:(?P<colon>[:.h_-]?)(?P<minute>00|(?<=:)0)"
    r"(?:(?P=colon)(?P<second>00|(?<=:)0)(?:[.,:](?P<fraction>0{1,9})0*)?)?)?"
    r"(?: ?(?P<half>[ap])\.? ?m\.?| ?uhr| ?h)?"
)
_ZONE = (
    r"(?: ?\(?(?P<zone>z|[a-z]{2,4}t|utc|mes?z|msk))?"
    r"(?: ?(?P<sign>[+-])(?P<hours>0{1,2})(?::?(?P<minutes>00))?)?\)?"
    r"(?: ?\[.*\]| \(.*\)| [a-z_]+/[a-z_]+| [a-z]{2,4}t| utc| [a-z]+_[a-z]+)?"
)
_UNTIL = r"(?P<until> ?(?:[-–/]|to|bis| (?=0+:)) ?0[-0:./ ]{3,}(?:[ap]m)?(?: \(.*\))?)?"
_BETWEEN = r"(?:[T_]|,? +(?:(?:at|um|à|klo|-) )?|, ?|(?<=0000)[:-]|(?<=0{8}))"
_PATTERNS = tuple(
    re.compile(rf"[ '\"=]*{pattern}[ '\"]*", re.IGNORECASE)
    for pattern in (
        rf"{_WEEKDAY}{_DATE}(?:{_BETWEEN}{_TIME}{_ZONE}{_UNTIL}(?: (?P<year>0000))?)?",
        rf"(?=0+:){_TIME},? +{_DATE}",
        rf"(?=0+(?:[:h]| ?[ap]m|\.00\.00)){_TIME}{_ZONE}{_UNTIL}",
    )
)
_ZEROED = str.maketrans("123456789\xa0\u202f\t", "000000000   ")


@dataclass(frozen=True)
class Shape:
    """Where one spelling keeps its digits, as byte spans. A month name stands as its number."""

    form: Form
    date: tuple[Span | int, ...]
    spans: dict[str, Span]
    half: str
    zone: int | None
    sign: int
    is_range: bool

    @property
    def has_time(self) -> bool:
        return "hour" in self.spans


def shape_of(text: str) -> Shape | None:
    """None if the text is neither a date nor a time of day. Bare digits are not taken for one."""
    if len(text) > _LONGEST_STAMP or text.strip().replace(".", "", 1).isdigit():
        return None
    return _shape(text.translate(_ZEROED))


def is_date(text: str) -> bool:
    return (shape := shape_of(text)) is not None and shape.form != Form.NONE


@lru_cache(maxsize=4096)
def _shape(zeroed: str) -> Shape | None:
    if len(zeroed) > _LONGEST_STAMP:
        return None
    text = zeroed.translate(_ZEROED)
    match = next(filter(None, (pattern.fullmatch(text) for pattern in _PATTERNS)), None)
    if match is None:
        return None

    def in_bytes(span: Span) -> Span:
        return len(zeroed[: span[0]].encode()), len(zeroed[: span[1]].encode())

    groups = {name: found for name, found in match.groupdict().items() if found}
    form, parts = _date_parts(match) if "date" in groups else (Form.NONE, ())
    if "date" in groups and form == Form.NONE:
        return None
    numbers = ("hour", "minute", "second", "fraction", "hours", "minutes")
    return Shape(
        form,
        tuple(part if isinstance(part, int) else in_bytes(part) for part in parts),
        {name: in_bytes(match.span(name)) for name in numbers if name in groups},
        groups.get("half", "").lower(),
        ZONE_OFFSETS.get(groups.get("zone", "").lower()),
        {"+": 1, "-": -1}.get(groups.get("sign", ""), 0),
        "until" in groups,
    )


def _date_parts(match: re.Match[str]) -> tuple[Form, tuple[Span | int, ...]]:
    spans = [run.span() for run in re.compile("0+").finditer(match.string, *match.span("date"))]
    sizes = [end - start for start, end in spans]
    if match["month"]:
        return _named_date_parts(match, spans, sizes)
    if sizes == [8]:
        start = spans[0][0]
        return Form.SETTLED, ((start, start + 4), (start + 4, start + 6), (start + 6, start + 8))
    dotted = "." in match["date"]
    if match["yearless"]:
        return Form.DOTTED if dotted else Form.YEAR_LAST, (*spans, 0)
    if sizes[0] == 4 and sizes[2] <= 2:
        return Form.SETTLED, tuple(spans)
    if sizes[0] <= 2 and sizes[2] == 4:
        return Form.DOTTED if dotted else Form.YEAR_LAST, tuple(spans)
    if sizes[0] <= 2 and sizes[2] == 2 and match["mark"] not in " _":
        return Form.SHORT_DOTTED if dotted else Form.SHORT, tuple(spans)
    return Form.NONE, ()


def _named_date_parts(
    match: re.Match[str], spans: list[Span], sizes: list[int]
) -> tuple[Form, tuple[Span | int, ...]]:
    month = MONTHS.get(match["month"].lower())
    if month is None or len(spans) > 2 or 3 in sizes:
        return Form.NONE, ()
    if len(spans) == 2:
        year, day = spans if sizes[0] == 4 else spans[::-1]
        return Form.SETTLED, (year, month, day)
    if sizes == [4]:
        return Form.SETTLED, (spans[0], month, 1)
    if match.groupdict().get("year"):
        return Form.SETTLED, (match.span("year"), month, spans[0])
    return (Form.SETTLED, (0, month, spans[0])) if match["hour"] else (Form.NONE, ())


def scan(column: pa.ChunkedArray) -> Stamps:
    """Take apart a column of text."""
    rows = len(column)
    dates = np.zeros(rows, np.int64)
    seconds, offsets = np.full(rows, np.nan), np.full(rows, np.nan)
    is_range = False
    for start in range(0, rows, _BATCH_ROWS):
        batch = slice(start, start + _BATCH_ROWS)
        for shape, chosen, characters in _by_shape(column[batch]):
            found = _extract(shape, characters)
            dates[batch][chosen], seconds[batch][chosen], offsets[batch][chosen] = found
            is_range |= shape.is_range
    # In "00:00-00:15" the second half looks like an offset, but no zone has so many.
    if len(np.unique(offsets[:200][offsets[:200] <= 0])) > 3:
        offsets[:], is_range = np.nan, True
    return Stamps(dates, seconds, offsets, False if is_range else None)


def _by_shape(column: pa.ChunkedArray) -> Iterator[tuple[Shape, Integers | slice, Bytes]]:
    """Each shape, its rows, and their characters as (rows, length)."""
    text = column.cast(pa.string()).fill_null("").combine_chunks()
    rows = len(text)
    starts = np.frombuffer(text.buffers()[1], np.int32)[text.offset : text.offset + rows + 1]
    data = np.frombuffer(text.buffers()[2] or b"", np.uint8)[starts[0] : starts[-1]]
    starts = starts - starts[0]
    digits = data - np.uint8(ord("0"))
    zeroed = data - digits * (digits < 10)
    first = zeroed[: starts[1]].tobytes()
    if (
        len(first) * rows == len(data)
        and np.all(np.diff(starts) == len(first))
        and zeroed.tobytes() == first * rows
    ):
        if shape := _shape(first.decode()):
            yield shape, slice(None), data.reshape(rows, -1)
        return
    shapes = pa.StringArray.from_buffers(rows, pa.py_buffer(starts), pa.py_buffer(zeroed))
    shapes = shapes.dictionary_encode()
    codes = shapes.indices.to_numpy()
    members = np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1])
    for spelling, chosen in zip(shapes.dictionary.to_pylist(), members, strict=True):
        if shape := _shape(spelling):
            yield shape, chosen, sliding_window_view(data, len(spelling.encode()))[starts[chosen]]


def _extract(
    shape: Shape, characters: Bytes
) -> tuple[Integers | int, Floats | float, Integers | float]:
    def number(part: Span | int) -> Integers:
        if isinstance(part, int):
            return np.full(len(characters), part, np.int64)
        total = np.zeros(len(characters), np.int32)
        for position in range(*part):
            total *= 10
            total += characters[:, position] - np.uint8(ord("0"))
        return total.astype(np.int64)

    def field(name: str) -> Integers:
        return number(shape.spans.get(name, 0))

    dates: Integers | int = 0
    if shape.form != Form.NONE:
        first, second, third = map(number, shape.date)
        if shape.form == Form.SETTLED and not isinstance(shape.date[0], int):
            first = np.where(first < 100, full_year(first), first)
        dates = pack(shape.form, first, second, third)
    if not shape.has_time:
        return dates, np.nan, np.nan
    hour, minute, second = field("hour"), field("minute"), field("second")
    possible = (hour <= 24) & (minute < 60) & (second <= 60)
    if shape.half:
        hour = np.where(hour > 12, hour, hour % 12 + (12 if shape.half == "p" else 0))
    seconds = np.where(possible, hour * HOUR + minute * 60 + second, np.nan)
    if span := shape.spans.get("fraction"):
        seconds += number(span) / 10 ** (span[1] - span[0])
    offsets: Integers | float = np.nan if shape.zone is None else shape.zone
    if shape.sign:
        offsets = shape.sign * (field("hours") * HOUR + field("minutes") * 60)
    return dates * possible, seconds, offsets


def full_year(year: Integers) -> Integers:
    """The POSIX rule: 69 to 99 are in the 1900s."""
    return year + np.where(year < 69, 2000, 1900)
