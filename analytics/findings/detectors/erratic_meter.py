"""A meter whose total comes in spikes all through the log, so that no hour of it can be priced."""

import numpy as np

from analytics.findings.detection import Detection
from analytics.findings.results import Category, Check, Episode, Evidence
from analytics.findings.robust import filled
from analytics.findings.scene import Scene

# A household's kettle and oven stay below these: of the public meters at hand that are known to
# be sound, none has a tenth of its total in such spikes.
TOWERING = 10.0  # times the median of the readings above zero
ISOLATED = 3.0  # times both of its neighbors
SHARE_OF_TOTAL = 0.25
FEWEST_DAYS = 10
STRENGTH = 1.5  # between the thresholds of the two lowest sensitivities


def detect(scene: Scene) -> Detection:
    episodes = []
    for sensor in np.flatnonzero(scene.meters).tolist():
        line = filled(scene.line(sensor))
        middle = line[1:-1]
        lone = 1 + np.flatnonzero(middle > ISOLATED * np.abs(np.maximum(line[:-2], line[2:])))
        if line[lone].sum() <= SHARE_OF_TOTAL * np.abs(line).sum():
            continue
        spikes = lone[line[lone] > TOWERING * np.median(line[line > 0])]
        often = len(np.unique(spikes // scene.slots)) >= FEWEST_DAYS
        if often and line[spikes].sum() > SHARE_OF_TOTAL * np.abs(line).sum():
            kind = Check.ERRATIC_METER, Category.SENSOR, Evidence.SPIKING
            span = 0, len(line)
            episodes.append(Episode(*kind, (sensor,), *span, STRENGTH, flags_days=0))
    return Detection(tuple(episodes))
