"""A meter books in one reading what was used while it was silent."""

import numpy as np

from analytics.findings.detection import Detection
from analytics.findings.results import Category, Check, Episode, Evidence
from analytics.findings.robust import filled, runs
from analytics.findings.scene import Scene

HIGH = 0.95  # the quantile that stands for a meter's busy readings
LEAST = 2.0  # times those, and times the next reading: one skipped step, booked with the next
ALARMING = 6.0  # times those; a smaller one is only taken out
IDLE_SHARE = 0.1  # in a meter that reads 0 less often than this, a run of zeros is a gap too


def detect(scene: Scene) -> Detection:
    episodes = []
    for sensor in np.flatnonzero(scene.meters).tolist():
        line = scene.line(sensor)
        silent = np.isnan(line)
        if (line == 0).mean() < IDLE_SHARE:
            silent |= line == 0
        gaps = runs(silent[:-1])
        using = np.abs(line[~silent & (line != 0)])
        if len(gaps) == 0 or len(using) == 0:
            continue
        busy, sizes = np.quantile(using, HIGH), np.append(np.abs(filled(line)), 0)
        after = gaps[:, 1]
        for first, at in gaps[sizes[after] > LEAST * np.maximum(busy, sizes[after + 1])].tolist():
            # Zeros that it makes up for are as false as the reading itself.
            start = first if line[first] == 0 else at
            kind = Check.CATCH_UP, Category.SENSOR, Evidence.SPIKING
            strength = float(sizes[at] / busy / ALARMING)
            episodes.append(Episode(*kind, (sensor,), start, at + 1, strength, void=True))
    return Detection(tuple(episodes))
