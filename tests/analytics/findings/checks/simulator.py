"""A simulated building, in which a fault is switched on by name.

Each step is a heat balance at rest, with controllers that reach their setpoint or their stop.
The sensors trail it, which gives the transients of the morning start and the evening stop.
"""

import numpy as np
from scipy.signal import lfilter

MONDAY = np.datetime64("2024-01-01T00:00:00")
AIR = 1.2  # W for each L/s and kelvin
FAN_HEAT, HEATING_COIL, COOLING_COIL, LEAK = 1.0, 15.0, 22.0, 6.0  # K
LEAST_OUTDOOR_AIR = 0.3
HEAT_TO, COOL_TO = 21.0, 24.0  # °C
BOXES = ROOMS = 6
LEAST_FLOW, MOST_FLOW, BOX_PASSES = 100.0, 400.0, 500.0  # L/s
ENVELOPE, REHEAT, RADIATOR = 60.0, 3500.0, 2500.0  # W/K, W, W


class Building:
    """`points` maps each name to its unit and its readings, in °C, Pa, L/s and percent.

    Faults act on the days `during`, and on the boxes or rooms with the numbers `at`.
    `runs` takes the hours of the day, and says in which the air handler runs on working days.
    """

    def __init__(self, *faults, days=15, step=900, during=None, at=(3,), runs=None, seed=0):
        self.step, self.rng, self.points = step, np.random.default_rng(seed), {}
        self._faults, self._at, self._known = faults, at, set()
        seconds = np.arange(0, days * 86_400, step)
        self.clock, self.day, self.hour = MONDAY + seconds, seconds // 86_400, seconds / 3600 % 24
        self._during = np.isin(self.day, range(days) if during is None else during)
        workday = self.day % 7 < 5
        self.occupied = workday & (self.hour >= 6) & (self.hour < 19)
        self.people = workday * np.interp(self.hour, (7, 9, 16, 18), (0, 1, 1, 0))
        self.on = (workday & runs(self.hour) if runs else self.occupied) | self._has("left on")
        # Every week has frost, weather for the economizer, and heat.
        self.outdoor = 13 - 13 * np.cos(2 * np.pi * seconds / 86_400 / 6.5)
        self.outdoor -= 4 * np.cos(2 * np.pi * (self.hour - 3) / 24)
        self._log("Outdoor Air Temp", "°C", self.outdoor, 0.1)

        returned = np.full(len(seconds), 22.0)
        for _ in range(3):  # the rooms and the air that returns from them settle together
            supply, pressure, cooling = self._air_handler(returned)
            boxes = [self._box(number + 1, supply, pressure) for number in range(BOXES)]
            returned = np.mean([room for room, _ in boxes], axis=0) + 0.3
        fan_kw = self._fan(sum(flow for _, flow in boxes))
        for number in range(ROOMS):
            self._room_with_radiator(number + 1)
        self._plant(cooling, fan_kw)
        self._break_sensors()
        if unknown := set(faults) - self._known:
            raise ValueError(f"No such faults: {unknown}")

    def __getitem__(self, name):
        return self.points[name][1]

    def _has(self, fault, number=None):
        self._known.add(fault)
        return self._during & (fault in self._faults and number in (None, *self._at))

    def _trailing(self, series, minutes):
        kept = np.exp(-self.step / 60 / minutes)
        return lfilter([1 - kept], [1, -kept], series - series[0]) + series[0]

    def _log(self, name, unit, truth, noise=0.0):
        """What is off or shut reads exactly zero."""
        readings = truth + self.rng.normal(0, noise, len(self.clock)) * (truth != 0)
        self.points[name] = unit, np.round(readings.clip(0, 100) if unit == "%" else readings, 2)

    def _air_handler(self, returned):
        on, outdoor, has = self.on, self.outdoor, self._has
        setpoint = np.where(has("fixed setpoint"), 13, np.interp(outdoor, (0, 20), (17, 13)))
        overridden = 0.4 * has("heating overridden")
        unasked = FAN_HEAT + LEAK * has("heating valve leaks") + HEATING_COIL * overridden
        free = (returned - setpoint + unasked) / np.maximum(returned - outdoor, 0.1)
        damper = np.where(outdoor < returned - 1, free, 0).clip(LEAST_OUTDOOR_AIR, 1)
        damper[has("economizer disabled")] = LEAST_OUTDOOR_AIR
        damper[has("no high limit") & (outdoor >= returned - 1)] = 1
        damper[has("no minimum position") & (damper == LEAST_OUTDOOR_AIR)] = 0
        share = np.where(has("damper stuck open"), 1, damper)
        mixed = returned + share * (outdoor - returned)

        lack = setpoint - mixed - unasked
        cools = COOLING_COIL * np.select(
            [has("no chilled water"), has("fouled coil")], [1e-3, 0.2], 1
        )
        heating, cooling = (lack / HEATING_COIL).clip(0, 1), (-lack / cools).clip(0, 1)
        supply = mixed + unasked + HEATING_COIL * heating - cools * cooling
        # Against frost, the heating valve opens wide as the fan starts.
        starting = on & ~np.roll(on, max(900 // self.step, 1))
        heating = np.where(starting, 1, np.maximum(heating, overridden))
        wanted = np.interp(outdoor, (0, 25), (200, 300))
        pressure = on * wanted * np.where(has("belt slips"), 0.04, 1)

        for name, air in (("Mixed", mixed), ("Supply", supply + 8 * starting)):
            still = 0.8 * returned + 0.2 * outdoor
            self._log(
                f"AHU-1 {name} Air Temp", "°C", self._trailing(np.where(on, air, still), 8), 0.1
            )
        self._log("AHU-1 Return Air Temp", "°C", returned, 0.1)
        self._log("AHU-1 Supply Air Temp Setpoint", "°C", setpoint)
        self._log("AHU-1 Outdoor Air Damper", "%", 100 * on * damper, 0.5)
        self._log("AHU-1 Heating Valve", "%", 100 * on * heating, 0.2)
        self._log("AHU-1 Cooling Valve", "%", 100 * on * cooling, 0.2)
        self._log("AHU-1 Duct Static Pressure", "Pa", self._trailing(pressure, 8).round(), 3)
        self._log("AHU-1 Duct Static Pressure Setpoint", "Pa", wanted)
        self._log("AHU-1 Occupancy", "", 1.0 * self.occupied)
        return supply, pressure / wanted, on * cooling

    def _fan(self, flow):
        load = flow / (BOXES * MOST_FLOW)
        speed = self.on * np.where(self._has("belt slips"), 1, 0.4 + 0.5 * load)
        self._log("AHU-1 Supply Fan Status", "", 1.0 * self.on)
        self._log("AHU-1 Supply Fan Speed", "%", 100 * speed, 0.5)
        self._log("AHU-1 Supply Fan Power", "kW", 8 * speed**3, 0.02)
        self._log("AHU-1 Supply Airflow", "L/s", flow, 10)
        return 8 * speed**3

    def _box(self, number, supply, pressure):
        """`pressure` is a share of its setpoint."""

        def has(fault):
            return self._has(fault, number)

        gains = 300 + (1200 + 60 * number) * self.people + 5000 * has("server in the room")
        too_much = gains + ENVELOPE * (self.outdoor - COOL_TO)
        wanted = too_much / (AIR * np.maximum(COOL_TO - supply, 0.1))
        wanted = self.on * wanted.clip(LEAST_FLOW, MOST_FLOW)
        passes = np.select(
            [has("damper slipped"), has("duct crushed"), has("server in the room")],
            [2, 60, 0.95 * MOST_FLOW],
            BOX_PASSES,
        ) * np.sqrt(pressure)
        flow = np.minimum(wanted, passes)
        damper = np.where(self.on, flow / np.maximum(passes, 1e-9), 1)
        lack = ENVELOPE * (HEAT_TO - self.outdoor) + AIR * flow * (HEAT_TO - supply) - gains
        valve = self.on * (lack / REHEAT).clip(0, 1) * ~has("reheat locked out")
        heat = REHEAT * np.maximum(valve, 0.4 * self.on * has("reheat valve leaks"))

        # The structure, at the heating setpoint, keeps an empty room from the outdoor temperature.
        held = 300 * ~self.on + 400 * (flow < 0.5 * wanted)
        brought = gains + heat + ENVELOPE * self.outdoor + AIR * flow * supply + held * HEAT_TO
        room = self._trailing(brought / (ENVELOPE + AIR * flow + held), 30)
        discharge = np.where(self.on, supply + (heat / AIR / np.maximum(flow, 1)).clip(0, 25), room)
        exhaled = self.people * np.where(has("crowded"), 1500, 500) * LEAST_FLOW
        co2 = self._trailing(420 + exhaled / np.maximum(flow, LEAST_FLOW), 45)

        name = f"VAV-{number}"
        self._log(f"{name} Zone Temp", "°C", room, 0.08)
        self._log(f"{name} Zone Heating Setpoint", "°C", np.where(self.occupied, HEAT_TO, 15))
        self._log(f"{name} Zone Cooling Setpoint", "°C", np.where(self.occupied, COOL_TO, 29))
        self._log(f"{name} Discharge Air Temp", "°C", self._trailing(discharge, 5), 0.1)
        self._log(f"{name} Airflow", "L/s", flow, 2)
        self._log(f"{name} Airflow Setpoint", "L/s", wanted)
        self._log(f"{name} Damper Position", "%", 100 * damper, 0.5)
        self._log(f"{name} Reheat Valve", "%", 100 * valve, 0.5)
        self._log(f"{name} CO2", "ppm", co2, 8)
        return room, flow

    def _room_with_radiator(self, number):
        """It logs no setpoint, so only its siblings can say what is usual."""
        setpoint = np.where(self._has("room set back", number), 12, HEAT_TO + 0.1 * number)
        # Most of its loss is to the corridor, at 18 °C.
        idle = (self.outdoor + 3 * 18) / 4 + self.people
        power = RADIATOR * np.where(self._has("radiator airlocked", number), 1e-3, 1)
        setpoint = np.where(self._has("thermostat overridden", number), 40, setpoint)
        valve = (4 * ENVELOPE * (setpoint - idle) / power).clip(0, 1)
        swing = self._has("radiator hunts", number) * np.sin(2 * np.pi * self.hour / 1.5 + number)
        valve = (valve * (1 + swing)).clip(0, 1)
        opened = np.where(self._has("radiator stuck open", number), 1, valve)
        room = self._trailing(idle + power * opened / (4 * ENVELOPE), 60)
        self._log(f"Room 10{number} Temp", "°C", room, 0.08)
        self._log(f"Room 10{number} Heating Valve", "%", 100 * valve * (opened == valve), 0.5)

    def _plant(self, cooling, fan_kw):
        pumping = cooling > 0.05
        rise = np.where(self._has("bypass open"), 1.0, 4 + 3 * cooling)
        for name, water in (("Supply", 6.5), ("Return", 6.5 + rise)):
            truth = self._trailing(np.where(pumping, water, 16), 10)
            self._log(f"Chiller-1 CHW {name} Temp", "°C", truth, 0.1)
        self._log("Chiller-1 CHW Pump Status", "", 1.0 * pumping)
        minutes = np.where(self._has("low refrigerant"), 6, 90)
        compressor = self.occupied & (60 * self.hour % minutes < minutes / 2)
        self._log("CU-1 Compressor Status", "", 1.0 * compressor)
        lights = 20 * np.maximum(self.occupied, 0.75 * self._has("lights left on"))
        self._log("Main Meter Power", "kW", 8 + lights + 5 * self.people + fan_kw, 0.3)

    def _break_sensors(self):
        self["VAV-3 Zone Temp"][self._has("open wire")] -= 70
        self["AHU-1 Return Air Temp"][self._has("link lost")] = 22.4
        self["Outdoor Air Temp"][self._has("fallback") & (self.hour >= 10) & (self.hour < 14)] = -12
        self["VAV-3 CO2"][self._has("dead CO2 sensor")] = 0
        self["VAV-3 CO2"][self._has("CO2 reads high")] += 300
        self["AHU-1 Mixed Air Temp"][self._has("mixed air reads high")] += 20
