"""Hours away from what the other sensors imply."""

import numpy as np

from analytics.findings.detection import Detection
from analytics.findings.robust import worst_hours
from analytics.findings.scene import Scene


def detect(scene: Scene) -> Detection:
    joint = scene.views.joint
    return Detection(surprise=worst_hours(np.asarray(joint.miss / joint.scale), scene.trusted))
