"""Hours away from the course of comparable days, corrected for the weather."""

import numpy as np

from analytics.findings.detection import Detection
from analytics.findings.robust import worst_hours
from analytics.findings.scene import Scene

WEATHER_WEIGHT = 0.5  # odd weather is no fault, though an absurd reading of it is


def detect(scene: Scene) -> Detection:
    own = scene.views.own
    surprise = worst_hours(np.asarray(own.miss / own.scale), scene.trusted)
    surprise[:, scene.weather] *= WEATHER_WEIGHT
    return Detection(surprise=surprise)
