"""One point's readings in the units that the checks work in: °C, %, Pa, m³/s, kW and ppm."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType

import numpy as np

from analytics.arrays import Floats, Mask
from analytics.findings.energy import kwh_per_hour
from analytics.findings.trifles import FAHRENHEIT
from analytics.points import Point, Role

AIR_TEMPERATURES = (
    Role.SUPPLY_AIR_TEMP,
    Role.RETURN_AIR_TEMP,
    Role.MIXED_AIR_TEMP,
    Role.ZONE_TEMP,
    Role.SUPPLY_AIR_TEMP_SETPOINT,
    Role.ZONE_TEMP_SETPOINT,
)
WATER_TEMPERATURES = (Role.SUPPLY_WATER_TEMP, Role.RETURN_WATER_TEMP)
TEMPERATURES = (*AIR_TEMPERATURES, *WATER_TEMPERATURES, Role.OUTDOOR_AIR_TEMP)
VALVES = (Role.HEATING_VALVE, Role.COOLING_VALVE, Role.VALVE)
POSITIONS = (*VALVES, Role.OUTDOOR_DAMPER, Role.ZONE_DAMPER, Role.FAN_SPEED, Role.PUMP_SPEED)
PRESSURES = (Role.DUCT_PRESSURE, Role.DUCT_PRESSURE_SETPOINT)
FLOWS = (Role.AIRFLOW, Role.AIRFLOW_SETPOINT)
SHUT = 2.0  # % of a valve or damper
INCH_OF_WATER = 249.09  # Pa
SIGNAL_TOP = 20.5  # volts, milliamperes and pounds of control air all stay below this
_PASCALS = MappingProxyType({"Pa": 1, "hPa": 100, "mbar": 100, "kPa": 1000, "mmH2O": 9.807})
_CUBIC_METERS_A_SECOND = MappingProxyType(
    {"cfm": 4.7195e-4, "l/s": 1e-3, "m³/h": 1 / 3600, "m3/h": 1 / 3600, "m³/s": 1, "m3/s": 1}
)


@dataclass(frozen=True, eq=False)
class Reading:
    """`values` (rows,) are the logged ones times `scale` plus `offset`, and NaN where void.

    Attributes:
        sensor: an index into the assessment's channels.
        scaled: False where the unit is unknown, and the values are as logged.
    """

    sensor: int
    point: Point
    values: Floats
    scale: float
    offset: float
    scaled: bool

    @cached_property
    def known(self) -> Mask:
        return ~np.isnan(self.values)

    def as_logged(self, value: float) -> float:
        return (value - self.offset) / self.scale


def convert(
    sensor: int, point: Point, unit: str, logged: Floats, fahrenheit: bool, step_seconds: int
) -> Reading:
    """`fahrenheit` is what to assume of a temperature without a unit."""
    top = float(np.fmax.reduce(logged, initial=0))
    scale: float | None = 1.0
    offset = 0.0
    if point.role in TEMPERATURES:
        if unit == "°F" or (fahrenheit and unit not in ("°C", "K")):
            scale, offset = 1 / FAHRENHEIT, -32 / FAHRENHEIT
        offset -= 273.15 * (unit == "K")
    elif point.role in POSITIONS:
        # Which voltage or air pressure means open, or whether it does, no export says.
        scale = (
            1.0 if top > SIGNAL_TOP or (unit == "%" and top != 1) else 100 if top <= 1.05 else None
        )
    elif point.role in PRESSURES:
        scale = _PASCALS.get(unit, INCH_OF_WATER if unit.startswith("in") or top < 12 else 1)
    elif point.role in FLOWS:
        scale = _CUBIC_METERS_A_SECOND.get(unit.lower())
    elif point.role in (Role.POWER, Role.ENERGY):
        scale = kwh_per_hour(unit, step_seconds)
    factor = scale or 1.0
    return Reading(sensor, point, logged * factor + offset, factor, offset, scale is not None)


def in_fahrenheit(points: Sequence[Point], middles: Sequence[float]) -> bool:
    """Of the temperatures of a log, by their medians. No indoor air is near 45 in either unit."""
    for roles, between in ((AIR_TEMPERATURES, 45), ((Role.OUTDOOR_AIR_TEMP,), 33)):
        votes = [
            middle > between
            for point, middle in zip(points, middles, strict=True)
            if point.role in roles and 5 < middle < 130
        ]
        if votes:
            return 2 * sum(votes) >= len(votes)
    # Chilled water is near 7 °C or 44 °F, and hot water below 95 °C or above 100 °F.
    water = [m for p, m in zip(points, middles, strict=True) if p.role in WATER_TEMPERATURES]
    return any(middle > 100 for middle in water) or all(35 < middle < 62 for middle in water)
