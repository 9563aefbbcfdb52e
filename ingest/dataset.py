"""The cleaned sensor log that every analysis starts from."""

import hashlib
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import numpy as np
from numpy.typing import NDArray


class Kind(StrEnum):
    """What a sensor measures."""

    TEMPERATURE = "temperature"
    HUMIDITY = "humidity"
    AIR_QUALITY = "air quality"
    PRESSURE = "pressure"
    FLOW = "flow"
    VOLUME = "volume"
    POWER = "power"
    ENERGY = "energy"
    ELECTRICAL = "electrical"
    LIGHT = "light"
    OCCUPANCY = "occupancy"
    POSITION = "position"
    STATE = "state"
    WEATHER = "weather"
    OTHER = "other"


@dataclass(frozen=True)
class Sensor:
    """One series. `group` is its room or its piece of equipment; unknown fields are empty.

    Attributes:
        detected_name: the name found in the file, which keys `ReadOptions.sensors`.
        counter: the file held a cumulative register; the values are its use per step.
        held: logged seldom or on change, and carried forward as steps.
        masked: how many error codes, such as -9999, were taken out.
    """

    name: str
    unit: str = ""
    kind: Kind = Kind.OTHER
    group: str = ""
    detected_name: str = ""
    counter: bool = False
    held: bool = False
    masked: int = 0


@dataclass(frozen=True)
class Statistics:
    """A sensor's cleaned, unfilled values in brief. With no readings, the rest is None."""

    readings: int
    mean: float | None
    min: float | None
    max: float | None


@dataclass(frozen=True, eq=False)
class Dataset:
    """Readings on a regular time grid. Steps in which no sensor has a value have no row.

    Attributes:
        instants: (rows,) datetime64[s], strictly rising: the start of each step. UTC where the
            zone is known, otherwise a clock that is never set forward or back.
        clock: (rows,) datetime64[s]: the same moments on the local wall clock, which repeats an
            hour in the fall and skips one in the spring.
        values: (rows, sensors), NaN where there is no reading.
        notes: what was detected and done on the way from the file, in plain sentences.
        filled: (rows, sensors), True where a value was carried forward; None if none was.
        left_out: the sensors that the options exclude from `sensors` and `values`.
    """

    instants: NDArray[np.datetime64]
    clock: NDArray[np.datetime64]
    values: NDArray[np.float64]
    sensors: tuple[Sensor, ...]
    step_seconds: int
    timezone: str | None = None
    notes: tuple[str, ...] = ()
    filled: NDArray[np.bool_] | None = None
    left_out: tuple[Sensor, ...] = ()

    @property
    def names(self) -> list[str]:
        return [sensor.name for sensor in self.sensors]

    @cached_property
    def statistics(self) -> tuple[Statistics, ...]:
        """One for each sensor, in order."""
        found = []
        for index, column in enumerate(self.values.T):
            measured = np.isfinite(column)
            if self.filled is not None:
                measured &= ~self.filled[:, index]
            kept = column[measured]
            found.append(
                Statistics(kept.size, float(kept.mean()), float(kept.min()), float(kept.max()))
                if kept.size
                else Statistics(0, None, None, None)
            )
        return tuple(found)

    @cached_property
    def fingerprint(self) -> str:
        """A hash of everything that an analysis can depend on."""
        digest = hashlib.sha256(repr((self.sensors, self.step_seconds, self.timezone)).encode())
        for array in (self.instants.view(np.int64), self.clock.view(np.int64), *self.values.T):
            digest.update(np.ascontiguousarray(array).data)
        return digest.hexdigest()
