"""Let the episodes account for the days that they explain, and put them on the calendar."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from analytics.arrays import Floats, Mask
from analytics.findings.checks import RULE_OF
from analytics.findings.chronic import RARE, is_rare, root_causes
from analytics.findings.results import (
    CHECKS,
    Assessment,
    Category,
    Check,
    Episode,
    Singles,
    Violation,
)
from analytics.findings.robust import filled, hour_of_slots
from analytics.findings.scoring import tempered

# The later days of an episode score just over the default threshold, so that whatever else
# happens meanwhile still stands out.
LATER_DAYS = 1.01
TINTED = 0.45  # the days of a shift that it does not flag: as much as an ordinary day may have
# In shifts. A day of a lasting fault may have none of it or twice as much, and be the same fault.
LEAST_EXPLAINED, MOST_EXPLAINED = -0.5, 2.0
REACH_DAYS = 3  # by which an end may move: over a weekend
FRINGE = 1 / 6  # of a day: an episode that reaches no further into one does not flag it
RIPPLE_HOURS = 3  # around a false reading, in which hourly means and their neighbors are upset
OWN_CAUSES = (CHECKS.index(Check.FROZEN), CHECKS.index(Check.NOISE))


def settle(assessment: Assessment) -> Assessment:
    slots = assessment.seen.shape[1]
    erratic = {one.sensors for one in assessment.episodes if one.check is Check.ERRATIC_METER}
    episodes = [
        # Of a meter that is known to be erratic, one more false reading is no news.
        replace(one, strength=0.0)
        if one.check is Check.FALSE_READING and one.sensors in erratic
        else _to_the_hour(assessment, one)
        for one in assessment.episodes
    ]
    brief, blame = assessment.brief.copy(), np.zeros_like(assessment.brief)
    for episode in (one for one in episodes if one.strength > 0):
        days, sensors = episode.days(slots), list(episode.sensors)
        if episode.shift is not None or episode.void:
            _explain(assessment, episode, brief[:, sensors[0]])
            _explain_jumps(assessment, episode, brief)
        shown = affected_slots(assessment, episode).sum(axis=1)
        flagged = days.start + np.flatnonzero(shown >= min(FRINGE * slots, shown.max() / 2))
        scores = np.full(len(flagged), min(episode.strength, LATER_DAYS))
        scores[:1] = score_of(episode)
        if episode.flags_days is not None:
            scores[episode.flags_days :] = TINTED if episode.category is Category.BUILDING else 0
        cells = np.ix_(flagged, np.array(sensors))
        blame[cells] = np.maximum(blame[cells], scores[:, None])
    roots = root_causes(assessment)
    for check in {violation.check for violation in roots}:
        _enter({one: root for one, root in roots.items() if one.check is check}, brief, blame)
    blame = np.maximum(blame, brief)
    return replace(
        assessment, episodes=tuple(episodes), brief=brief, blame=blame, scores=blame.max(axis=1)
    )


def _enter(roots: Mapping[Violation, Violation], brief: Floats, blame: Floats) -> None:
    """A check flags its days if they are rare. What is always there is no news, nor its effects."""
    rare = [one for one, root in roots.items() if is_rare(one) and is_rare(root)]
    if np.any([one.faulty.any(axis=1) for one in rare], axis=0).mean() > RARE:
        rare = []
    for violation in roots:
        lead, days = violation.sensors[0], violation.faulty.any(axis=1)
        if violation in rare:
            hours = violation.faulty[days].mean(axis=1)
            blame[days, lead] = np.maximum(blame[days, lead], LATER_DAYS + hours / 2)
        elif RULE_OF[violation.check].category is Category.SENSOR and violation.share > RARE:
            brief[days, lead] = 0


def score_of(episode: Episode) -> float:
    return float(tempered(episode.strength))


def affected_slots(assessment: Assessment, episode: Episode) -> Mask:
    """(its days, slots): when the episode shows."""
    return slots_of(assessment, episode, None if episode.void else episode.hours)


def slots_of(assessment: Assessment, episode: Episode, hours: Mask | None) -> Mask:
    """(its days, slots): those at the `hours` (2, hours) of working days and days off, or all."""
    slots = assessment.seen.shape[1]
    days = episode.days(slots)
    at = np.arange(days.start * slots, days.stop * slots).reshape(-1, slots)
    inside = (at >= episode.start) & (at < episode.end)
    if hours is None:
        return inside
    shown = inside & (_by_day(assessment, days, hours) > 0)
    return shown if shown.any() else inside


def direction(episode: Episode) -> int:
    return {"high": 1, "low": -1}.get(episode.evidence, 0)


def _by_day(assessment: Assessment, days: range, profile: Mask | Singles) -> Floats:
    """(days, slots): a `profile` (2, hours), as each of the days would have it."""
    hours = hour_of_slots(assessment.seen.shape[1])
    return np.asarray(profile[:, hours][assessment.off[days].astype(int)], dtype=np.float64)


def _to_the_hour(assessment: Assessment, episode: Episode) -> Episode:
    """A shift is found in whole days. Move each end to where the readings take it up or drop it."""
    count, slots, _ = assessment.seen.shape
    if episode.shift is None:
        return episode
    ends = [episode.start, episode.end]
    reach = min(REACH_DAYS, (episode.end - episode.start) // (3 * slots))
    for side, edge in enumerate(ends):
        if 0 < edge < count * slots:
            days = range(max(edge // slots - reach, 0), min(edge // slots + reach, count))
            cells = days, slice(None), episode.sensors[0]
            miss, added = (
                assessment.seen[cells] - assessment.expected[cells],
                _by_day(assessment, days, episode.shift),
            )
            better = np.append(0, np.cumsum(np.nan_to_num(miss * added - added**2 / 2)))
            best = np.flatnonzero(better == (better.max() if side else better.min()))
            ends[side] = days.start * slots + int(
                best[np.abs(days.start * slots + best - edge).argmin()]
            )
    return replace(episode, start=ends[0], end=ends[1])


def _explain(assessment: Assessment, episode: Episode, brief: Floats) -> None:
    """Clear the sensor's `brief` blame (days,) where it is only the episode's start, end or ebb."""
    slots, sensor = assessment.seen.shape[1], episode.sensors[0]
    first, last = max(episode.start - 1, 0) // slots, min(episode.end // slots, len(brief) - 1)
    if episode.shift is None or episode.void:
        # What is left of a day that is mostly void says little, and the rest is its last jump.
        long = episode.end - episode.start >= slots or episode.check is Check.CATCH_UP
        reach = slots if long else RIPPLE_HOURS * slots / 24
        for day in range(first, last + 1):
            start, end = day * slots + assessment.spans[day, sensor].astype(int)
            if episode.start - reach <= start and end <= episode.end + reach:
                brief[day] = 0
        return
    size = direction(episode) * np.abs(episode.shift).max() + 1e-30
    for day in range(first, last + 1):
        if brief[day] < 0.5 or assessment.checks[day, sensor] in OWN_CAUSES:
            continue
        cells = day, slice(*assessment.spans[day, sensor]), sensor
        misses = filled(assessment.seen[cells] - assessment.expected[cells])
        if LEAST_EXPLAINED < np.mean(misses) / size < MOST_EXPLAINED:
            brief[day] = 0


def _explain_jumps(assessment: Assessment, episode: Episode, brief: Floats) -> None:
    """When a lasting fault ends, the other points of its equipment jump back with it."""
    slots, equipment = assessment.seen.shape[1], assessment.points[episode.sensors[0]].equipment
    day = episode.end // slots
    if equipment and day < len(brief) and episode.end - episode.start >= slots:
        for sensor in np.flatnonzero(assessment.checks[day] == CHECKS.index(Check.JUMP)).tolist():
            brief[day, sensor] *= assessment.points[sensor].equipment != equipment
