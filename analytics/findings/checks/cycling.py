"""Checks of loops that will not settle."""

from collections.abc import Iterator
from typing import Annotated

import numpy as np
from numba import njit

from analytics.arrays import Floats, Ints, Mask
from analytics.findings.checks.readings import POSITIONS, Reading
from analytics.findings.checks.rules import Fault, Limit, percent
from analytics.findings.checks.unit import CannotRunError, Unit
from analytics.points import EquipmentKind, Role

FINEST_STEP = 120  # seconds; in a coarser log a short cycle is not to be seen
SLOW_HOURS = 5  # a slower swing follows the day
OPEN = 5.0  # % of a valve
SWITCHES = (Role.STAGE_STATUS, Role.FAN_STATUS, Role.PUMP_STATUS, Role.POWER)


def hunting(
    unit: Unit,
    swing: Annotated[float, percent("Swings up and down within an hour by")] = 20,
    slow_swing: Annotated[float, percent("Or within five hours by")] = 30,
    reversals: Annotated[float, Limit("Turns in a row", "", 4, 100)] = 8,
    changes: Annotated[float, Limit("Or changes of mode an hour, more than", "", 1, 60)] = 7,
) -> Iterator[Fault]:
    """A radiator's loop takes hours for one swing, which no travel within an hour would show."""
    site = unit.site
    for reading in unit.each(*POSITIONS):
        among = unit.running & reading.known
        # A valve that is shut all day, as in the other season, has no chance to hunt.
        among &= (site.daily_mean(reading.values, among) > OPEN)[site.day]
        values = np.where(among & site.follows, reading.values, np.nan)
        spells = [
            _swinging(values, float(size), hours * 3600 // site.step_seconds, int(reversals))
            for size, hours in ((swing, 1), (slow_swing, SLOW_HOURS))
        ]
        when = site.covering(np.concatenate(spells))
        if unit.kind is EquipmentKind.AIR_HANDLER and reading.point.role is Role.COOLING_VALVE:
            when |= _changing_modes(unit, reading, changes)
        yield Fault((reading,), when & among, among)


def short_cycling(
    unit: Unit,
    minutes: Annotated[float, Limit("On or off for less than", "min", 1, 60)] = 5,
    starts: Annotated[float, Limit("Such starts a day, more than", "", 1, 500)] = 10,
) -> Iterator[Fault]:
    site, readings = unit.site, list(unit.each(*SWITCHES))
    if site.step_seconds > FINEST_STEP:
        raise CannotRunError("a reading every 2 minutes")
    for reading in readings:
        low, high = np.nanquantile(reading.values, (0.02, 0.98))
        near = np.minimum(np.abs(reading.values - low), np.abs(reading.values - high))
        # A load that is seldom either off or fully on is no machine that cycles.
        if high <= 2 * low or np.mean(near[reading.known] < (high - low) / 4) < 0.8:
            continue
        spells = site.spells(reading.values > (low + high) / 2)
        cycles = np.column_stack([spells[:-1, 0], spells[1:, 0]])
        parts = np.minimum(spells[:-1, 1] - spells[:-1, 0], spells[1:, 0] - spells[:-1, 1])
        quick = np.diff(cycles)[:, 0] * site.step_seconds <= 3600
        cycles = cycles[quick & (parts * site.step_seconds < 60 * minutes)]
        days = site.day[cycles[:, 0]]
        when = site.covering(cycles[np.bincount(days, minlength=1)[days] > starts])
        yield Fault((reading,), when, when | (reading.values > (low + high) / 2))


def _changing_modes(unit: Unit, cooling: Reading, changes: float) -> Mask:
    """The hours in which an air handler keeps changing between heating, neither and cooling."""
    site, heating = unit.site, unit.maybe(Role.HEATING_VALVE)
    modes = 2 * (cooling.values > OPEN) + (heating.values > OPEN if heating else 0)
    changed = unit.running & site.follows & (np.diff(modes, prepend=0) != 0)
    hours = site.day * 24 + site.hour.astype(int)
    return np.asarray(np.bincount(hours, changed)[hours] > changes)


@njit(cache=True)
def _swinging(values: Floats, swing: float, period: int, reversals: int) -> Ints:
    """(spells, 2): from the first to the last of enough turns in a row. A NaN ends a spell."""
    turns, count = np.empty(len(values), dtype=np.int64), 0
    spells, found = np.empty((len(values) // reversals + 1, 2), dtype=np.int64), 0
    way, high, low = 0, -1, -1
    for row in range(len(values) + 1):
        gap = row == len(values) or np.isnan(values[row])
        turn = -1
        if not gap:
            high = row if high < 0 or values[row] > values[high] else high
            low = row if low < 0 or values[row] < values[low] else low
            if way >= 0 and values[high] - values[row] >= swing:
                turn, way, low = high, -1, row
            elif way <= 0 and values[row] - values[low] >= swing:
                turn, way, high = low, 1, row
        if gap or (turn >= 0 and count >= 2 and turn - turns[count - 2] > period):
            if count >= reversals:
                spells[found, 0], spells[found, 1] = turns[0], turns[count - 1] + 1
                found += 1
            count = 0
        if gap:
            way, high, low = 0, -1, -1
        elif turn >= 0:
            turns[count] = turn
            count += 1
    return spells[:found]
