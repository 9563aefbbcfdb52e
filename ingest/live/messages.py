"""Messages about records, and how they are read from JSON."""

import itertools
import struct
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any, NamedTuple

import numpy as np
import orjson
from numpy.typing import NDArray

LARGEST_VALUE = 1e30
_LONGEST_TEXT = 200
_OWN_KEYS = frozenset(("id", "group", "time", "final", "features"))


class Message(NamedTuple):
    """Some of a record's features. `final`: no more will come. Only then may one be NaN."""

    id: str
    names: tuple[str, ...]
    values: NDArray[np.float64]
    group: str | None = None
    time: str | None = None
    final: bool = False


class Refusal(NamedTuple):
    """`record` is its id, or else where it stood."""

    record: str
    error: str


@dataclass
class Batch:
    messages: list[Message] = field(default_factory=list)
    refusals: list[Refusal] = field(default_factory=list)


def known_part(message: Message) -> Message:
    """The message without its missing values."""
    known = ~np.isnan(message.values)
    names = tuple(name for name, kept in zip(message.names, known, strict=True) if kept)
    return message._replace(names=names, values=message.values[known])


def parse_records(body: bytes) -> Batch:
    """One record, an array of them, `{"records": [...]}`, or JSON Lines."""
    batch = Batch()
    body = body.removeprefix(b"\xef\xbb\xbf")
    try:
        items = list(enumerate(_records_in(orjson.loads(body)), 1))
        place = "item"
    except orjson.JSONDecodeError as error:
        items, place = _lines(body, batch, error), "line"
    if (plain := _all_plain([item for _, item in items])) is not None:
        batch.messages = plain
        return batch
    for number, item in items:
        try:
            batch.messages.append(to_message(item))
        except ValueError as error:
            name = item.get("id") if isinstance(item, dict) else None
            usable = isinstance(name, str | int) and str(name).strip()
            label = str(name)[:_LONGEST_TEXT] if usable else f"{place} {number}"
            batch.refusals.append(Refusal(label, str(error)))
    return batch


def to_message(item: Any) -> Message:
    """Raises ValueError, with the cause in words, for anything but a sound record."""
    if not isinstance(item, dict):
        raise ValueError("A record must be a JSON object.")
    features = item.get("features")
    if features is None:
        features = {name: value for name, value in item.items() if name not in _OWN_KEYS}
    elif not isinstance(features, dict):
        raise ValueError("`features` must be an object of names and numbers.")
    elif not item.keys() <= _OWN_KEYS:
        raise ValueError(f"{min(item.keys() - _OWN_KEYS)[:60]!r} belongs inside `features`.")
    try:
        packed = struct.pack(f"{len(features)}d", *features.values())
    except struct.error:
        features = _numbers_only(features)
        packed = struct.pack(f"{len(features)}d", *features.values())
    final = item.get("final", False)
    if not isinstance(final, bool):
        raise ValueError("`final` must be true or false.")
    if not features and not final:
        raise ValueError("It has no features.")
    group, time = _text(item, "group"), _time(item.get("time"))
    name = _text(item, "id") or (time and f"{group or ''} {time}".strip())
    if not name:
        raise ValueError("It needs an `id`, or at least a `time`.")
    return Message(name, tuple(features), np.frombuffer(packed), group, time, final)


def _all_plain(items: list[Any]) -> list[Message] | None:
    """A shortcut for the usual large batch: whole records with the same features in each."""
    try:
        names = tuple(items[0]["features"])
        pack, listed = struct.Struct(f"{len(names)}d").pack, list(names)
        if not names or any(list(item["features"]) != listed for item in items):
            return None
        if not (keys := set().union(*items)) <= _OWN_KEYS - {"final"}:
            return None
        packed = b"".join([pack(*item["features"].values()) for item in items])
        ids = [item["id"] for item in items]
        if set(map(type, ids)) != {str} or max(map(len, ids)) > _LONGEST_TEXT:
            ids = [_text(item, "id") for item in items]
        ids, none = list(map(str.strip, ids)), itertools.repeat(None)
        groups = [_text(item, "group") for item in items] if "group" in keys else none
        times = [_time(item.get("time")) for item in items] if "time" in keys else none
    except (AttributeError, LookupError, TypeError, ValueError, struct.error):
        return None
    rows = np.frombuffer(packed).reshape(len(items), -1)
    return (
        list(map(Message, ids, itertools.repeat(names), rows, groups, times)) if all(ids) else None
    )


def _records_in(content: Any) -> list[Any]:
    if isinstance(content, dict) and content.keys() == {"records"}:
        content = content["records"]
    return content if isinstance(content, list) else [content]


def _lines(body: bytes, batch: Batch, whole: orjson.JSONDecodeError) -> list[tuple[int, Any]]:
    if body.lstrip().startswith((b"[", b"{\n", b"{\r")) or not body.strip():
        batch.refusals.append(Refusal("the body", f"It is not JSON: {whole}."))
        return []
    items = []
    for number, line in enumerate(body.splitlines(), 1):
        try:
            if line.strip():
                items.append((number, orjson.loads(line)))
        except orjson.JSONDecodeError as error:
            batch.refusals.append(Refusal(f"line {number}", f"It is not JSON: {error.msg}."))
    return items


def _numbers_only(features: dict[str, Any]) -> dict[str, Any]:
    for name, value in features.items():
        if not isinstance(value, int | float | None):
            raise ValueError(f"The feature {name[:60]!r} is {value!r:.40}, not a number.")
    return {name: value for name, value in features.items() if value is not None}


def _text(item: dict[str, Any], key: str) -> str | None:
    value = item.get(key)
    if value is None:
        return None
    if type(value) not in (str, int) or len(text := str(value)) > _LONGEST_TEXT:
        raise ValueError(f"`{key}` must be a whole number, or text of up to {_LONGEST_TEXT}.")
    return text.strip() or None


def _time(value: Any) -> str | None:
    if value is None:
        return None
    try:
        if type(value) in (int, float):
            seconds = value / 1_000 if abs(value) > 1e11 else value
            return datetime.fromtimestamp(seconds, UTC).isoformat()
        return datetime.fromisoformat(value).isoformat()
    except (TypeError, ValueError, OverflowError, OSError):
        raise ValueError(f"The time {value!r:.40} is neither ISO 8601 nor Unix time.") from None
