"""One point against the others of its kind, which needs no setpoints and no limits of its own."""

from collections.abc import Iterator
from typing import Annotated

import numpy as np

from analytics.arrays import Floats, Mask
from analytics.findings.checks.readings import VALVES, Reading
from analytics.findings.checks.rules import Fault, Limit
from analytics.findings.checks.site import Site
from analytics.findings.checks.unit import CannotRunError, Unit
from analytics.findings.energy import is_thermal
from analytics.points import Role

FEWEST = 5
MOST_DAYS = 0.6  # a sibling is odd if it is so on this share of its days
CALLING = 10.0, 80.0  # % of a valve: between these it is holding whatever it is asked to
METERS = (Role.POWER, Role.ENERGY)
# The least gap that anyone would act on: in K, % of travel, ppm, and nights over working hours.
GAPS = (
    {Role.ZONE_TEMP: 2.0, Role.ZONE_DAMPER: 35.0, Role.CO2: 250.0}
    | dict.fromkeys(VALVES, 35.0)
    | dict.fromkeys(METERS, 0.3)
)


def odd_sibling(
    unit: Unit, apart: Annotated[float, Limit("Times the scatter of the others", "", 2, 20)] = 4
) -> Iterator[Fault]:
    site, faults = unit.site, []
    for reading in unit.each(*GAPS):
        role = reading.point.role or Role.OTHER
        if (family := unit.shared(_family(site, reading.sensor), _levels)) is None:
            continue
        levels, middle, scatter = family
        gap = levels[reading.sensor] - middle
        judged, least = ~np.isnan(gap), np.fmax(apart * scatter, GAPS[role])
        for sign in (1, -1) if role is Role.ZONE_TEMP else (1,):
            odd = sign * gap > least
            if role is Role.ZONE_TEMP:
                odd &= ~_as_asked(unit, sign)
            odd &= bool(odd.sum() >= max(MOST_DAYS * judged.sum(), 3))
            among = (site.night if role in METERS else site.working) & reading.known
            wanted = middle[site.day] if role not in METERS else np.nan
            if role is Role.ZONE_TEMP:
                wanted = reading.values - gap[site.day]
            faults.append(Fault((reading,), among & odd[site.day], among, wanted, sign))
    if not faults:
        raise CannotRunError(f"{FEWEST} of its kind")
    return iter(faults)


def _family(site: Site, sensor: int) -> tuple[object, ...]:
    point = site.scene.points[sensor]
    if point.role in METERS:
        return "meter", is_thermal(site.scene.channels[sensor].unit), point.service
    return point.role, point.equipment_kind, point.service


def _levels(
    family: tuple[object, ...], units: list[Unit]
) -> tuple[dict[int, Floats], Floats, Floats] | None:
    """Each member's daily level, and for each day their median and scatter."""
    site, levels = units[0].site, {}
    for unit in units:
        for sensor in unit.sensors(*GAPS):
            if _family(site, sensor) == family:
                levels[sensor] = _level(unit, site.reading(sensor))
    table = np.array(list(levels.values()))
    enough = (~np.isnan(table)).sum(axis=0) >= FEWEST
    if not enough.any():
        return None
    middle, scatter = np.full((2, table.shape[1]), np.nan)
    middle[enough] = np.nanmedian(table[:, enough], axis=0)
    scatter[enough] = 1.4826 * np.nanmedian(np.abs(table - middle)[:, enough], axis=0)
    return levels, middle, scatter


def _level(unit: Unit, reading: Reading) -> Floats:
    """(days,): in working hours. Meters differ in size, so for them, the nights over that."""
    site = unit.site
    level = site.daily_mean(reading.values, site.working & reading.scaled)
    if reading.point.role in METERS:
        using = (level > 0) & (np.nanmin(reading.values, initial=0) >= 0)
        return site.daily_mean(reading.values, site.night) / np.where(using, level, np.nan)
    return level


def _as_asked(unit: Unit, sign: int) -> Mask:
    """(days,): a room that is warm or cool because it is set so, or set back, is no fault."""
    site = unit.site
    room, days = unit.get(Role.ZONE_TEMP), np.zeros(len(site.scene.dates), dtype=bool)
    if unit.sensors(Role.ZONE_TEMP_SETPOINT):
        past = [sign * (room.values - one.values) for one in unit.each(Role.ZONE_TEMP_SETPOINT)]
        return np.asarray(site.daily_mean(np.min(past, axis=0), site.working) < 1)
    for valve in unit.each(*VALVES) if unit.sensors(*VALVES) else ():
        opened = site.daily_mean(valve.values, site.working)
        fights = (valve.point.role is Role.COOLING_VALVE) == (sign > 0)
        days |= opened < CALLING[1] if fights else (opened > CALLING[0]) & (opened < CALLING[1])
    return days
