"""No movement for days, in a point that moves on other such days."""

import numpy as np

from analytics.arrays import Floats, Ints, Mask
from analytics.findings.detection import FIRST_DAYS, Detection
from analytics.findings.lasting.causes import daily_temperature
from analytics.findings.lasting.seasons import SLACK, YEAR
from analytics.findings.results import Category, Check, Episode, Evidence, Singles
from analytics.findings.robust import quantiles, runs
from analytics.findings.scene import Scene
from analytics.points import Role

SHORTEST = 3  # days on which it would have moved; the frozen detector takes anything shorter
PLAY = 0.03  # of an actuator's range on a busy day: its feedback may wobble this much
MOVING = 0.75  # the share of comparable days on which it must move
LIKE_WEATHER = 0.5  # standard deviations of the daily outdoor temperature
FEWEST_PEERS = 3
RESTING = 0.1  # a value that it has for this share of other days' time is one of its settings
ALARMING = 8.0  # -ln of the chance of so many still days in a row: 1 in 3,000
SEASONAL = (Role.HEATING_VALVE, Role.COOLING_VALVE)


def detect(scene: Scene) -> Detection:
    if scene.slots < 4:
        return Detection()
    low, high = np.fmin.reduce(scene.seen, axis=1), np.fmax.reduce(scene.seen, axis=1)
    counts = np.array([np.isfinite(day).sum(axis=0) for day in scene.seen])
    known = counts > np.maximum(0.4 * counts.max(axis=0), 3)
    ranges = np.where(known, high - low, np.float32(np.nan))
    busy = quantiles(np.where(ranges > 0, ranges, np.float32(np.nan)), (0.75,))[0]
    actuators = scene.of_kind("position")
    play = PLAY * busy * actuators
    still = ranges <= play
    outdoors = np.flatnonzero(scene.of_role(Role.OUTDOOR_AIR_TEMP))
    outdoor = daily_temperature(scene.part(outdoors)) if len(outdoors) else None
    judged = (still.sum(axis=0) >= SHORTEST) & (busy > scene.trifles) & ~scene.calendar
    episodes = []
    for sensor in np.flatnonzero(judged).tolist():
        moving = known[:, sensor] & ~still[:, sensor]
        for days in _still_runs(still[:, sensor], moving, low[:, sensor], play[sensor]):
            weather = outdoor if actuators[sensor] else None
            strength = _surprise(scene, days, still[:, sensor], moving, weather) / ALARMING
            value = low[days[0], sensor]
            if strength < 1 or _was_still_a_year_apart(scene, days, still[:, sensor], moving):
                continue
            rests = (np.abs(scene.seen[moving, :, sensor] - value) <= play[sensor]).mean() > RESTING
            # A fan that stays on, or a meter at its usual zero, is a change of schedule or level.
            if rests and (not actuators[sensor] or scene.points[sensor].role is Role.FAN_SPEED):
                continue
            # With no weather to say otherwise, a coil's valve is shut because of the season.
            if rests and outdoor is None and scene.points[sensor].role in SEASONAL:
                continue
            span = _span(scene, scene.line(sensor), days, value, 2 * play[sensor])
            category = Category.BUILDING if actuators[sensor] else Category.SENSOR
            kind = Check.STUCK, category, Evidence.FROZEN
            flagged = None if actuators[sensor] else FIRST_DAYS
            episodes.append(Episode(*kind, (sensor,), *span, strength, True, flagged))
    return Detection(tuple(episodes))


def _still_runs(still: Mask, moving: Mask, values: Singles, play: float) -> list[Ints]:
    """The still days at one value, between days with movement. Days without readings pass."""
    found = []
    for first, end in runs(~moving):
        days = first + np.flatnonzero(still[first:end])
        found += np.split(days, np.flatnonzero(np.abs(np.diff(values[days])) > play) + 1)
    return [days for days in found if len(days) >= SHORTEST]


def _surprise(scene: Scene, days: Ints, still: Mask, moving: Mask, outdoor: Floats | None) -> float:
    """-ln of the chance of these days being still, going by like days outside them."""
    others = np.setdiff1d(np.flatnonzero((still | moving) & scene.trusted), days)
    alike = scene.off[days, None] == scene.off[others]
    if outdoor is not None:
        alike &= np.abs(outdoor[days, None] - outdoor[others]) < LIKE_WEATHER
    peers, moved = alike.sum(axis=1), (alike & moving[others]).sum(axis=1)
    telling = (peers >= FEWEST_PEERS) & (moved >= MOVING * peers)
    working = ~scene.off[days]
    # A heating valve's summer has a few mild days at each end, which prove nothing.
    if telling.sum() < max(SHORTEST, working.sum() / 3):
        return 0.0
    chances = (peers - moved + 1) / (peers + 2)
    # A few moving days cannot vouch for any number of still ones.
    return float(-np.log(chances[telling]).mean() * min(telling.sum(), moving.sum()))


def _was_still_a_year_apart(scene: Scene, days: Ints, still: Mask, moving: Mask) -> bool:
    numbers = scene.dates.astype(np.int64)
    first, last = numbers[days[0]], numbers[days[-1]]
    for move in (-YEAR, YEAR):
        then = (numbers >= first + move) & (numbers <= last + move)
        then[days] = False
        enough = (then & still).sum() >= max(len(days) / 2, min(len(days), SLACK))
        if enough and (then & moving).sum() < (then & still).sum() / 2:
            return True
    return False


def _span(scene: Scene, line: Singles, days: Ints, value: float, play: float) -> tuple[int, int]:
    """The readings from the last movement before the days to the first after them."""
    start, end = int(days[0]) * scene.slots, (int(days[-1]) + 1) * scene.slots
    moves = np.flatnonzero(np.abs(line - value) > play)
    first, stop = (
        moves[moves < start].max(initial=-1) + 1,
        moves[moves >= end].min(initial=len(line)),
    )
    read = first + np.flatnonzero(~np.isnan(line[first:stop]))
    return int(read[0]), int(read[-1]) + 1
