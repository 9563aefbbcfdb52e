"""Simulated meters and a simulated air handler, hourly from Monday 1 January 2024."""

from dataclasses import dataclass

import numpy as np

from analytics.findings import Baseline, Category, Channel, assess_days, list_findings
from tests.analytics.findings.offices import START


@dataclass
class Site:
    """`columns` maps each channel to its readings, which a test may change in place."""

    days: int
    seed: int = 0

    def __post_init__(self):
        self.rng = np.random.default_rng(self.seed)
        self.day, self.hour = np.divmod(np.arange(24 * self.days), 24)
        self.working = self.day % 7 < 5
        self.busy = self.working & (self.hour >= 7) & (self.hour < 19)
        fronts = np.convolve(self.noise(1, 24 * self.days + 119), np.hanning(120) / 2, "valid")
        self.outdoor = 12 - 11 * np.cos(2 * np.pi * self.day / 365) + fronts
        self.outdoor -= 4 * np.cos(2 * np.pi * (self.hour - 3) / 24)
        self.columns = {}

    def noise(self, size, count=None):
        return self.rng.normal(0, size, count or 24 * self.days)

    def during(self, first, end):
        return (self.day >= first) & (self.day < end)

    def add(self, name, unit, kind, readings):
        self.columns[Channel(name, unit, kind)] = readings = readings.astype(float)
        return readings

    def weather(self):
        return self.add("Outdoor temperature", "°C", "temperature", self.outdoor)

    def meter(self, name="Main meter", size=1.0, cooling=2.0, unit="kW", kind="power"):
        daily = np.repeat(self.noise(0.015, self.days), 24)
        load = 40 + 60 * self.busy + cooling * np.maximum(self.outdoor - 15, 0)
        return self.add(name, unit, kind, size * load * (1 + daily + self.noise(0.03)))

    def air_handler(self, running=None):
        """Its status, speed and damper."""
        on = self.busy if running is None else running
        damper = np.clip(30 + 1.5 * self.outdoor + self.noise(8), 10, 100)
        self.add("AHU1 duct pressure", "Pa", "pressure", on * (250 + self.noise(8)))
        return (
            self.add("AHU1 fan status", "", "state", on),
            self.add("AHU1 fan speed", "%", "position", on * (60 + self.noise(3))),
            self.add("AHU1 outdoor damper", "%", "position", on * damper),
        )

    def room(self, name="Room 1"):
        readings = 21 + 1.5 * self.busy + 0.03 * self.outdoor + self.noise(0.15)
        return self.add(f"{name} zone temperature", "°C", "temperature", readings)

    def assess(self, **baseline):
        clock, values = START + 3600 * np.arange(24 * self.days), list(self.columns.values())
        return assess_days(clock, np.transpose(values), 3600, [*self.columns], Baseline(**baseline))

    def findings(self, **baseline):
        """All but odd weather, which a simulated front may well be."""
        self.result = result = self.assess(**baseline)
        return tuple(
            finding
            for finding in list_findings(result)
            if finding.category is Category.SENSOR or not result.weather[finding.sensors[0].sensor]
        )

    def names(self, finding):
        return [self.result.channels[blame.sensor].name for blame in finding.sensors]


def at(day, hour=0):
    return START + 3600 * (24 * day + hour)
