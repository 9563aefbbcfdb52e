"""Checks of rooms, and of the boxes and valves that serve them."""

from collections.abc import Iterator
from typing import Annotated

import numpy as np

from analytics.findings.checks.readings import VALVES, Reading
from analytics.findings.checks.rules import Fault, Hold, Limit, kelvins, percent
from analytics.findings.checks.unit import CannotRunError, Unit
from analytics.points import Place, Role, Service

WARM_UP_MINUTES = 60
MILD = 22.5  # °C: whatever its setpoint, a cooler room is not too warm, nor a warmer one too cold
WIDE_OPEN = 95.0  # %
FEWEST_HOURS = 20
SMALL_FLOW = 0.2  # of a box's largest setpoint: a flow sensor cannot be trusted down there


def zone_off_setpoint(
    unit: Unit, beyond: Annotated[float, kelvins("Past the setpoint by")] = 2.0, minutes: Hold = 30
) -> Iterator[Fault]:
    room = unit.get(Role.ZONE_TEMP)
    in_use = unit.site.after(unit.occupied, WARM_UP_MINUTES) & room.known
    faults = []
    for service, sign in ((Service.COOLING, 1), (Service.HEATING, -1)):
        try:
            setpoint = unit.setpoint(room, Role.ZONE_TEMP_SETPOINT, service)
        except CannotRunError:
            continue
        # A dial that adjusts the setpoint by a degree or two is no setpoint.
        among = in_use & (setpoint.values > 10)
        off = (sign * (room.values - setpoint.values) > beyond) & (sign * (room.values - MILD) > 0)
        when = unit.site.held(among & off, minutes)
        faults.append(Fault((room, setpoint), when, among, setpoint.values, sign))
    if not faults:
        raise CannotRunError(Role.ZONE_TEMP_SETPOINT)
    return iter(faults)


def dead_box(
    unit: Unit,
    share: Annotated[float, percent("Airflow under this share of the setpoint")] = 10,
    opened: Annotated[float, percent("Damper open at least")] = 80,
    minutes: Hold = 30,
) -> Iterator[Fault]:
    flow, damper = unit.get(Role.AIRFLOW), unit.get(Role.ZONE_DAMPER)
    setpoint = unit.maybe(Role.AIRFLOW_SETPOINT)
    wanted = setpoint.values if setpoint else _usual_flow(unit)
    among = unit.running & flow.known & damper.known & (wanted > 0)
    dead = (damper.values >= opened) & (flow.values < share / 100 * wanted)
    readings = flow, damper, *filter(None, [setpoint])
    yield Fault(readings, unit.site.held(among & dead, minutes), among, wanted, -1)


def starved_box(
    unit: Unit,
    share: Annotated[float, percent("Airflow under this share of the setpoint")] = 70,
    at_the_stop: Annotated[float, percent("Or under this, with the damper wide open")] = 85,
    minutes: Hold = 30,
) -> Iterator[Fault]:
    flow = unit.get(Role.AIRFLOW)
    setpoint, damper = unit.setpoint(flow, Role.AIRFLOW_SETPOINT), unit.maybe(Role.ZONE_DAMPER)
    among = unit.running & flow.known & (setpoint.values > SMALL_FLOW * np.nanmax(setpoint.values))
    least = np.where(damper.values >= WIDE_OPEN, at_the_stop, share) if damper else share
    when = unit.site.held(among & (flow.values < least / 100 * setpoint.values), minutes)
    yield Fault((flow, *filter(None, [damper]), setpoint), when, among, setpoint.values, -1)


def rogue_zone(
    unit: Unit, share: Annotated[float, percent("Wide open for this share of the hours")] = 95
) -> Iterator[Fault]:
    yield _pinned(unit, unit.get(Role.ZONE_DAMPER), share)


def pinned_valve(
    unit: Unit, share: Annotated[float, percent("Wide open for this share of the hours")] = 90
) -> Iterator[Fault]:
    for valve in unit.each(*VALVES):
        yield _pinned(unit, valve, share)


def high_co2(
    unit: Unit,
    limit: Annotated[float, Limit("Setpoint, where none is logged", "ppm", 500, 5000)] = 1000,
    beyond: Annotated[float, percent("Over it by")] = 10,
    minutes: Hold = 10,
) -> Iterator[Fault]:
    setpoint = unit.maybe(Role.CO2_SETPOINT)
    wanted = setpoint.values if setpoint else limit
    for reading in unit.each(Role.CO2):
        high = reading.values > wanted * (1 + beyond / 100)
        among = (unit.occupied | high) & reading.known & (reading.point.place is not Place.OUTDOOR)
        yield Fault((reading,), unit.site.held(among & high, minutes), among, wanted, 1)


def _pinned(unit: Unit, actuator: Reading, share: float) -> Fault:
    among = unit.running & actuator.known
    when = among & (actuator.values >= WIDE_OPEN)
    long_enough = among.sum() * unit.site.step_seconds >= FEWEST_HOURS * 3600
    always = bool(long_enough and when.sum() >= share / 100 * among.sum())
    if when.any() and not always:
        when &= unit.site.for_weeks(when, among, share / 100)
    return Fault((actuator, *filter(None, [unit.maybe(Role.ZONE_TEMP)])), when, among, direction=1)


def _usual_flow(unit: Unit) -> float:
    """Of a box without a setpoint: what the other boxes of its air handler typically pass."""
    boxes = unit.parent.served if unit.parent else [unit]
    flows = [flow for box in boxes[:30] if (flow := box.maybe(Role.AIRFLOW))]
    return float(np.median([np.nanquantile(flow.values, 0.9) for flow in flows]))
