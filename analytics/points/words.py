"""Cut a name into words: at separators, at changes of case, and inside run-together codes."""

import re
from collections.abc import Collection
from functools import lru_cache
from typing import NamedTuple

from analytics.points.vocabulary import LETTERS, UNITS, WORDS

# One character for one, so that a place in the shape is the same place in the name.
_PLAIN = str.maketrans("äöüßéèêàâçôîûÄÖÜÉÈ₂₃²³", "aouseeeaacoiuAOUEE2323")
_DIGIT = re.compile(r"(?<![Cc][Oo])\d|[013-9]|2(?=\d)")
_ESCAPE = re.compile(r"\$2[0-9a-f]")  # Niagara writes a space as $20 and a dash as $2d.
_ZERO_FOR_O = re.compile(r"(?<![^\W_])0(?=CC)")  # A common slip for OCC.
_RUN = re.compile(r"0+|(?:[^\W\d_]|2)+")
_CAMEL = re.compile(r"[A-Z2]+(?![a-z])|[A-Z]?[^A-Z]+")
_FOLDER = re.compile(r"[/\\:|>]| - ")
_LONGEST = max(map(len, WORDS))
_ENDINGS = frozenset({"art", "eat", "ead", "lat", "rain", "load"})  # of English words, too often
_LONGEST_RUN = 48
_MIN_CODES = 10  # names of one width that show the width to be fixed
_NUMBERED = frozenset({"air_handler", "box", "fan_coil", "plant", "zone"})

Ideas = tuple[str, ...]


class Word(NamedTuple):
    """`text` is `shape[start:end]` in lower case. `folder` counts the path's separators before."""

    text: str
    start: int
    end: int
    ideas: Ideas
    folder: int

    @property
    def is_number(self) -> bool:
        return self.text[0] == "0"


def shape_of(name: str) -> str:
    """The name with no accents and 0 for each digit. Names of one shape are read only once."""
    plain = name if name.isascii() else name.translate(_PLAIN)
    if "$" in plain:
        plain = _ESCAPE.sub("___", plain)
    if "0CC" in plain:
        plain = _ZERO_FOR_O.sub("O", plain)
    return _DIGIT.sub("0", plain)


def site_length(shapes: Collection[str]) -> int:
    """How many letters all fixed-width codes start with, as `LIB` in `LIBA1S01` and `LIBP2_STA`."""
    if len(shapes) < _MIN_CODES or len(set(map(len, shapes))) > 1:
        return 0
    first, last = min(shapes), max(shapes)
    length = next((index for index, letter in enumerate(first) if letter != last[index]), 0)
    prefix = first[:length]
    return length if length > 1 and prefix.isalpha() and prefix.lower() not in WORDS else 0


def unit_ideas(unit: str) -> Ideas:
    return UNITS.get(unit.translate(_PLAIN).lower().replace(" ", ""), ())


def words_of(shape: str) -> list[Word]:
    words: list[Word] = []
    folder = end = 0
    for run in _RUN.finditer(shape):
        start = run.start()
        parted = _FOLDER.search(shape, end, start) is not None
        end = run.end()
        for text, ideas in split_run(run[0], shape[end : end + 1] == "0"):
            stop = start + len(text)
            joined = _joined(words[-1], text, shape) if words else ""
            if WORDS.get(joined) and (not parted or joined == "ss"):  # "Set Point", "S/S"
                words[-1] = Word(joined, words[-1].start, stop, WORDS[joined], folder)
            else:
                folder += parted
                words.append(Word(text, start, stop, ideas, folder))
            start, parted = stop, False
    return words


def _joined(first: Word, second: str, shape: str) -> str:
    if len(first.text) == 1:  # The F of `RM163F-B` belongs to the number.
        return "" if shape[: first.start].endswith("0") else first.text + second
    return "" if len(second) == 1 else first.text + second  # `SA-F` is a flow, and `SAF` a fan.


@lru_cache(maxsize=1 << 15)
def split_run(run: str, numbered: bool) -> tuple[tuple[str, Ideas], ...]:
    text = run.lower()
    if text in WORDS or run[0] == "0" or len(text) != len(run) or len(run) > _LONGEST_RUN:
        return ((text[: len(run)], WORDS.get(text, ())),)
    if numbered and _NUMBERED.intersection(WORDS.get(text[:-1], ())):  # Room G04 as RMG04
        return (text[:-1], WORDS[text[:-1]]), (text[-1], ())
    parts = _CAMEL.findall(run)
    return tuple(word for part in parts for word in _split_code(part.lower(), part.isupper()))


def _split_code(text: str, capitals: bool) -> list[tuple[str, Ideas]]:
    """The cheapest way to spell `text` with known words, or all of it as one unknown word."""
    if text in WORDS or len(text) < 3:
        return [(text, WORDS.get(text, ()))]
    best: list[tuple[float, list[tuple[str, Ideas]]]] = [(0.0, [])]
    for end in range(1, len(text) + 1):
        options = []
        for start in range(end):
            if start == 0 or end == len(text) or end - start <= _LONGEST:
                cost, ideas = _price(text, start, end, capitals)
                options.append((best[start][0] + cost, start, ideas))
        cost, start, ideas = min(options)
        best.append((cost, [*best[start][1], (text[start:end], ideas)]))
    parts = best[-1][1]
    return parts if _is_believable(parts, capitals) else [(text, ())]


def _price(text: str, start: int, end: int, capitals: bool) -> tuple[float, Ideas]:
    part = text[start:end]
    if WORDS.get(part) and not (
        len(part) == 2 and WORDS[part][0] in ("filler", "in", "humidity", "st")
    ):
        # SAFLOW is SA and FLOW rather than SAF and LOW.
        return (1.3 if "limit" in WORDS[part] else 1.0 if len(part) > 2 else 1.2), WORDS[part]
    if part == "t" or (part in LETTERS and part not in "qa" and end == len(text) and capitals):
        return 1.6, LETTERS[part]
    return 2.0 + 0.5 * len(part), ()


def _is_believable(parts: list[tuple[str, Ideas]], capitals: bool) -> bool:
    """Whether this is a code or a compound, rather than a word such as "format" or "Seattle"."""
    known = [text for text, ideas in parts if ideas]
    if len(known) == len(parts):
        return True
    if capitals and len(known) > 1 and len(parts) == len(known) + 1 and len(parts[0][0]) == 1:
        return all(len(text) > 2 for text in known)  # One letter before a code, as in CMAXFLO.
    if any(len(text) > 4 for text in known):
        return all(len(text) > 3 for text in known) or capitals
    if not capitals or len(parts) != 2 or parts[-1][0] in _ENDINGS:
        return False
    # A code after a site's letters, as in BIGOAT or LABTEMP.
    (first, _), (last, ideas) = parts
    is_code = len(last) > 3 or (len(last) == 3 and len(ideas) > 1)
    return len(first) > 1 and is_code and bool(ideas) and ideas != ("aside",)
