"""Merge the episodes that have one cause."""

from collections.abc import Sequence

import numpy as np

from analytics.arrays import Mask
from analytics.findings.causes import Cause, named
from analytics.findings.meters import Meters
from analytics.findings.results import (
    Assessment,
    Category,
    Check,
    Episode,
    Evidence,
    Schedule,
    Weekdays,
)
from analytics.findings.robust import filled
from analytics.findings.scene import MEASURES
from analytics.findings.settling import affected_slots, direction, score_of, slots_of
from analytics.periods import DAY
from analytics.points import Role

CHANGES = (Check.LEVEL, Check.SCHEDULE)
GAPS = (Check.OUTAGE, Check.MISSING)
SHARED_DAYS = 0.6  # of their joint time, for two points of one piece of equipment
LOGGER = 3  # pieces of equipment that fall silent together have a logger in common
DRIVERS = (Role.FAN_SPEED, Role.FAN_STATUS, Role.PUMP_SPEED, Role.PUMP_STATUS, Role.STAGE_STATUS)
EVEN = 0.5  # an offset that at every hour is this much of its largest looks like a sensor's error


def episode_causes(assessment: Assessment, meters: Meters, limit: float) -> list[Cause]:
    episodes = [one for one in assessment.episodes if score_of(one) >= limit]
    groups: list[list[Episode]] = []
    for episode in sorted(episodes, key=lambda one: _lead_first(assessment, one)):
        group = next((g for g in groups if _belongs(assessment, meters, episode, g)), None)
        if group is None:
            groups.append(group := [])
        group.append(episode)
    return [_cause(assessment, group) for group in groups]


def _lead_first(assessment: Assessment, episode: Episode) -> tuple[bool, bool, bool, float]:
    """Gaps take in their catch-ups. What drives the rest leads, and what follows goes last."""
    sensor = episode.sensors[0]
    follows = assessment.channels[sensor].kind in MEASURES
    drives = assessment.points[sensor].role in DRIVERS
    return episode.check not in GAPS, not drives, follows, -episode.strength


def _belongs(
    assessment: Assessment, meters: Meters, episode: Episode, group: Sequence[Episode]
) -> bool:
    lead, slots = group[0], assessment.seen.shape[1]
    if episode.start > lead.end + slots or lead.start > episode.end + slots:
        return False
    hour = max(slots // 24, 1)
    if episode.check is Check.CATCH_UP and lead.check in GAPS:
        return any(
            episode.sensors[0] in gap.sensors and abs(episode.end - gap.end) <= 2 * hour
            for gap in group
        )
    if {episode.check, lead.check} == {Check.STUCK, Check.UNDER_READING}:
        return episode.sensors == lead.sensors  # a failing meter may do both in turn
    if episode.check is not lead.check and not (episode.check in CHANGES and lead.check in CHANGES):
        return False
    apart = max(abs(episode.start - lead.start), abs(episode.end - lead.end))
    if episode.check is Check.ERRATIC_METER:
        return True
    if episode.check in (Check.CATCH_UP, Check.FALSE_READING):
        return abs(episode.end - lead.end) <= hour
    if episode.check in GAPS or episode.category is not lead.category:
        return apart <= hour
    one, other = episode.sensors[0], lead.sensors[0]
    equipment = assessment.points[one].equipment, assessment.points[other].equipment
    shared = min(episode.end, lead.end) - max(episode.start, lead.start)
    joint = max(episode.end, lead.end) - min(episode.start, lead.start)
    if shared < SHARED_DAYS * joint:
        return False
    return apart <= 1.5 * slots or equipment[0] == equipment[1] != "" or meters.nested(one, other)


def _cause(assessment: Assessment, group: Sequence[Episode]) -> Cause:
    lead, slots = group[0], assessment.seen.shape[1]
    sensors = tuple(dict.fromkeys(sensor for one in group for sensor in one.sensors))
    first = min(one.start for one in group) // slots
    off = np.zeros(((max(one.end for one in group) - 1) // slots + 1 - first, slots), dtype=bool)
    counted = off.copy()
    for episode in group:
        days, shown = episode.days(slots), affected_slots(assessment, episode)
        rows = slice(days.start - first, days.stop - first)
        # Its hours are those of the lead. The others can only add days.
        off[rows] |= shown & ~off[rows].any(axis=1, keepdims=True)
        adding = None if episode.shift is None else episode.shift != 0
        counted[rows] |= slots_of(assessment, episode, adding)
    seen_on = np.flatnonzero(off.any(axis=1))
    rows = slice(seen_on[0], seen_on[-1] + 1)
    check, category, evidence = _kind(assessment, group, sensors)
    return Cause(
        check=check,
        category=category,
        evidence=evidence,
        sensors=sensors if category is Category.SENSOR else named(assessment, sensors),
        score=max(score_of(one) for one in group if lead.check not in GAPS or one.check in GAPS),
        peak_day=_peak_day(assessment, lead),
        first=first + int(seen_on[0]),
        off=off[rows],
        counted=counted[rows],
        end=max(one.end for one in group),
        schedule=None if lead.hours is None or lead.void else _schedule(lead.hours),
    )


def _kind(
    assessment: Assessment, group: Sequence[Episode], sensors: Sequence[int]
) -> tuple[Check, Category, Evidence]:
    lead = group[0]
    if lead.check is Check.MISSING:
        places = {assessment.points[sensor].equipment or sensor for sensor in sensors}
        return Check.OUTAGE if len(places) >= LOGGER else lead.check, lead.category, lead.evidence
    # Others that are off as well point to the building; an even offset all alone, to the sensor.
    if lead.check is Check.LEVEL and lead.shift is not None and len(sensors) == 1:
        toward = lead.shift[lead.shift != 0] * direction(lead)
        even = len(toward) and np.quantile(toward, 0.1) > EVEN * np.quantile(toward, 0.9)
        witnesses = len(assessment.channels) > 2
        if even and witnesses and assessment.channels[sensors[0]].kind in MEASURES:
            return lead.check, Category.SENSOR, Evidence.DRIFTING
    return lead.check, lead.category, lead.evidence


def _peak_day(assessment: Assessment, lead: Episode) -> int:
    """Of a change, the day that is most like it. Of anything else, the first that it fills most."""
    days, shown = lead.days(assessment.seen.shape[1]), affected_slots(assessment, lead)
    if lead.shift is None:
        return days[int(shown.sum(axis=1).argmax())]
    cells = days, slice(None), lead.sensors[0]
    misses = (filled(assessment.seen[cells] - assessment.expected[cells]) * shown).sum(axis=1)
    ranked = np.argsort(direction(lead) * misses[shown.any(axis=1)], kind="stable")
    return days[int(np.flatnonzero(shown.any(axis=1))[ranked[len(ranked) * 3 // 4]])]


def _schedule(hours: Mask) -> Schedule:
    """The kinds of day, and the hours outside the longest stretch without the change."""
    working, off = hours.sum(axis=1) > hours.sum(axis=1).max() / 4
    weekdays = Weekdays.ALL if working and off else Weekdays.WORKING if working else Weekdays.OFF
    shown = np.flatnonzero(hours[0] if working else hours[1])
    count = hours.shape[1]
    pauses = np.diff(shown, append=shown[0] + count)
    if pauses.max() <= max(count // 8, 1):
        return Schedule(weekdays, 0, DAY)
    last = int(pauses.argmax())
    start, end = shown[(last + 1) % len(shown)], shown[last] + 1
    return Schedule(weekdays, int(start * DAY // count), int(end * DAY // count))
