"""A sensor stops moving for hours."""

import numpy as np

from analytics.findings.comparable import average_present
from analytics.findings.detection import Detection
from analytics.findings.robust import by_hour, hour_of_slots, surprise
from analytics.findings.scene import Scene

RESTING_EPISODES = 3  # a sensor that sits at a limit this often is off or saturated, not frozen


def detect(scene: Scene) -> Detection:
    """By the changes that comparable days make during the longest stretch without any."""
    if not scene.has_texture:
        return Detection()
    scaled, steps, slots = scene.scaled, scene.steps, scene.slots
    still, gaps = steps == 0, np.isnan(steps)
    moved = ~(still | gaps)
    chance = average_present(scene.peers.wide, by_hour(moved + 0 * steps), 0.0) ** 2
    resting = np.zeros_like(still)
    # Off, saturated, or held at a setpoint: the last is the median, which scaling has put at 0.
    for limit in np.fmin.reduce(scaled, axis=(0, 1)), np.fmax.reduce(scaled, axis=(0, 1)), 0:
        there = still & (scaled == limit)
        visits = there.any(axis=1)[scene.trusted]
        episodes = (visits[1:] & ~visits[:-1]).sum(axis=0) + visits[0]
        resting |= there & ((episodes >= RESTING_EPISODES) | (visits.mean(axis=0) > 0.4))
    still &= ~resting
    # Being off counts only at hours when comparable days are hardly ever off.
    idle = 0.5 * (chance**2) ** 2
    run, longest = np.zeros((2, *scaled[:, 0].shape), dtype=np.float32)
    for slot, hour in enumerate(hour_of_slots(slots)):
        run *= ~moved[:, slot]
        run += still[:, slot] * chance[:, hour] + resting[:, slot] * idle[:, hour]
        np.maximum(longest, run, out=longest)
    longest[gaps.all(axis=1)] = np.nan
    course = still.astype(np.int8) - np.int8(8) * (moved | resting)
    course[:, 0] = course[:, 1]
    found = surprise(longest, scene.trusted, 0.5 + 0.03 * slots, 0.85)
    return Detection(surprise=found, course=course)
