"""Shifts as the detectors of lasting changes give them out."""

from collections.abc import Sequence

import numpy as np

from analytics.findings.detection import FIRST_DAYS
from analytics.findings.lasting.shifts import Shift
from analytics.findings.results import Category, Check, Episode, Evidence, Singles
from analytics.findings.robust import filled, mean_present
from analytics.findings.scene import Scene

AFFECTED = 0.3  # of a shift's largest part: the hours and kinds of day with less are not off


def offsets_of(scene: Scene, shifts: Sequence[Shift]) -> Singles:
    offsets = np.zeros_like(scene.hourly)
    for shift in shifts:
        offsets[shift.first : shift.end, :, shift.sensor] += shift.offsets
    return offsets


def profiles(scene: Scene, shift: Shift) -> tuple[Singles, Singles]:
    """The sensor's course without the shift, and what the shift adds, in its unit.

    Each is (2, hours), for a working day and a day off, and NaN where there is no reading.
    """
    days, sensor = slice(shift.first, shift.end), shift.sensor
    hourly, off = scene.hourly[days, :, sensor], scene.off[days, None]
    usual, added = (
        np.array([mean_present(np.where(kind, part, np.nan), axis=0) for kind in (~off, off)])
        for part in (hourly - shift.offsets, shift.offsets + 0 * hourly)
    )
    return usual * scene.unit[sensor] + scene.center[sensor], added * scene.unit[sensor]


def episode_of(
    scene: Scene,
    shift: Shift,
    check: Check,
    category: Category,
    evidence: Evidence | None = None,
    void: bool = False,
) -> Episode:
    added = filled(profiles(scene, shift)[1])
    span = shift.first * scene.slots, shift.end * scene.slots
    evidence = evidence or (Evidence.HIGH if shift.sign > 0 else Evidence.LOW)
    sensors = (shift.sensor,)
    toward = added * shift.sign
    hours = toward >= AFFECTED * max(float(np.quantile(toward, 0.95)), 0)
    flags_days = FIRST_DAYS if void else None if shift.telling else 1
    return Episode(
        check, category, evidence, sensors, *span, shift.strength, void, flags_days, added, hours
    )
