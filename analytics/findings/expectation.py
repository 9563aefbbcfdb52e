"""Say what each sensor should have read."""

import numpy as np

from analytics.findings.comparable import average
from analytics.findings.results import Check, Singles
from analytics.findings.robust import filled, hour_means, hour_of_slots, quantiles
from analytics.findings.scene import Scene
from analytics.findings.scoring import Verdict

BAND = 2.2  # ordinary misses, which are generous: about 19 in 20 readings lie within
VALUE_CHECKS = (Check.COURSE, Check.RELATIONS, Check.OFFSET, Check.COMFORT)


def expect(scene: Scene, verdict: Verdict) -> tuple[Singles, Singles, Singles]:
    """Unit-free expected readings and their spread by slot, and the misses by hour.

    Each day of each sensor is shown in the view that tells most against it. The misses are what
    is left once lasting changes are taken out, in ordinary misses.
    """
    views, scaled, slots = verdict.views, scene.scaled, scene.slots
    strengths = np.array([verdict.strengths[check] for check in VALUE_CHECKS])
    telling, strongest = strengths.max(axis=0) > 0.5, strengths.argmax(axis=0)
    # In a lasting fault the other sensors may share it, and would explain it away.
    faulty = (verdict.faults != 0).any(axis=1)
    own = (faulty | telling & (strongest == 0))[:, None]
    distant = (telling & (strongest == 2))[:, None]
    miss = np.where(own, views.own.miss, np.where(distant, views.distant, views.joint.miss))
    # Hot weather or a hot supply may explain a hot room, but do not make it expected.
    miss = np.where((telling & (strongest == 3))[:, None], views.level - views.usual, miss)
    scale = np.where(own, views.own.scale, views.joint.scale)

    hours, means = hour_of_slots(slots), hour_means(slots)
    ramps = [
        np.interp(np.arange(slots), means @ np.arange(slots), row) for row in np.eye(len(means))
    ]
    between = np.array(ramps, dtype=np.float32).T
    # Within the hour, a sensor is expected to do what it does on comparable days.
    detail = scene.hourly.take(hours, axis=1)
    np.subtract(scaled, detail, out=detail)
    np.copyto(detail, 0, where=np.isnan(detail) | verdict.suspects[:, None])
    expected = average(scene.peers.near, detail.clip(-4, 4, out=detail))
    detail -= expected
    jitter = average(scene.peers.wide, means @ np.abs(detail, out=detail))
    correction, usual = filled(views.level - miss - views.usual), views.usual + verdict.seasons
    for day, course in enumerate(expected):
        course += usual[day, hours] + between @ correction[day]
    # No negative power and no valve beyond fully open. A fault may hide the sensor's true peak.
    sound = scene.trusted[:, None] & ~verdict.suspects
    lows, highs = np.fmin.reduce(scaled, axis=1), np.fmax.reduce(scaled, axis=1)
    low = quantiles(np.where(sound, lows, np.float32(np.nan)), (0.0,))[0]
    high = quantiles(np.where(sound, highs, np.float32(np.nan)), (1.0,))[0]
    high = np.where(scene.meters & faulty.any(axis=0), np.float32(np.inf), high)
    spread = between @ (BAND * np.sqrt(scale**2 + jitter**2))
    return expected.clip(low, high, out=expected), spread, np.asarray(miss / scale)
