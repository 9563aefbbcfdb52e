"""Each role's class in the Brick ontology, version 1.4."""

from collections.abc import Mapping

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
