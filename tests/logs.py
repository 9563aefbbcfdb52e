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
