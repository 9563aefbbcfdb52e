"""A working day that ran like a day off. This flags nothing; it names what others flag."""

import numpy as np
from scipy.ndimage import uniform_filter1d

from analytics.arrays import Mask
from analytics.findings.detection import Detection
from analytics.findings.results import Category, Check, Episode, Evidence, Singles
from analytics.findings.robust import filled, mean_present
from analytics.findings.scene import Scene

NEAR = 0.35  # of the way from a day off to a working day
NEARBY = 43  # days, so that a mild season's working day is not held against a hot one's weekend
APART = 4.0  # times their scatter: how far working days must lie from days off for this to tell


def detect(scene: Scene) -> Detection:
    working, off = ~scene.off & scene.trusted, scene.off & scene.trusted
    sensors = np.flatnonzero(~scene.weather & ~scene.calendar)
    if min(working.sum(), off.sum()) < 2:
        return Detection()
    hourly = np.clip(scene.hourly, *scene.limits)[:, :, sensors]
    busy, quiet = (_nearby_course(hourly, days) for days in (working, off))
    scatter = filled(mean_present(scene.departures[:, :, sensors] ** 2, axis=(0, 1))) + 0.01
    # Each hour of each sensor counts as far as it tells the two kinds of day apart.
    weights = (busy - quiet) / scatter * ~np.isnan(hourly)
    whole = (weights * (busy - quiet)).sum(axis=(1, 2)) + 1e-9
    place = (weights * filled(hourly - quiet)).sum(axis=(1, 2)) / whole
    middle = np.median(place[working])
    if middle < APART * np.median(np.abs(place[working] - middle)):
        return Detection()
    # Saturdays and Sundays differ, and a holiday may be like either.
    low, high = np.quantile(place[off], (0.2, 0.8))
    like = ~scene.off & (place > low - NEAR) & (place < min(high + NEAR / 2, 1.3 * NEAR))
    kind = Check.DAY_OFF, Category.BUILDING, Evidence.LOW, tuple(sensors.tolist())
    starts = np.flatnonzero(like & (whole > np.median(whole) / 2)) * scene.slots
    return Detection(tuple(Episode(*kind, at, at + scene.slots, 0.0) for at in starts.tolist()))


def _nearby_course(hourly: Singles, days: Mask) -> Singles:
    """For each day, the mean course of the `days` around it."""
    known = days[:, None, None] & ~np.isnan(hourly)
    sums, counts = (
        uniform_filter1d(cube, NEARBY, axis=0)
        for cube in (filled(hourly) * known, known.astype(np.float32))
    )
    return np.asarray(sums / np.maximum(counts, 1e-3))
