"""The heat balance of the simulated building: five rooms on one variable-volume air handler.

Each room is two heat capacities (air with furniture, and structure) joined by resistances.
The loop is over plain floats, which for five rooms is several times faster than over arrays.
"""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats, Mask
from workspace.demos.rooms import ROOMS, Room, Use
from workspace.demos.weather import Weather

AIR_HEAT = 1.2  # W per L/s and kelvin
# Each of these is for a square meter of floor.
AIR_CAPACITY = 55e3  # J/K
STRUCTURE_CAPACITY = 260e3  # J/K
STRUCTURE_COUPLING = 9.0  # W/K
MIN_FLOW, HEATING_FLOW, MAX_FLOW = 1.4, 2.6, 5.0  # L/s
REHEAT_POWER = 62.0  # W
ROOM_VOLUME = 2800.0  # L
INFILTRATION = 0.17  # L/s

HEAT_TO, COOL_TO, SETBACK = 21.0, 23.0, 13.0  # °C
MIN_OUTDOOR_SHARE = 0.3
VALVE_RAMP = 0.3  # of the stroke in a step, which spares the boiler at start-up
FAN_HEAT = 0.7  # K
OUTDOOR_CO2 = 425.0  # ppm
PERSON_HEAT, PERSON_CO2 = 75.0, 5000.0  # W; ppm × L/s
FLOOR_AREA = sum(room.area for room in ROOMS)


@dataclass(frozen=True, eq=False)
class PlantLog:
    """True values. The first four are (rooms, rows), the others (rows,)."""

    temperature: Floats  # °C
    co2: Floats  # ppm
    airflow: Floats  # L/s
    valve_command: Floats  # 0 to 1
    running: Floats
    outdoor_share: Floats
    returned: Floats  # °C
    mixed: Floats  # °C
    supply: Floats  # °C
    coil_rise: Floats  # K across the air handler's coils: above 0 heating, below 0 cooling
    reheat: Floats  # W


class _Zone:
    """A room with its terminal box."""

    def __init__(self, room: Room, gains: Floats, people: Floats, stuck: Mask) -> None:
        self.area, self.envelope, self.thermostat = room.area, room.envelope, room.thermostat
        self.gains: list[float] = (gains / room.area).tolist()
        self.exhaled: list[float] = (PERSON_CO2 * people / room.area).tolist()
        self.stuck: list[bool] = stuck.tolist()
        self.air, self.structure, self.co2 = 18.5, 19.0, OUTDOOR_CO2
        self.flow = self.command = self.valve = 0.0

    def control(self, row: int, occupied: bool, running: bool) -> None:
        """Proportional control: the valve and then more air to heat, more air alone to cool."""
        if not running:
            self.flow = self.command = self.valve = 0.0
            return
        heating = ((HEAT_TO + self.thermostat if occupied else SETBACK + 1) + 1.2 - self.air) / 2.6
        self.command = 0.0 if heating < 0 else min(heating, self.command + VALVE_RAMP, 1.0)
        self.valve = 1.0 if self.stuck[row] else self.command
        cooling = (self.air - COOL_TO - self.thermostat + 0.5) / 2
        if cooling > 0:
            self.flow = MIN_FLOW + (MAX_FLOW - MIN_FLOW) * min(cooling, 1.0)
        else:
            self.flow = MIN_FLOW + (HEATING_FLOW - MIN_FLOW) * max(2 * self.command - 1, 0.0)

    def advance(
        self, row: int, seconds: int, outdoor: float, loss: float, supply: float, supply_co2: float
    ) -> None:
        gain = self.gains[row]
        stored = STRUCTURE_COUPLING * (self.air - self.structure)
        delivered = AIR_HEAT * self.flow * (supply - self.air) + REHEAT_POWER * self.valve
        lost = loss * self.envelope * (self.air - outdoor)
        self.air += (0.65 * gain + delivered - stored - lost) * seconds / AIR_CAPACITY
        self.structure += (0.35 * gain + stored) * seconds / STRUCTURE_CAPACITY
        brought = self.exhaled[row] + self.flow * supply_co2 + INFILTRATION * OUTDOOR_CO2
        rate = seconds / ROOM_VOLUME
        self.co2 = (self.co2 + rate * brought) / (1 + rate * (self.flow + INFILTRATION))


def run_plant(
    weather: Weather, uses: list[Use], occupied: Mask, stuck: list[Mask], step_seconds: int
) -> PlantLog:
    """Step through time. `occupied` is the schedule; `uses` and `stuck` have an entry a room."""
    zones = []
    for room, use, stuck_open in zip(ROOMS, uses, stuck, strict=True):
        sun = room.area * room.glazing * weather.facades[room.facing]
        gains = sun + use.lighting + use.plugs + PERSON_HEAT * use.people
        zones.append(_Zone(room, gains, use.people, stuck_open))
    losses = (0.62 + 0.035 * weather.wind).tolist()
    # The supply air is reset from 18 °C in cold weather to 13 °C in warm.
    targets = np.interp(weather.temperature, (2, 20), (18, 13)).tolist()

    room_log: list[float] = []
    handler_log: list[float] = []
    mixed = supply = returned = 18.5
    return_co2, night_cycle = OUTDOOR_CO2, False
    schedule = zip(occupied.tolist(), weather.temperature.tolist(), strict=True)
    for row, (is_occupied, outdoor) in enumerate(schedule):
        coldest = min([zone.air for zone in zones])
        night_cycle = not is_occupied and coldest < SETBACK + (1.2 if night_cycle else 0)
        running = is_occupied or night_cycle
        share = rise = flow = reheat = heat_sum = co2_sum = 0.0
        if is_occupied:
            share = _outdoor_share(outdoor, returned, targets[row] - FAN_HEAT)
        if running:
            mixture = share * outdoor + (1 - share) * returned
            rise = targets[row] - FAN_HEAT - mixture if is_occupied else 0.0
            mixed += 0.85 * (mixture - mixed)
            supply += 0.8 * (mixture + rise + FAN_HEAT - supply)
        else:
            # Still air in the casing settles between the rooms and the outdoors.
            mixed += 0.1 * (0.8 * returned + 0.2 * outdoor - mixed)
            supply += 0.08 * (0.95 * returned + 0.05 * outdoor - supply)
        supply_co2 = share * OUTDOOR_CO2 + (1 - share) * return_co2
        for zone in zones:
            zone.control(row, is_occupied, running)
            zone.advance(row, step_seconds, outdoor, losses[row], supply, supply_co2)
            weight = zone.area * (zone.flow if running else 1.0)
            flow += weight
            heat_sum += weight * zone.air
            co2_sum += weight * zone.co2
            reheat += zone.area * REHEAT_POWER * zone.valve
            room_log += (zone.air, zone.co2, zone.area * zone.flow, zone.command)
        returned += (0.8 if running else 0.15) * (heat_sum / flow + 0.4 - returned)
        return_co2 = co2_sum / flow
        handler_log += (running, share, returned, mixed, supply, rise, reheat)
    by_room = np.array(room_log).reshape(len(occupied), len(zones), -1).T
    return PlantLog(*by_room, *np.array(handler_log).reshape(len(occupied), -1).T)


def _outdoor_share(outdoor: float, returned: float, wanted: float) -> float:
    """The economizer: cool with outdoor air while it is below 19 °C and below the return air."""
    if outdoor > min(19.0, returned - 1):
        return MIN_OUTDOOR_SHARE
    return min(max((returned - wanted) / (returned - outdoor), MIN_OUTDOOR_SHARE), 1.0)
