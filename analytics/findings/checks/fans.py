"""Checks of fans, their schedules and their setpoints."""

from collections.abc import Iterator
from typing import Annotated

import numpy as np

from analytics.findings.checks.rules import Fault, Hold, Limit, kelvins, percent
from analytics.findings.checks.unit import CannotRunError, Unit
from analytics.points import Role

ALL_NIGHT = 0.95  # of the empty hours; in a cold spell a fan may rightly cycle for many of them
WEEK = 7  # days in a row, without which a log cannot show that something is always so


def low_duct_pressure(
    unit: Unit,
    short: Annotated[float, Limit("Under the setpoint by", "Pa", 0, 1000)] = 25,
    fast: Annotated[float, percent("Fan speed at least")] = 95,
    minutes: Hold = 30,
) -> Iterator[Fault]:
    pressure, speed = unit.get(Role.DUCT_PRESSURE), unit.get(Role.FAN_SPEED)
    setpoint = unit.setpoint(pressure, Role.DUCT_PRESSURE_SETPOINT)
    lack = setpoint.values - pressure.values
    among = unit.running & ~np.isnan(lack + speed.values)
    when = unit.site.held(among & (lack > short) & (speed.values >= fast), minutes)
    yield Fault((pressure, speed, setpoint), when, among, setpoint.values, -1)


def no_setback(
    unit: Unit, share: Annotated[float, percent("Runs for more of the empty hours than")] = 40
) -> Iterator[Fault]:
    """Where no point says when the building is empty, the nights are taken to be."""
    if unit.fan is None or unit.parent:
        raise CannotRunError(f"{Role.FAN_STATUS} or {Role.FAN_SPEED}")
    (reading, state), site = unit.fan, unit.site
    # A mode that is "occupied" all night is the fault itself.
    told = unit.occupancy is not None and np.nanmean(unit.occupancy) < 0.9
    among = (unit.occupancy == 0 if told else site.night) & ~np.isnan(state)
    when = among & (state == 1)
    nights = site.daily_mean(when.astype(float), among)
    habitual = bool(among.any() and np.nanmedian(nights) > share / 100)
    when &= habitual | site.for_weeks(when, among, max(share / 100, ALL_NIGHT))
    meters = unit.each(Role.POWER, Role.ENERGY) if unit.sensors(Role.POWER, Role.ENERGY) else ()
    power = next((meter for meter in meters if meter.scaled), None)
    cost = (
        (power.values, f"{power.point.name}, without heating or cooling") if power else (None, "")
    )
    yield Fault((reading, *filter(None, [power])), when, among, 0.0, 1, *cost)


def no_reset(
    unit: Unit,
    temperature: Annotated[float, kelvins("Supply air setpoint moves less than")] = 1.1,
    pressure: Annotated[float, Limit("Pressure setpoint moves less than", "Pa", 0, 1000)] = 62,
) -> Iterator[Fault]:
    """Over the whole log, since a reset by outdoor temperature hardly moves within a day."""
    ranges = {Role.SUPPLY_AIR_TEMP_SETPOINT: temperature, Role.DUCT_PRESSURE_SETPOINT: pressure}
    setpoints = list(unit.each(*ranges))
    if unit.site.longest_run < WEEK:
        raise CannotRunError("a week of readings")
    for setpoint in setpoints:
        among = unit.running & setpoint.known
        moved = np.ptp(np.quantile(setpoint.values[among], (0.02, 0.98))) if among.any() else 0
        yield Fault((setpoint,), among & (moved < ranges[setpoint.point.role or Role.OTHER]), among)
