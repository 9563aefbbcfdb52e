"""Checks of heating and cooling coils."""

from collections.abc import Iterator
from typing import Annotated

import numpy as np

from analytics.arrays import Mask
from analytics.findings.checks.costs import air_cost
from analytics.findings.checks.readings import SHUT, Reading
from analytics.findings.checks.rules import Fault, Hold, kelvins, percent
from analytics.findings.checks.unit import CannotRunError, Unit
from analytics.points import EquipmentKind, Role, Service

FAN_HEAT = 1.1  # K, as Guideline 36 takes it
BAKING = 10.0  # K over the air on both sides of a unit at rest
COOLING_OFF_MINUTES = 180  # in which a coil, or a duct in the sun, loses its heat
COILS = {Role.HEATING_VALVE: (Service.HEATING, 1), Role.COOLING_VALVE: (Service.COOLING, -1)}


def coil_does_nothing(
    unit: Unit,
    opened: Annotated[float, percent("Valve open at least")] = 90,
    least: Annotated[float, kelvins("Air changes by less than")] = 1.0,
    minutes: Hold = 30,
) -> Iterator[Fault]:
    before, supply, fan_heat = _across_the_coils(unit)
    rise = supply.values - before.values - fan_heat
    # Of a box's valves, one may be a radiator's, which the air does not pass.
    for role in {valve.point.role: None for valve in unit.each(*COILS)}:
        valves = list(unit.each(role or Role.OTHER))
        sign = COILS[role or Role.OTHER][1]
        wide = np.all([valve.values >= opened for valve in valves], axis=0)
        among = unit.running & ~np.isnan(rise + valves[0].values)
        when = unit.site.held(among & wide & (sign * rise < least), minutes)
        yield Fault((valves[0], supply, before), when, among, direction=-sign)


def supply_setpoint_missed(
    unit: Unit,
    opened: Annotated[float, percent("Valve open at least")] = 99,
    short: Annotated[float, kelvins("Short of the setpoint by")] = 1.1,
    minutes: Hold = 30,
) -> Iterator[Fault]:
    supply = unit.get(Role.SUPPLY_AIR_TEMP)
    for valve in unit.each(*COILS):
        service, sign = COILS[valve.point.role or Role.OTHER]
        setpoint = unit.setpoint(supply, Role.SUPPLY_AIR_TEMP_SETPOINT, service)
        lack = sign * (setpoint.values - supply.values)
        among = unit.running & ~np.isnan(lack + valve.values)
        when = unit.site.held(among & (valve.values >= opened) & (lack > short), minutes)
        yield Fault((supply, valve, setpoint), when, among, setpoint.values, -sign)


def leaking_valve(
    unit: Unit, change: Annotated[float, kelvins("Air changes by")] = 3.0, minutes: Hold = 30
) -> Iterator[Fault]:
    """The air is heated, or cooled, while every valve that could do so is told to be shut."""
    before, supply, fan_heat = _across_the_coils(unit)
    rise, valves = supply.values - before.values - fan_heat, list(unit.each(*COILS))
    among = unit.running & ~np.isnan(rise) & _has_air(unit)
    for role, (service, sign) in COILS.items():
        if own := [valve for valve in valves if valve.point.role is role]:
            shut = np.all([valve.values <= SHUT for valve in own], axis=0)
            shut = unit.site.after(shut, 15)
            when = unit.site.held(among & shut & (sign * rise > change), minutes)
            if service is Service.HEATING:
                when |= unit.site.held(shut & _hot_at_rest(unit, supply, before), minutes)
            cost = air_cost(unit, sign * rise, service) if when.any() else (None, "")
            yield Fault((own[0], supply, before), when, among | when, np.nan, sign, *cost)


def heating_with_cooling(
    unit: Unit, opened: Annotated[float, percent("Both open more than")] = 10, minutes: Hold = 30
) -> Iterator[Fault]:
    heating, cooling = unit.get(Role.HEATING_VALVE), unit.get(Role.COOLING_VALVE)
    among = unit.running & heating.known & cooling.known
    when = unit.site.held(among & (np.minimum(heating.values, cooling.values) > opened), minutes)
    yield Fault((heating, cooling), when, among, 0.0, 1)


def _across_the_coils(unit: Unit) -> tuple[Reading, Reading, float]:
    """The air before and after them, and the heat of a fan between."""
    supply = unit.get(Role.SUPPLY_AIR_TEMP)
    if unit.kind is not EquipmentKind.BOX:
        return unit.get(Role.MIXED_AIR_TEMP), supply, FAN_HEAT
    if unit.parent is None:
        raise CannotRunError("its air handler")
    return unit.parent.get(Role.SUPPLY_AIR_TEMP), supply, 0.0


def _hot_at_rest(unit: Unit, supply: Reading, before: Reading) -> Mask:
    """A leak that the cooling hides by day shows at night, when the still air behind it bakes."""
    site, returned = unit.site, unit.maybe(Role.RETURN_AIR_TEMP)
    if unit.fan is None or returned is None:
        return np.zeros(len(site.day), dtype=bool)
    hot = supply.values > np.maximum(before.values, returned.values) + BAKING
    return np.asarray(hot & site.night & site.after(unit.fan[1] == 0, COOLING_OFF_MINUTES))


def _has_air(unit: Unit) -> Mask:
    """In a box that is all but shut, the sensor reads the ceiling void."""
    flow = unit.maybe(Role.AIRFLOW) if unit.kind is EquipmentKind.BOX else None
    if flow is None:
        return np.ones(len(unit.site.day), dtype=bool)
    return np.asarray(flow.values > 0.2 * np.nanquantile(flow.values, 0.98))
