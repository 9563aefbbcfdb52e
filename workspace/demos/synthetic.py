"""The test signal of the constrained MDS paper, dressed as a log."""

import numpy as np

from analytics.cmds.synthetic import synthetic_signal
from analytics.periods import DAY
from ingest.dataset import Dataset, Sensor

PERIODS, SENSORS = 300, 50  # as in the paper
SLOTS = 96  # the paper has 100, but a day has 96 quarter hours
SENSORS_A_GROUP = 10
START = np.datetime64("2025-01-06T00:00:00")


def synthetic_dataset() -> Dataset:
    values = synthetic_signal(periods=PERIODS, slots=SLOTS, sensors=SENSORS).reshape(-1, SENSORS)
    step = DAY // SLOTS
    clock = START + np.arange(len(values)) * np.timedelta64(step, "s")
    sensors = tuple(
        Sensor(f"Signal {index + 1:02}", group=f"Group {index // SENSORS_A_GROUP + 1}")
        for index in range(SENSORS)
    )
    notes = ("Simulated data, not measurements. The dates are arbitrary.",)
    return Dataset(clock, clock, values, sensors, step, notes=notes)
