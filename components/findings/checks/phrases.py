"""For each check: what it says of one fault and of many, and what to check first."""

from dataclasses import dataclass

from analytics.findings import Check

RUNNING = "running hours"


@dataclass(frozen=True)
class Wording:
    """`one` and `many` may use the fields that `sentences` fills in.

    Attributes:
        judged: what a fault's share is a share of.
        ways: the field `way`, for a fault that is too low or too cool, and for the opposite.
        days: how many its chart shows; 0 for ups and downs that days would blur.
        wanted: the name of the chart's line at what was wanted, where no setpoint shows that.
    """

    one: str
    many: str
    action: str
    judged: str = RUNNING
    ways: tuple[str, str] = ("low", "high")
    days: int = 3
    wanted: str = ""

    @property
    def in_cycles(self) -> bool:
        return not self.days


_WORDINGS = {
    Check.OUT_OF_RANGE: Wording(
        "{name} read an impossible {seen}",
        "{count} sensors read impossible values",
        "Check that a sensor is fitted, then measure its resistance at the controller's terminals.",
        "its readings",
        wanted="Nearest possible",
    ),
    Check.PLACEHOLDER: Wording(
        "{name} kept jumping to exactly {seen} and staying there",
        "{count} sensors keep jumping to one fixed value",
        "Find where the value comes from, and what that source does at those hours.",
        "its readings",
    ),
    Check.STUCK_SENSOR: Wording(
        "{name} stood still at {seen}",
        "{count} sensors stand still",
        "Compare it with a handheld instrument, and look for an override.",
        "its readings",
        days=10,
    ),
    Check.CO2_SENSOR: Wording(
        "{name} read {seen}{way}",
        "{count} CO₂ sensors cannot be right",
        "Check its power, then compare it with a handheld meter. Calibrate or replace it.",
        "its readings",
        (", less than outdoor air ever holds", " long after everyone had left"),
        wanted="Outdoor air",
    ),
    Check.MIXED_AIR: Wording(
        "The mixed air of {who} read {seen}, which return air at {return_air_temp} and outdoor "
        "air at {outdoor_air_temp} cannot make",
        "{count} air handlers show mixed air that their return and outdoor air cannot make",
        "With the fan on, compare all three sensors with one handheld thermometer.",
    ),
    Check.LOW_DUCT_PRESSURE: Wording(
        "{who} had a duct pressure of {seen} against a setpoint of {wanted} with its fan at "
        "{fan_speed}",
        "{count} air handlers cannot hold their duct pressure",
        "Check the fan's belt and the pressure drop across the filters.",
    ),
    Check.COIL_DOES_NOTHING: Wording(
        "{who} had its {coil} valve {seen} open and nothing {way}: air came in at {others[1]} and "
        "left at {others[0]}",
        "{count} coils do nothing with their valves wide open",
        "With the valve open, feel the pipes at the coil: does water flow, and is it at "
        "temperature?",
        ways=("heated", "cooled"),
    ),
    Check.LEAKING_VALVE: Wording(
        "{who} {way} its air from {others[1]} to {others[0]} with the {coil} valve shut",
        "{count} valves let water through while shut",
        "Shut the valve by command, and feel whether the pipe after it comes to room temperature.",
        ways=("cooled", "heated"),
    ),
    Check.SUPPLY_SETPOINT: Wording(
        "{who} supplied air at {seen} against a setpoint of {wanted} with its {coil} valve wide "
        "open",
        "{count} units miss their supply air setpoint",
        "Measure the water's temperature at the coil, then check that the valve really opens.",
    ),
    Check.HEATING_WITH_COOLING: Wording(
        "{who} heated and cooled at once, with the valves {seen} and {cooling_valve} open",
        "{count} units heat and cool at once",
        "Look for an override on either valve, then for a deadband between their setpoints.",
    ),
    Check.NOT_ECONOMIZING: Wording(
        "{who} ran its cooling and took in too little of the outdoor air at {outdoor_air_temp}, "
        "with the damper told to be {seen} open",
        "{count} air handlers run their cooling when outdoor air would do",
        "Stroke the outdoor damper and watch the blades, then check the economizer's high limit.",
    ),
    Check.ECONOMIZING_WRONGLY: Wording(
        "{who} had its outdoor damper {seen} open with outdoor air at {outdoor_air_temp} and "
        "return air at {return_air_temp}",
        "{count} air handlers take in outdoor air that is warmer than their return air",
        "Look for an override, then stroke the damper from the controller and watch the blades.",
    ),
    Check.MUCH_OUTDOOR_AIR: Wording(
        "{who} took in far more outdoor air than a damper at {seen} should pass: it mixed "
        "{outdoor_air_temp} outdoors and {return_air_temp} return to {mixed_air_temp}",
        "{count} air handlers take in far more outdoor air than they ask for",
        "Shut the outdoor damper by command, and see whether its blades close.",
    ),
    Check.LITTLE_OUTDOOR_AIR: Wording(
        "{who} took in next to no outdoor air: it mixed {outdoor_air_temp} outdoors and "
        "{return_air_temp} return to {seen}",
        "{count} air handlers take in next to no outdoor air",
        "Check the damper's minimum position, then that its blades move and the intake is clear.",
        "occupied hours",
    ),
    Check.NO_SETBACK: Wording(
        "{who} kept its fan running",
        "{count} fans run while the building is empty",
        "Check its schedule, and look for an override or a switch left in Hand.",
        "unoccupied hours",
        days=7,
    ),
    Check.DEAD_BOX: Wording(
        "{who} passed {seen} against {target} of {wanted} with its damper wide open",
        "{count} boxes pass no air with their dampers wide open",
        "Feel for air at a diffuser. If there is some, check the flow sensor's tubing; if not, "
        "the damper's shaft.",
        wanted="Usual flow",
    ),
    Check.STARVED_BOX: Wording(
        "{who} passed only {seen} against a setpoint of {wanted}{with_damper}",
        "{count} boxes get too little air",
        "Measure the pressure at the box's inlet, and look for a crushed or leaking duct.",
    ),
    Check.ROGUE_ZONE: Wording(
        "{who} had its damper wide open",
        "{count} boxes hardly ever close their dampers",
        "Compare the room's load and setpoint with what the box was sized for.",
    ),
    Check.PINNED_VALVE: Wording(
        "{name} stood wide open{with_room}",
        "{count} valves are pinned open",
        "Check its setpoint and look for an override, then feel whether the coil gets water.",
    ),
    Check.HUNTING: Wording(
        "{name} hunted{swing}",
        "{count} {things} hunt",
        "Hold the output by hand. If the swings stop, lower the loop's gain or lengthen its "
        "integral time.",
        days=0,
    ),
    Check.SHORT_CYCLING: Wording(
        "{name} switched on and off every few minutes",
        "{count} machines short-cycle",
        "Check the deadband and the minimum run and off times.",
        days=0,
    ),
    Check.ZONE_OFF_SETPOINT: Wording(
        "{who} was too {way}, at {seen} against a setpoint of {wanted}",
        "{count} rooms are too {way}",
        "Measure the room with a handheld thermometer, then the air at its diffuser.",
        "occupied hours",
        ("cold", "warm"),
    ),
    Check.HIGH_CO2: Wording(
        "{name} read {seen} against a limit of {wanted}",
        "{count} rooms have too much CO₂",
        "Check that outdoor air reaches the room, and how full it was.",
        "occupied hours",
        wanted="Limit",
    ),
    Check.LOW_DELTA_T: Wording(
        "The chilled water of {who} left at {supply_water_temp} and came back at only {seen}",
        "{count} chilled water loops come back too cold",
        "Look for an open bypass, then for coil valves that do not close.",
        "pumping hours",
    ),
    Check.ODD_SIBLING: Wording(
        "{name} {unlike}",
        "{count} {things} run {way} than the others of their kind",
        "Compare its setpoints and schedule with those of a neighbor that behaves.",
        "the hours compared",
        ("lower", "higher"),
    ),
    Check.NO_RESET: Wording(
        "{name} was never reset: it stayed at {seen}",
        "{count} setpoints are never reset",
        "Ask whether a reset is programmed. If it is, find the zone that holds it at its limit.",
        days=7,
    ),
    Check.HIGH_NIGHT_LOAD: Wording(
        "{name} stayed at {seen} at night, where {wanted} should do",
        "{count} meters stay high at night",
        "Walk the building at night, and list the fans, pumps and lights that are on.",
        "night hours",
        days=7,
        wanted="Should do at night",
    ),
}


def wording_of(check: Check) -> Wording:
    return _WORDINGS[check]
