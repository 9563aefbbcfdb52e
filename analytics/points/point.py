"""A point, and the terms in which it is described."""

from dataclasses import dataclass
from enum import StrEnum, auto


class Role(StrEnum):
    """What a point is for. `OTHER` is known to be none of the rest."""

    OUTDOOR_AIR_TEMP = auto()
    OUTDOOR_HUMIDITY = auto()
    OUTDOOR_WEATHER = auto()
    CALENDAR = auto()
    SUPPLY_AIR_TEMP = auto()
    SUPPLY_AIR_TEMP_SETPOINT = auto()
    RETURN_AIR_TEMP = auto()
    MIXED_AIR_TEMP = auto()
    ZONE_TEMP = auto()
    ZONE_TEMP_SETPOINT = auto()
    DUCT_PRESSURE = auto()
    DUCT_PRESSURE_SETPOINT = auto()
    AIRFLOW = auto()
    AIRFLOW_SETPOINT = auto()
    OUTDOOR_DAMPER = auto()
    ZONE_DAMPER = auto()
    HEATING_VALVE = auto()
    COOLING_VALVE = auto()
    VALVE = auto()  # Nothing says whether it heats or cools.
    FAN_SPEED = auto()
    FAN_STATUS = auto()
    PUMP_SPEED = auto()
    PUMP_STATUS = auto()
    STAGE_STATUS = auto()  # A compressor, or a stage of heating or cooling.
    OCCUPANCY = auto()
    CO2 = auto()
    CO2_SETPOINT = auto()
    HUMIDITY = auto()
    SUPPLY_WATER_TEMP = auto()
    SUPPLY_WATER_TEMP_SETPOINT = auto()
    RETURN_WATER_TEMP = auto()
    POWER = auto()
    ENERGY = auto()
    OTHER = auto()


class EquipmentKind(StrEnum):
    AIR_HANDLER = "air handler"
    BOX = "box"
    FAN_COIL = "fan coil"
    FAN = "fan"
    ZONE = "zone"
    PLANT = "plant"
    METER = "meter"
    WEATHER = "weather"
    UNKNOWN = "unknown"


class Service(StrEnum):
    """Which way a setpoint, valve, stage or water loop works. Chilled water is cooling."""

    HEATING = auto()
    COOLING = auto()


class Signal(StrEnum):
    """What was asked of a device, or what it reports."""

    COMMAND = auto()
    FEEDBACK = auto()


class Place(StrEnum):
    """Where in the path of the air or water a point is."""

    OUTDOOR = auto()
    MIXED = auto()
    SUPPLY = auto()
    ZONE = auto()
    RETURN = auto()
    EXHAUST = auto()


WEATHER_ROLES = frozenset({Role.OUTDOOR_AIR_TEMP, Role.OUTDOOR_HUMIDITY, Role.OUTDOOR_WEATHER})


@dataclass(frozen=True)
class Point:
    """One series of a log. What is unknown is None or empty.

    Attributes:
        confidence: in the role, from 0 (unknown) to 1 (set by the user). It is a rank, not a
            probability.
        setpoints: the names of those that this reading is held to, the ones in force first.
        served_by: the air handler of its box or zone.
        pattern: the name with `#` for its numbering.
        place: tells a return fan from a supply fan, or outdoor airflow from supply airflow.
        unoccupied: a setpoint for empty hours, or an occupancy flag that is on when nobody is in.
    """

    name: str
    role: Role | None = None
    equipment: str = ""
    equipment_kind: EquipmentKind = EquipmentKind.UNKNOWN
    confidence: float = 0.0
    setpoints: tuple[str, ...] = ()
    served_by: str = ""
    pattern: str = ""
    service: Service | None = None
    signal: Signal | None = None
    place: Place | None = None
    unoccupied: bool = False

    @property
    def is_weather(self) -> bool:
        """Whether it measures something that the building cannot help."""
        return self.role in WEATHER_ROLES
