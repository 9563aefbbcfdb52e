"""Hours away from what the other sensors imply."""

import numpy as np

from analytics.findings.detection import Detection
from analytics.findings.robust import worst_hours
from analytics.findings.scene import Scene

STEADY = 0.4  # the share of a miss that counts against a sensor which keeps to its usual course


def detect(scene: Scene) -> Detection:
    views = scene.views
    departures, miss = views.level - views.usual, views.joint.miss
    # A sensor that keeps to its usual course is seldom why it disagrees with the others.
    agreed = np.clip(departures * miss / (miss * miss + 1e-6), 0, 1 - STEADY) + STEADY
    misses = np.asarray(agreed * miss / views.joint.scale, dtype=np.float32)
    return Detection(surprise=worst_hours(misses, scene.trusted))
