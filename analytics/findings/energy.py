"""Turn readings of power and energy into kilowatt-hours."""

from types import MappingProxyType

_BTU = 2.930711e-4  # kWh
_KILOWATTS = MappingProxyType(
    {"mW": 1e-6, "W": 1e-3, "kW": 1.0, "MW": 1e3, "GW": 1e6, "hp": 0.7457, "tons": 12e3 * _BTU}
    | {"BTU/h": _BTU, "BTU/hr": _BTU}
    | dict.fromkeys(("kBTU/h", "kBTU/hr", "MBH"), 1e3 * _BTU)
)
_KILOWATT_HOURS = MappingProxyType(
    {"mWh": 1e-6, "Wh": 1e-3, "kWh": 1.0, "MWh": 1e3, "GWh": 1e6}
    | {"J": 1 / 3.6e6, "kJ": 1 / 3.6e3, "MJ": 1 / 3.6, "GJ": 1e3 / 3.6}
    | {"BTU": _BTU, "kBTU": 1e3 * _BTU, "MMBTU": 1e6 * _BTU}
    | dict.fromkeys(("therm", "therms"), 1e5 * _BTU)
)


def kwh_per_hour(unit: str, step_seconds: int) -> float | None:
    """What a reading of 1, held for an hour, comes to. A reading of energy is the use per step."""
    if unit in _KILOWATT_HOURS:
        return _KILOWATT_HOURS[unit] * 3600 / step_seconds
    return _KILOWATTS.get(unit)


def is_thermal(unit: str) -> bool:
    """Whether it is a unit in which heat, gas or cooling is metered, and electricity never is."""
    return "BTU" in unit or unit in ("MBH", "tons", "therm", "therms")
