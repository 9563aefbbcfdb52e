"""Hours of going up and down about the expected course, as of a control loop that hunts."""

import numpy as np

from analytics.findings.comparable import average_present
from analytics.findings.detection import Detection
from analytics.findings.robust import blurred, filled, surprise, window_means
from analytics.findings.scene import Scene

HOURS = 12


def detect(scene: Scene) -> Detection:
    miss = np.asarray(scene.views.joint.miss / scene.views.least)
    if miss.shape[1] < HOURS:
        return Detection()
    level = np.log(1 + np.abs(miss - blurred(miss)))
    excess = filled(level - average_present(scene.peers.wide, level, 0.0))
    return Detection(surprise=surprise(window_means(excess, HOURS).max(axis=1), scene.trusted, 0.1))
