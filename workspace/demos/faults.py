"""The faults planted in the simulated building."""

from dataclasses import dataclass
from datetime import date
from enum import Enum, auto

import numpy as np

from analytics.arrays import Mask, Times


class Effect(Enum):
    """How a fault acts on the first of its sensors, or on the equipment behind that sensor."""

    PLANT_LEFT_ON = auto()
    VALVE_STUCK_OPEN = auto()
    LIGHTS_LEFT_ON = auto()
    FROZEN = auto()
    DRIFTING = auto()
    NOISY = auto()
    FAN_IN_HAND = auto()
    VALVE_HUNTS = auto()
    DUCT_CRUSHED = auto()
    DEAD = auto()


@dataclass(frozen=True)
class Fault:
    """One planted fault.

    Attributes:
        first, last: its dates, both included.
        hours: it starts at the first clock hour on `first` and ends at the second on `last`.
        sensors: the sensors that show it, the most direct first.
        size: in the sensor's unit, the final offset of a drift or the spread of added noise.
    """

    effect: Effect
    first: date
    last: date
    hours: tuple[int, int]
    sensors: tuple[str, ...]
    description: str
    size: float = 0.0

    @property
    def broken_sensor(self) -> bool:
        """Whether only a reading is wrong. Otherwise the building behaved differently."""
        return self.effect in (Effect.FROZEN, Effect.DRIFTING, Effect.NOISY, Effect.DEAD)

    def active(self, clock: Times) -> Mask:
        """Which of the wall-clock times lie within the fault."""
        start = np.datetime64(self.first) + np.timedelta64(self.hours[0], "h")
        end = np.datetime64(self.last) + np.timedelta64(self.hours[1], "h")
        return np.asarray((clock >= start) & (clock < end))


FAULTS = (
    Fault(
        Effect.FROZEN,
        date(2025, 1, 28),
        date(2025, 1, 29),
        (3, 22),
        ("Open office CO2",),
        "The CO2 sensor of the open office repeats its last reading for two days.",
    ),
    Fault(
        Effect.PLANT_LEFT_ON,
        date(2025, 2, 15),
        date(2025, 2, 16),
        (0, 24),
        (
            "AHU fan status",
            "AHU duct pressure",
            "AHU fan power",
            "AHU outdoor damper",
            "Boiler heat output",
            "AHU occupied mode",
        ),
        "An override keeps the air handler in occupied mode for a whole weekend.",
    ),
    Fault(
        Effect.VALVE_STUCK_OPEN,
        date(2025, 3, 18),
        date(2025, 3, 20),
        (7, 15),
        ("North office temperature", "North office airflow", "North office reheat valve"),
        "The reheat valve of the north office sticks open: the room overheats at full "
        "airflow while the valve is told to close.",
    ),
    Fault(
        Effect.LIGHTS_LEFT_ON,
        date(2025, 4, 15),
        date(2025, 4, 16),
        (18, 7),
        ("Open office lighting", "Main electric meter"),
        "The lights of the open office stay on all night.",
    ),
    Fault(
        Effect.NOISY,
        date(2025, 5, 7),
        date(2025, 5, 7),
        (4, 20),
        ("AHU return air temperature",),
        "A loose wire makes the return air temperature jump about.",
        size=1.5,
    ),
    Fault(
        Effect.DRIFTING,
        date(2025, 6, 9),
        date(2025, 6, 12),
        (0, 16),
        ("AHU mixed air temperature",),
        "The mixed air sensor drifts up by 8 °C until it is replaced.",
        size=8.0,
    ),
)

# From before the log begins until it ends, so that no day is unusual for having them.
_ALWAYS = date(2024, 1, 1), date(2025, 6, 30), (0, 24)
CHRONIC_FAULTS = (
    Fault(
        Effect.FAN_IN_HAND,
        *_ALWAYS,
        ("EF-1 fan status", "EF-1 fan power"),
        "The switch of the restrooms' exhaust fan was left in Hand, so the fan never stops.",
    ),
    Fault(
        Effect.VALVE_HUNTS,
        *_ALWAYS,
        ("East office reheat valve", "East office discharge air temperature"),
        "The reheat loop of the east office has too much gain, so its valve hunts.",
    ),
    Fault(
        Effect.DUCT_CRUSHED,
        *_ALWAYS,
        ("Conference room airflow", "Conference room damper", "Conference room temperature"),
        "A crushed duct starves the box of the conference room, even with its damper wide open.",
    ),
    Fault(Effect.DEAD, *_ALWAYS, ("Lobby CO2",), "The CO2 sensor of the lobby reads zero."),
)


def active_rows(faults: tuple[Fault, ...], effect: Effect, clock: Times, place: str = "") -> Mask:
    """The rows in which a fault of this effect acts on the room or equipment `place`."""
    rows = np.zeros(len(clock), dtype=bool)
    for fault in faults:
        if fault.effect is effect and fault.sensors[0].startswith(place):
            rows |= fault.active(clock)
    return rows
