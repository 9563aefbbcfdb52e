"""Checks for faults that were always there. A new one is a function, a row here and a test."""

from analytics.errors import AnalysisError
from analytics.findings.checks import (
    coils,
    cycling,
    economizer,
    fans,
    plant,
    sensors,
    siblings,
    zones,
)
from analytics.findings.checks.rules import CheckSettings, Limit, Rule
from analytics.findings.results import Category, Check
from analytics.points import EquipmentKind

__all__ = ["RULES", "RULE_OF", "CheckSettings", "Limit", "Rule", "validate"]

_ANY: tuple[EquipmentKind, ...] = ()
_HANDLERS = (EquipmentKind.AIR_HANDLER,)
_UNITS = (*_HANDLERS, EquipmentKind.FAN_COIL)
_COILS = (*_UNITS, EquipmentKind.BOX)
_BOXES = (EquipmentKind.BOX,)
_ROOMS = (Check.ZONE_OFF_SETPOINT, Check.ODD_SIBLING)
_AIR_SHORT = (Check.STARVED_BOX, Check.ROGUE_ZONE, Check.HIGH_CO2, *_ROOMS)

# Those of sensors come first, since they void what rests on them.
RULES = (
    Rule(
        Check.OUT_OF_RANGE, "Out of range", sensors.out_of_range, _ANY,
        ("An open or shorted wire, or a sensor that was never fitted", "A wrong unit or scale"),
        Category.SENSOR,
    ),
    Rule(
        Check.PLACEHOLDER, "Fallback value", sensors.placeholder, _ANY,
        ("A default that stands in while the source is unreachable", "A scheduled override"),
        Category.SENSOR,
    ),
    Rule(
        Check.STUCK_SENSOR, "Stuck sensor", sensors.stuck_sensor, _ANY,
        ("A lost link that keeps the last value", "An override", "A failed sensor"),
        Category.SENSOR,
    ),
    Rule(
        Check.CO2_SENSOR, "CO₂ sensor", sensors.co2_sensor, _ANY,
        ("A sensor without power, or a failed one", "Calibration"),
        Category.SENSOR,
    ),
    Rule(
        Check.MIXED_AIR, "Mixed air impossible", sensors.mixed_air_impossible, _HANDLERS,
        ("One of the three temperature sensors", "Poor mixing at the sensor"),
        Category.SENSOR,
    ),
    Rule(
        Check.LOW_DUCT_PRESSURE, "Duct pressure low", fans.low_duct_pressure, _HANDLERS,
        ("A slipping belt", "Clogged filters", "A shut fire or smoke damper", "A leak in the duct"),
        explains=(Check.DEAD_BOX, *_AIR_SHORT),
    ),
    Rule(
        Check.COIL_DOES_NOTHING, "Coil does nothing", coils.coil_does_nothing, _COILS,
        ("No hot or chilled water: the plant or its pump is off", "A valve stuck or isolated shut",
         "The other coil's valve stuck open", "Air in the coil"),
        explains=(Check.SUPPLY_SETPOINT, Check.PINNED_VALVE, Check.ROGUE_ZONE, *_ROOMS),
    ),
    Rule(
        Check.LEAKING_VALVE, "Leaking valve", coils.leaking_valve, _COILS,
        ("A worn seat", "An actuator that does not close it", "A temperature sensor"),
        explains=(Check.SUPPLY_SETPOINT, Check.COIL_DOES_NOTHING, Check.ROGUE_ZONE, *_ROOMS),
    ),
    Rule(
        Check.SUPPLY_SETPOINT, "Supply setpoint missed", coils.supply_setpoint_missed, _UNITS,
        ("The water's temperature", "A stuck valve", "A fouled coil"),
        explains=(Check.PINNED_VALVE, Check.ROGUE_ZONE, *_ROOMS),
    ),
    Rule(
        Check.HEATING_WITH_COOLING, "Heating with cooling", coils.heating_with_cooling, _UNITS,
        ("An override", "Setpoints that overlap", "It may be drying the air on purpose"),
    ),
    Rule(
        Check.NOT_ECONOMIZING, "Not economizing", economizer.not_economizing, _HANDLERS,
        ("The damper's linkage or actuator", "A high limit that is set too low"),
    ),
    Rule(
        Check.ECONOMIZING_WRONGLY, "Economizing wrongly", economizer.economizing_wrongly, _HANDLERS,
        ("The actuator", "An override", "A high limit that is set too high"),
    ),
    Rule(
        Check.MUCH_OUTDOOR_AIR, "Too much outdoor air", economizer.too_much_outdoor_air, _HANDLERS,
        ("A damper stuck open", "A return damper stuck shut", "Poor mixing at the sensor"),
        explains=(Check.SUPPLY_SETPOINT,),
    ),
    Rule(
        Check.LITTLE_OUTDOOR_AIR, "Too little outdoor air", economizer.too_little_outdoor_air,
        _HANDLERS,
        ("The damper's minimum position", "A damper stuck shut", "A blocked intake"),
        explains=(Check.HIGH_CO2, Check.NOT_ECONOMIZING),
    ),
    Rule(
        Check.NO_SETBACK, "No setback", fans.no_setback, (*_UNITS, EquipmentKind.FAN),
        ("Its schedule", "An override, or a switch left in Hand", "A zone that calls all night"),
        explains=(Check.ODD_SIBLING, Check.HIGH_NIGHT_LOAD),
    ),
    Rule(
        Check.DEAD_BOX, "Dead box", zones.dead_box, _BOXES,
        ("A damper that has slipped on its shaft", "The flow sensor or its tubing",
         "A shut fire damper"),
        explains=_AIR_SHORT,
    ),
    Rule(
        Check.STARVED_BOX, "Starved box", zones.starved_box, _BOXES,
        ("Too little duct pressure at this box", "The actuator", "The flow sensor",
         "A setpoint beyond what the box can pass"),
        explains=_AIR_SHORT[1:],
    ),
    Rule(
        Check.ROGUE_ZONE, "Rogue zone", zones.rogue_zone, _BOXES,
        ("More load than was planned for", "A box that is too small", "Its setpoint"),
        explains=_ROOMS,
    ),
    Rule(
        Check.PINNED_VALVE, "Valve pinned open", zones.pinned_valve, _ANY,
        ("A setpoint out of reach, or an override", "No flow: air, a strainer or a stuck valve",
         "A coil that is too small"),
        explains=_ROOMS,
    ),
    Rule(
        Check.HUNTING, "Hunting", cycling.hunting, _ANY,
        ("The loop's gain is too high", "An oversized valve or damper", "A sticking actuator"),
        quick=True,
    ),
    Rule(
        Check.SHORT_CYCLING, "Short cycling", cycling.short_cycling, _ANY,
        ("A deadband that is too narrow", "Low refrigerant", "Oversized plant"),
        quick=True,
    ),
    Rule(
        Check.ZONE_OFF_SETPOINT, "Zone hot or cold", zones.zone_off_setpoint, _ANY,
        ("Its airflow", "Its reheat", "The sensor, or where it hangs"),
        explains=(Check.ODD_SIBLING,), uncomfortable=True,
    ),
    Rule(
        Check.HIGH_CO2, "High CO₂", zones.high_co2, _ANY,
        ("Too little outdoor air", "More people than were planned for"),
        explains=(Check.ODD_SIBLING,), uncomfortable=True,
    ),
    Rule(
        Check.LOW_DELTA_T, "Low water ΔT", plant.low_delta_t, _ANY,
        ("An open bypass", "Valves that do not close", "Fouled coils"),
    ),
    Rule(
        Check.ODD_SIBLING, "Unlike its siblings", siblings.odd_sibling, _ANY,
        ("Its settings differ from the others'", "Its valve, damper or sensor", "Its use differs"),
    ),
    Rule(
        Check.NO_RESET, "No reset", fans.no_reset, _HANDLERS,
        ("A fixed setpoint", "A rogue zone that holds the reset at its end"), advisory=True,
    ),
    Rule(
        Check.HIGH_NIGHT_LOAD, "High night load", plant.high_night_load, _ANY,
        ("Schedules of fans and pumps", "Lights and equipment left on"),
        explains=(Check.ODD_SIBLING,), advisory=True,
    ),
)  # fmt: skip
RULE_OF = {rule.check: rule for rule in RULES}


def validate(settings: CheckSettings) -> None:
    for name in (*settings.off, *settings.limits):
        if name not in RULE_OF:
            raise AnalysisError(f"There is no check {name!r}. There are: {', '.join(RULE_OF)}.")
    for name, limits in settings.limits.items():
        RULE_OF[Check(name)].validated(limits)
