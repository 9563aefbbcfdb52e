"""What a file's name says about the point in it, apart from the period that it covers."""

import re
from functools import lru_cache

from ingest.dataset import Kind
from ingest.naming import infer_kind
from ingest.vocabulary import MONTHS

_PERIOD = re.compile(
    r"(?<![a-z\d])(?:(?:19|20)\d\d(?:[-_.]?[01]\d(?:[-_.]?[0-3]\d(?:[T_ -]?\d{4,6})?)?)?"
    r"|(?:\d\d?[-_.]){1,2}20\d\d|(?:part|week|month|kw|q)[-_ ]?\d+|copy|new(?:er)?|old(?:er)?"
    rf"|(?:{'|'.join(MONTHS)})(?:[-_ ]?\d{{2,4}})?)(?![a-z\d])|\(\d+\)",
    re.IGNORECASE,
)
# `boiler_2` may be a boiler's second file, but `boiler_2_flow` and `VAV_2` are equipment.
_EQUIPMENT = re.compile(
    r"(?<![a-z])(ahu?|rtu|vav|fcu|cuh|mau|doas|crac|rm|room|raum|zone|floor"
    r"|(?:boiler|chiller|pump|office|hx|hp|level)(?=[ _-]?\d+[ _.-]+[a-z]))[ _-]?0*(\d+)",
    re.IGNORECASE,
)
_CODE = re.compile(r"[A-Z][A-Z\d]*(?:[-_.][A-Z\d]+)+")
# These tell one export from the next, and not one point from another.
_FILLER = re.compile(
    r"[a-z]|(?i:first|second|third|last|next|rest|more|early|earlier|later?|latest|before|after"
    r"|start|end|final|fixed|corrected|updated?|append(?:ed)?|export|download|data|log|trend"
    r"|report|history|backup|spring|summer|fall|autumn|winter|(?:mon|tues|wednes|thurs|fri|satur"
    rf"|sun)day|{'|'.join(MONTHS)})"
)


@lru_cache(maxsize=16_384)
def without_period(label: str) -> str:
    """`boiler_2024-03` and `boiler (2)` are both `boiler`."""
    return re.sub(r"([-_ ./])[-_ ./]+", r"\1", _PERIOD.sub("", label)).strip("-_ ./")


@lru_cache(maxsize=16_384)
def letters(label: str) -> str:
    return re.sub(r"[\W\d_]", "", without_period(label)).lower()


def own_letters(label: str) -> str:
    """The letters of the file's name without its folders, which the next export may not have."""
    return letters(_own_name(label))


def differ_in_words(one: str, other: str) -> bool:
    """Whether each name has a word that the other lacks. `flow` and `flow final` do not."""
    return _neither_holds(_words(one), _words(other))


def name_other_equipment(one: str, other: str) -> bool:
    return _neither_holds(_equipment(one), _equipment(other))


def names_equipment(text: str) -> bool:
    return bool(_equipment(text))


def is_code(label: str) -> bool:
    """Such as `S-7_BLDG-P`."""
    return bool(_CODE.fullmatch(_own_name(label)))


@lru_cache(maxsize=16_384)
def names_a_point(label: str) -> bool:
    return is_code(label) or infer_kind(_own_name(label), "") != Kind.OTHER


def _own_name(label: str) -> str:
    return without_period(label).rpartition("/")[2]


def _neither_holds(one: frozenset[str], other: frozenset[str]) -> bool:
    return bool(one - other and other - one)


@lru_cache(maxsize=16_384)
def _words(label: str) -> frozenset[str]:
    name = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", _own_name(label))
    words = re.findall(r"[^\W\d_]+", name)
    return frozenset(word.lower() for word in words if not _FILLER.fullmatch(word))


@lru_cache(maxsize=16_384)
def _equipment(label: str) -> frozenset[str]:
    found = _EQUIPMENT.findall(without_period(label))
    return frozenset(f"{word.lower()} {number}" for word, number in found)
