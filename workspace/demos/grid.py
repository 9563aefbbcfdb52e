"""A simulated year of load at the stations of a distribution grid."""

from dataclasses import dataclass
from datetime import date
from enum import Enum, auto

import numpy as np
import pandas as pd

from analytics.arrays import Floats, Mask, Times
from ingest.dataset import Dataset, Kind, Sensor
from workspace.demos.feeders import BRANCHES, STATIONS, Station, Use
from workspace.demos.weather import Weather, lagged, simulate_weather, wander

STEP_SECONDS = 1800
ROWS_AN_HOUR = 3600 // STEP_SECONDS
TIMEZONE = "America/Chicago"
HOLIDAYS = tuple(
    f"2025-{day}"
    for day in ("01-01", "05-26", "07-04", "09-01", "11-27", "12-24", "12-25", "12-26")
)
LONG_GAPS = (("Gorsemoor", "2025-03-03", "2025-03-22"), ("Pennywell", "2025-08-09", "2025-08-17"))
DROPOUTS = 30


class GridEffect(Enum):
    OUTAGE = auto()
    FROZEN = auto()
    SOLAR_OFF = auto()
    LEFT_RUNNING = auto()
    TRANSFER = auto()  # The first station takes on a quarter of the second's load.


@dataclass(frozen=True)
class GridFault:
    """One planted fault, from the first clock hour on `first` to the second on `last`."""

    effect: GridEffect
    first: date
    last: date
    hours: tuple[int, int]
    sensors: tuple[str, ...]

    def active(self, clock: Times) -> Mask:
        hours = (clock - np.datetime64(self.first)) / np.timedelta64(1, "h")
        return (hours >= self.hours[0]) & (
            hours < 24 * (self.last - self.first).days + self.hours[1]
        )


GRID_FAULTS = (
    GridFault(
        GridEffect.OUTAGE,
        date(2025, 2, 12),
        date(2025, 2, 12),
        (9, 20),
        ("Bramblecot", "Cloverhay"),
    ),
    GridFault(GridEffect.LEFT_RUNNING, date(2025, 4, 12), date(2025, 4, 13), (0, 24), ("Ironlea",)),
    GridFault(GridEffect.SOLAR_OFF, date(2025, 6, 16), date(2025, 6, 20), (0, 24), ("Fernwick",)),
    GridFault(GridEffect.FROZEN, date(2025, 9, 16), date(2025, 9, 18), (4, 22), ("Saltgate",)),
    GridFault(
        GridEffect.TRANSFER,
        date(2025, 10, 21),
        date(2025, 10, 23),
        (7, 17),
        ("Yarrowby", "Quarrydene"),
    ),
)


@dataclass(frozen=True, eq=False)
class _Year:
    """What all stations share, one value a row. `heating` and `cooling` run from 0 to about 1."""

    clock: Times
    day: Times
    hour: Floats
    workday: Mask
    saturday: Mask
    heating: Floats
    cooling: Floats
    dark: Floats
    weather: Weather


def simulate_grid(seed: int = 0, faults: tuple[GridFault, ...] = GRID_FAULTS) -> Dataset:
    """Net load in kW, below zero in backflow. One seed gives the same year for any faults."""
    rng = np.random.default_rng(seed)
    times = pd.date_range("2025", "2026", freq=f"{STEP_SECONDS}s", tz=TIMEZONE, inclusive="left")
    instants = times.tz_convert(None).to_numpy().astype("datetime64[s]")
    clock = times.tz_localize(None).to_numpy().astype("datetime64[s]")
    year = _make_year(clock, simulate_weather(rng, instants, STEP_SECONDS))
    loads = {station.name: _load(rng, station, year) for station in STATIONS}
    solar = {station.name: _solar(rng, station, year.weather) for station in STATIONS}
    for fault in faults:
        _plant(fault, year, loads, solar)
    readings = {name: np.round(loads[name] - solar[name], 1) for name in loads}
    for name, first, end in LONG_GAPS:
        readings[name][(clock >= np.datetime64(first)) & (clock < np.datetime64(end))] = np.nan
    for name in rng.choice(list(readings), DROPOUTS):
        start = rng.integers(len(clock))
        readings[name][start : start + rng.integers(1, 30 * ROWS_AN_HOUR)] = np.nan
    sensors = tuple(
        Sensor(station.name, "kW", Kind.POWER, branch.feeder)
        for branch in BRANCHES
        for station in branch.stations
    )
    notes = (f"Simulated data, not measurements, with {len(faults)} planted faults.",)
    values = np.column_stack(list(readings.values()))
    return Dataset(instants, clock, values, sensors, STEP_SECONDS, TIMEZONE, notes)


def _make_year(clock: Times, weather: Weather) -> _Year:
    day = clock.astype("datetime64[D]")
    return _Year(
        clock=clock,
        day=day,
        hour=(clock - day) / np.timedelta64(1, "h"),
        workday=np.is_busday(day, holidays=HOLIDAYS),
        saturday=np.is_busday(day, "Sat", HOLIDAYS),
        heating=np.maximum(15 - lagged(weather.temperature, 18 * ROWS_AN_HOUR), 0) / 16,
        cooling=np.maximum(lagged(weather.temperature, 2 * ROWS_AN_HOUR) - 21, 0) / 10,
        dark=np.exp(-weather.sun / 60),
        weather=weather,
    )


def _load(rng: np.random.Generator, station: Station, year: _Year) -> Floats:
    count, days = len(year.clock), (year.day - year.day[0]).astype(int)
    # Each station keeps its own hours, and no two of its days quite the same.
    hour = year.hour + rng.normal(0, 0.35) + rng.normal(0, 0.15, days[-1] + 1)[days]
    homes = rng.uniform(0.05, 0.25)
    shape = (1 - homes) * _shape(station.use, hour, year) + homes * _shape(Use.HOMES, hour, year)
    # Fewer customers even each other out less.
    roughness = 0.45 / np.sqrt(station.load) + 0.025 * (station.use in (Use.WORKS, Use.MILL))
    noise = 0.04 * wander(rng, count, 40 * ROWS_AN_HOUR) + roughness * (
        wander(rng, count, ROWS_AN_HOUR) + 0.7 * rng.standard_normal(count)
    )
    return np.asarray(station.load * shape * np.exp(noise))


def _shape(use: Use, hour: Floats, year: _Year) -> Floats:
    """The load as a share of a usual peak."""

    def peak(at: float | Floats, width: float) -> Floats:
        return np.exp(-0.5 * (((hour - at + 12) % 24 - 12) / width) ** 2)

    def between(start: float, end: float) -> Floats:
        return np.asarray((np.tanh((hour - start) / 0.7) - np.tanh((hour - end) / 0.7)) / 2)

    if use is Use.SHOPS:
        trading = year.workday * between(8, 19.5) + 0.85 * year.saturday * between(8.5, 17)
        return 0.25 + 0.06 * year.heating + trading * (0.6 + 0.1 * year.dark + 0.3 * year.cooling)
    if use is Use.WORKS:
        shift = between(6.5, 16.5) - 0.25 * peak(12.2, 0.5)
        return 0.15 + 0.06 * year.heating + 0.8 * year.workday * shift
    if use is Use.MILL:
        running = lagged(year.workday.astype(float), ROWS_AN_HOUR)
        return 0.3 + running * (0.45 + 0.22 * between(6, 22) - 0.1 * peak(14, 0.4))
    if use is Use.FARMS:  # Milking, twice a day.
        milking = 0.5 * peak(6.5, 1.1) + 0.45 * peak(17.5, 1.2)
        return 0.3 + milking + 0.12 * between(7, 19) + 0.1 * year.heating + 0.15 * year.cooling
    morning = 0.24 * peak(np.where(year.workday, 7.0, 9.2), 1.1)
    midday = np.where(year.workday, 0.14, 0.3) * peak(12.5, 2.2)
    evening = (0.34 + 0.2 * year.dark) * peak(19.3, 2.2)
    homes = 0.24 + morning + midday + evening + 0.12 * year.heating + 0.25 * year.cooling
    if use is Use.HEATED_HOMES:
        return 0.7 * homes + 0.9 * year.heating * peak(1.5, 2.2)
    return homes


def _solar(rng: np.random.Generator, station: Station, weather: Weather) -> Floats:
    if not station.solar:
        return np.zeros_like(weather.sun)
    on_panels = 0.7 * weather.sun + 0.35 * weather.facades["south"]
    on_panels += 0.12 * weather.facades[rng.choice(["east", "west"])]
    warm_cells = 1 - 0.004 * (weather.temperature + 0.03 * on_panels - 25)
    local_clouds = np.exp(0.05 * wander(rng, len(on_panels), ROWS_AN_HOUR))
    share: Floats = np.minimum(0.85 * on_panels / 1000 * warm_cells * local_clouds, 0.9)
    return station.solar * share


def _plant(
    fault: GridFault, year: _Year, loads: dict[str, Floats], solar: dict[str, Floats]
) -> None:
    rows, name = np.flatnonzero(fault.active(year.clock)), fault.sensors[0]
    if fault.effect is GridEffect.OUTAGE:
        for cut_off in fault.sensors:
            loads[cut_off][rows] = solar[cut_off][rows] = 0
    elif fault.effect is GridEffect.FROZEN:
        loads[name][rows], solar[name][rows] = loads[name][rows[0]], solar[name][rows[0]]
    elif fault.effect is GridEffect.SOLAR_OFF:
        solar[name][rows] = 0
    elif fault.effect is GridEffect.LEFT_RUNNING:
        loads[name][rows] += 0.5 * np.quantile(loads[name], 0.9)
    else:
        moved = 0.25 * loads[fault.sensors[1]][rows]
        loads[name][rows] += moved
        loads[fault.sensors[1]][rows] -= moved
