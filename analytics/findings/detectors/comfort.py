"""A room is too warm or too cold for far longer than it usually is, whatever explains it."""

import numpy as np

from analytics.findings.comfort_zone import beyond_comfort
from analytics.findings.comparable import average
from analytics.findings.detection import Detection
from analytics.findings.robust import surprise
from analytics.findings.scene import Scene
from analytics.points import Role

TOLERATED = 1.5  # of surprise: a room's ordinary bad days are no evidence against it
NOTICED = 1.5  # kelvin-hours in a day: half a degree for three hours


def detect(scene: Scene) -> Detection:
    level = scene.views.level
    beyond = np.zeros_like(level[:, 0])
    for room in np.flatnonzero(scene.of_role(Role.ZONE_TEMP)):
        readings = level[:, :, room] * scene.unit[room] + scene.center[room]
        beyond[:, room] = 24 * beyond_comfort(readings, scene.center[room], scene.off).mean(axis=1)
    # A room that is cold all winter is no news on any one day of it.
    usual = average(scene.peers.near, np.minimum(beyond, 10 * NOTICED + np.median(beyond, axis=0)))
    found = surprise(beyond / (NOTICED + usual), scene.trusted, 1.0)
    return Detection(surprise=np.maximum(found - TOLERATED, 0))
