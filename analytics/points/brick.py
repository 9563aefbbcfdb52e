"""Each role's class in the Brick ontology, version 1.4."""

import re
from collections.abc import Mapping
from functools import cache

from analytics.points.point import Role

# Where Brick tells a command from its feedback and a role covers both, this is the command.
BRICK_CLASSES: Mapping[Role, str] = {
    Role.OUTDOOR_AIR_TEMP: "Outside_Air_Temperature_Sensor",
    Role.OUTDOOR_HUMIDITY: "Outside_Air_Humidity_Sensor",
    Role.OUTDOOR_WEATHER: "Sensor",
    Role.CALENDAR: "Status",
    Role.SUPPLY_AIR_TEMP: "Supply_Air_Temperature_Sensor",
    Role.SUPPLY_AIR_TEMP_SETPOINT: "Supply_Air_Temperature_Setpoint",
    Role.RETURN_AIR_TEMP: "Return_Air_Temperature_Sensor",
    Role.MIXED_AIR_TEMP: "Mixed_Air_Temperature_Sensor",
    Role.ZONE_TEMP: "Zone_Air_Temperature_Sensor",
    Role.ZONE_TEMP_SETPOINT: "Target_Zone_Air_Temperature_Setpoint",
    Role.DUCT_PRESSURE: "Supply_Air_Static_Pressure_Sensor",
    Role.DUCT_PRESSURE_SETPOINT: "Supply_Air_Static_Pressure_Setpoint",
    Role.AIRFLOW: "Air_Flow_Sensor",
    Role.AIRFLOW_SETPOINT: "Air_Flow_Setpoint",
    Role.OUTDOOR_DAMPER: "Damper_Position_Command",
    Role.ZONE_DAMPER: "Damper_Position_Command",
    Role.HEATING_VALVE: "Heating_Command",
    Role.COOLING_VALVE: "Cooling_Command",
    Role.VALVE: "Valve_Command",
    Role.FAN_SPEED: "Fan_Speed_Command",
    Role.FAN_STATUS: "Fan_Status",
    Role.PUMP_SPEED: "Speed_Command",
    Role.PUMP_STATUS: "Pump_Status",
    Role.STAGE_STATUS: "On_Off_Status",
    Role.OCCUPANCY: "Occupancy_Sensor",
    Role.CO2: "CO2_Sensor",
    Role.CO2_SETPOINT: "CO2_Setpoint",
    Role.HUMIDITY: "Relative_Humidity_Sensor",
    Role.SUPPLY_WATER_TEMP: "Leaving_Water_Temperature_Sensor",
    Role.SUPPLY_WATER_TEMP_SETPOINT: "Leaving_Water_Temperature_Setpoint",
    Role.RETURN_WATER_TEMP: "Entering_Water_Temperature_Sensor",
    Role.POWER: "Power_Sensor",
    Role.ENERGY: "Energy_Sensor",
    Role.OTHER: "Point",
}
# Too broad to mean the one role that falls back on them.
_BROAD = ("Sensor", "Status", "Speed_Command", "On_Off_Status")
# Other classes that mean a role, such as the feedback of a command.
_ALSO: Mapping[Role, tuple[str, ...]] = {
    Role.OUTDOOR_WEATHER: (
        "Outside_Air_Dewpoint_Sensor",
        "Outside_Air_Enthalpy_Sensor",
        "Solar_Irradiance_Sensor",
        "Wind_Direction_Sensor",
        "Wind_Speed_Sensor",
    ),
    Role.ZONE_TEMP: ("Room_Air_Temperature_Sensor",),
    Role.ZONE_TEMP_SETPOINT: (
        "Zone_Air_Temperature_Setpoint",
        "Zone_Air_Cooling_Temperature_Setpoint",
        "Zone_Air_Heating_Temperature_Setpoint",
        "Room_Air_Temperature_Setpoint",
    ),
    Role.AIRFLOW: ("Supply_Air_Flow_Sensor", "Return_Air_Flow_Sensor", "Outside_Air_Flow_Sensor"),
    Role.AIRFLOW_SETPOINT: ("Supply_Air_Flow_Setpoint",),
    Role.OUTDOOR_DAMPER: ("Damper_Position_Sensor", "Damper_Position_Setpoint", "Damper_Command"),
    Role.ZONE_DAMPER: ("Damper_Position_Sensor", "Damper_Position_Setpoint", "Damper_Command"),
    Role.VALVE: ("Valve_Position_Sensor", "Valve_Position_Command"),
    Role.FAN_STATUS: ("Fan_On_Off_Status", "Fan_Command"),
    Role.PUMP_STATUS: ("Pump_On_Off_Status", "Pump_Command"),
    Role.OCCUPANCY: ("Occupancy_Status", "Occupancy_Command", "Motion_Sensor"),
    Role.CO2: ("CO2_Level_Sensor", "Return_Air_CO2_Sensor"),
    Role.HUMIDITY: (
        "Humidity_Sensor",
        "Zone_Air_Humidity_Sensor",
        "Supply_Air_Humidity_Sensor",
        "Return_Air_Humidity_Sensor",
    ),
    Role.SUPPLY_WATER_TEMP: (
        "Chilled_Water_Supply_Temperature_Sensor",
        "Hot_Water_Supply_Temperature_Sensor",
    ),
    Role.RETURN_WATER_TEMP: (
        "Chilled_Water_Return_Temperature_Sensor",
        "Hot_Water_Return_Temperature_Sensor",
    ),
    Role.POWER: ("Electric_Power_Sensor", "Active_Power_Sensor"),
    Role.ENERGY: ("Electric_Energy_Sensor", "Energy_Usage_Sensor"),
    Role.OTHER: (*_BROAD, "Alarm", "Command", "Parameter", "Setpoint"),
}


def roles_of_class(brick_class: str) -> tuple[Role, ...]:
    """The roles that a class can mean, if any. It may have its prefix: `brick:CO2_Sensor`."""
    name = "_".join(re.split("[:#]", brick_class)[-1].lower().split())
    return _roles_by_class().get(name.replace("discharge_", "supply_"), ())


@cache
def _roles_by_class() -> dict[str, tuple[Role, ...]]:
    found: dict[str, tuple[Role, ...]] = {}
    for role, own in BRICK_CLASSES.items():
        for name in (*(() if own in _BROAD else (own,)), *_ALSO.get(role, ())):
            found[name.lower()] = (*found.get(name.lower(), ()), role)
    return found
