"""The simulated building's variable-volume air handler, stepped through time with its rooms.

The loop is over plain floats, which for five rooms is several times faster than over arrays.
"""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats, Mask
from workspace.demos.rooms import ROOMS
from workspace.demos.weather import Weather
from workspace.demos.zones import MAX_FLOW, OUTDOOR_CO2, SETBACK, Zone

MIN_OUTDOOR_SHARE = 0.3
FAN_HEAT = 0.7  # K
RATED_PRESSURE = 250.0  # Pa
DESIGN_FLOW = MAX_FLOW * sum(room.area for room in ROOMS)  # L/s


@dataclass(frozen=True, eq=False)
class PlantLog:
    """True values. Those before `running` are (rooms, rows), the others (rows,)."""

    temperature: Floats  # °C
    co2: Floats  # ppm
    airflow: Floats  # L/s
    airflow_setpoint: Floats  # L/s
    damper: Floats  # 0 to 1
    valve_command: Floats  # 0 to 1
    discharge: Floats  # °C
    running: Floats
    comfort: Floats  # 1 while the rooms are held at their daytime setpoints
    pressure_setpoint: Floats  # Pa
    outdoor_share: Floats
    returned: Floats  # °C
    mixed: Floats  # °C
    supply: Floats  # °C
    supply_setpoint: Floats  # °C
    coil_rise: Floats  # K across the air handler's coils: above 0 heating, below 0 cooling
    reheat: Floats  # W


def run_plant(weather: Weather, zones: list[Zone], scheduled: Mask, step_seconds: int) -> PlantLog:
    """Step through time. `scheduled` is when the rooms are to be comfortable."""
    losses = (0.62 + 0.035 * weather.wind).tolist()
    # The supply air is reset from 18 °C in cold weather to 13 °C in warm.
    targets = np.interp(weather.temperature, (2, 20), (18, 13)).tolist()

    room_log: list[float] = []
    handler_log: list[float] = []
    mixed = supply = returned = 18.5
    return_co2, night_cycle = OUTDOOR_CO2, False
    schedule = zip(scheduled.tolist(), weather.temperature.tolist(), targets, strict=True)
    for row, (comfort, outdoor, target) in enumerate(schedule):
        coldest = min([zone.air for zone in zones])
        night_cycle = not comfort and coldest < SETBACK + (1.2 if night_cycle else 0)
        running = comfort or night_cycle
        pressure = _share_out_air(zones, row, comfort, running)
        share = rise = reheat = weights = heat_sum = co2_sum = 0.0
        if running:
            share = _outdoor_share(outdoor, returned, target - FAN_HEAT) if comfort else 0.0
            mixture = share * outdoor + (1 - share) * returned
            rise = target - FAN_HEAT - mixture if comfort else 0.0
            mixed += 0.85 * (mixture - mixed)
            supply += 0.8 * (mixture + rise + FAN_HEAT - supply)
        else:
            # Still air in the casing settles between the rooms and the outdoors.
            mixed += 0.1 * (0.8 * returned + 0.2 * outdoor - mixed)
            supply += 0.08 * (0.95 * returned + 0.05 * outdoor - supply)
        supply_co2 = share * OUTDOOR_CO2 + (1 - share) * return_co2
        for zone in zones:
            zone.advance(row, step_seconds, outdoor, losses[row], supply, supply_co2)
            weight = zone.area * (zone.flow if running else 1.0)
            weights += weight
            heat_sum += weight * zone.air
            co2_sum += weight * zone.co2
            reheat += zone.area * zone.reheat
            room_log += (zone.air, zone.co2, zone.area * zone.flow, zone.area * zone.wanted)
            room_log += (zone.damper, zone.command, zone.discharge)
        returned += (0.8 if running else 0.15) * (heat_sum / weights + 0.4 - returned)
        return_co2 = co2_sum / weights
        handler_log += (running, comfort, pressure, share, returned, mixed, supply, target)
        handler_log += (rise, reheat)
    by_room = np.array(room_log).reshape(len(scheduled), len(zones), -1).T
    return PlantLog(*by_room, *np.array(handler_log).reshape(len(scheduled), -1).T)


def _share_out_air(zones: list[Zone], row: int, comfort: bool, running: bool) -> float:
    """Give each box its air, at a duct pressure that is reset by what they ask for together."""
    wanted = 0.0
    for zone in zones:
        zone.control(row, comfort, running)
        wanted += zone.area * zone.wanted
    pressure = max(50 + 470 * wanted / DESIGN_FLOW, 190.0)
    for zone in zones:
        zone.admit(row, running * pressure / RATED_PRESSURE)
    return pressure


def _outdoor_share(outdoor: float, returned: float, wanted: float) -> float:
    """The economizer: cool with outdoor air while it is below 19 °C and below the return air."""
    if outdoor > min(19.0, returned - 1):
        return MIN_OUTDOOR_SHARE
    return min(max((returned - wanted) / (returned - outdoor), MIN_OUTDOOR_SHARE), 1.0)
