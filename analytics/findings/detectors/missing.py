"""A sensor sends nothing while the logger runs."""

import numpy as np

from analytics.findings.detection import FIRST_DAYS, Detection
from analytics.findings.gaps import find_gaps, in_slots, long_gaps
from analytics.findings.results import Category, Check, Episode, Evidence
from analytics.findings.scene import Scene

REMINDERS = 3  # a sensor that drops out time and again is listed for its longest gaps


def detect(scene: Scene) -> Detection:
    gaps, episodes = scene.shared(find_gaps), []
    own = gaps.lost & ~gaps.outage[:, None]
    for sensor in np.flatnonzero(own.any(axis=0)).tolist():
        found = long_gaps(gaps.absent[:, sensor], own[:, sensor], len(scene.dates))
        latest = len(own) - len(own) // len(scene.dates)
        worst = sorted(found, key=lambda gap: (gap[1] < latest, gap[0] - gap[1]))[:REMINDERS]
        for first, end, strength in worst:
            kind = Check.MISSING, Category.SENSOR, Evidence.MISSING
            span = in_slots(scene, sensor, first, end)
            episodes.append(Episode(*kind, (sensor,), *span, strength, flags_days=FIRST_DAYS))
    return Detection(tuple(episodes))
