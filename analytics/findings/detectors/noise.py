"""A sensor zigzags: each step is taken back by the next, which a real change does not do."""

import numpy as np

from analytics.findings.comparable import average_present
from analytics.findings.detection import Detection
from analytics.findings.robust import by_hour, filled, mean_present, surprise, window_means
from analytics.findings.scene import LEAST_STEP, Scene


def detect(scene: Scene) -> Detection:
    if not scene.has_texture:
        return Detection()
    zigzag = np.zeros_like(scene.steps)
    before, after = scene.steps[:, 1:-1], scene.steps[:, 2:]
    np.minimum(np.abs(before), np.abs(after), out=zigzag[:, 1:-1])
    zigzag[:, 1:-1] *= before * after < 0
    zigzag[:, 0], zigzag[:, -1] = zigzag[:, 1], zigzag[:, -2]
    # The logarithm keeps one large spike from passing for hours of noise.
    level = np.log(1 + by_hour(zigzag) / LEAST_STEP)
    overall = filled(mean_present(level[scene.trusted], axis=(0, 1)))
    excess = filled(level - average_present(scene.peers.wide, level, overall))
    statistic = window_means(excess, 6 if scene.slots >= 48 else 10).max(axis=1)
    statistic[np.isnan(level).all(axis=1)] = np.nan
    course = excess - np.float32(0.4) * filled(statistic)[:, None]
    return Detection(surprise=surprise(statistic, scene.trusted, 0.15), course=course)
