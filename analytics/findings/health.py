"""Signs of a broken sensor in its own readings: frozen, noisy, jumping, missing."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from analytics.arrays import Mask, Times
from analytics.findings.comparable import Peers, average, average_present
from analytics.findings.results import Singles
from analytics.findings.robust import (
    blurred,
    by_hour,
    filled,
    hour_means,
    hour_of_slots,
    mean_present,
    quantiles,
    routine_step,
    surprise,
    window_means,
)

BLOCK_SENSORS = 64  # checked at a time, which keeps the scratch arrays small
MIN_SLOTS = 8  # a day needs these to show a texture
RESTING_EPISODES = 3  # a sensor that sits at a limit this often is off or saturated, not frozen
LEAST_STEP = 0.03  # standard deviations of the sensor; smaller steps are a trifle
SWITCHING = 0.15  # of the largest step of a typical day
MISSING_SHARE = 0.25  # of a day, which reaches the default threshold
MISSING_CAP = 1.45  # a gap is certain but seldom the worst thing in a log
REMINDERS = 3  # days, and separate times, for which a sensor that has stopped is flagged


@dataclass(frozen=True, eq=False)
class Sign:
    """One kind of evidence.

    Attributes:
        surprise: (days, sensors), see `robust.surprise`.
        course: (days, hours or slots, sensors): positive where it is off, negative elsewhere.
            Empty for jumps, as a jump does not say on which side of it the fault lies.
    """

    surprise: Singles
    course: Singles | NDArray[np.int8]


class Health(NamedTuple):
    frozen: Sign
    noisy: Sign
    jumping: Sign


def check_health(scaled: Singles, dates: Times, peers: Peers, trusted: Mask) -> Health:
    """From unit-free (days, slots, sensors)."""
    if scaled.shape[1] < MIN_SLOTS:
        nothing = Sign(np.zeros_like(scaled[:, 0]), np.ones_like(scaled))
        return Health(nothing, nothing, nothing)
    adjoining = np.flatnonzero(np.diff(dates).astype(np.int64) == 1)
    parts = []
    for block in np.array_split(scaled, -(-scaled.shape[2] // BLOCK_SENSORS), axis=2):
        readings = np.ascontiguousarray(block)
        steps = np.empty_like(readings)
        np.subtract(readings[:, 1:], readings[:, :-1], out=steps[:, 1:])
        steps[:, 0] = np.nan
        steps[adjoining + 1, 0] = readings[adjoining + 1, 0] - readings[adjoining, -1]
        parts.append(
            (
                _frozen(readings, steps, peers, trusted),
                _noisy(steps, peers, trusted),
                _jumping(readings, steps, peers, trusted),
            )
        )
    return Health(*(_side_by_side(signs) for signs in zip(*parts, strict=True)))


def _side_by_side(signs: tuple[Sign, ...]) -> Sign:
    surprises, courses = [sign.surprise for sign in signs], [sign.course for sign in signs]
    course: Any = np.concatenate(courses, axis=2)
    return Sign(np.concatenate(surprises, axis=1), course)


def _frozen(scaled: Singles, steps: Singles, peers: Peers, trusted: Mask) -> Sign:
    """The changes that comparable days make during the longest stretch without any."""
    slots = scaled.shape[1]
    still, gaps = steps == 0, np.isnan(steps)
    moved = ~(still | gaps)
    chance = average_present(peers.wide, by_hour(moved + 0 * steps), 0.0) ** 2
    resting = np.zeros_like(still)
    # Off, saturated, or held at a setpoint: the last is the median, which scaling has put at 0.
    for limit in np.fmin.reduce(scaled, axis=(0, 1)), np.fmax.reduce(scaled, axis=(0, 1)), 0:
        there = still & (scaled == limit)
        visits = there.any(axis=1)[trusted]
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
    return Sign(surprise(longest, trusted, 0.5 + 0.03 * slots, 0.85), course)


def _noisy(steps: Singles, peers: Peers, trusted: Mask) -> Sign:
    """Zigzags: a step that the next one takes back, which a real change does not do."""
    zigzag = np.zeros_like(steps)
    before, after = steps[:, 1:-1], steps[:, 2:]
    np.minimum(np.abs(before), np.abs(after), out=zigzag[:, 1:-1])
    zigzag[:, 1:-1] *= before * after < 0
    # The logarithm keeps one large spike from passing for hours of noise.
    zigzag[:, 0], zigzag[:, -1] = zigzag[:, 1], zigzag[:, -2]
    level = np.log(1 + by_hour(zigzag) / LEAST_STEP)
    overall = filled(mean_present(level[trusted], axis=(0, 1)))
    excess = filled(level - average_present(peers.wide, level, overall))
    hours = 6 if steps.shape[1] >= 48 else 10
    statistic = window_means(excess, hours).max(axis=1)
    statistic[np.isnan(level).all(axis=1)] = np.nan
    return Sign(surprise(statistic, trusted, 0.15), excess - 0.4 * filled(statistic)[:, None])


def _jumping(scaled: Singles, steps: Singles, peers: Peers, trusted: Mask) -> Sign:
    """The day's most abrupt step: large for its hour, and beside the steps around it."""
    sizes = filled(np.abs(steps))
    hours = hour_of_slots(scaled.shape[1])
    usual = average(peers.wide, blurred(np.minimum(hour_means(scaled.shape[1]) @ sizes, 3)))
    # A sensor that switches every day may do so at any hour.
    least = usual.mean(axis=(0, 1)) + SWITCHING * routine_step(sizes, trusted) + LEAST_STEP
    ordinary = (2 * usual + least)[:, hours].reshape(-1, sizes.shape[2])
    # A spike is two steps, so the calmer side speaks for the surroundings.
    flat = sizes.reshape(ordinary.shape)
    pairs = flat[1:] + flat[:-1]
    ordinary[2:-2] += 0.7 * np.minimum(pairs[:-3], pairs[3:])
    sizes /= ordinary.reshape(sizes.shape)
    # A step at midnight belongs to the day whose end of it is the stranger.
    ends = scaled[:, [0, -1]]
    customary = average_present(peers.wide, ends[:, 0], 0.0)[1:]
    level = (filled(ends[:-1, 0], customary) + filled(ends[1:, 1], customary) + customary) / 3
    earlier = np.abs(ends[:-1, 1] - level) > np.abs(ends[1:, 0] - level)
    sizes[:-1, -1] = np.maximum(sizes[:-1, -1], sizes[1:, 0] * earlier)
    sizes[1:, 0] *= ~earlier
    largest = sizes.max(axis=1)
    largest[np.isnan(steps).all(axis=1)] = np.nan
    return Sign(surprise(largest, trusted, 0.3), sizes[:, :0])


def check_gaps(hourly: Singles, dates: Times, peers: Peers, trusted: Mask) -> Sign:
    """Hours without a reading, where there usually is one. This sign is already a score."""
    days, hours, sensors = hourly.shape
    absent = np.isnan(hourly)
    flat = absent.reshape(-1, sensors)
    begun = np.maximum.accumulate(~flat, axis=0)
    running = np.maximum.accumulate(np.asarray(~flat.all(axis=1))[::-1])[::-1]
    lost = (flat & begun & running[:, None]).reshape(absent.shape)
    blank: Mask = np.asarray(absent.all(axis=1))
    alive = ~blank & trusted[:, None]
    for kind in (peers.off, ~peers.off):
        usual = (absent[kind] & alive[kind, None]).sum(axis=0) / np.maximum(alive[kind].sum(0), 1)
        lost[kind] &= usual < 0.4
    # Beside a day that was not exported, a partial day is the edge of an export.
    breaks = np.diff(dates).astype(np.int64) > 1
    some = np.asarray(~absent.all(axis=2))
    lost[1:][breaks] &= np.maximum.accumulate(some[1:][breaks], axis=1)[:, :, None]
    lost[:-1][breaks] &= np.maximum.accumulate(some[:-1][breaks, ::-1], axis=1)[:, ::-1, None]

    share = lost.mean(axis=1, dtype=np.float32)
    habit = quantiles(np.where(alive, share, np.float32(np.nan)), (0.8,))[0]
    ratio = np.maximum(share - 2 * habit, 0) / MISSING_SHARE
    score = np.where(ratio < 1, ratio**2, np.minimum(0.85 + 0.15 * ratio, MISSING_CAP))
    streak = np.zeros(sensors)
    for day in range(days):
        if not blank[day].all():
            streak = (streak + 1) * (score[day] >= 1)
            score[day, streak > REMINDERS] = 0
    # A sensor that drops out time and again, while the others go on, is flagged the first times.
    alone = (score >= 1) & ((score >= 1).mean(axis=1, keepdims=True) <= 0.5)
    onsets = alone & ~np.vstack([np.zeros_like(alone[:1]), alone[:-1]])
    score[alone & (np.cumsum(onsets, axis=0) > REMINDERS)] = 0.5
    return Sign(score.astype(np.float32), lost.astype(np.float32) - np.float32(0.5 / hours))
