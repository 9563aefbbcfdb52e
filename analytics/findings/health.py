"""Signs of a broken sensor in its own readings: frozen, noisy, jumping, missing."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Mask, Times
from analytics.findings.comparable import Peers, average_present
from analytics.findings.results import Singles
from analytics.findings.robust import (
    by_hour,
    filled,
    mean_present,
    quantiles,
    surprise,
    window_means,
)

MIN_SLOTS = 8  # a day needs these to show a texture
RESTING_SHARE = 0.08  # of the days: a sensor that sits at a limit this often is off, not frozen
MISSING_SHARE = 0.25  # of a day, which reaches the default threshold
MISSING_CAP = 1.45  # a gap is certain but seldom the worst thing in a log
REMINDERS = 3  # days on which a sensor that has stopped is flagged


@dataclass(frozen=True, eq=False)
class Sign:
    """One kind of evidence.

    Attributes:
        surprise: (days, sensors), see `robust.surprise`.
        course: (days, hours or slots, sensors): positive where it is off, negative elsewhere.
    """

    surprise: Singles
    course: Singles


def check_health(scaled: Singles, peers: Peers, trusted: Mask) -> tuple[Sign, Sign, Sign]:
    """Frozen, noisy and jumping, from unit-free (days, slots, sensors)."""
    if scaled.shape[1] < MIN_SLOTS:
        nothing = Sign(np.zeros_like(scaled[:, 0]), np.ones_like(scaled))
        return nothing, nothing, nothing
    steps = np.full_like(scaled, np.nan)
    np.subtract(scaled[:, 1:], scaled[:, :-1], out=steps[:, 1:])
    return (
        _frozen(scaled, steps, peers, trusted),
        _noisy(steps, peers, trusted),
        _jumping(steps, peers, trusted),
    )


def _frozen(scaled: Singles, steps: Singles, peers: Peers, trusted: Mask) -> Sign:
    """The changes that comparable days make during the longest stretch without any."""
    still, moved = steps == 0, np.abs(steps) > 0
    chance = average_present(peers.wide, by_hour(np.sign(np.abs(steps))), 0.0)
    weight = np.ones_like(scaled[:, 0])
    slots = scaled.shape[1]
    limits = np.fmin.reduce(scaled, axis=(0, 1)), np.fmax.reduce(scaled, axis=(0, 1))
    rests = [
        ((still & (scaled == limit))[trusted].sum(axis=1) >= 2).mean(axis=0) > RESTING_SHARE
        for limit in limits
    ]
    lowest, highest = (np.where(*pair, np.nan) for pair in zip(rests, limits, strict=True))
    run, longest = np.zeros_like(weight), np.zeros_like(weight)
    for slot in range(1, slots):
        counts = still[:, slot] & (scaled[:, slot] != lowest) & (scaled[:, slot] != highest)
        run *= ~moved[:, slot]
        run += counts * chance[:, slot * chance.shape[1] // slots] ** 2
        np.maximum(longest, run, out=longest)
    longest[~(still | moved).any(axis=1)] = np.nan
    course = still.astype(np.float32) - 8 * moved.astype(np.float32)
    course[:, 0] = course[:, 1]
    return Sign(surprise(longest, trusted, 0.5 + 0.03 * slots, 0.85), course)


def _noisy(steps: Singles, peers: Peers, trusted: Mask) -> Sign:
    """Zigzags: a step that the next one takes back, which a real change does not do."""
    zigzag = np.full_like(steps, np.nan)
    before, after = steps[:, 1:-1], steps[:, 2:]
    np.minimum(np.abs(before), np.abs(after), out=zigzag[:, 1:-1])
    zigzag[:, 1:-1] *= before * after < 0
    hourly = by_hour(zigzag)
    # The root keeps one large spike from passing for hours of noise.
    level = np.sqrt(hourly)
    overall = filled(mean_present(level[trusted], axis=(0, 1)))
    usual = average_present(peers.wide, level, overall)
    excess = filled((level - usual) / (0.5 * usual + 0.5 * overall + 0.05))
    hours = 6 if steps.shape[1] >= 48 else 10
    statistic = window_means(excess, hours).max(axis=1)
    statistic[np.isnan(hourly).all(axis=1)] = np.nan
    return Sign(surprise(statistic, trusted, 0.15), excess - 0.4 * filled(statistic)[:, None])


def _jumping(steps: Singles, peers: Peers, trusted: Mask) -> Sign:
    """The day's largest step, against the largest of other days."""
    sizes = filled(np.abs(steps))
    largest = sizes.max(axis=1)
    course = (sizes > 0.5 * largest[:, None]).astype(np.float32) - np.float32(1e-3)
    largest[np.isnan(steps).all(axis=1)] = np.nan
    middle = quantiles(largest[trusted], (0.5,))[0]
    local = average_present(peers.wide, np.minimum(largest, 4 * middle + 1), middle)
    return Sign(surprise(largest / (local + middle + 0.05), trusted, 0.2), course)


def check_gaps(hourly: Singles, dates: Times, peers: Peers, trusted: Mask) -> Sign:
    """Hours without a reading, where there usually is one. This sign is already a score."""
    days, hours, sensors = hourly.shape
    absent = np.isnan(hourly)
    flat = absent.reshape(-1, sensors)
    begun = np.maximum.accumulate(~flat, axis=0)
    running = np.maximum.accumulate(~flat.all(axis=1)[::-1])[::-1]
    lost = (flat & begun & running[:, None]).reshape(absent.shape)
    alive = ~absent.all(axis=1) & trusted[:, None]
    for kind in (peers.off, ~peers.off):
        usual = (absent[kind] & alive[kind, None]).sum(axis=0) / np.maximum(alive[kind].sum(0), 1)
        lost[kind] &= usual < 0.4
    # Beside a day that was not exported, a partial day is the edge of an export.
    breaks = np.diff(dates).astype(np.int64) > 1
    some = ~absent.all(axis=2)
    lost[1:][breaks] &= np.maximum.accumulate(some[1:][breaks], axis=1)[:, :, None]
    lost[:-1][breaks] &= np.maximum.accumulate(some[:-1][breaks, ::-1], axis=1)[:, ::-1, None]

    share = lost.mean(axis=1, dtype=np.float32)
    habit = quantiles(np.where(alive, share, np.float32(np.nan)), (0.8,))[0]
    blank = absent.all(axis=1)
    ratio = np.maximum(share - 2 * habit, 0) / MISSING_SHARE
    score = np.where(ratio < 1, ratio**2, np.minimum(0.85 + 0.15 * ratio, MISSING_CAP))
    streak = np.zeros(sensors)
    for day in range(days):
        if not blank[day].all():
            streak = (streak + 1) * blank[day]
            score[day, streak > REMINDERS] = 0
    # A sensor that reports on some days only is not missing on the others.
    stops = (blank[1:] & ~blank[:-1] & ~blank[1:].all(axis=1, keepdims=True)).sum(axis=0)
    score[:, stops > max(3, 0.08 * days)] = 0
    return Sign(score.astype(np.float32), lost.astype(np.float32) - np.float32(0.5 / hours))
