"""What it takes to heat or cool an air stream for nothing."""

import numpy as np

from analytics.arrays import Floats
from analytics.findings.checks.unit import Unit
from analytics.points import Role, Service

AIR = 1.2  # kW for each m³/s and kelvin
EFFICIENCY = {Service.HEATING: 0.8, Service.COOLING: 3.0}  # a boiler's, and a chiller plant's COP
_PLANT = {Service.HEATING: "heat made at 80% efficiency", Service.COOLING: "cooling at a COP of 3"}


def air_cost(unit: Unit, kelvins: Floats, *services: Service) -> tuple[Floats | None, str]:
    """The kW that each of the `services` spends on that change, and what was assumed."""
    own = unit.maybe(Role.AIRFLOW)
    flows = [own] if own else [box.maybe(Role.AIRFLOW) for box in unit.served]
    metered = [flow.values for flow in flows if flow and flow.scaled]
    if not metered:
        return None, ""
    heat = AIR * np.nansum(metered, axis=0) * np.maximum(kelvins, 0)
    air = "the measured airflow" if own else "the airflow of its boxes"
    plant = " and ".join(_PLANT[service] for service in services)
    return heat * sum(1 / EFFICIENCY[service] for service in services), f"{air}, with {plant}"
