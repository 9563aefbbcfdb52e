"""What the simulated building's sensors measure, and how well."""

from dataclasses import dataclass, replace

import numpy as np

from analytics.arrays import Floats, Mask
from ingest.dataset import Kind, Sensor
from workspace.demos.plant import DESIGN_FLOW, PlantLog
from workspace.demos.rooms import ROOMS, Use
from workspace.demos.weather import Weather, lagged, vapor_pressure, wander
from workspace.demos.zones import AIR_HEAT, COOL_TO, HEAT_TO, SETBACK, SETUP

EXHAUST_FAN = 0.75  # kW


@dataclass(frozen=True)
class Instrument:
    """A type of sensor. Its `noise` and `resolution` are in its unit."""

    unit: str
    kind: Kind
    noise: float
    resolution: float
    limits: tuple[float, float] = (0, np.inf)

    @property
    def exact(self) -> "Instrument":
        """For a setpoint, which is worked out and not measured."""
        return replace(self, noise=0)


THERMOMETER = Instrument("°C", Kind.TEMPERATURE, 0.05, 0.1, (-np.inf, np.inf))
HYGROMETER = Instrument("%", Kind.HUMIDITY, 0.4, 0.1, (0, 100))
CO2_SENSOR = Instrument("ppm", Kind.AIR_QUALITY, 7, 1)
FLOW_RING = Instrument("L/s", Kind.FLOW, 6, 1)
ACTUATOR = Instrument("%", Kind.POSITION, 0.8, 1, (0, 100))
SUBMETER = Instrument("kW", Kind.POWER, 0.006, 0.01)
METER = Instrument("kW", Kind.POWER, 0.15, 0.1)
CONTACT = Instrument("", Kind.STATE, 0, 1)
MANOMETER = Instrument("Pa", Kind.PRESSURE, 4, 1)
PYRANOMETER = Instrument("W/m²", Kind.WEATHER, 3, 1)
ANEMOMETER = Instrument("m/s", Kind.WEATHER, 0.2, 0.1)


@dataclass(frozen=True, eq=False)
class Point:
    """One logged series, with its true values."""

    group: str
    name: str
    instrument: Instrument
    truth: Floats

    @property
    def sensor(self) -> Sensor:
        return Sensor(self.name, self.instrument.unit, self.instrument.kind, self.group)

    def read(self, rng: np.random.Generator) -> Floats:
        """The truth with noise. Equipment that is off reads exactly zero, as controllers log it."""
        noise = rng.normal(0, self.instrument.noise, len(self.truth))
        return self.truth + noise * (np.abs(self.truth) > 1e-6)

    def rounded(self, readings: Floats) -> Floats:
        steps = np.round(np.clip(readings, *self.instrument.limits) / self.instrument.resolution)
        return np.round(steps * self.instrument.resolution, 2) + 0.0


@dataclass(frozen=True, eq=False)
class Modes:
    """What the schedules switch apart from the heat balance, a value a row."""

    occupied: Mask  # without the warm-up
    exhausting: Mask


def list_points(
    rng: np.random.Generator, weather: Weather, uses: list[Use], log: PlantLog, modes: Modes
) -> list[Point]:
    """Every point of the building, causes before their effects: outdoors, plant, rooms."""
    outdoor_vapor = vapor_pressure(weather.dew_point)
    humidity = 100 * outdoor_vapor / vapor_pressure(weather.temperature)
    outdoors = [
        Point("Outdoors", "Outdoor temperature", THERMOMETER, weather.temperature),
        Point("Outdoors", "Outdoor humidity", HYGROMETER, humidity),
        Point("Outdoors", "Solar radiation", PYRANOMETER, weather.sun),
        Point("Outdoors", "Wind speed", ANEMOMETER, weather.wind),
    ]
    rooms = []
    for index, (room, use) in enumerate(zip(ROOMS, uses, strict=True)):
        drafts = 0.07 * wander(rng, len(use.people), 4)
        heat_to = np.where(log.comfort, HEAT_TO + room.thermostat, SETBACK)
        cool_to = np.where(log.comfort, COOL_TO + room.thermostat, SETUP)
        series = (
            ("temperature", THERMOMETER, log.temperature[index] + drafts),
            ("CO2", CO2_SENSOR, log.co2[index] + rng.normal(0, 12)),
            ("airflow", FLOW_RING, log.airflow[index]),
            ("reheat valve", ACTUATOR, 100 * log.valve_command[index]),
            ("lighting", SUBMETER, use.lighting / 1000),
            ("heating setpoint", THERMOMETER.exact, heat_to),
            ("cooling setpoint", THERMOMETER.exact, cool_to),
            ("airflow setpoint", FLOW_RING.exact, log.airflow_setpoint[index]),
            ("damper", ACTUATOR, 100 * log.damper[index]),
            ("discharge air temperature", THERMOMETER, log.discharge[index]),
        )
        rooms += [
            Point(room.name, f"{room.name} {name}", type_, truth) for name, type_, truth in series
        ]
    return outdoors + _plant_points(rng, weather, uses, log, modes) + rooms


def _plant_points(
    rng: np.random.Generator, weather: Weather, uses: list[Use], log: PlantLog, modes: Modes
) -> list[Point]:
    flow = log.airflow.sum(axis=0)
    fan = log.running * (0.7 + 5.5 * (flow / DESIGN_FLOW) ** 2.2)
    coil = AIR_HEAT * flow * log.coil_rise / 1000
    heating, cooling = np.maximum(coil, 0), np.maximum(-coil, 0)
    # Moisture that condenses on the coil adds to the chiller's load, and dries the rooms.
    outdoor_vapor = vapor_pressure(weather.dew_point)
    condensed = np.maximum(outdoor_vapor - vapor_pressure(log.supply - 1), 0) * (cooling > 0.1)
    cooling = cooling + 1.9e-3 * flow * log.outdoor_share * condensed
    exhaled = (log.co2.mean(axis=0) - 425) / 220
    brought = outdoor_vapor - condensed + exhaled + 1.2
    # Walls and furniture take up moisture, and give it back over days.
    vapor = 0.6 * lagged(brought, 10) + 0.4 * lagged(brought, 300)
    chiller = (cooling > 0.5) * (0.8 + cooling / (5.6 - 0.075 * weather.temperature))
    boiler = 1.06 * (heating + log.reheat / 1000)
    plugs = np.sum([use.plugs for use in uses], axis=0) / 1000
    lighting = np.sum([use.lighting for use in uses], axis=0) / 1000
    # Servers, pumps and the parking lot's lights have no meter of their own.
    unmetered = (
        3 + 0.15 * wander(rng, len(flow), 6) + 0.5 * (boiler > 0.1) + 0.9 * (weather.sun < 5)
    )
    exhaust = np.where(modes.exhausting, EXHAUST_FAN, 0.0)
    electric = fan + exhaust + chiller + plugs + lighting + unmetered
    handler = (
        ("fan status", CONTACT, log.running),
        ("fan power", SUBMETER, fan),
        ("duct pressure", MANOMETER, log.running * log.pressure_setpoint),
        ("supply air temperature", THERMOMETER, log.supply + 0.12 * wander(rng, len(flow), 1)),
        ("mixed air temperature", THERMOMETER, log.mixed),
        ("return air temperature", THERMOMETER, log.returned),
        ("return air humidity", HYGROMETER, 100 * vapor / vapor_pressure(log.returned)),
        ("outdoor damper", ACTUATOR, 100 * log.outdoor_share),
        ("heating valve", ACTUATOR, 100 * heating / 40),
        ("cooling valve", ACTUATOR, 100 * cooling / 105),
        ("fan speed", ACTUATOR, 100 * np.cbrt(fan / 7.5)),
        ("duct pressure setpoint", MANOMETER.exact, log.pressure_setpoint),
        ("supply air temperature setpoint", THERMOMETER.exact, log.supply_setpoint),
        ("occupied mode", CONTACT, modes.occupied.astype(float)),
    )
    return [
        *(Point("Air handler", f"AHU {name}", type_, truth) for name, type_, truth in handler),
        Point("Exhaust fan", "EF-1 fan status", CONTACT, modes.exhausting.astype(float)),
        Point("Exhaust fan", "EF-1 fan power", SUBMETER, exhaust),
        Point("Meters", "Main electric meter", METER, electric),
        Point("Meters", "Plug loads", SUBMETER, plugs),
        Point("Meters", "Chiller power", METER, chiller),
        Point("Meters", "Boiler heat output", METER, boiler),
    ]
