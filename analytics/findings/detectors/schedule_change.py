"""For days on end, a sensor behaves at quiet hours more as it does at busy ones."""

from dataclasses import replace

import numpy as np

from analytics.arrays import Mask
from analytics.findings.detection import Detection
from analytics.findings.lasting.episodes import AFFECTED, episode_of, offsets_of, profiles
from analytics.findings.lasting.shifts import Shift, find_shifts
from analytics.findings.results import Category, Check, Singles
from analytics.findings.robust import filled
from analytics.findings.scene import Scene

LEAST_SWING = 1.0  # standard deviations between quiet and busy hours, for there to be a schedule
MOSTLY = 1.5  # the change at quiet hours over that at busy ones
QUIET_SHARE = 0.25  # of the quiet hours: an evening, or the days off, are enough


def detect(scene: Scene) -> Detection:
    shifts = [shift for shift in scene.shared(find_shifts) if changes_schedule(scene, shift)]
    episodes = []
    for shift in shifts:
        episode = episode_of(scene, shift, Check.SCHEDULE, Category.BUILDING)
        usual, added = profiles(scene, shift)
        # What busy hours add beside it is as likely the season, and is not counted.
        counted = ~_busy(usual) | (added > np.nanmax(added) / MOSTLY)
        hours = ~_busy(usual) & (added >= AFFECTED * np.nanmax(added[~_busy(usual)]))
        episodes.append(replace(episode, shift=filled(added) * counted, hours=hours))
    return Detection(tuple(episodes), faults=offsets_of(scene, shifts))


def changes_schedule(scene: Scene, shift: Shift) -> bool:
    if shift.sign <= 0 or scene.weather[shift.sensor]:
        return False
    usual, added = (profile[np.isfinite(profile)] for profile in profiles(scene, shift))
    if np.ptp(usual) < max(LEAST_SWING * scene.unit[shift.sensor], added.max() / MOSTLY):
        return False
    busy = _busy(usual)
    quiet = np.sort(added[~busy])[int((1 - QUIET_SHARE) * (~busy).sum()) :].mean()
    return bool(quiet > MOSTLY * max(float(np.median(added[busy])), 0))


def _busy(usual: Singles) -> Mask:
    return np.asarray(usual > (np.nanmin(usual) + np.nanmax(usual)) / 2)
