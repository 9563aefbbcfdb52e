"""Split a set of profiles into its modes: groups with a clear valley between them."""

import numpy as np
from scipy.special import fdtrc

from analytics.arrays import Floats, Ints, Mask
from analytics.nominal.behavior import check_profiles

MAX_MODES = 6
MIN_SIZE, MIN_SHARE = 4, 0.08  # a smaller group is a handful of outliers; one day in seven is not
MAX_COMPONENTS, PERIODS_A_COMPONENT = 4, 8
# Neighboring slots are merged down to this many, so that a mode is a lasting difference and not
# a start time that differs by one slot.
MAX_COLUMNS = 12
MIN_VARIANCE = 0.02  # of the first component's; a split in less would not show on a chart
MIN_DEPTH = 5.0  # both peaks are this many times as dense as the valley
# For a valley's p-value times the number of periods. It is set by simulation, since the
# directions and the intervals are picked from the data: see the tests on unimodal profiles.
SIGNIFICANCE = 2e-4
LEADING_ALLOWANCE = 25  # the first component is not picked for its valley, so it needs less proof
# Two weeks are too few for that test. An empty stretch this many standard deviations of either
# side wide is a valley too: uniform data shows one in under 1% of samples of ten or more.
CLEAN_GAP = 4.0


def find_modes(profiles: Floats) -> Ints:
    """Label `profiles` (periods, slots) by mode, the largest 0. All 0 where there is one mode."""
    check_profiles(profiles)
    count, slots = profiles.shape
    edges = np.arange(0, slots, -(-slots // MAX_COLUMNS))
    coarse = np.add.reduceat(profiles, edges, axis=1)
    least = max(MIN_SIZE, int(np.ceil(MIN_SHARE * count)))
    pending: list[Ints] = [np.arange(count)]
    modes: list[Ints] = []
    while pending:
        members = pending.pop(0)
        has_room = len(modes) + len(pending) + 2 <= MAX_MODES
        side = _split(coarse[members], least) if has_room else None
        if side is None:
            modes.append(members)
        else:
            pending += [members[side], members[~side]]
    labels = np.zeros(count, dtype=np.int64)
    for label, members in enumerate(sorted(modes, key=lambda mode: (-len(mode), mode[0]))):
        labels[members] = label
    return labels


def _split(profiles: Floats, least: int) -> Mask | None:
    """One side of the clearest valley, if any is significant."""
    if len(profiles) < 2 * least:
        return None
    points = _components(profiles, least)
    best, side = SIGNIFICANCE / len(points), None
    for rank, positions in enumerate(_views(points)):
        ordered = np.sort(positions)
        chance, cut = min(_valley(ordered, least), _clean_gap(ordered, least))
        chance /= LEADING_ALLOWANCE if rank == 0 else 1
        if chance < best:
            best, side = chance, positions > cut
    return side


def _components(profiles: Floats, least: int) -> Floats:
    """The leading principal components at unit variance, with far outliers pulled in first."""
    offsets = profiles - np.median(profiles, axis=0)
    lengths = np.linalg.norm(offsets, axis=1)
    reach = 2 * np.sort(lengths)[-least]
    far = lengths > reach
    offsets[far] *= (reach / lengths[far])[:, None]
    offsets -= offsets.mean(axis=0)
    variances, axes = np.linalg.eigh(offsets.T @ offsets / len(offsets))
    most = min(MAX_COMPONENTS, max(1, len(offsets) // PERIODS_A_COMPONENT))
    floor = max(MIN_VARIANCE * variances[-1], (1e-12 * np.abs(profiles).max()) ** 2)
    kept = np.flatnonzero(variances > floor)[::-1][:most]
    return np.asarray(offsets @ axes[:, kept] / np.sqrt(variances[kept]))


def _views(points: Floats) -> list[Floats]:
    """The points along each component, and along the direction that 2-means reaches from it.

    At unit variance that direction is Fisher's, which sees weekends through a seasonal drift.
    """
    views = list(points.T)
    for positions in points.T if points.shape[1] > 1 else ():
        side = positions > 0
        for _ in range(15):
            direction = side @ points
            positions = points @ (direction / np.linalg.norm(direction))
            previous, side = side, positions > _two_means_cut(np.sort(positions))
            if (side == previous).all():
                break
        views.append(positions)
    return views


def _two_means_cut(ordered: Floats) -> float:
    """The best threshold for values that are sorted and have a mean of zero."""
    sizes = np.arange(1, len(ordered))
    last = int(np.argmax(np.cumsum(ordered)[:-1] ** 2 / (sizes * sizes[::-1])))
    return float(ordered[last] + ordered[last + 1]) / 2


def _clean_gap(ordered: Floats, least: int) -> tuple[float, float]:
    """As `_valley`, for the widest gap: a p-value of 0 if it dwarfs both sides, otherwise 1."""
    size = least + int(np.argmax(np.diff(ordered[least - 1 : len(ordered) - least + 1])))
    left, right = ordered[:size], ordered[size:]
    clean = right[0] - left[-1] > CLEAN_GAP * max(left.std(ddof=1), right.std(ddof=1), 1e-3)
    return float(not clean), float(left[-1] + right[0]) / 2


def _valley(ordered: Floats, least: int) -> tuple[float, float]:
    """The p-value and the position of the clearest valley among sorted values.

    A density with one mode has no stretch that is thinner than a stretch on each side of it.
    Where the density is flat, the ratio of two mean spacings follows an F distribution.
    """
    count = len(ordered)
    best, cut = 1.0, 0.0
    for peak in {least - 1, max(least - 1, count // 8), max(least - 1, count // 4)}:
        widths = np.maximum(ordered[peak:] - ordered[:-peak], 1e-3)
        left = np.minimum.accumulate(widths)
        right = np.minimum.accumulate(widths[::-1])[::-1]
        for span in (1, 3, 9, 27, 81):
            starts = np.arange(peak, count - peak - span)
            if len(starts) == 0:
                break
            thinner_peak = np.maximum(left[starts - peak], right[starts + span]) / peak
            depths = (ordered[starts + span] - ordered[starts]) / span / thinner_peak
            deepest = int(np.argmax(depths))
            chance = float(fdtrc(2 * span, 2 * peak, depths[deepest]))
            if depths[deepest] >= MIN_DEPTH and chance < best:
                valley = ordered[starts[deepest] :][: span + 1]
                widest = int(np.argmax(np.diff(valley)))
                best, cut = chance, float(valley[widest] + valley[widest + 1]) / 2
    return best, cut
