"""Checks of the sensors themselves. They run first, and void what rests on a sensor that fails."""

from collections.abc import Iterator
from types import MappingProxyType
from typing import Annotated

import numpy as np

from analytics.findings.checks.readings import WATER_TEMPERATURES, Reading
from analytics.findings.checks.rules import Fault, Hold, Limit, kelvins
from analytics.findings.checks.unit import CannotRunError, Unit
from analytics.points import Role

# open-fdd's ranges, in °C and %. Mixed air and water have ours, and humidity 3% of tolerance.
RANGES = MappingProxyType(
    {
        Role.OUTDOOR_AIR_TEMP: (-51, 54),
        Role.SUPPLY_AIR_TEMP: (-1, 66),
        Role.MIXED_AIR_TEMP: (-40, 66),
        Role.ZONE_TEMP: (4, 38),
        Role.RETURN_AIR_TEMP: (4, 38),
        Role.HUMIDITY: (0, 103),
        Role.OUTDOOR_HUMIDITY: (0, 103),
    }
    | dict.fromkeys(WATER_TEMPERATURES, (-15, 150))
)
IN_DUCTS = (Role.SUPPLY_AIR_TEMP, Role.MIXED_AIR_TEMP, Role.RETURN_AIR_TEMP)
STILL_AIR = 25.0  # K: with the fan off, a duct takes on the temperature of the roof or the coil
NO_GUESS = 0.65  # confidence
EMPTY_MINUTES = 120


def out_of_range(
    unit: Unit, margin: Annotated[float, kelvins("Beyond the range by")] = 0.0
) -> Iterator[Fault]:
    for reading in _certain(unit):
        low, high = RANGES[reading.point.role or Role.OTHER]
        running = unit.fan[1] == 1 if unit.fan else np.True_
        slack = margin + STILL_AIR * ~running * (reading.point.role in IN_DUCTS)
        when = (reading.values < low - slack) | (reading.values > high + slack)
        yield Fault((reading,), when, reading.known, reading.values.clip(low, high), voids=True)


def stuck_sensor(
    unit: Unit,
    band: Annotated[float, kelvins("Stays within")] = 0.06,
    hours: Annotated[float, Limit("For at least", "h", 1, 2000)] = 96,
) -> Iterator[Fault]:
    """Four days by default: a room logged in whole degrees can stand still for a long weekend."""
    for reading in _certain(unit):
        rows = np.flatnonzero(reading.known)
        values, when = reading.values[rows], np.zeros(len(reading.values), dtype=bool)
        ends = np.flatnonzero(np.abs(np.diff(values, prepend=np.inf, append=np.inf)) > band)
        for at in np.flatnonzero(np.diff(ends) * unit.site.step_seconds >= 3600 * hours):
            still = slice(ends[at], ends[at + 1])
            when[rows[still]] = np.ptp(values[still]) <= band
        yield Fault((reading,), when, reading.known, voids=True)


def placeholder(
    unit: Unit,
    jump: Annotated[float, kelvins("Jumps by")] = 5.0,
    minutes: Hold = 60,
) -> Iterator[Fault]:
    """A temperature that time and again leaps to one exact value, and sits there.

    Air behind a coil or a damper may well do so, and is not judged.
    """
    site = unit.site
    for reading in unit.each(Role.OUTDOOR_AIR_TEMP, Role.ZONE_TEMP, Role.RETURN_AIR_TEMP):
        values, when = reading.values, np.zeros(len(reading.values), dtype=bool)
        # Readings are averaged into steps, so a leap may take two of them.
        leaps = 2 + np.flatnonzero(np.abs(values[2:-1] - values[:-3]) >= jump)
        landed, counts = np.unique(
            values[leaps[values[leaps] == values[leaps + 1]]], return_counts=True
        )
        if len(counts) and counts.max() >= 3:
            spells = site.spells(site.held(values == landed[counts.argmax()], minutes))
            if len(spells) >= 3 and np.isin(spells[:, 0], leaps).mean() >= 0.5:
                when = site.covering(spells)
        yield Fault((reading,), when, when, voids=True)


def co2_sensor(
    unit: Unit,
    lowest: Annotated[float, Limit("Below", "ppm", 0, 500)] = 300,
    empty: Annotated[float, Limit("Or, long after all have left, above", "ppm", 400, 5000)] = 600,
) -> Iterator[Fault]:
    """Outdoor air has about 420 ppm, and an aired, empty room returns to it."""
    for reading in unit.each(Role.CO2):
        low = reading.values < lowest
        # The few readings of a dead sensor that look right are as false as the rest.
        dead = low.sum() > 0.5 * reading.known.sum()
        yield Fault((reading,), reading.known if dead else low, reading.known, 420, -1, voids=True)
        if unit.occupancy is not None and not dead:
            vacant = unit.site.after(unit.occupancy == 0, EMPTY_MINUTES) & reading.known
            # With the fan off it falls slowly, so only the day's lowest reading tells.
            floors = np.full(len(unit.site.scene.dates), np.inf)
            np.fmin.at(floors, unit.site.day, reading.values)
            judged = reading.known & np.isin(unit.site.day, unit.site.day[vacant])
            when = judged & (floors[unit.site.day] > empty)
            yield Fault((reading,), when, judged, 420, 1, voids=True)


def mixed_air_impossible(
    unit: Unit, margin: Annotated[float, kelvins("Outside the span by")] = 3.9, minutes: Hold = 30
) -> Iterator[Fault]:
    mixed, returned = unit.get(Role.MIXED_AIR_TEMP), unit.get(Role.RETURN_AIR_TEMP)
    outdoor = unit.anywhere(Role.OUTDOOR_AIR_TEMP)
    sources = outdoor.values, returned.values
    possible = mixed.values.clip(np.minimum(*sources), np.maximum(*sources))
    among = unit.running & ~np.isnan(possible)
    when = unit.site.held(among & (np.abs(mixed.values - possible) > margin), minutes)
    yield Fault((mixed, returned, outdoor), when, among, possible, voids=True)


def _certain(unit: Unit) -> list[Reading]:
    """A point whose role is a guess may as well be a setpoint, or measure something else."""
    readings = [one for one in unit.each(*RANGES) if one.point.confidence >= NO_GUESS]
    if not readings:
        raise CannotRunError("a confirmed role")
    return readings
