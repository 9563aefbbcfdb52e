"""A lone reading far outside a sensor's range, or less far on many sensors at once."""

from collections import defaultdict

import numpy as np

from analytics.findings.detection import Detection
from analytics.findings.results import Category, Check, Episode, Evidence
from analytics.findings.robust import quantiles, runs
from analytics.findings.scene import Scene

# In widths of the range that holds 98% of the readings. No plant goes seven times as far as it
# ever does for one reading; for several sensors to jump twice as far together is as unlikely.
ALONE, TOGETHER = 6.0, 1.0
MANY = 3  # sensors
MANY_SHARE = 0.05  # of all, so that chance does not make up the number in a large log
LONGEST = 2  # readings
SAMPLE_ROWS = 5000


def detect(scene: Scene) -> Detection:
    rows = scene.seen.reshape(-1, len(scene.channels))
    low, high = quantiles(rows[:: len(rows) // SAMPLE_ROWS | 1], (0.01, 0.99))
    width = high - low
    reach = np.maximum(np.fmax.reduce(rows) - high, low - np.fmin.reduce(rows))
    judged = (width > scene.trifles) & ~scene.of_kind("state", "position") & ~scene.calendar
    wild: dict[int, list[tuple[float, int, int]]] = defaultdict(list)
    for sensor in np.flatnonzero(judged & (reach > TOGETHER * width)).tolist():
        line = scene.line(sensor).astype(np.float64)
        beyond = np.maximum(line - high[sensor], low[sensor] - line) / width[sensor]
        for start, end in runs(beyond > TOGETHER / 2).tolist():
            if end - start <= LONGEST and (far := beyond[start:end].max()) > TOGETHER:
                wild[start].append((float(far), sensor, end))
    episodes = []
    for start, found in wild.items():
        together = len(found) >= max(MANY, MANY_SHARE * judged.sum())
        for far, sensor, end in found:
            if together or far > ALONE:
                kind = Check.FALSE_READING, Category.SENSOR, Evidence.SPIKING
                episodes.append(Episode(*kind, (sensor,), start, end, 1 + far, void=True))
    return Detection(tuple(episodes))
