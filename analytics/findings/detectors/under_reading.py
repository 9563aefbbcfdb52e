"""A meter shows a fraction of what is used: a lost phase, a wrong multiplier, a failed CT."""

import numpy as np

from analytics.findings.detection import Detection
from analytics.findings.lasting.episodes import episode_of, offsets_of, profiles
from analytics.findings.lasting.shifts import Shift, find_shifts
from analytics.findings.results import Category, Check, Evidence
from analytics.findings.scene import Scene

BASE_LOAD = 0.15  # of its busiest hour: a meter with less at night may well be switched off
BELOW_BASE = 0.5  # of the base load: even an empty building uses more
LOST_SHARE = 0.25  # a lost phase takes a third
EVEN = 0.2  # of that share: how much it may differ from one hour of the week to another
CONTRAST = 1.3  # busy over quiet hours, without which a share cannot be told from a fixed load


def detect(scene: Scene) -> Detection:
    shifts = [shift for shift in scene.shared(find_shifts) if under_reads(scene, shift)]
    kind = Check.UNDER_READING, Category.SENSOR, Evidence.LOW
    episodes = tuple(episode_of(scene, shift, *kind, void=True) for shift in shifts)
    unknown = np.where(offsets_of(scene, shifts) == 0, np.float32(0), np.float32(np.nan))
    return Detection(episodes, faults=unknown)


def under_reads(scene: Scene, shift: Shift) -> bool:
    if shift.sign >= 0 or not scene.meters[shift.sensor]:
        return False
    usual, added = (profile[np.isfinite(profile)] for profile in profiles(scene, shift))
    base, peak = np.quantile(usual, (0.1, 0.9))
    if base <= BASE_LOAD * peak:
        return False
    if np.quantile(np.abs(usual + added), 0.9) < BELOW_BASE * base:
        return True
    # People and plant change some hours more than others; an error of measurement takes its
    # share of all alike.
    shares = -added / np.maximum(usual, base)
    busy = usual > (base + peak) / 2
    if peak < CONTRAST * base or np.quantile(shares, 0.1) < LOST_SHARE:
        return False
    apart = abs(np.median(shares[busy]) - np.median(shares[~busy]))
    return bool(max(2 * apart, 2 * np.std(shares)) < EVEN * np.median(shares))
