"""Checks of water loops and meters."""

from collections.abc import Iterator
from typing import Annotated

import numpy as np

from analytics.findings.checks.rules import Fault, Hold, kelvins, percent
from analytics.findings.checks.unit import START_UP_MINUTES, TURNING, CannotRunError, Unit
from analytics.findings.energy import is_thermal
from analytics.points import Role, Service

CHILLED = 13.0  # °C: warmer water is not being chilled, and has no need to take up heat
LEAST_KW = 1.0  # less is not worth a walk through the building at night
FLAT = 0.8  # a load whose nights are this near to its days is a process that never rests
WEEKS = 14  # days


def low_delta_t(
    unit: Unit,
    least: Annotated[float, kelvins("Water warms by less than")] = 2.2,
    minutes: Hold = 15,
) -> Iterator[Fault]:
    supply = unit.get(Role.SUPPLY_WATER_TEMP, Service.COOLING)
    returned = unit.get(Role.RETURN_WATER_TEMP, Service.COOLING)
    pumps = list(unit.of_loop(Service.COOLING, Role.PUMP_STATUS, Role.PUMP_SPEED))
    limits = [TURNING if pump.point.role is Role.PUMP_SPEED else 0.5 for pump in pumps]
    pumping = np.any([pump.values > at for pump, at in zip(pumps, limits, strict=True)], axis=0)
    among = unit.site.after(pumping, START_UP_MINUTES) & (supply.values < CHILLED) & returned.known
    when = unit.site.held(among & (returned.values - supply.values < least), minutes)
    yield Fault((returned, supply, pumps[0]), when, among, supply.values + least, -1)


def high_night_load(
    unit: Unit, share: Annotated[float, percent("Nights over this share of working hours")] = 50
) -> Iterator[Fault]:
    site, meters = unit.site, list(unit.each(Role.POWER, Role.ENERGY))
    if site.longest_run < WEEKS:
        raise CannotRunError("two weeks of readings")
    # Heating and cooling are needed at night too.
    meters = [
        one
        for one in meters
        if one.scaled
        and not (is_thermal(site.scene.channels[one.sensor].unit) or one.point.service)
    ]
    if not meters:
        raise CannotRunError("an electric meter with a unit")
    for meter in meters:
        among = site.night & meter.known
        day, night = meter.values[site.working & meter.known], meter.values[among]
        if not (len(day) and len(night)):
            continue
        busy, quiet = float(np.median(day)), float(np.median(night))
        allowed = share / 100 * busy
        high = 0 < allowed < np.quantile(night, 0.25) and allowed + LEAST_KW < quiet < FLAT * busy
        assumption = f"nights could come down to {share:g}% of the load in working hours"
        when = among & (meter.values > allowed) & bool(high)
        yield Fault((meter,), when, among, allowed, 1, meter.values - allowed, assumption)
