"""Checks of an air handler's outdoor air."""

from collections.abc import Iterator
from typing import Annotated

import numpy as np

from analytics.arrays import Floats
from analytics.findings.checks.costs import air_cost
from analytics.findings.checks.readings import SHUT, Reading
from analytics.findings.checks.rules import Fault, Hold, Limit, kelvins, percent
from analytics.findings.checks.unit import CannotRunError, Unit
from analytics.points import Role, Service

APART = 5.6  # K between outdoor and return air, below which their mix says nothing (VOLTTRON)
COOLING = 10.0  # % of a cooling valve
HIGHEST_MINIMUM = 60.0  # %; a damper that rests wider open than this is not at its minimum


def not_economizing(
    unit: Unit,
    cooler: Annotated[float, kelvins("Outdoor air cooler than return air by")] = 0.6,
    high_limit: Annotated[float, Limit("And below", "°C", 5, 30)] = 18.0,
    opened: Annotated[float, percent("Damper open less than")] = 80,
    fraction: Annotated[float, percent("Or outdoor air less than")] = 60,
    minutes: Hold = 30,
) -> Iterator[Fault]:
    """The high limit is the lowest of ASHRAE 90.1, where humid air may rightly be shut out."""
    outdoor, returned = unit.anywhere(Role.OUTDOOR_AIR_TEMP), unit.get(Role.RETURN_AIR_TEMP)
    damper, mixed = unit.get(Role.OUTDOOR_DAMPER), unit.maybe(Role.MIXED_AIR_TEMP)
    cooling = _cooling(unit)
    free = outdoor.values < np.minimum(returned.values - cooler, high_limit)
    shut = damper.values < opened
    if mixed:
        shut |= _fraction(mixed, returned, outdoor) < fraction
    among = unit.running & damper.known & outdoor.known & returned.known
    on = cooling.values > (0.5 if cooling.point.role is Role.STAGE_STATUS else COOLING)
    when = unit.site.held(among & on & free & shut, minutes)
    supply = unit.maybe(Role.SUPPLY_AIR_TEMP)
    # Outdoor air saves no more than the cooling that was done.
    reach = np.fmax(outdoor.values, supply.values) if supply else outdoor.values
    cost = air_cost(unit, mixed.values - reach, Service.COOLING) if mixed else (None, "")
    yield Fault((damper, cooling, outdoor, returned), when, among, 100.0, -1, *cost)


def economizing_wrongly(
    unit: Unit,
    warmer: Annotated[float, kelvins("Outdoor air warmer than return air by")] = 1.1,
    minimum: Annotated[float, percent("Minimum position, unless it shows a higher one")] = 20,
    minutes: Hold = 30,
) -> Iterator[Fault]:
    outdoor, returned = unit.anywhere(Role.OUTDOOR_AIR_TEMP), unit.get(Role.RETURN_AIR_TEMP)
    damper, mixed = unit.get(Role.OUTDOOR_DAMPER), unit.maybe(Role.MIXED_AIR_TEMP)
    among = unit.running & damper.known & outdoor.known & returned.known
    opened = damper.values[among & (damper.values > SHUT)]
    lowest = float(np.quantile(opened, 0.1)) if len(opened) else 0.0
    least = max(minimum, lowest * (lowest <= HIGHEST_MINIMUM))
    wide = damper.values > least + 20  # ventilation for a full room may take somewhat more
    when = unit.site.held(among & wide & (outdoor.values > returned.values + warmer), minutes)
    cost = air_cost(unit, mixed.values - returned.values, Service.COOLING) if mixed else (None, "")
    yield Fault((damper, outdoor, returned), when, among, least, 1, *cost)


def too_much_outdoor_air(
    unit: Unit,
    opened: Annotated[float, percent("Damper open at most")] = 50,
    beyond: Annotated[float, percent("Outdoor air more than that by")] = 40,
    leak: Annotated[float, percent("Or, with the damper shut, more than")] = 20,
    minutes: Hold = 30,
) -> Iterator[Fault]:
    """A damper that is stuck open, whatever its command says."""
    outdoor, returned = unit.anywhere(Role.OUTDOOR_AIR_TEMP), unit.get(Role.RETURN_AIR_TEMP)
    damper, mixed = unit.get(Role.OUTDOOR_DAMPER), unit.get(Role.MIXED_AIR_TEMP)
    extra = _fraction(mixed, returned, outdoor) - damper.values
    among = unit.running & ~np.isnan(extra)
    allowed = np.where(damper.values <= SHUT, leak, beyond)
    when = unit.site.held(among & (damper.values <= opened) & (extra > allowed), minutes)
    colder = (returned.values - outdoor.values) * extra / 100
    heating, cooling = (
        air_cost(unit, colder, Service.HEATING),
        air_cost(unit, -colder, Service.COOLING),
    )
    cost = heating if np.nansum(colder[when]) > 0 else cooling
    yield Fault((damper, mixed, outdoor, returned), when, among, np.nan, 1, *cost)


def too_little_outdoor_air(
    unit: Unit, target: Annotated[float, percent("Under half of")] = 10, minutes: Hold = 120
) -> Iterator[Fault]:
    outdoor, returned = unit.anywhere(Role.OUTDOOR_AIR_TEMP), unit.get(Role.RETURN_AIR_TEMP)
    mixed, damper = unit.get(Role.MIXED_AIR_TEMP), unit.maybe(Role.OUTDOOR_DAMPER)
    fraction = _fraction(mixed, returned, outdoor)
    among = unit.running & unit.occupied & ~np.isnan(fraction)
    when = unit.site.held(among & (fraction < target / 2), minutes)
    wanted = returned.values + target / 100 * (outdoor.values - returned.values)
    yield Fault((mixed, *filter(None, [damper]), returned, outdoor), when, among, wanted, -1)


def _fraction(mixed: Reading, returned: Reading, outdoor: Reading) -> Floats:
    """The outdoor air in the mix, in %."""
    span = outdoor.values - returned.values
    return 100 * (mixed.values - returned.values) / np.where(np.abs(span) >= APART, span, np.nan)


def _cooling(unit: Unit) -> Reading:
    stages = unit.each(Role.STAGE_STATUS) if unit.sensors(Role.STAGE_STATUS) else ()
    stage = next((one for one in stages if one.point.service is not Service.HEATING), None)
    try:
        return unit.get(Role.COOLING_VALVE)
    except CannotRunError:
        if stage is None:
            raise
        return stage
