"""Let the readings and the neighboring points settle what a name leaves open."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from analytics.points.equipment import Equipment
from analytics.points.names import Parsed
from analytics.points.point import WEATHER_ROLES, EquipmentKind, Place, Role
from analytics.points.readings import Readings
from analytics.points.rules import CLEAR, GUESS, LIKELY, Meaning

CONFIRMED = 0.04
DOUBTED = -0.15
_AIR = (-60.0, 150.0)  # Wide enough for both °C and °F.
_ROOM = (4.0, 105.0)
_PERCENT = (-5.0, 110.0)
_MEDIANS: Mapping[Role | None, tuple[float, float]] = {
    Role.OUTDOOR_AIR_TEMP: _AIR,
    Role.SUPPLY_AIR_TEMP: _AIR,
    Role.MIXED_AIR_TEMP: _AIR,
    Role.SUPPLY_AIR_TEMP_SETPOINT: (4.0, 150.0),
    Role.RETURN_AIR_TEMP: _ROOM,
    Role.ZONE_TEMP: _ROOM,
    Role.ZONE_TEMP_SETPOINT: _ROOM,
    Role.HUMIDITY: _PERCENT,
    Role.OUTDOOR_HUMIDITY: _PERCENT,
    Role.OUTDOOR_DAMPER: _PERCENT,
    Role.ZONE_DAMPER: _PERCENT,
    Role.HEATING_VALVE: _PERCENT,
    Role.COOLING_VALVE: _PERCENT,
    Role.VALVE: _PERCENT,
    Role.FAN_STATUS: (0.0, 4.0),
    Role.PUMP_STATUS: (0.0, 4.0),
    Role.STAGE_STATUS: (0.0, 8.0),
    Role.CO2: (250.0, 5000.0),
}
_IF_TWO_STATE: Mapping[Role | None, Role] = {
    Role.FAN_SPEED: Role.FAN_STATUS,
    Role.PUMP_SPEED: Role.PUMP_STATUS,
    Role.HEATING_VALVE: Role.STAGE_STATUS,
    Role.COOLING_VALVE: Role.STAGE_STATUS,
    Role.OUTDOOR_DAMPER: Role.OTHER,
}
_IF_GRADED: Mapping[Role | None, Role] = {
    Role.FAN_STATUS: Role.FAN_SPEED,
    Role.PUMP_STATUS: Role.PUMP_SPEED,
}
_METERED = frozenset({Role.HUMIDITY, Role.POWER, Role.ENERGY, Role.CALENDAR, Role.OTHER, None})
_INDOOR_ROLES = frozenset({Role.CO2, Role.OCCUPANCY, Role.ZONE_TEMP_SETPOINT})


def weigh_readings(
    meaning: Meaning, parsed: Parsed, unit: str, readings: Readings, column: int
) -> Meaning:
    """Readings overrule only a guess: a broken sensor with a clear name must keep its role."""
    median = readings.median[column]
    if math.isnan(median):
        return meaning
    if meaning.subject == "temp" and meaning.confidence < CLEAR and _is_placeless(parsed):
        # A machine or an attic follows the day too, so the name must mention nothing.
        unnamed = "?" not in parsed.own and parsed.equipment is None
        if unnamed and readings.is_outdoor_air(column, unit, maybe_room=meaning.role is not None):
            return _as(meaning, Role.OUTDOOR_AIR_TEMP, LIKELY, Place.OUTDOOR)
        if meaning.role is None and _may_be_room(parsed) and readings.is_room_air(column, unit):
            return _as(meaning, Role.ZONE_TEMP, GUESS, Place.ZONE)
    guessed = meaning.confidence < LIKELY - 0.1
    if guessed and (role := _by_behavior(meaning, parsed, readings, column)):
        return replace(meaning, role=role, confidence=LIKELY)
    if meaning.role not in _MEDIANS or unit == "K":
        return meaning
    low, high = _MEDIANS[meaning.role]
    if low <= median <= high:
        return replace(meaning, confidence=meaning.confidence + CONFIRMED)
    if guessed:
        return replace(meaning, role=None, confidence=0.0)
    return replace(meaning, confidence=meaning.confidence + DOUBTED)


def _by_behavior(meaning: Meaning, parsed: Parsed, readings: Readings, column: int) -> Role | None:
    if readings.two_state[column]:
        return _IF_TWO_STATE.get(meaning.role)
    is_pressure = meaning.role == Role.DUCT_PRESSURE and "setpoint" in parsed.own
    if is_pressure or (meaning.subject == "setpoint" and meaning.place == Place.SUPPLY):
        # SP is a static pressure if it wanders, and that pressure's setpoint if it steps.
        if is_pressure or readings.high[column] < 4:
            return Role.DUCT_PRESSURE_SETPOINT if readings.stepped[column] else Role.DUCT_PRESSURE
    elif readings.graded[column] and not (readings.stepped[column] and readings.high[column] < 5):
        return _IF_GRADED.get(meaning.role)
    return None


def _is_placeless(parsed: Parsed) -> bool:
    """Whether the name says no more than "temperature"."""
    return set(parsed.own) <= {"temp", "drybulb", "air", "ambient", "?"} and not (
        parsed.equipment and parsed.equipment.kind != EquipmentKind.UNKNOWN
    )


def _may_be_room(parsed: Parsed) -> bool:
    """A tropical day stays within a room's range, and weather files call its air dry bulb."""
    return "drybulb" not in parsed.own and not parsed.context


def _as(meaning: Meaning, role: Role, confidence: float, place: Place | None) -> Meaning:
    return replace(meaning, role=role, confidence=confidence, place=place)


def weigh_neighbors(
    meanings: Sequence[Meaning], parsed: Sequence[Parsed], equipment: Sequence[Equipment]
) -> list[Meaning]:
    """Read a name that gives no place by the company that it keeps."""
    has_weather = any(meaning.role in WEATHER_ROLES for meaning in meanings)
    roles: dict[str, set[Role | None]] = {}
    codes: dict[tuple[str, str], Meaning] = {}
    for meaning, one, owner in zip(meanings, parsed, equipment, strict=True):
        roles.setdefault(owner.name, set()).add(meaning.role)
        codes[owner.name, one.code] = meaning
    settled = []
    for meaning, one, owner in zip(meanings, parsed, equipment, strict=True):
        beside = roles[owner.name]
        if meaning.subject in ("", "machine", "fan") and len(one.code) > 2 and one.code[-1] == "s":
            meaning = _setpoint_of(codes.get((owner.name, one.code[:-1] + "t"))) or meaning
        elif meaning.place is None and not one.context and "?" not in one.own:
            meaning = _placed(meaning, one, beside, has_weather)
        settled.append(meaning)
    return settled


def _setpoint_of(reading: Meaning | None) -> Meaning | None:
    """In fixed-width codes, S in the place of a temperature's T is its setpoint: SAT and SAS."""
    name = f"{reading.role}_setpoint" if reading else ""
    if reading and name in tuple(Role):
        return replace(reading, role=Role(name), confidence=GUESS)
    return None


def _placed(meaning: Meaning, one: Parsed, beside: set[Role | None], has_weather: bool) -> Meaning:
    outdoors = Role.OUTDOOR_AIR_TEMP in beside and not beside & {Role.ZONE_TEMP, *_INDOOR_ROLES}
    if meaning.subject == "temp" and "setpoint" not in one.own:
        if has_weather and "drybulb" in one.own and meaning.confidence < LIKELY:
            return _as(meaning, Role.OUTDOOR_AIR_TEMP, LIKELY, Place.OUTDOOR)
        if meaning.role is None and _is_placeless(one):
            if beside & _INDOOR_ROLES:
                return _as(meaning, Role.ZONE_TEMP, GUESS, Place.ZONE)
            if Role.OUTDOOR_WEATHER in beside and Role.OUTDOOR_AIR_TEMP not in beside:
                return _as(meaning, Role.OUTDOOR_AIR_TEMP, GUESS, Place.OUTDOOR)
    if meaning.subject == "moisture" and meaning.confidence == GUESS and has_weather:
        return _as(meaning, Role.OUTDOOR_WEATHER, LIKELY, Place.OUTDOOR)
    if meaning.role == Role.HUMIDITY and outdoors and beside <= WEATHER_ROLES | _METERED:
        return _as(meaning, Role.OUTDOOR_HUMIDITY, GUESS, Place.OUTDOOR)
    if meaning.subject == "pressure" and meaning.role is None and outdoors:
        return _as(meaning, Role.OUTDOOR_WEATHER, GUESS, Place.OUTDOOR)
    return meaning
