"""What a single cell holds."""

import re
from enum import Enum, auto
from functools import lru_cache

from ingest.stamps import Form, shape_of
from ingest.units import known_unit
from ingest.vocabulary import MISSING, STATES


class Cell(Enum):
    BLANK = auto()
    MISSING = auto()
    NUMBER = auto()
    STATE = auto()
    DATE = auto()
    TIME = auto()
    TEXT = auto()


_NUMBER = re.compile(
    r"(?P<open>\()?(?P<sign>[-+]?) ?(?P<money>[$€£]?) ?(?P<inner>-?)"
    r"(?P<digits>\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d+)?|[.,]?\d[\d.,]*)(?P<power>[eE][-+]?\d+)?"
    r"(?P<minus>-?)(?(open)\)) *(?P<unit>[^\d\s{].*?)?(?: *\{.*\})?"
)
_TIDY = str.maketrans("\xa0\u202f\u2009−–", "   --", "\u200b\ufeff")
_TIDY |= {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}  # Full-width forms.
_POINT_DECIMAL = re.compile(r"(?:\d*|[1-9]\d{0,2}(?:,\d{2,3})*,\d{3})(?:\.\d*)?")
_SWAPPED = str.maketrans(".,", ",.")


def tidy(text: str) -> str:
    """Without padding, odd spaces and the marks by which spreadsheets protect text."""
    return text.translate(_TIDY).strip().removeprefix('="').strip("'\"").strip()


def split_number(text: str) -> tuple[str, str, str, str] | None:
    """A tidy number's sign, digits with their marks, exponent and unit; None if it is not one."""
    if not (match := _NUMBER.fullmatch(text)):
        return None
    unit = known_unit(match["unit"]) if match["unit"] else match["money"]
    if unit is None:
        return None
    negative = match["open"] or "-" in match["sign"] + match["inner"] + match["minus"]
    return "-" if negative else "", re.sub("[ '’]", "", match["digits"]), match["power"] or "", unit


def marks_that_fit(digits: str) -> str:
    """The decimal marks with which the digits are a number: both for 1.234, one for 1.23."""
    point = "." if _POINT_DECIMAL.fullmatch(digits) else ""
    return point + ("," if _POINT_DECIMAL.fullmatch(digits.translate(_SWAPPED)) else "")


def parse_number(text: str, decimal: str) -> tuple[float, str] | None:
    """A tidy number's value and unit. `decimal` settles it where both marks would fit."""
    if not (parts := split_number(text)) or not (marks := marks_that_fit(parts[1])):
        return None
    sign, digits, power, unit = parts
    if (decimal if decimal in marks else marks) == ",":
        digits = digits.translate(_SWAPPED)
    return float(sign + digits.replace(",", "") + power), unit


def state_of(text: str) -> float | None:
    """1 for On, Open or True and 0 for their opposites, with or without a `{status}` after."""
    return STATES.get(text.partition("{")[0].strip().lower())


def classify(text: str) -> Cell:
    if not text:
        return Cell.BLANK
    if text.replace(".", "", 1).isdecimal():
        return Cell.NUMBER
    return _classify(text)


@lru_cache(maxsize=8192)
def _classify(text: str) -> Cell:
    if not (text := tidy(text)):
        return Cell.BLANK
    if parse_number(text, ".") is not None:
        return Cell.NUMBER
    if MISSING.fullmatch(text):
        return Cell.MISSING
    if state_of(text) is not None:
        return Cell.STATE
    if shape := shape_of(text):
        return Cell.TIME if shape.form == Form.NONE else Cell.DATE
    return Cell.TEXT
