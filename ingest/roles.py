"""What each column beside the time is for: values, point names, units or quality flags."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import pyarrow as pa

from ingest.cells import Cell, classify, tidy
from ingest.columns import Column
from ingest.naming import words_of
from ingest.stamps import Integers, Stamps
from ingest.units import known_unit, split_unit
from ingest.values import parse_values
from ingest.vocabulary import (
    BAD_QUALITY,
    CALENDAR,
    DESCRIPTION,
    FAULT,
    GOOD_QUALITY,
    IDENTIFIER,
    POINT,
    REMARK,
    ROW_NUMBER,
    STATUS,
    UNIT,
    VALUE,
    is_only,
    says,
)

# Clock changes and overlapping downloads repeat a few stamps in any log.
_FEW_REPEATS = 0.05
_VOID = frozenset((Cell.BLANK, Cell.MISSING))


@dataclass
class Roles:
    """`keys` say which point a row is about; `names` are the same on every row."""

    values: list[Column] = field(default_factory=list)
    keys: list[Column] = field(default_factory=list)
    names: list[Column] = field(default_factory=list)
    units: list[Column] = field(default_factory=list)
    flags: list[tuple[Column, Column | None]] = field(default_factory=list)
    ignored: list[Column] = field(default_factory=list)
    repeats: float = 0.0


def is_generic(header: str) -> bool:
    """Whether the header, such as `Value`, does not say what was measured."""
    name = split_unit(header)[0]
    bare = re.sub(r"^(object|point|trend|logged|tag|sensor) (?=val)", "", words_of(name))
    return not name or is_only(VALUE, bare) or bare == "state"


def encode(column: Column) -> tuple[Integers, list[str]]:
    """A code for each row, and the text for each code. Retyped spellings share a code."""
    words = column.cells.cast(pa.string()).fill_null("").combine_chunks().dictionary_encode()
    texts = np.array([_plain(word) for word in words.dictionary.to_pylist()], object)
    codes, distinct = pd.factorize(texts)
    return codes[words.indices.to_numpy()].astype(np.int64), list(distinct)


def _plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", tidy(text)).split())


def combine(codes: Integers, more: Integers) -> Integers:
    return np.asarray(pd.factorize(codes * (int(more.max()) + 1) + more)[0], np.int64)


def assign_roles(columns: Sequence[Column], stamps: Stamps, has_values: bool = False) -> Roles:
    """`has_values` says that the values are elsewhere, and these columns can only describe them."""
    roles = Roles()
    texts = []
    for column in columns:
        set_aside = _is_flag(column) or _is_bookkeeping(column)
        if set_aside and _alone_tells_rows_apart(column, columns, stamps):
            texts.append(column)
        elif _is_flag(column):
            roles.flags.append((column, roles.values[-1] if roles.values else None))
        elif _is_unit(column):
            roles.units.append(column)
        elif _is_bookkeeping(column) and not _names_points(column, stamps):
            roles.ignored.append(column)
        elif _is_text(column):
            texts.append(column)
        else:
            roles.values.append(column)
    _find_keys(roles, texts, stamps, has_values)
    for column in texts:
        if column not in roles.keys:
            constant = len(
                {_plain(cell).lower() for cell in column.sample}
            ) == 1 and 2 * column.cells.null_count < len(column.cells)
            (roles.names if constant else roles.ignored if roles.keys else roles.values).append(
                column
            )
    order = {column: index for index, column in enumerate(columns)}
    roles.values.sort(key=lambda column: order[column])
    roles.keys.sort(key=lambda column: (words_of(column.header) == "field", order[column]))
    return roles


def _is_flag(column: Column) -> bool:
    if is_only(REMARK, column.header) or (says(DESCRIPTION, column.header) and not column.sample):
        return True
    if column.share(Cell.NUMBER) > 0.5 or not column.sample:
        return False
    good = sum(bool(GOOD_QUALITY.fullmatch(cell)) for cell in column.sample)
    bad = sum(bool(BAD_QUALITY.fullmatch(cell)) for cell in column.sample)
    letters = all(len(cell) <= 1 for cell in column.sample) and column.share(Cell.TEXT) > 0.5
    if is_only(STATUS, column.header) or says(REMARK, column.header):
        return bool(good or letters)
    # A pump that is `OK` or `Fault` is a sensor, unless its header says otherwise.
    share = 0.5 if says(STATUS, column.header) or not column.header else 0.999
    return bool(good) and good + bad > share * len(column.sample)


def _is_unit(column: Column) -> bool:
    if column.share(Cell.NUMBER) > 0.5:
        return False
    cells = [tidy(cell) for cell in column.sample if cell]
    known = [cell for cell in cells if known_unit(cell)]
    telling = any(len(cell) > 1 for cell in known) and not says(POINT, column.header)
    named = is_only(UNIT, column.header) and words_of(column.header) != "measurement"
    return (named and (bool(known) or len(set(cells)) < 2)) or (
        telling and len(known) > 0.8 * len(cells)
    )


def _is_bookkeeping(column: Column) -> bool:
    """Row and serial numbers, and parts of the date that the stamps already hold."""
    words = words_of(column.header)
    if is_only(CALENDAR, words) or (not words and column.kinds.keys() <= _VOID):
        return True
    if len(set(column.sample)) == 1 and re.fullmatch(r"\d{9,}|0\d{4,}", tidy(column.sample[0])):
        return True  # A meter's or an account's number.
    if words == "result" and not column.share(Cell.NUMBER):  # InfluxDB's name for its query.
        return True
    return (is_only(ROW_NUMBER, words.removesuffix(" 0")) or not words) and counts_rows(column)


def _alone_tells_rows_apart(column: Column, columns: Sequence[Column], stamps: Stamps) -> bool:
    """Whatever its header, the only text that separates repeated stamps names the points."""
    if column.share(Cell.TEXT) <= 0.7 or sum(map(_is_text, columns)) > 1:
        return False
    moments = _moments(stamps)
    apart = combine(moments, encode(column)[0]).max() + 1
    return bool(moments.max() < 0.7 * len(moments) and apart > (1 - _FEW_REPEATS) * len(moments))


def _moments(stamps: Stamps) -> Integers:
    """A code for each row, shared by the rows with the same stamp."""
    seconds = np.nan_to_num(stamps.seconds) - np.nan_to_num(stamps.offsets)
    return combine(pd.factorize(stamps.dates)[0], pd.factorize(seconds)[0])


def _names_points(column: Column, stamps: Stamps) -> bool:
    """`Tag` is a point's name, unless it goes with the date: it is also German for day."""
    if not (is_only(CALENDAR, column.header) and is_only(POINT, column.header)):
        return False
    days, own = pd.factorize(stamps.dates)[0], encode(column)[0]
    by_date = combine(days, own).max() == days.max()
    return bool(column.sample) and (not by_date or own.max() == 0 < days.max())


def counts_rows(column: Column) -> bool:
    if not all(cell.removesuffix(".0").isdigit() for cell in column.sample):
        return False
    steps = np.diff(parse_values(column.cells, ".").values)
    distinct = len(set(column.sample)) > 0.9 * len(column.sample)
    return distinct and len(steps) > 1 and bool(np.mean(np.abs(steps) == 1) > 0.8)


def _find_keys(roles: Roles, texts: list[Column], stamps: Stamps, has_values: bool) -> None:
    """Add the columns that tell apart rows with the same stamp, or that plainly name points."""
    numbers = [column for column in roles.values if _could_be_id(column)]
    numbers = numbers if has_values or len(roles.values) > 1 else []
    if not (texts or numbers or roles.units or np.isnan(stamps.seconds).all()):
        return
    timed = stamps.dates > 0
    rows = max(1, int(timed.sum()))
    moments = _moments(stamps)

    def repeats(points: Integers) -> float:
        return 1 - len(pd.unique(combine(moments, points)[timed])) / rows

    lone = len(roles.values) == 1 and not has_values
    generic = has_values or any(is_generic(column.header) for column in roles.values)
    points = np.zeros(len(moments), np.int64)
    roles.repeats = repeats(points)
    for column in [
        *sorted(texts, key=_naming_rank),
        *sorted(numbers, key=_naming_rank),
        *roles.units,
    ]:
        numeric = column in numbers
        named = is_only(POINT, column.header) or (generic and says(POINT, column.header))
        if numeric and not (named or _is_identifier(column.header) or roles.repeats > 0.3):
            continue
        own = encode(column)[0]
        finer = combine(points, own)
        if finer.max() == points.max():
            if numeric and _is_identifier(column.header):
                roles.values.remove(column)  # A number that goes with the point's name.
                roles.ignored.append(column)
            continue
        left = repeats(finer)
        if numeric and not (named and _is_identifier(column.header)):
            # One of several keys, such as a building beside a meter, leaves some repeats.
            partial = named or _is_identifier(column.header)
            enough = left < (roles.repeats - 0.1 if partial else _FEW_REPEATS)
            is_key = roles.repeats > 0.3 and enough and finer.max() < rows / 3
        else:
            alternates = lone and not roles.keys and _takes_turns(own, stamps)
            is_key = named or alternates or roles.repeats > max(_FEW_REPEATS, left + 0.01)
        if is_key and own.max() < max(2, 0.75 * rows):
            roles.keys.append(column)
            roles.values = [value for value in roles.values if value is not column]
            points, roles.repeats = finer, left


def _could_be_id(column: Column) -> bool:
    whole = bool(column.sample) and all(tidy(cell).lstrip("=").isdigit() for cell in column.sample)
    return whole and not (column.header and is_generic(column.header))


def _is_identifier(header: str) -> bool:
    return bool(re.search(rf"{IDENTIFIER.pattern}$", words_of(header))) and not says(FAULT, header)


def _is_text(column: Column) -> bool:
    """Mostly words, and not merely the status words of a sensor that was mostly down."""
    if column.share(Cell.TEXT) <= 0.7 or (column.header and is_generic(column.header)):
        return False
    if says(POINT, column.header) and not re.search(r"\d", column.header):
        return True
    distinct = Counter(classify(cell or "") for cell in column.cells.unique()[:500].to_pylist())
    return distinct[Cell.NUMBER] < distinct[Cell.TEXT]


def _naming_rank(column: Column) -> tuple[bool, bool]:
    return not says(POINT, column.header), "name" not in words_of(column.header).split()


def _takes_turns(points: Integers, stamps: Stamps) -> bool:
    """Whether the text changes from row to row, or the log starts over where it changes."""
    changes = np.flatnonzero(np.diff(points))
    if len(changes) > 0.3 * len(points):
        return True
    in_blocks = len(changes) == points.max()
    firsts = stamps.dates[np.append(0, changes + 1)]
    lasts = stamps.dates[np.append(changes, len(points) - 1)]
    return in_blocks and bool(np.any(firsts[1:] != lasts[:-1])) and len(set(firsts)) < len(firsts)
