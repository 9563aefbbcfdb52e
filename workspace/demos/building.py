"""Half a year of trend logs from a simulated office building."""

import numpy as np
import pandas as pd

from analytics.arrays import Floats, Times
from ingest.dataset import Dataset
from workspace.demos.faults import CHRONIC_FAULTS, FAULTS, Effect, Fault, active_rows
from workspace.demos.instruments import Modes, Point, list_points
from workspace.demos.plant import run_plant
from workspace.demos.rooms import ROOMS, make_calendar, simulate_use
from workspace.demos.weather import simulate_weather
from workspace.demos.zones import BoxFaults, Zone

TIMEZONE = "America/Chicago"
STEP_SECONDS = 900
FIRST_DAY, END_DAY = "2025-01-02", "2025-07-01"
RUN_IN_DAYS = 7  # simulated and thrown away, so that the structure starts at a settled temperature
OUTAGE = (np.datetime64("2025-04-02T21:15"), np.datetime64("2025-04-04T01:30"))
DROPOUTS = 12
OPENS, CLOSES = 7.5, 18.5  # clock hours


def simulate_building(
    seed: int = 0, faults: tuple[Fault, ...] = FAULTS + CHRONIC_FAULTS
) -> Dataset:
    """Simulate the building. One seed gives the same weather, people and noise for any faults."""
    rng = np.random.default_rng(seed)
    start = pd.Timestamp(FIRST_DAY) - pd.Timedelta(days=RUN_IN_DAYS)
    times = pd.date_range(start, END_DAY, freq=f"{STEP_SECONDS}s", tz=TIMEZONE, inclusive="left")
    instants = times.tz_convert(None).to_numpy().astype("datetime64[s]")
    clock = times.tz_localize(None).to_numpy().astype("datetime64[s]")

    points = _simulate_points(rng, instants, clock, faults)
    readings = {point.name: point.read(rng) for point in points}
    for fault in faults:
        if fault.broken_sensor:
            _break_sensor(np.random.default_rng([seed, 1]), readings, clock, fault)
    values = np.column_stack([point.rounded(readings[point.name]) for point in points])
    _drop_out(rng, values, [point.group for point in points])

    logged = (clock >= np.datetime64(FIRST_DAY)) & ((clock < OUTAGE[0]) | (clock >= OUTAGE[1]))
    logged &= ~np.isnan(values).all(axis=1)
    return Dataset(
        instants=instants[logged],
        clock=clock[logged],
        values=values[logged],
        sensors=tuple(point.sensor for point in points),
        step_seconds=STEP_SECONDS,
        timezone=TIMEZONE,
        notes=(f"Simulated data, not measurements, with {len(faults)} planted faults.",),
    )


def _simulate_points(
    rng: np.random.Generator, instants: Times, clock: Times, faults: tuple[Fault, ...]
) -> list[Point]:
    weather = simulate_weather(rng, instants, STEP_SECONDS)
    calendar = make_calendar(clock)
    uses, zones = [], []
    for room in ROOMS:
        sun = weather.facades[room.facing]
        lights_on = active_rows(faults, Effect.LIGHTS_LEFT_ON, clock, room.name)
        uses.append(simulate_use(rng, room, calendar, sun, lights_on))
        box_faults = BoxFaults(
            stuck_open=active_rows(faults, Effect.VALVE_STUCK_OPEN, clock, room.name),
            hunting=active_rows(faults, Effect.VALVE_HUNTS, clock, room.name),
            crushed=active_rows(faults, Effect.DUCT_CRUSHED, clock, room.name),
        )
        zones.append(Zone(room, uses[-1], sun, box_faults))
    # Optimum start: the colder the day before, the earlier the warm-up.
    day_means = np.bincount(calendar.day, weather.temperature) / np.bincount(calendar.day)
    starts = np.interp(day_means, (-10, 12), (4.75, 6.5))[np.maximum(calendar.day - 1, 0)]
    overridden = active_rows(faults, Effect.PLANT_LEFT_ON, clock)
    scheduled, occupied = (
        overridden | (calendar.workday & (calendar.hour >= start) & (calendar.hour < CLOSES))
        for start in (starts, OPENS)
    )
    modes = Modes(occupied, occupied | active_rows(faults, Effect.FAN_IN_HAND, clock))
    log = run_plant(weather, zones, scheduled, STEP_SECONDS)
    return list_points(rng, weather, uses, log, modes)


def _break_sensor(
    rng: np.random.Generator, readings: dict[str, Floats], clock: Times, fault: Fault
) -> None:
    series, rows = readings[fault.sensors[0]], np.flatnonzero(fault.active(clock))
    if fault.effect is Effect.FROZEN:
        series[rows] = series[rows[:1]]
    elif fault.effect is Effect.DEAD:
        series[rows] = 0
    elif fault.effect is Effect.DRIFTING:
        # Fast at first, so that the fault is there to be found on each of its days.
        series[rows] += fault.size * np.sqrt(np.linspace(0, 1, len(rows)))
    else:
        series[rows] += rng.normal(0, fault.size, len(rows))


def _drop_out(rng: np.random.Generator, values: Floats, groups: list[str]) -> None:
    """Lose single polls, and now and then all the sensors of one controller for up to 2 hours."""
    values[rng.random(values.shape) < 3e-4] = np.nan
    for group in rng.choice(groups, DROPOUTS):
        start = rng.integers(len(values))
        values[start : start + rng.integers(2, 9), np.array(groups) == group] = np.nan
