"""Units: how they are spelled, what they measure, and where headers keep them."""

import math
import re
from collections.abc import Mapping

from ingest.dataset import Kind

# A usual spelling, then its other spellings after "=".
_UNITS = {
    Kind.TEMPERATURE: "°C=C=degC=ºC=oC=Celsius=℃=*C °F=F=degF=ºF=oF=Fahrenheit=℉=*F K deltaC Δ°F",
    Kind.HUMIDITY: "%RH=RH%=%rF=%r.F. g/kg g/m³ kgWater/kgDryAir",
    Kind.AIR_QUALITY: "ppm ppb µg/m³=ug/m3 mg/m³",
    Kind.PRESSURE: "Pa hPa kPa MPa bar mbar psi psig psia inH2O in/wc inWC in.w.c. inHg mmHg",
    Kind.FLOW: "cfm gpm gph L/s L/min L/h m³/h m³/s m³/min kg/s kg/h lb/h lb/hr klb/h cfh",
    Kind.VOLUME: "m³ L gal kgal gallons ft³ cf ccf mcf Nm³ Sm³ smc",
    Kind.POWER: "W kW MW GW VA kVA MVA var kvar Mvar BTU/h BTU/hr kBTU/h kBTU/hr MBH tons hp",
    Kind.ENERGY: "Wh kWh MWh GWh varh kvarh Mvarh VAh kVAh J kJ MJ GJ BTU kBTU MMBTU therm therms",
    Kind.ELECTRICAL: "V kV mV A mA kA Hz volts amps",
    Kind.LIGHT: "lx lux fc lum/ft²",
    Kind.WEATHER: "W/m² m/s km/h mph knots mm mm/h",
    Kind.OTHER: "% ° deg rpm dB dBA dBm s min h hr m cm km ft in kg lb lbs klb pu € $ EUR USD",
}


def _key(text: str) -> str:
    return re.sub(r"[\s^]", "", text).replace("³", "3").replace("²", "2").lower()


_KNOWN: Mapping[str, tuple[str, Kind]] = {
    _key(spelling): (entry.split("=")[0], kind)
    for kind, entries in _UNITS.items()
    for entry in entries.split()
    for spelling in entry.split("=")
}
_LOGGER_SERIAL = re.compile(r"\s*\((?:LGR S/N|S/N)[^)]*?(?:LBL: ([^)]*))?\)", re.IGNORECASE)
_REPORT_RATE = re.compile(
    r"(?<=\])\s*\((?:hourly|timestep|daily|monthly|each call|runperiod)\)", re.I
)
_UNIT_PLACES = tuple(
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        r"(?P<name>.*?)\s*\[(?P<unit>[^\[\]]*)\](?P<rest>[^\[\]]*)",
        r"(?P<name>.*?)\s*\((?:in |en )?(?P<unit>[^()]*)\)(?P<rest>[^()]*)",
        r"(?P<name>.+?)(?:,\s*| in | en | / )(?P<unit>[^,\s]+)(?P<rest>)",
    )
)


def known_unit(text: str) -> str | None:
    """The usual spelling of a unit, or None if the text is not a known one."""
    text = text.strip().strip("[]()")
    if re.fullmatch(r"m(W|Wh|VA|Pa)", text):
        return text  # Milli, which a match without case would turn into mega.
    return _KNOWN[_key(text)][0] if _key(text) in _KNOWN else None


def unit_kind(unit: str) -> Kind:
    return _KNOWN.get(_key(unit), ("", Kind.OTHER))[1]


def conversion(unit: str, target: str) -> float:
    """The factor between units that differ by a prefix, such as kW and W; otherwise NaN."""
    factors = {"m": 1e-3, "": 1.0, "h": 1e2, "k": 1e3, "M": 1e6, "G": 1e9}
    pattern = r"([mhkMG]?)(W|Wh|VA|VAh|var|varh|V|A|J|Pa|bar|BTU|gal)"
    given, wanted = re.fullmatch(pattern, unit), re.fullmatch(pattern, target)
    if given and wanted and given[2] == wanted[2]:
        return factors[given[1]] / factors[wanted[1]]
    return math.nan


def split_unit(header: str) -> tuple[str, str]:
    """A header's name and unit. The unit is empty if there is none."""
    header = _LOGGER_SERIAL.sub(lambda serial: f" ({serial[1]})" if serial[1] else "", header)
    header = " ".join(_REPORT_RATE.sub("", header).split())
    if labeled := re.fullmatch(r"(.+?), (\S+)( \(.+\))", header):
        header = f"{labeled[1]}{labeled[3]}, {labeled[2]}" if known_unit(labeled[2]) else header
    if len(header) > 1 and unit_kind(header) != Kind.OTHER and not header.startswith("RH"):
        return header, known_unit(header) or ""
    for place, pattern in enumerate(_UNIT_PLACES):
        if not (match := pattern.fullmatch(header)):
            continue
        unit = known_unit(match["unit"])
        # Square brackets at the end hold a unit even if it is a rare one, but not an index.
        if unit is None and place == 0 and re.fullmatch(r"|[^\d\s]\S{0,19}", match["unit"]):
            unit = None if match["rest"] else match["unit"]
        if unit is not None:
            return f"{match['name']} {match['rest'].strip()}".strip() or "Value", unit
    return header, _suffix_unit(header)


def _suffix_unit(name: str) -> str:
    """The unit in `power_kw` or `Temp °C`. Plain letters, as in `Phase A`, are not taken."""
    words = re.split(r"[\s_.]+", name)
    for word in ("".join(words[-2:]), words[-1], words[0]):
        unit = known_unit(word)
        telling = len(word) > 2 or word.lower() in ("kw", "wh", "m3", "m³") or word[:1] in "°%"
        if unit and telling and (unit_kind(unit) != Kind.OTHER or unit == "%"):
            return "" if unit in ("var", "bar") else unit
    return ""
