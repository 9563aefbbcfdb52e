"""The rooms of the simulated building, and how people use them."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from analytics.arrays import Floats, Ints, Mask, Times
from workspace.demos.weather import wander

HOLIDAYS = (date(2025, 5, 26),)


@dataclass(frozen=True)
class Room:
    name: str
    area: float  # m²
    facing: str
    glazing: float  # m² of clear opening for the sun, a m² of floor
    seats: int
    envelope: float  # heat loss, relative to the building's mean
    thermostat: float  # K by which its users have moved the setpoints
    for_meetings: bool = False
    least_flow: float = 1.4  # L/s of supply air, a m² of floor


ROOMS = (
    Room("Open office", 420, "south", 0.040, 36, 0.85, 0.3),
    Room("East office", 180, "east", 0.045, 13, 1.05, 0.9, least_flow=2.6),
    Room("North office", 220, "north", 0.045, 16, 1.15, 0.0),
    Room("Conference room", 80, "west", 0.040, 14, 1.0, -0.4, for_meetings=True, least_flow=3.0),
    Room("Lobby", 120, "south", 0.050, 4, 1.4, -1.0),
)


@dataclass(frozen=True, eq=False)
class Calendar:
    """For each row: the number of its day, its clock hour, and what sort of day that is."""

    day: Ints
    hour: Floats
    weekday: Ints
    workday: Mask


@dataclass(frozen=True, eq=False)
class Use:
    """What goes on in one room, a value a row."""

    people: Floats
    lighting: Floats  # W
    plugs: Floats  # W


def make_calendar(clock: Times) -> Calendar:
    dates = clock.astype("datetime64[D]")
    numbers = dates.astype(np.int64)
    return Calendar(
        day=numbers - numbers[0],
        hour=(clock - dates) / np.timedelta64(1, "h"),
        weekday=(numbers + 3) % 7,
        workday=np.is_busday(dates, holidays=list(HOLIDAYS)),
    )


def simulate_use(
    rng: np.random.Generator, room: Room, calendar: Calendar, daylight: Floats, lights_on: Mask
) -> Use:
    """People, with the lights and plug loads that follow them. `lights_on` overrides the switch."""
    count, hour = len(calendar.hour), calendar.hour
    people = (_meetings if room.for_meetings else _desk_work)(rng, room.seats, calendar)
    cleaning_starts = rng.uniform(18.5, 19.5, calendar.day[-1] + 1)[calendar.day]
    cleaning = calendar.workday & (hour >= cleaning_starts) & (hour < cleaning_starts + 0.5)
    banks_on = np.where(people > 0, np.minimum(0.55 + people / room.seats, 1), 0.5 * cleaning)
    dimmed = np.where(lights_on, 1, banks_on) * (1 - 0.35 * np.minimum(daylight / 500, 1))
    lighting = room.area * (0.3 + 7.5 * dimmed)
    plugs = (1.8 * room.area + 85 * people) * (1 + 0.05 * wander(rng, count, 3))
    return Use(people, lighting, plugs)


def _desk_work(rng: np.random.Generator, seats: int, calendar: Calendar) -> Floats:
    shape = (calendar.day[-1] + 1, seats)
    day, hour = calendar.day, calendar.hour[:, None]
    friday = (calendar.weekday == 4)[:, None]
    habit = rng.normal(8.2, 0.45, seats)
    arrives = (habit + rng.normal(0, 0.3, shape))[day]
    leaves = (habit + rng.normal(8.6, 0.45, shape))[day] - 0.7 * friday
    lunch = rng.normal(12.1, 0.4, shape)[day]
    away = (rng.random(shape) < 0.6)[day] & (hour >= lunch) & (hour < lunch + 0.75)
    comes = rng.random(shape)[day] < np.where(friday, 0.68, 0.84)
    present = comes & (hour >= arrives) & (hour < leaves) & ~away
    return np.asarray(present.sum(axis=1) * calendar.workday, dtype=np.float64)


def _meetings(rng: np.random.Generator, seats: int, calendar: Calendar) -> Floats:
    chance = np.zeros(24)
    chance[8:17] = (0.2, 0.75, 0.7, 0.5, 0.15, 0.55, 0.7, 0.5, 0.2)
    shape = (calendar.day[-1] + 1, 24)
    sizes = (rng.random(shape) < chance) * rng.integers(3, seats, shape)
    booked = sizes[calendar.day, calendar.hour.astype(np.int64)]
    return np.asarray(booked * calendar.workday, dtype=np.float64)
