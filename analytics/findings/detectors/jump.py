"""A step that is abrupt for its hour, and beside the steps around it."""

import numpy as np

from analytics.findings.comparable import average, average_present
from analytics.findings.detection import Detection
from analytics.findings.robust import (
    blurred,
    filled,
    hour_means,
    hour_of_slots,
    routine_step,
    surprise,
)
from analytics.findings.scene import LEAST_STEP, Scene

SWITCHING = 0.15  # of the largest step of a typical day; chosen with the surprises at alarm


def detect(scene: Scene) -> Detection:
    if not scene.has_texture:
        return Detection()
    sizes, peers = filled(np.abs(scene.steps)), scene.peers.wide
    usual = average(peers, blurred(np.minimum(hour_means(scene.slots) @ sizes, 3)))
    # A sensor that switches every day may do so at any hour.
    least = usual.mean(axis=(0, 1)) + SWITCHING * routine_step(sizes, scene.trusted) + LEAST_STEP
    ordinary = (2 * usual + least)[:, hour_of_slots(scene.slots)].reshape(-1, sizes.shape[2])
    # A spike is two steps, so the calmer side speaks for the surroundings.
    flat = sizes.reshape(ordinary.shape)
    pairs = flat[1:] + flat[:-1]
    ordinary[2:-2] += 0.7 * np.minimum(pairs[:-3], pairs[3:])
    sizes /= ordinary.reshape(sizes.shape)
    # A step at midnight belongs to the day whose end of it is the stranger.
    ends = scene.scaled[:, [0, -1]]
    customary = average_present(peers, ends[:, 0], 0.0)[1:]
    level = (filled(ends[:-1, 0], customary) + filled(ends[1:, 1], customary) + customary) / 3
    earlier = np.abs(ends[:-1, 1] - level) > np.abs(ends[1:, 0] - level)
    sizes[:-1, -1] = np.maximum(sizes[:-1, -1], sizes[1:, 0] * earlier)
    sizes[1:, 0] *= ~earlier
    largest = sizes.max(axis=1)
    largest[np.isnan(scene.steps).all(axis=1)] = np.nan
    return Detection(surprise=surprise(largest, scene.trusted, 0.3))
