"""Part a name into the equipment that it mentions and the phrase that says what the point is."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from analytics.points.point import EquipmentKind
from analytics.points.vocabulary import DRAWING_LETTERS, IN_COMPANY, LETTERS
from analytics.points.words import Ideas, Word, words_of

_KINDS = {
    "air_handler": EquipmentKind.AIR_HANDLER,
    "box": EquipmentKind.BOX,
    "fan_coil": EquipmentKind.FAN_COIL,
    "plant": EquipmentKind.PLANT,
    "meter": EquipmentKind.METER,
    "zone": EquipmentKind.ZONE,
    "fan": EquipmentKind.FAN,
    "pump": EquipmentKind.PLANT,
}
_SUBJECTS = frozenset(
    {"temp", "humidity", "moisture", "pressure", "flow", "co2", "power", "energy", "occupancy"}
    | {"valve", "damper", "fan", "pump", "stage", "sky", "unrelated", "calendar", "electric"}
)
_PARTS = frozenset({"fan", "pump"})
_SITES = frozenset({"building", "floor"})
_CODE = re.compile(r"(?<![A-Za-z])[A-Za-z]*$")
_UNIT = re.compile(r"(?:%|[(\[](?:%|°?[CF])[)\]]|°[CF])$")
_NUMBERS = re.compile(r"0+")


class Label(NamedTuple):
    """Where a name mentions a piece of equipment. Its numbering starts at `number`."""

    start: int
    number: int
    end: int
    ideas: Ideas

    @property
    def kind(self) -> EquipmentKind:
        kinds = (_KINDS[idea] for idea in self.ideas if idea in _KINDS)
        return next(kinds, EquipmentKind.UNKNOWN)


@dataclass(frozen=True, eq=False)
class Parsed:
    """What can be told from a name's shape.

    Attributes:
        own: the ideas of the phrase that names the point, in order; "?" for an unknown word.
        context: those of the rest of the name.
        unit: one that the name ends with and that could be taken for a word, or "".
        parent: the air handler that it mentions besides its own equipment.
        stem: the unknown words that it starts with, which may name its equipment.
        code: the letters that it ends with.
    """

    own: Ideas
    context: Ideas
    unit: str
    equipment: Label | None
    parent: Label | None
    stem: Label | None
    code: str
    pattern: str


def parse(shape: str, site: int = 0) -> Parsed:
    """`site` is how many of its first letters name the site, and are passed over."""
    unit = _UNIT.search(shape)
    words = words_of(" " * site + shape[site : unit.start() if unit else None])
    labels = _numbered_labels(words)
    phrase = _phrase(words, labels)
    first, last = (phrase[0].start, phrase[-1].end) if phrase else (0, 0)
    context = [(label.start, label.ideas) for label in labels]
    taken = [(first, last), *((label.start, label.end) for label in labels)]
    context += [
        (word.start, word.ideas)
        for word in words
        if word.ideas and not any(start <= word.start < end for start, end in taken)
    ]
    equipment = _equipment(words, labels, phrase)
    parents = (one for one in labels if "air_handler" in one.ideas and one != equipment)
    return Parsed(
        own=_ideas(phrase),
        unit=unit[0].strip("()[]") if unit else "",
        context=tuple(idea for _, ideas in sorted(context) for idea in ideas),
        equipment=equipment,
        parent=next(parents, None),
        stem=_stem(phrase),
        code=_CODE.findall(shape)[0].lower(),
        pattern=_pattern(shape, labels),
    )


def _numbered_labels(words: Sequence[Word]) -> list[Label]:
    """Such as `AHU-1`, `RMG04`, `VAV 1-2-1` or `S-7`, but not the `1` of `Valve 1`."""
    labels = []
    index = 0
    while index < len(words):
        word, after = words[index], _numbering_end(words, index)
        if after == index + 1 and not word.is_number:
            index += 1
            continue
        ideas = word.ideas or DRAWING_LETTERS.get(word.text, ())
        known = any(idea in _KINDS or idea in _SITES for idea in ideas)
        nameless = not ideas and after < len(words) and not _is_index(words, index)
        if len(ideas) > 1 and _is_namesake(ideas, words[after:]):
            ideas, nameless = (), True
        if (known and not _SUBJECTS.intersection(ideas) - _PARTS) or nameless:
            number = word.start if word.is_number else words[index + 1].start
            start = word.start
            if "zone" in ideas and index and _serves_a_room(words[index - 1], word):
                start, ideas = words[index - 1].start, words[index - 1].ideas + ideas
            labels.append(Label(start, number, words[after - 1].end, ideas))
        index = after
    return labels


def _serves_a_room(unit: Word, room: Word) -> bool:
    """As in `VAV Room 101`, which is a box."""
    return unit.folder == room.folder and unit.ideas in (("box",), ("fan_coil",))


def _is_namesake(ideas: Ideas, rest: Sequence[Word]) -> bool:
    """Whether a numbered code is equipment's: in `RAH26_SAT`, RAH is no return air humidity."""
    is_code = "temp" in ideas or "humidity" in ideas
    return is_code and any(_SUBJECTS.intersection(word.ideas) for word in rest)


def _is_index(words: Sequence[Word], index: int) -> bool:
    """Whether the number counts sensors or valves, as in `T1_SP` or `HX2.V1P`."""
    word = words[index]
    if word.text in ("t", "v") and not any(_SUBJECTS & set(one.ideas) for one in words[index:]):
        return True
    return word.is_number and index > 0 and words[index - 1].folder == word.folder


def _numbering_end(words: Sequence[Word], index: int) -> int:
    """The index after the numbers, and the letters among them, that follow a word."""
    after = index + 1
    while after < len(words) and words[after].folder == words[index].folder:
        if not (words[after].is_number or _is_lettering(words, index, after)):
            break
        after += 1
    return after


def _is_lettering(words: Sequence[Word], head: int, index: int) -> bool:
    """The letters of `AHU-A`, `RMG04`, `AHU04SLC` or `RM163F-B`, with more of the name to come."""
    before, word = words[index - 1 : index + 1]
    if word.ideas or len(word.text) > 3 or index + 1 == len(words):
        return False
    following, lone = words[index + 1], len(word.text) == 1
    if before.is_number and before.end == word.start:
        return following.start > word.end
    if index == head + 1:
        is_equipment = any(idea in _KINDS for idea in before.ideas)
        return lone and is_equipment and (following.is_number or word.text not in "thpfvos")
    is_apart = following.start > word.end and not before.is_number
    return lone and is_apart and word.text not in "ts"


def _phrase(words: Sequence[Word], labels: Sequence[Label]) -> list[Word]:
    """The words after the last label, and of those only the last folders that hold a subject."""
    edges = [0, *(edge for label in labels for edge in (label.start, label.end)), 1 << 30]
    phrase: list[Word] = []
    for start, end in reversed(list(zip(edges[::2], edges[1::2], strict=True))):
        phrase = [word for word in words if start <= word.start < end and not word.is_number]
        if any(word.ideas != ("filler",) for word in phrase):
            break
    subjects = [word.folder for word in phrase if _SUBJECTS.intersection(word.ideas)]
    if not subjects:
        subjects = [word.folder for word in phrase if word.ideas != ("filler",)]
    return [word for word in phrase if not subjects or word.folder >= subjects[-1]]


def _ideas(phrase: Sequence[Word]) -> Ideas:
    ideas: list[str] = []
    telling = [word for word in phrase if word.ideas != ("filler",)]
    spelled_out = any(_SUBJECTS.intersection(word.ideas) - _PARTS for word in telling)
    for index, word in enumerate(telling):
        if _is_part_of_a_name(word, telling[index + 1 : index + 2]):
            ideas.append("?")
        elif word.text in IN_COMPANY and _has_company(word, telling):
            ideas += IN_COMPANY[word.text][0]
        elif word.ideas or len(word.text) > 1:
            ideas += word.ideas or ("?",)
        elif word.text in LETTERS and not (spelled_out and word.text in "thpfvqa"):
            rest = telling[index + 1 :]
            if word.text == "t" or not rest or "setpoint" in rest[0].ideas:
                ideas += LETTERS[word.text]
                spelled_out = word.text in "thpfv"
            elif word.text == "v" and len(rest) == 1 and rest[0].text == "p":
                return (*ideas, "valve", "letter", "feedback")
    return tuple(ideas)


def _has_company(word: Word, phrase: Sequence[Word]) -> bool:
    """As `ZU` has in `ZU_Temp`, where it is Zuluft."""
    subjects = IN_COMPANY[word.text][1]
    return any(subjects.intersection(one.ideas or ("temp",) * (one.text == "t")) for one in phrase)


def _is_part_of_a_name(word: Word, following: Sequence[Word]) -> bool:
    """As in `High Bay` or `Test Lab`, which are neither a limit nor a test."""
    if not following or word.ideas not in (("limit",), ("aside",)):
        return False
    unknown = not following[0].ideas and len(following[0].text) > 2
    return "room" in following[0].ideas or (unknown and word.text in ("high", "low"))


def _equipment(
    words: Sequence[Word], labels: Sequence[Label], phrase: Sequence[Word]
) -> Label | None:
    wholes = [label for label in labels if not (_PARTS | _SITES).intersection(label.ideas)]
    parts = [label for label in labels if _PARTS.intersection(label.ideas)]
    folder = _folder(words, phrase)
    worded = [label for label in wholes + parts if label.number > label.start]
    if folder and not any(label.end > folder.start for label in worded):
        return folder
    if len(wholes) > 1 and "zone" in wholes[-1].ideas and "box" in wholes[-2].ideas:
        return wholes[-2]
    if wholes and not (parts and not wholes[-1].ideas and "pump" in parts[-1].ideas):
        return wholes[-1]
    return parts[-1] if parts else _unnumbered(words)


def _folder(words: Sequence[Word], phrase: Sequence[Word]) -> Label | None:
    """The nearest folder above the phrase that is a thing's name, unlike `Supply Fan`."""
    for folder in reversed(range(phrase[0].folder if phrase else 0)):
        inside = [word for word in words if word.folder == folder]
        ideas = tuple(idea for word in inside for idea in word.ideas)
        if any(not word.ideas for word in inside) or any(map(_is_thing, inside)):
            whole = tuple(idea for idea in ideas if idea not in _PARTS)
            return Label(inside[0].start, inside[-1].end, inside[-1].end, whole[::-1])
    return None


def _is_thing(word: Word) -> bool:
    kinds = _KINDS.keys() & word.ideas
    return "room" in word.ideas or bool(kinds - _PARTS - {"zone"})


def _unnumbered(words: Sequence[Word]) -> Label | None:
    """Such as `AHU` in `AHU fan status`, or `East office` in `East office CO2`."""
    found = None
    for word in words:
        if _SUBJECTS.intersection(word.ideas):
            break
        if _is_thing(word) or (found and word.ideas == ("zone",) and "room" in found.ideas):
            found = Label(words[0].start, word.end, word.end, word.ideas)
    return found


def _stem(phrase: Sequence[Word]) -> Label | None:
    count = next((index for index, word in enumerate(phrase) if word.ideas), 0)
    if count and phrase[count].start > phrase[count - 1].end > phrase[0].start + 1:
        return Label(phrase[0].start, phrase[count - 1].end, phrase[count - 1].end, ())
    return None


def _pattern(shape: str, labels: Sequence[Label]) -> str:
    for label in reversed(labels):
        shape = f"{shape[: label.number]}#{shape[label.end :]}"
    return _NUMBERS.sub("#", shape)
