"""What to check first, by the check, the sort of sensor and which way it is off."""

from analytics.findings import Assessment, Category, Check, Finding
from components.findings.checks.phrases import wording_of
from components.findings.parts import Part, part_of
from workspace.matching import direction_of

_HIGH, _LOW, _EITHER = 1, -1, 0
_STROKE = "Look for an override, then stroke the {} from the controller and watch it move."
_SCHEDULE = "Check its schedule, and look for an override or a switch left in Hand."
_DID_NOT_RUN = "Check its schedule and holiday calendar, then for a tripped safety or drive fault."
_TUNING = "Watch the loop for hunting: lower its gain, and check for a sticking actuator."

# The first row that fits is taken. None stands for any check, or for any part.
_ACTIONS: tuple[tuple[Check | None, Part | None, int, str], ...] = (
    (
        Check.OUTAGE,
        None,
        _EITHER,
        "Check the logger's power and network link, and whether its trend buffer or disk was full.",
    ),
    (
        Check.MISSING,
        None,
        _EITHER,
        "Check that the controller is online and its trend is enabled, then the wiring or battery.",
    ),
    (
        Check.CATCH_UP,
        None,
        _EITHER,
        "Check the meter's link to the logger. The energy was used during the gap, not at once.",
    ),
    (
        Check.FALSE_READING,
        None,
        _EITHER,
        "Look for a restart of the logger or a reset at that time, and correct any bill made "
        "from this reading.",
    ),
    (
        Check.ERRATIC_METER,
        None,
        _EITHER,
        "Compare the meter's register with the logged total, and check its pulse wiring and "
        "polling.",
    ),
    (
        Check.LOST_OFF,
        None,
        _EITHER,
        "Check the point's change-of-value trend, or log it at a fixed interval.",
    ),
    (
        Check.UNDER_READING,
        None,
        _EITHER,
        "Check the current transformers, the voltage fuses and the meter's multiplier.",
    ),
    (
        Check.DAY_OFF,
        None,
        _EITHER,
        "If the building was closed, name the day under holidays. If not, check the schedule.",
    ),
    (
        Check.STUCK,
        Part.OUTDOOR_DAMPER,
        _LOW,
        "Look for an override, a low-limit or economizer lockout, or a minimum position of 0. "
        "Then check the actuator and linkage.",
    ),
    (Check.STUCK, Part.OUTDOOR_DAMPER, _EITHER, _STROKE.format("damper")),
    (Check.STUCK, Part.DAMPER, _EITHER, _STROKE.format("damper")),
    (Check.STUCK, Part.VALVE, _EITHER, _STROKE.format("valve")),
    (Check.STUCK, Part.ACTUATOR, _EITHER, _STROKE.format("actuator")),
    (
        Check.SCHEDULE,
        Part.METER,
        _HIGH,
        "Check the HVAC and lighting schedules for an override or a lost setback, then walk the "
        "building at those hours.",
    ),
    (
        Check.SCHEDULE,
        Part.ZONE_TEMPERATURE,
        _EITHER,
        "Check the zone's schedule and its unoccupied setpoints.",
    ),
    (
        Check.SCHEDULE,
        Part.SUPPLY_AIR,
        _EITHER,
        "Check whether the unit ran at those hours: its schedule, overrides and night setpoints.",
    ),
    (
        Check.SCHEDULE,
        Part.PRESSURE,
        _HIGH,
        "The fan or pump was running: check its schedule, and look for an override.",
    ),
    (Check.SWINGING, None, _EITHER, _TUNING),
    (
        Check.NOISE,
        None,
        _EITHER,
        "Check for a loose terminal, a broken shield, or a drive's cable near the signal wire.",
    ),
    (
        Check.JUMP,
        Part.METER,
        _EITHER,
        "Find what started or tripped at that time. If nothing did, check the meter's link.",
    ),
    (Check.JUMP, None, _EITHER, "Check the wiring, and whether the controller restarted."),
    (
        None,
        Part.METER,
        _HIGH,
        "Find what was left on, started or changed then: timers, overrides and setpoints. "
        "Submeters narrow it down.",
    ),
    (
        None,
        Part.METER,
        _LOW,
        "Ask whether something was shut down or replaced. If not, look for tripped equipment, "
        "then check the meter.",
    ),
    *((None, part, _HIGH, _SCHEDULE) for part in (Part.FAN, Part.PUMP, Part.SWITCH)),
    *((None, part, _LOW, _DID_NOT_RUN) for part in (Part.FAN, Part.PUMP, Part.SWITCH)),
    (
        None,
        Part.OUTDOOR_DAMPER,
        _EITHER,
        "Check the economizer's limits and minimum position, and its outdoor air sensor.",
    ),
    (
        None,
        Part.DAMPER,
        _HIGH,
        "Check whether the box gets its airflow: duct pressure first, then the flow sensor.",
    ),
    (None, Part.DAMPER, _EITHER, _STROKE.format("damper")),
    (
        None,
        Part.VALVE,
        _HIGH,
        "Check that water reaches the coil at the right temperature, then the setpoint it serves.",
    ),
    (None, Part.VALVE, _EITHER, _STROKE.format("valve")),
    (None, Part.ACTUATOR, _EITHER, "Look for an override, then at the setpoint that it serves."),
    (
        None,
        Part.ZONE_TEMPERATURE,
        _HIGH,
        "Check the setpoint, that cool air reaches the room, and that the heating valve closes.",
    ),
    (
        None,
        Part.ZONE_TEMPERATURE,
        _LOW,
        "Check the setpoint, that the heating runs, and for an open window or too much air.",
    ),
    (
        None,
        Part.SUPPLY_AIR,
        _HIGH,
        "Check that the cooling runs when called, and that the heating is not stuck on.",
    ),
    (
        None,
        Part.SUPPLY_AIR,
        _LOW,
        "Check that the heating runs when called, and that the outdoor damper and cooling close.",
    ),
    (None, Part.MIXED_AIR, _EITHER, "Check that the outdoor and return dampers follow command."),
    (
        None,
        Part.WATER,
        _EITHER,
        "Check that the boiler or chiller and its pump ran, then the water's reset schedule.",
    ),
    (
        None,
        Part.TEMPERATURE,
        _EITHER,
        "Compare it with its setpoint, and check the heating or cooling that serves it.",
    ),
    (None, Part.SETPOINT, _EITHER, "Find in the operator log who changed it, and ask why."),
    (
        None,
        Part.PRESSURE,
        _LOW,
        "Check that the fan or pump ran, then its belt, the filters and the sensor's tubing.",
    ),
    (
        None,
        Part.PRESSURE,
        _EITHER,
        "Check the pressure setpoint, a drive left in Hand, and for closed dampers or valves.",
    ),
    (None, Part.AIRFLOW, _HIGH, "Check whether the damper is stuck open, then the flow setpoint."),
    (None, Part.AIRFLOW, _LOW, "Check the damper and the duct pressure, then the flow sensor."),
    (None, Part.FLOW, _HIGH, "Look for a leak, or a valve that stays open."),
    (None, Part.FLOW, _LOW, "Check that the pump ran, then for a shut valve."),
    (None, Part.CO2, _HIGH, "Check that outdoor air reaches the room, and how full it was."),
    (None, Part.HUMIDITY, _EITHER, "Check the humidifier, the cooling coil and the outdoor air."),
    (None, Part.OCCUPANCY, _EITHER, "Ask how the space was used, and check its schedule."),
    (None, Part.LIGHT, _EITHER, "Check the lighting schedule, its overrides and the blinds."),
    (None, Part.WEATHER, _EITHER, "Compare it with a nearby weather station."),
)
_BUILDING = "Find in the operator log what was changed at that time."
# A sensor in doubt is checked itself, and not the equipment that it measures.
_SENSORS = {
    Part.METER: "Compare the meter's own display with the log, then check its link and fuses.",
    Part.WEATHER: "Compare it with a nearby weather station, then check its shield and wiring.",
    Part.CO2: "Compare it with a handheld meter, then check its power. Calibrate or replace it.",
}
_SENSOR = "Compare it with a handheld instrument, then check its wiring and for an override."


def action(assessment: Assessment, finding: Finding) -> str:
    if finding.parts:
        return wording_of(finding.check).action
    lead = finding.sensors[0]
    part, direction = part_of(assessment, lead.sensor), direction_of(lead)
    in_doubt = finding.category == Category.SENSOR
    checks = (finding.check,) if in_doubt else (finding.check, None)
    fitting = (
        words
        for check, its_part, way, words in _ACTIONS
        if check in checks and its_part in (part, None) and way in (direction, _EITHER)
    )
    return next(fitting, _SENSORS.get(part, _SENSOR) if in_doubt else _BUILDING)
