"""What sort of thing a finding's sensor is, as far as the words about it differ."""

from enum import Enum, auto

from analytics.findings import Assessment
from analytics.findings.energy import kwh_per_hour
from ingest import Kind


class Part(Enum):
    METER = auto()
    FAN = auto()
    PUMP = auto()
    SWITCH = auto()
    OUTDOOR_DAMPER = auto()
    DAMPER = auto()
    VALVE = auto()
    ACTUATOR = auto()
    ZONE_TEMPERATURE = auto()
    SUPPLY_AIR = auto()
    MIXED_AIR = auto()
    WATER = auto()
    TEMPERATURE = auto()
    SETPOINT = auto()
    PRESSURE = auto()
    AIRFLOW = auto()
    FLOW = auto()
    CO2 = auto()
    HUMIDITY = auto()
    OCCUPANCY = auto()
    LIGHT = auto()
    WEATHER = auto()
    OTHER = auto()


# The first that a role ends with, so that a new role finds its words by its name.
_BY_ROLE = {
    "setpoint": Part.SETPOINT,
    "outdoor_air_temp": Part.WEATHER,
    "outdoor_humidity": Part.WEATHER,
    "outdoor_weather": Part.WEATHER,
    "outdoor_damper": Part.OUTDOOR_DAMPER,
    "damper": Part.DAMPER,
    "valve": Part.VALVE,
    "fan_speed": Part.FAN,
    "fan_status": Part.FAN,
    "pump_speed": Part.PUMP,
    "pump_status": Part.PUMP,
    "zone_temp": Part.ZONE_TEMPERATURE,
    "return_air_temp": Part.ZONE_TEMPERATURE,
    "supply_air_temp": Part.SUPPLY_AIR,
    "mixed_air_temp": Part.MIXED_AIR,
    "water_temp": Part.WATER,
    "pressure": Part.PRESSURE,
    "airflow": Part.AIRFLOW,
    "co2": Part.CO2,
    "occupancy": Part.OCCUPANCY,
    "power": Part.METER,
    "energy": Part.METER,
}
_BY_KIND: dict[str, Part] = {
    Kind.TEMPERATURE: Part.TEMPERATURE,
    Kind.HUMIDITY: Part.HUMIDITY,
    Kind.AIR_QUALITY: Part.CO2,
    Kind.PRESSURE: Part.PRESSURE,
    Kind.FLOW: Part.FLOW,
    Kind.VOLUME: Part.FLOW,
    Kind.POWER: Part.METER,
    Kind.ENERGY: Part.METER,
    Kind.ELECTRICAL: Part.METER,
    Kind.LIGHT: Part.LIGHT,
    Kind.OCCUPANCY: Part.OCCUPANCY,
    Kind.POSITION: Part.ACTUATOR,
    Kind.STATE: Part.SWITCH,
    Kind.WEATHER: Part.WEATHER,
}


def part_of(assessment: Assessment, sensor: int) -> Part:
    channel = assessment.channels[sensor]
    if kwh_per_hour(channel.unit, assessment.step_seconds) is not None:
        return Part.METER
    role = str(assessment.points[sensor].role or "") if assessment.points else ""
    by_role = (part for ending, part in _BY_ROLE.items() if role.endswith(ending))
    return next(by_role, _BY_KIND.get(channel.kind, Part.OTHER))
