"""All day away from what the other sensors imply over the whole log, as after a slow drift."""

import numpy as np

from analytics.findings.detection import Detection
from analytics.findings.robust import FEW_DAYS, filled, mean_present, quantiles
from analytics.findings.scene import Scene

LEAST_OFFSET = 0.1  # standard deviations of the sensor


def detect(scene: Scene) -> Detection:
    """By a yardstick that a quarter of the days cannot move."""
    views, trusted = scene.views, scene.trusted
    days, hours, sensors = views.distant.shape
    low, high = quantiles(views.distant.transpose(1, 0, 2).reshape(hours, -1), (0.25, 0.75))
    low, high = low.reshape(days, sensors), high.reshape(days, sensors)
    middle = (low + high) / 2
    gappy = np.isnan(views.distant).mean(axis=1) > 0.5
    middle[gappy] = np.nan
    center = quantiles(middle[trusted], (0.5,))[0]
    tight, loose = quantiles(np.abs(middle - center)[trusted], (0.5, 0.7))
    # Meters and valves do wander apart with the seasons, so their yardstick is longer.
    typical = np.where(
        scene.measures & ~scene.weather, tight + 0.6 * LEAST_OFFSET, loose + LEAST_OFFSET
    )
    held = np.maximum(np.maximum(low - center, center - high), 0)
    surprise = held / (typical * np.float32(1 + FEW_DAYS / trusted.sum())) * ~gappy
    # It counts as far as the sensor itself has left its course the same way.
    apart = filled(mean_present(views.distant, axis=1))
    moved = filled(mean_present(views.level - views.overall, axis=1))
    return Detection(surprise=surprise * np.clip(2 * moved * apart / (apart**2 + 1e-6), 0, 1))
