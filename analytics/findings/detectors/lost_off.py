"""A state stays on because its Off was not logged, while all that it drives says off."""

from collections.abc import Iterator

import numpy as np

from analytics.arrays import Mask
from analytics.findings.detection import Detection
from analytics.findings.results import Category, Check, Episode, Evidence, Singles
from analytics.findings.robust import filled, mean_present, runs
from analytics.findings.scene import Scene

DRIVEN = ("position", "power", "energy", "pressure", "flow", "electrical")
MOST_WITNESSES = 12  # the nearest columns
RUNNING = 0.25  # of the way from a witness's level when off to its level when on
FOLLOWS_ON, FOLLOWS_OFF = 0.8, 0.95  # how often a witness agrees; a lost Off lowers the first
ALARMING_HOURS = 3.0  # longer than any start-up delay
STRONGEST = 1.6  # as for a gap


def detect(scene: Scene) -> Detection:
    episodes, driven = [], scene.of_kind(*DRIVEN)
    equipment = np.array([point.equipment for point in scene.points])
    for sensor in np.flatnonzero(scene.of_kind("state")).tolist():
        line = scene.line(sensor)
        on, off = line == 1, line == 0
        near = np.flatnonzero(driven & (equipment == equipment[sensor]))
        near = near[np.argsort(np.abs(near - sensor), kind="stable")[:MOST_WITNESSES]]
        witnesses = list(_stopped(scene, near.tolist(), on, off))
        if not witnesses:
            continue
        resting = _usually_off(scene, line)
        for start, end in runs(on & np.all(witnesses, axis=0)).tolist():
            strength = min((end - start) / scene.slots_in(ALARMING_HOURS), STRONGEST)
            # In its usual hours, the same picture is a machine that has failed to run.
            if strength >= 1 and resting[start:end].mean() > 0.5:
                kind = Check.LOST_OFF, Category.SENSOR, Evidence.FROZEN
                episodes.append(Episode(*kind, (sensor,), start, end, strength, void=True))
    return Detection(tuple(episodes))


def _stopped(scene: Scene, sensors: list[int], on: Mask, off: Mask) -> Iterator[Mask]:
    """For each sensor that follows the state, the slots in which it says off."""
    for sensor in sensors:
        line = scene.line(sensor)
        when_on, when_off = (line[state & ~np.isnan(line)] for state in (on, off))
        if len(when_on) == 0 or len(when_off) == 0:
            continue
        low, high = np.median(when_off), np.median(when_on)
        limit = low + RUNNING * (high - low)
        if (when_on > limit).mean() > FOLLOWS_ON and (when_off <= limit).mean() > FOLLOWS_OFF:
            yield line <= limit


def _usually_off(scene: Scene, line: Singles) -> Mask:
    days = line.reshape(-1, scene.slots)
    resting = np.zeros(days.shape, dtype=bool)
    for kind in (scene.off, ~scene.off):
        if kind.any():
            resting[kind] = filled(mean_present(days[kind], axis=0)) < 0.5
    return resting.ravel()
