"""From the ideas in a name to a role: a quantity or a device, a place and a function."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from functools import cached_property

from analytics.points.point import EquipmentKind, Place, Role, Service, Signal
from analytics.points.words import Ideas

CLEAR = 0.9  # The name says it all.
LIKELY = 0.75  # The equipment or the unit supplies a part.
GUESS = 0.55  # The usual meaning of a name that could mean something else; readings may overrule.

Verdict = tuple[Role | None, float]
UNKNOWN: Verdict = (None, 0.0)
OTHER: Verdict = (Role.OTHER, LIKELY)

_MEASURED = frozenset(
    {"temp", "humidity", "moisture", "pressure", "flow", "co2", "power", "energy", "sky"}
    | {"unrelated"}
)
_PLACES = frozenset(Place) | {"leaving", "entering", "duct", "building"}
_MAN_MADE = ("power", "energy", "electric", "supply", "return", "zone", "pump", "fan", "valve")
_STREAMS = frozenset({"outdoor", "supply", "return", "mixed", "air", "water", "heating", "cooling"})
_ROOM_UNITS = (EquipmentKind.BOX, EquipmentKind.FAN_COIL, EquipmentKind.ZONE)
_AIR_UNITS = (*_ROOM_UNITS, EquipmentKind.AIR_HANDLER, EquipmentKind.FAN)
_MACHINES = ("air_handler", "box", "fan_coil", "plant", "fan", "pump", "stage", "inner", "water")


def _last(ideas: Ideas, among: Collection[str]) -> str:
    return next((idea for idea in reversed(ideas) if idea in among), "")


@dataclass(frozen=True)
class Clues:
    """The ideas in a point's own phrase, in the rest of its name and in its unit."""

    own: Ideas
    context: Ideas
    unit: Ideas
    kind: EquipmentKind

    @cached_property
    def said(self) -> frozenset[str]:
        return frozenset(self.own)

    def has(self, *ideas: str) -> bool:
        return not self.said.isdisjoint(ideas)

    def mentions(self, *ideas: str) -> bool:
        return self.has(*ideas) or any(idea in self.context for idea in ideas)

    def nearest(self, among: Collection[str]) -> str:
        return _last(self.own, among) or _last(self.context, among)

    @property
    def is_water(self) -> bool:
        if medium := _last(self.own + self.unit, ("air", "water", "steam", "gas")):
            return medium != "air"
        if self.kind in _AIR_UNITS:
            return False
        return self.kind == EquipmentKind.PLANT or self.mentions("water", "pump")

    @cached_property
    def place(self) -> str:
        if place := _last(self.own, _PLACES - {"building", "duct", "leaving", "entering"}):
            return place
        if place := _last(self.own, _PLACES):
            return place
        if self.has("out") and not self.has("?") and not self.mentions(*_MACHINES, "zone"):
            return "outdoor" if self.kind in (EquipmentKind.UNKNOWN, EquipmentKind.WEATHER) else ""
        if self.has("out", "in"):
            return "leaving" if self.has("out") else "entering"
        return _last(self.context, _PLACES - {"building"})

    @property
    def is_outdoors(self) -> bool:
        """Whether it is the open air itself, and not a machine that stands in it or draws it."""
        return self.place == "outdoor" and not self.has("inner", "stage", "steam", "light")


@dataclass(frozen=True)
class Meaning:
    """A role with its finer distinctions. `subject` is the quantity or device that was named."""

    role: Role | None
    confidence: float
    subject: str
    service: Service | None
    signal: Signal | None
    place: Place | None
    unoccupied: bool


def interpret(clues: Clues) -> Meaning:
    subject = _subject(clues)
    role, confidence = OTHER if _is_aside(clues, subject) else _RULES[subject](clues)
    if role not in (None, Role.OTHER) and subject in _MEASURED and clues.unit:
        agrees = subject in clues.unit or "percent" in clues.unit
        confidence += 0.05 if agrees else -0.15
    service = _last(clues.own, tuple(Service))
    if not service and (clues.is_water or subject in ("valve", "pump")):
        service = _last(clues.context, tuple(Service))
    signal = _last(clues.own, tuple(Signal))
    return Meaning(
        role,
        confidence,
        subject,
        Service(service) if service else None,
        Signal(signal) if signal and subject not in _MEASURED else None,
        Place(clues.place) if clues.place in tuple(Place) else None,
        clues.has("unoccupied"),
    )


def _subject(clues: Clues) -> str:
    """The quantity that is measured or the device that is driven."""
    named = _last(clues.own, _MEASURED | {"valve", "damper"})
    by_unit = _last(clues.unit, _MEASURED)
    if clues.has("rh") and named == "humidity" and clues.has("analog", "command", "valve", "stage"):
        return "valve"  # RH is reheat here.
    if clues.has("sky") and not (clues.has(*_MAN_MADE) or by_unit in ("power", "energy")):
        return "sky"
    if named == "sky":  # As in "Snow melt supply temp".
        named = _last(clues.own, _MEASURED - {"sky"})
    if clues.has("moisture", "unrelated") and named not in ("valve", "damper"):
        return _last(clues.own, ("moisture", "unrelated"))
    if by_unit in ("power", "energy", "unrelated", "moisture") and named != "temp":
        return by_unit
    if named and not (named == "pressure" and _is_proof(clues)):
        return named
    if by_unit and not clues.has("state"):
        return by_unit
    return _implied_subject(clues)


def _is_proof(clues: Clues) -> bool:
    """A pressure switch that proves a fan or pump to be running."""
    return clues.has("differential") and clues.own[-1] == "state"


def _implied_subject(clues: Clues) -> str:
    if clues.own[-1:] == ("current",):
        return "unrelated"
    if device := _last(clues.own, ("fan", "pump", "stage", "economizer", "humidifier", "light")):
        return device
    if clues.has("setpoint") and not clues.has("speed", "drive"):
        return "setpoint"
    for subject in ("calendar", "occupancy", "solar", "load", "electric"):
        if clues.has(subject):
            return subject
    if clues.has("state", "command", "analog", "speed", "drive", "feedback"):
        if clues.has("heating", "cooling", "cw") and clues.kind != EquipmentKind.PLANT:
            return "coil"
        return _last(clues.context, ("fan", "pump", "valve", "damper", "stage")) or "machine"
    return "coil" if "percent" in clues.unit and clues.has("heating", "cooling") else ""


def _is_aside(clues: Clues, subject: str) -> bool:
    """Whether it is an alarm, a limit, a tuning value or the like, rather than the thing itself."""
    if clues.has("aside") or "aside" in clues.unit:
        return True
    if clues.has("loop") and not (clues.is_water and subject in ("temp", "pump")):
        return True
    if clues.has("limit"):
        minimum_damper = subject == "damper" and clues.place == "outdoor"
        if minimum_damper and not clues.has("setpoint"):
            return clues.has("analog") and not clues.has("command", "feedback")
        return subject not in ("sky", "power", "energy")
    switched = subject in _MEASURED and clues.own[-1:] in (("state",), ("mode",))
    return switched and subject not in clues.unit


def _temperature(clues: Clues) -> Verdict:
    if clues.has("ambient") and not clues.place:
        if clues.kind in (EquipmentKind.PLANT, EquipmentKind.AIR_HANDLER, EquipmentKind.WEATHER):
            return Role.OUTDOOR_AIR_TEMP, GUESS
        return (Role.ZONE_TEMP, GUESS) if clues.kind in _ROOM_UNITS else UNKNOWN
    if clues.is_outdoors and _last(clues.own, ("water", "outdoor")) != "water":
        return OTHER if clues.has("setpoint", "command") else (Role.OUTDOOR_AIR_TEMP, CLEAR)
    if clues.is_water and _last(clues.own, _PLACES) != "zone":
        return _water_temperature(clues)
    if clues.has("stage", "preheat") or (
        clues.has("inner", "condenser") and clues.place not in ("supply", "zone")
    ):
        return OTHER
    return _air_temperature(clues)


def _air_temperature(clues: Clues) -> Verdict:
    place = clues.place
    confidence = CLEAR if clues.has(place) else LIKELY
    if place in ("leaving", "duct") and (clues.kind in _AIR_UNITS or clues.has("air")):
        place, confidence = "supply", LIKELY
    if not place and (clues.kind in _ROOM_UNITS or clues.has("occupancy")):
        place = "zone"
    if clues.has("setpoint"):
        if not place:
            return Role.ZONE_TEMP_SETPOINT, GUESS
        roles = {"supply": Role.SUPPLY_AIR_TEMP_SETPOINT, "zone": Role.ZONE_TEMP_SETPOINT}
        return roles.get(place, Role.OTHER), confidence
    if not place or (place in ("leaving", "entering") and clues.kind not in _AIR_UNITS):
        return UNKNOWN
    roles = {
        "supply": Role.SUPPLY_AIR_TEMP,
        "return": Role.RETURN_AIR_TEMP,
        "mixed": Role.MIXED_AIR_TEMP,
        "zone": Role.ZONE_TEMP,
    }
    return roles.get(place, Role.OTHER), confidence


def _water_temperature(clues: Clues) -> Verdict:
    loop = clues.nearest(("condenser", "cw", "domestic", "steam", "gas", "heating", "cooling"))
    if clues.has("condenser", "domestic", "steam", "gas") or loop in ("condenser", "domestic"):
        return OTHER
    if loop == "cw" and clues.kind not in _AIR_UNITS:
        return OTHER
    place = clues.place or ("supply" if clues.has("flow") else "")
    if place in ("leaving", "entering"):
        # Water leaves a plant as supply, and a coil as return.
        from_plant = clues.kind not in _AIR_UNITS
        place = "supply" if (place == "leaving") == from_plant else "return"
    if clues.has("setpoint"):
        return OTHER if place == "return" else (Role.SUPPLY_WATER_TEMP_SETPOINT, LIKELY)
    if place in ("supply", "return"):
        return Role(f"{place}_water_temp"), CLEAR
    return OTHER if clues.has("inner") else UNKNOWN


def _bare_setpoint(clues: Clues) -> Verdict:
    """A setpoint that does not say of what. `SP` may also be static pressure."""
    if clues.is_water or clues.has("analog"):
        return OTHER
    if clues.has("sp") and not clues.has("heating", "cooling", "occupancy"):
        if clues.own.count("setpoint") > 1 and clues.place in ("duct", "supply", ""):
            return Role.DUCT_PRESSURE_SETPOINT, LIKELY
        if clues.place == "duct":
            return Role.DUCT_PRESSURE, GUESS
    if clues.place in ("", "zone") and (clues.has("heating", "cooling", "occupancy", "zone")):
        return Role.ZONE_TEMP_SETPOINT, LIKELY
    if clues.has("?") or (not clues.place and clues.kind not in _ROOM_UNITS):
        return UNKNOWN
    role, _ = _air_temperature(clues)
    return role, GUESS if clues.has("sp") else LIKELY


def _humidity(clues: Clues) -> Verdict:
    if clues.has("setpoint") or (clues.has("command") and "humidity" not in clues.unit):
        return OTHER
    if clues.is_outdoors:
        return Role.OUTDOOR_HUMIDITY, CLEAR
    return Role.HUMIDITY, CLEAR if clues.place else LIKELY


def _moisture(clues: Clues) -> Verdict:
    if clues.is_outdoors and not clues.has("setpoint"):
        return Role.OUTDOOR_WEATHER, CLEAR
    return OTHER if clues.place or clues.kind != EquipmentKind.UNKNOWN else (Role.OTHER, GUESS)


def _pressure(clues: Clues) -> Verdict:
    in_open_air = clues.is_outdoors and clues.kind not in _AIR_UNITS and not clues.has("static")
    if in_open_air or ("barometric" in clues.unit and not clues.place and not clues.is_water):
        return Role.OUTDOOR_WEATHER, LIKELY
    if clues.is_water or clues.has("inner", "stage", "building") or "strong" in clues.unit:
        return OTHER
    ducted = clues.place in ("supply", "duct", "leaving")
    if not ducted and (clues.place or clues.has("differential") or clues.kind in _ROOM_UNITS):
        return OTHER
    if not (ducted or clues.has("static") or clues.kind == EquipmentKind.AIR_HANDLER):
        return UNKNOWN
    # With no other word for pressure, one SP is static pressure.
    setpoints = clues.own.count("setpoint") - (clues.has("sp") and not clues.has("pressure"))
    if setpoints < clues.own.count("setpoint") == 1:
        return Role.DUCT_PRESSURE, GUESS
    role = Role.DUCT_PRESSURE_SETPOINT if setpoints else Role.DUCT_PRESSURE
    return role, CLEAR if ducted else LIKELY


def _flow(clues: Clues) -> Verdict:
    if clues.is_water:
        return OTHER
    of_air = clues.mentions("air") or "air" in clues.unit
    if not (of_air or clues.kind in _AIR_UNITS or clues.place):
        return UNKNOWN
    role = Role.AIRFLOW_SETPOINT if clues.has("setpoint") else Role.AIRFLOW
    return role, CLEAR if of_air else LIKELY


def _co2(clues: Clues) -> Verdict:
    if clues.has("setpoint"):
        return Role.CO2_SETPOINT, CLEAR
    if clues.is_outdoors:
        return Role.OUTDOOR_WEATHER, LIKELY
    return Role.CO2, CLEAR if clues.has("co2") else GUESS - 0.1


def _metered(role: Role) -> Callable[[Clues], Verdict]:
    return lambda clues: (
        OTHER if clues.has("setpoint", "command") and not clues.unit else (role, CLEAR)
    )


def _load(clues: Clues) -> Verdict:
    if clues.has("heating", "cooling") or "percent" in clues.unit or clues.kind in _AIR_UNITS:
        return OTHER
    return Role.POWER, GUESS


def _valve(clues: Clues) -> Verdict:
    if clues.has("bypass", "condenser", "domestic", "humidifier", "gas"):
        return OTHER
    if clues.has("letter") and not (clues.kind in _AIR_UNITS or clues.is_water):
        return UNKNOWN  # It could as well be volts.
    service = clues.nearest(("heating", "rh", "rad", "cooling", "cw"))
    if not service:
        return Role.VALVE, LIKELY
    role = Role.COOLING_VALVE if service in ("cooling", "cw") else Role.HEATING_VALVE
    return role, CLEAR if clues.has(service) else LIKELY


def _coil(clues: Clues) -> Verdict:
    """A heating or cooling signal that names no device."""
    if clues.has("mode") or clues.mentions("pump"):
        return OTHER
    if clues.has("state"):
        return Role.STAGE_STATUS, GUESS
    role, _ = _valve(clues)
    return role, LIKELY if clues.has("analog") or "percent" in clues.unit else GUESS


def _damper(clues: Clues) -> Verdict:
    if clues.has("rad") and (clues.kind in _ROOM_UNITS or clues.has("valve")):
        return Role.HEATING_VALVE, LIKELY  # A radiator, since a box has no return damper.
    if clues.has("bypass") or clues.is_water or clues.place in ("return", "exhaust"):
        return OTHER
    if clues.place == "outdoor" or clues.has("economizer"):
        return OTHER if clues.has("setpoint") else (Role.OUTDOOR_DAMPER, CLEAR)
    if clues.place == "mixed":
        return Role.OUTDOOR_DAMPER, LIKELY
    if clues.kind in _ROOM_UNITS or clues.place == "zone":
        return Role.ZONE_DAMPER, CLEAR
    if clues.kind == EquipmentKind.AIR_HANDLER:
        return OTHER if clues.place or clues.has("?") else (Role.OUTDOOR_DAMPER, GUESS)
    return Role.ZONE_DAMPER, GUESS


def _economizer(clues: Clues) -> Verdict:
    if clues.has("state", "mode", "setpoint") or clues.is_water:
        return OTHER
    return Role.OUTDOOR_DAMPER, LIKELY if clues.has("analog") or "percent" in clues.unit else GUESS


def _motor(speed: Role, status: Role) -> Callable[[Clues], Verdict]:
    def rule(clues: Clues) -> Verdict:
        if clues.has("mode", "schedule"):
            return OTHER
        if clues.has("speed", "analog") or {"percent", "speed"} & set(clues.unit):
            return speed, CLEAR if clues.has("speed") or clues.unit else LIKELY
        if clues.has("state", "st"):
            return status, CLEAR
        if clues.has("setpoint"):
            return OTHER
        if clues.has("drive"):
            return speed, GUESS
        return UNKNOWN if clues.own[-1:] == ("?",) else (status, GUESS)

    return rule


_fan = _motor(Role.FAN_SPEED, Role.FAN_STATUS)
_pump = _motor(Role.PUMP_SPEED, Role.PUMP_STATUS)


def _machine(clues: Clues) -> Verdict:
    """A state or speed of the equipment as a whole, which for air equipment is its fan's."""
    blows = clues.kind in (EquipmentKind.AIR_HANDLER, EquipmentKind.FAN_COIL)
    if clues.has("drive") and clues.place in ("supply", "return", "exhaust"):
        return _pump(clues) if clues.is_water else _fan(clues)
    if clues.has("inner"):
        return OTHER
    if clues.has("?"):
        return UNKNOWN
    if (blows or clues.mentions("tower")) and clues.has("speed", "drive", "state"):
        return _fan(clues)[0], GUESS
    if clues.has("analog") and clues.place == "outdoor":
        return Role.OUTDOOR_DAMPER, GUESS
    return OTHER if clues.kind != EquipmentKind.UNKNOWN or clues.place else UNKNOWN


def _stage(clues: Clues) -> Verdict:
    if clues.has("speed", "analog", "setpoint", "load") or "percent" in clues.unit:
        return OTHER
    return Role.STAGE_STATUS, CLEAR if clues.has("state", "command") else GUESS


def _occupancy(clues: Clues) -> Verdict:
    if clues.has("heating", "cooling"):
        return Role.ZONE_TEMP_SETPOINT, GUESS
    return Role.OCCUPANCY, GUESS if clues.has("?", "unoccupied") else CLEAR


def _sky(clues: Clues) -> Verdict:
    if clues.has("setpoint", "water", "state", "damper", "command"):
        return OTHER
    if not clues.has("sky", "solar", "outdoor"):
        return UNKNOWN  # W/m² may be a load, and km/h a car.
    return Role.OUTDOOR_WEATHER, CLEAR


def _unrelated(clues: Clues) -> Verdict:
    in_open_air = clues.is_outdoors and not clues.mentions(*_MACHINES) and not clues.unit
    return (Role.OUTDOOR_WEATHER, GUESS) if in_open_air else OTHER


def _light(clues: Clues) -> Verdict:
    """With no unit, "lights" may be a meter, a switch or a light level."""
    return OTHER if clues.unit or clues.has("state", "command", "analog", "mode") else UNKNOWN


def _unnamed(clues: Clues) -> Verdict:
    if clues.said <= _STREAMS and clues.has("air", "water") and clues.has(clues.place):
        role, _ = _temperature(clues)  # "Return air" and "CHWS" are usually temperatures.
        return role, GUESS
    if clues.has("trigger") and clues.mentions("zone"):
        return Role.OCCUPANCY, GUESS  # A room's motion detector, in lighting controls.
    return OTHER if clues.has("mode", "schedule", "inner") else UNKNOWN


_RULES: Mapping[str, Callable[[Clues], Verdict]] = {
    "temp": _temperature,
    "setpoint": _bare_setpoint,
    "humidity": _humidity,
    "moisture": _moisture,
    "pressure": _pressure,
    "flow": _flow,
    "co2": _co2,
    "power": _metered(Role.POWER),
    "energy": _metered(Role.ENERGY),
    "load": _load,
    "electric": lambda clues: OTHER if clues.has("heating") else (Role.ENERGY, GUESS),
    "valve": _valve,
    "coil": _coil,
    "damper": _damper,
    "economizer": _economizer,
    "fan": _fan,
    "pump": _pump,
    "machine": _machine,
    "stage": _stage,
    "occupancy": _occupancy,
    "calendar": lambda clues: (Role.CALENDAR, CLEAR),
    "sky": _sky,
    "solar": lambda clues: (Role.OUTDOOR_WEATHER, GUESS) if len(clues.own) == 1 else UNKNOWN,
    "unrelated": _unrelated,
    "humidifier": lambda clues: OTHER,
    "light": _light,
    "": _unnamed,
}
