"""The heat and CO2 balance of a simulated room, and the terminal box that serves it.

Each room is two heat capacities (air with furniture, and structure) joined by resistances.
"""

from dataclasses import dataclass

from analytics.arrays import Floats, Mask
from workspace.demos.rooms import Room, Use

AIR_HEAT = 1.2  # W per L/s and kelvin
# Each of these is for a square meter of floor.
AIR_CAPACITY = 55e3  # J/K
STRUCTURE_CAPACITY = 260e3  # J/K
STRUCTURE_COUPLING = 9.0  # W/K
MIN_FLOW, HEATING_FLOW, MAX_FLOW = 1.4, 2.6, 5.0  # L/s
BOX_PASSES, CRUSHED_PASSES = 6.5, 2.4  # L/s, wide open at the rated pressure
REHEAT_POWER = 62.0  # W
ROOM_VOLUME = 2800.0  # L
INFILTRATION = 0.17  # L/s

HEAT_TO, COOL_TO, SETBACK, SETUP = 21.0, 23.0, 13.0, 32.0  # °C
HEATING_BAND, HUNTING_BAND = 2.6, 0.15  # K in which the valve goes from shut to open
HOTTEST_AIR = 50.0  # °C that the hot water can give
VALVE_RAMP = 0.3  # of the stroke in a step, which spares the boiler at start-up
OUTDOOR_CO2 = 425.0  # ppm
PERSON_HEAT, PERSON_CO2 = 75.0, 5000.0  # W; ppm × L/s


@dataclass(frozen=True, eq=False)
class BoxFaults:
    """The rows in which each acts."""

    stuck_open: Mask
    hunting: Mask
    crushed: Mask


class Zone:
    """A room with its box. Flows and heat are for a square meter of floor."""

    def __init__(self, room: Room, use: Use, sun: Floats, faults: BoxFaults) -> None:
        self.area, self.envelope, self.thermostat = room.area, room.envelope, room.thermostat
        self.least_flow = room.least_flow
        gains = room.area * room.glazing * sun + use.lighting + use.plugs + PERSON_HEAT * use.people
        self.gains: list[float] = (gains / room.area).tolist()
        self.exhaled: list[float] = (PERSON_CO2 * use.people / room.area).tolist()
        self.stuck: list[bool] = faults.stuck_open.tolist()
        self.hunting: list[bool] = faults.hunting.tolist()
        self.crushed: list[bool] = faults.crushed.tolist()
        self.air, self.structure, self.co2 = 18.5, 19.0, OUTDOOR_CO2
        self.sensed = self.discharge = self.air
        self.wanted = self.flow = self.damper = self.command = self.reheat = 0.0

    def control(self, row: int, occupied: bool, running: bool) -> None:
        """Proportional control: the valve and then more air to heat, more air alone to cool."""
        # The thermostat trails the air, which is why too much gain makes the loop swing.
        sensed, self.sensed = self.sensed, self.air
        if not running:
            self.wanted = self.command = 0.0
            return
        setpoint = HEAT_TO + self.thermostat if occupied else SETBACK + 1
        heating = (setpoint + 1.2 - self.air) / HEATING_BAND
        if self.hunting[row]:
            heating = (setpoint + 0.8 - sensed) / HUNTING_BAND
        self.command = 0.0 if heating < 0 else min(heating, self.command + VALVE_RAMP, 1.0)
        cooling = (self.air - COOL_TO - self.thermostat + 0.5) / 2
        self.wanted = max(
            MIN_FLOW + (MAX_FLOW - MIN_FLOW) * min(cooling, 1.0),
            MIN_FLOW + (HEATING_FLOW - MIN_FLOW) * (2 * self.command - 1),
            self.least_flow,
        )

    def admit(self, row: int, pressure: float) -> None:
        """Open the damper as far as the airflow takes. `pressure` is a share of the rated one."""
        passes = (CRUSHED_PASSES if self.crushed[row] else BOX_PASSES) * pressure**0.5
        self.flow = min(self.wanted, passes)
        self.damper = self.flow / passes if passes else 0.0

    def advance(
        self, row: int, seconds: int, outdoor: float, loss: float, supply: float, supply_co2: float
    ) -> None:
        gain, stream = self.gains[row], AIR_HEAT * self.flow
        valve = 1.0 if self.stuck[row] else self.command
        self.reheat = min(REHEAT_POWER * valve, stream * (HOTTEST_AIR - supply))
        if stream:
            self.discharge = supply + self.reheat / stream
        else:
            self.discharge += 0.3 * (self.air - self.discharge)
        stored = STRUCTURE_COUPLING * (self.air - self.structure)
        delivered = stream * (self.discharge - self.air)
        lost = loss * self.envelope * (self.air - outdoor)
        self.air += (0.65 * gain + delivered - stored - lost) * seconds / AIR_CAPACITY
        self.structure += (0.35 * gain + stored) * seconds / STRUCTURE_CAPACITY
        brought = self.exhaled[row] + self.flow * supply_co2 + INFILTRATION * OUTDOOR_CO2
        rate = seconds / ROOM_VOLUME
        self.co2 = (self.co2 + rate * brought) / (1 + rate * (self.flow + INFILTRATION))
