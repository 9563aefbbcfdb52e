"""Infer what each sensor measures, and where, from its name and unit."""

import re
from collections import Counter
from collections.abc import Sequence

from ingest.dataset import Kind
from ingest.units import unit_kind

# Whole words of a name. The first kind that matches wins, so "fan power" is power and
# "supply air damper" a position.
_WORDS = tuple(
    (kind, re.compile(rf"\b(?:{words})\b"))
    for kind, words in (
        (Kind.OTHER, "sound|noise"),
        (Kind.OCCUPANCY, r"occup\w*|occ|people|presence|motion|pir|persons?"),
        (Kind.STATE, "status|state|sts|stat|alarm|mode|enabled?|run|running|fault|anomaly|ss"),
        (Kind.POSITION, r"position|pos|(?:valve|damper|vlv|dmpr?)(?! .*(?:temp|flow|press))"),
        (Kind.HUMIDITY, r"rh|humid\w*|hum|\w*feuchte\w*|umidit\w*|[rosz]ah|\w*vochtigheid"),
        (
            Kind.TEMPERATURE,
            r"temp|\w*temp[eé]rat\w*|tmp|t?dew ?point|[dw]\w\w ?bulb|thermocouple|[smrodzel]at"
            r"|(?:c?hw|cw)[sr]t|rt|znt|oatemp|air tc",
        ),
        (Kind.AIR_QUALITY, r"co 2|co₂|t?voc|pm \d+|aqi|radon"),
        (Kind.PRESSURE, r"press\w*|\w*pres|\w*druck|dp|ssp|static"),
        (Kind.FLOW, r"\w*flow|\w*cfm|gpm|durchfluss|volumenstrom|d[eé]bit"),
        (Kind.ELECTRICAL, r"volt\w*|current|amps?|frequency|power factor|pf|spannung|tension"),
        (Kind.POWER, r"power|demand|\w*leistung|puissance|potenza|vermogen|lastgang"),
        (
            Kind.ENERGY,
            r"[eé]nerg\w*|electricity|consum\w*|consommation|\w*verbrauch|verbruik|appliances",
        ),
        (
            Kind.WEATHER,
            r"wind\w*(?<!window)|rain\w*|solar|\w*radia(?:tion|nce)|visibility|precip\w*",
        ),
        (Kind.LIGHT, r"light|lights|lighting|illumin\w*|lux"),
        (Kind.POSITION, "speed|spd|signal|command|cmd|vfd|[ch]cv|phv|[mo]ad|[sr]vf"),
        (Kind.POWER, "load"),
        (Kind.TEMPERATURE, r"^t|t(?=[ \d]*$)"),
        (Kind.HUMIDITY, "h$"),
    )
)
# In a controller's point path, such as EV.RM102.V, a last letter has a settled meaning.
_LAST_LETTERS = {"v": Kind.POSITION, "o": Kind.POSITION, "s": Kind.STATE, "p": Kind.PRESSURE}
_PLACE = re.compile(
    r"(?<![a-z])(?:ahu?|rtu|vav|fcu|cuh|hx|mau|doas|crac|hp|rm|room|raum|zone|floor|level|boiler"
    r"|chiller|pump|office)[ _-]?[a-z]?\d+[a-z]?(?![a-z\d])",
    re.IGNORECASE,
)
# It only fills the label `group`. What is weather is for `analytics.points` to say.
OUTDOORS = "Outdoors"
_OUTDOORS = re.compile(r"\b(?:out|outdoor|outside|oa[th]?|oatemp|weather|au(?:ss|ß)en\w*)\b")


def words_of(name: str) -> str:
    """A name as lowercase words and numbers with spaces between: `ZoneTemp_1` is `zone temp 1`."""
    parted = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", name)
    return " ".join(re.findall(r"[^\W\d_]+|\d+", parted.lower()))


def infer_kind(name: str, unit: str) -> Kind:
    if (by_unit := unit_kind(unit)) not in (Kind.OTHER, Kind.WEATHER):
        return by_unit
    if unit in ("s", "min", "h", "hr"):  # A duration, whatever it is the duration of.
        return Kind.OTHER
    words = words_of(name)
    for kind, pattern in _WORDS:
        if pattern.search(words) and not (unit == "%" and kind == Kind.TEMPERATURE):
            return kind
    if by_unit == Kind.OTHER and (path := re.fullmatch(r".+[._-].+[._-]([a-zA-Z])\d?", name)):
        return _LAST_LETTERS.get(path[1].lower(), Kind.OTHER)
    return by_unit


def infer_groups(names: Sequence[str]) -> list[str]:
    """Each sensor's room or equipment, or an empty string."""
    numbered = [re.fullmatch(r"(?:t|rh|temp|hum|co2)[ _]?(\d+)", name, re.I) for name in names]
    sharing = Counter(match[1] for match in numbered if match)
    return [
        f"Zone {match[1]}" if match and sharing[match[1]] > 1 else _group(name)
        for name, match in zip(names, numbered, strict=True)
    ]


def _group(name: str) -> str:
    if prefix := re.match(r"(.+?)(?::| - )\s*\S", name):
        return prefix[1].strip()
    if place := _PLACE.search(name):
        return place[0]
    path = re.split(r"[./]", name.strip("/"))
    if len(path) > 2:
        return path[-2]
    outdoors = _OUTDOORS.search(words_of(name)) or infer_kind(name, "") == Kind.WEATHER
    return OUTDOORS if outdoors else ""
