"""Small made-up logs for tests."""

import numpy as np

from ingest import Dataset, Sensor


def daily_rhythm(days, sensors=4, seed=0):
    """Hourly columns with one daily swing and a little noise, by name."""
    rng = np.random.default_rng(seed)
    swing = np.sin(2 * np.pi * np.arange(days * 24) / 24)
    return {
        f"S{index}": (20 + index + (1 + index) * swing + rng.normal(0, 0.1, len(swing))).round(3)
        for index in range(sensors)
    }


def dataset_of(columns, start="2024-03-04", step_seconds=3600):
    values = np.column_stack(list(columns.values())).astype(float)
    clock = np.datetime64(start, "s") + np.arange(len(values)) * step_seconds
    return Dataset(clock, clock, values, tuple(map(Sensor, columns)), step_seconds)


def with_a_long_night(days=42, odd_day=23):
    """A small site whose `Load (kW)` is 10 kW too high from 00:00 to 06:00 on one day."""
    columns = daily_rhythm(days, sensors=5)
    load = columns.pop("S4")
    load[odd_day * 24 : odd_day * 24 + 6] += 10
    return {"Load (kW)": load, **columns}
