"""Turn a cause into a finding: what was seen against what was expected, and what it cost."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analytics.arrays import Mask
from analytics.findings.causes import Cause
from analytics.findings.comfort_zone import beyond_comfort
from analytics.findings.meters import Meters
from analytics.findings.results import (
    Assessment,
    Blame,
    Category,
    Check,
    Episode,
    Evidence,
    Finding,
)
from analytics.findings.trifles import DEGREES
from analytics.points import Role

HOURS_A_YEAR = 8766
STILL_ON_HOURS = 2  # a finding that ends this near to the last reading is not known to be over
UNPRICED = (Check.ERRATIC_METER,)


@dataclass(frozen=True, eq=False)
class Ledger:
    """Works out the findings of one assessment."""

    assessment: Assessment
    meters: Meters

    def finding(self, cause: Cause) -> Finding:
        assessment, slots = self.assessment, cause.slots
        seconds, count = assessment.slot_seconds, cause.off.shape[1]
        blames = tuple(self._blame(cause, sensor) for sensor in cause.sensors)
        evidence, lead = cause.evidence, blames[0]
        if {Evidence.HIGH: 1, Evidence.LOW: -1}.get(evidence, 0) * (lead.seen - lead.expected) < 0:
            evidence = Evidence.PATTERN  # its days were off in both directions
        start, end = (
            assessment.dates[slot // count] + np.timedelta64(int(slot % count * seconds), "s")
            for slot in (slots[0], slots[-1])
        )
        peak = np.flatnonzero(cause.off[cause.peak_day - cause.first])
        excess = self.meters.outermost({b.sensor: b.excess_kwh for b in blames if b.excess_kwh})
        kwh = sum(excess.values()) if excess else None
        hours = len(cause.off) * 24
        return Finding(
            days=tuple(cause.days),
            start=start,
            end=end + np.timedelta64(seconds, "s"),
            hours=(int(peak[0]) * seconds, int(peak[-1] + 1) * seconds),
            peak_day=cause.peak_day,
            score=cause.score,
            category=cause.category,
            evidence=evidence,
            sensors=blames,
            check=cause.check,
            equipment=""
            if cause.check is Check.OUTAGE
            else assessment.points[lead.sensor].equipment,
            ongoing=cause.end > self._last_slot - STILL_ON_HOURS * 3600 / seconds,
            lasting=cause.lasting,
            schedule=cause.schedule,
            hours_off=len(slots) * seconds / 3600,
            excess_sensor=next(iter(excess), None),
            excess_kwh=kwh,
            yearly_kwh=kwh * HOURS_A_YEAR / hours if kwh and cause.lasting else None,
            discomfort_hours=0.0 if cause.check is Check.DAY_OFF else self._discomfort(cause),
        )

    @cached_property
    def _last_slot(self) -> int:
        last = self.assessment.seen[-1]
        return (len(self.assessment.seen) - 1) * len(last) + int(
            np.flatnonzero(np.isfinite(last).any(axis=1))[-1]
        )

    @cached_property
    def _doubts(self) -> dict[int, list[Episode]]:
        doubts = defaultdict(list)
        for episode in self.assessment.episodes:
            if episode.void or episode.check in UNPRICED:
                doubts[episode.sensors[0]].append(episode)
        return doubts

    def _sound(self, cause: Cause, sensor: int) -> Mask:
        """(its days, slots): the readings that no data problem puts in doubt."""
        sound, first = np.ones(cause.off.size, dtype=bool), cause.first * cause.off.shape[1]
        for episode in self._doubts.get(sensor, ()):
            sound[max(episode.start - first, 0) : max(episode.end - first, 0)] = False
        return sound.reshape(cause.off.shape)

    def _blame(self, cause: Cause, sensor: int) -> Blame:
        days = slice(cause.days.start, cause.days.stop)
        seen = self.assessment.seen[days, :, sensor].astype(np.float64)
        expected = self.assessment.expected[days, :, sensor].astype(np.float64)
        read = ~np.isnan(seen)
        sound = read & self._sound(cause, sensor)
        building = cause.category is Category.BUILDING
        shown = cause.off & (sound if building and (cause.off & sound).any() else read)
        if cause.evidence is Evidence.MISSING or not shown.any():
            return Blame(sensor, float(expected[cause.off].mean()), float("nan"), None)
        rate, counted = self.meters.rate(sensor), cause.counted & sound
        excess = None
        if rate is not None and building and counted.any():
            excess = float((seen - expected)[counted].sum()) * self.assessment.slot_seconds / 3600
            excess *= rate
        return Blame(sensor, float(expected[shown].mean()), float(seen[shown].mean()), excess)

    def _discomfort(self, cause: Cause) -> float:
        """The working hours in which one of its rooms left the comfort zone, and need not have."""
        assessment, days = self.assessment, slice(cause.days.start, cause.days.stop)
        unpleasant = np.zeros_like(cause.off)
        for sensor in cause.sensors if cause.category is Category.BUILDING else ():
            if assessment.points[sensor].role is Role.ZONE_TEMP:
                usual = assessment.expected[days, :, sensor]
                seen, expected = (
                    beyond_comfort(readings, float(usual.mean()), assessment.off[days])
                    for readings in (assessment.seen[days, :, sensor], usual)
                )
                unpleasant |= (seen > expected + DEGREES) & self._sound(cause, sensor)
        return float((unpleasant & cause.counted).sum() * assessment.slot_seconds / 3600)
