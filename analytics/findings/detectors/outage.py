"""The logger is out: most sensors send nothing."""

import numpy as np

from analytics.findings.detection import Detection
from analytics.findings.gaps import find_gaps, in_slots, long_gaps
from analytics.findings.results import Category, Check, Episode, Evidence
from analytics.findings.scene import Scene


def detect(scene: Scene) -> Detection:
    gaps, episodes = scene.shared(find_gaps), []
    for first, end, strength in long_gaps(gaps.silence, gaps.outage, len(scene.dates)):
        lost = gaps.lost[first:end].sum(axis=0)
        silent = np.flatnonzero(2 * lost > lost.max())
        # One that was there on both sides shows when it began and ended.
        around = gaps.absent[[max(first - 1, 0), min(end, len(gaps.absent) - 1)]][:, silent]
        start, stop = in_slots(scene, silent[around.sum(axis=0).argmin()], first, end)
        kind = Check.OUTAGE, Category.SENSOR, Evidence.MISSING
        episodes.append(Episode(*kind, tuple(silent.tolist()), start, stop, strength))
    return Detection(tuple(episodes))
