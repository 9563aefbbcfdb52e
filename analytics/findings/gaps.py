"""The hours without a reading, where there usually is one."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from analytics.arrays import Mask
from analytics.findings.robust import hour_of_slots, runs
from analytics.findings.scene import Scene

ALARMING_HOURS = 6.0  # a quarter of a day
STRONGEST = 1.6  # a gap is certain, but seldom the worst thing in a log
FLICKER = 2  # hours; readings for no longer than this do not end a gap
HABITUAL = 0.4  # an hour that is missing on this share of days is not expected
OUTAGE_SHARE = 0.5  # of the sensors that have begun: then the logger is out


@dataclass(frozen=True, eq=False)
class Gaps:
    """Hours are counted from the first day's first.

    Attributes:
        absent: (hours, sensors): without a reading.
        lost: those of them at which the sensor usually has one.
        silence: (hours,): most sensors are absent.
        outage: those of them at which most are lost.
    """

    absent: Mask
    lost: Mask
    silence: Mask
    outage: Mask


def find_gaps(scene: Scene) -> Gaps:
    firsts = np.flatnonzero(np.diff(hour_of_slots(scene.slots), prepend=-1))
    absent = np.array([np.logical_and.reduceat(np.isnan(day), firsts) for day in scene.seen])
    flat = absent.reshape(-1, absent.shape[2])
    begun = np.maximum.accumulate(~flat, axis=0)
    running = np.maximum.accumulate(np.asarray(~flat.all(axis=1))[::-1])[::-1]
    lost = (flat & begun & running[:, None]).reshape(absent.shape)
    alive = ~absent.all(axis=1) & scene.trusted[:, None]
    for kind in (scene.off, ~scene.off):
        usual = (absent[kind] & alive[kind, None]).sum(axis=0) / np.maximum(alive[kind].sum(0), 1)
        lost[kind] &= usual < HABITUAL
    # Beside a day that was not exported, a partial day is the edge of an export.
    breaks = np.diff(scene.dates).astype(np.int64) > 1
    some = np.asarray(~absent.all(axis=2))
    lost[1:][breaks] &= np.maximum.accumulate(some[1:][breaks], axis=1)[:, :, None]
    lost[:-1][breaks] &= np.maximum.accumulate(some[:-1][breaks, ::-1], axis=1)[:, ::-1, None]
    lost = lost.reshape(flat.shape)
    most = OUTAGE_SHARE * begun.sum(axis=1)
    return Gaps(flat, lost, (flat & begun).sum(axis=1) > most, lost.sum(axis=1) > most)


def long_gaps(absent: Mask, lost: Mask, days: int) -> Iterator[tuple[int, int, float]]:
    """The first hour, the end and the strength of each, from two masks of (hours,)."""
    a_day = len(lost) // days
    daily = lost.reshape(days, a_day).mean(axis=1)
    # What loses some hours on most days must lose more to stand out.
    habit = float(np.quantile(daily[daily < 1], 0.8, method="lower")) if (daily < 1).any() else 0
    joined = absent.copy()
    for first, end in runs(~absent):
        joined[first:end] = (end - first) * 24 <= FLICKER * a_day
    for first, end in runs(joined):
        hours = first + np.flatnonzero(lost[first:end])
        ratio = (len(hours) / a_day - 2 * habit) * 24 / ALARMING_HOURS
        if ratio > 0.5:
            strength = ratio**2 if ratio < 1 else min(0.85 + 0.15 * ratio, STRONGEST)
            yield int(hours[0]), int(hours[-1]) + 1, strength


def in_slots(scene: Scene, sensor: int, first: int, end: int) -> tuple[int, int]:
    """A gap of whole hours, widened to the sensor's readings on each side."""
    hours = min(scene.slots, 24)
    start, stop = (-(-hour * scene.slots // hours) for hour in (first, end))
    missing, reach = np.isnan(scene.line(sensor)), scene.slots // hours
    before, after = (
        missing[max(start - reach + 1, 0) : start][::-1],
        missing[stop : stop + reach - 1],
    )
    return start - int(np.cumprod(before).sum()), stop + int(np.cumprod(after).sum())
