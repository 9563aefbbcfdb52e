"""Assessments and findings made by hand, to test what is built on them apart from the method."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from analytics.findings import (
    Assessment,
    Blame,
    Category,
    Channel,
    Check,
    Evidence,
    Finding,
    Schedule,
    Weekdays,
)
from analytics.findings.results import Episode
from analytics.points import identify
from workspace.marks import Status
from workspace.review import review_listed
from workspace.site import Site

HOUR = 3600
NIGHTS = Schedule(Weekdays.ALL, 22 * HOUR, 5 * HOUR)
CHANNELS = (
    Channel("Mains", "kW", "power"),
    Channel("AHU1 outdoor air damper", "%", "position"),
    Channel("Outdoor air temperature", "°C", "weather"),
)
MAINS, DAMPER, OUTDOORS = range(3)


def day(number):
    """Day 0 is a Monday."""
    return date(2024, 1, 1) + timedelta(number)


def assessment_of(seen, expected=None, channels=CHANNELS):
    days, slots, sensors = seen.shape
    return Assessment(
        dates=np.datetime64(day(0)) + np.arange(days),
        slot_seconds=24 * HOUR // slots,
        channels=channels[:sensors],
        scores=np.zeros(days),
        blame=np.zeros((days, sensors)),
        seen=seen.astype(np.float32),
        expected=(seen if expected is None else expected).astype(np.float32),
        spread=np.full(seen.shape, 8, dtype=np.float32),
        left_out_days=(),
        left_out_sensors=(),
        evidence=np.zeros((days, sensors), dtype=np.int8),
        spans=np.zeros((days, sensors, 2), dtype=np.int16),
        shapes=np.zeros((days, 1), dtype=np.float32),
        step_seconds=24 * HOUR // slots,
        off=np.arange(days) % 7 >= 5,
        weather=np.arange(sensors) == OUTDOORS,
        points=tuple(identify([one.name for one in channels[:sensors]])),
    )


def library(*faults, days=120):
    """`Mains` rests at 5 kW, but is 40 kW higher from 22:00 to 05:00 in each (first, last)."""
    rng, opened = np.random.default_rng(0), (np.arange(24) >= 8) & (np.arange(24) < 18)
    expected = np.zeros((days, 24, 3)) + np.where(opened[:, None], [60, 98, 12], [5, 0, 8])
    seen = expected + rng.uniform(0, 1, expected.shape)
    seen[:, :, OUTDOORS] += rng.normal(0, 3, (days, 1))
    for first, last in faults:
        seen[first : last + 1, [22, 23, 0, 1, 2, 3, 4], MAINS] += 40
    return assessment_of(seen, expected)


def finding(first, last, sensors=(MAINS,), seen=45.0, expected=5.0, **changes):
    """By default, the library's fault."""
    fields = {
        "days": tuple(range(first, last + 1)),
        "start": np.datetime64(day(first), "s"),
        "end": np.datetime64(day(last + 1), "s"),
        "hours": (0, 5 * HOUR),
        "peak_day": first,
        "score": 2.0,
        "category": Category.BUILDING,
        "evidence": Evidence.HIGH,
        "sensors": tuple(Blame(sensor, expected, seen, None) for sensor in sensors),
        "check": Check.SCHEDULE,
        "matters": True,
    }
    if last > first:
        fields |= {"lasting": True, "schedule": NIGHTS}
    if changes.get("category") != Category.SENSOR and sensors[0] == MAINS:
        kwh = 7 * (seen - expected) * (last - first + 1)
        blames = (Blame(MAINS, expected, seen, kwh), *fields["sensors"][1:])
        fields |= {"excess_sensor": MAINS, "excess_kwh": kwh, "sensors": blames}
    return Finding(**fields | changes)


def outage(first, last, sensors=(MAINS, DAMPER, OUTDOORS)):
    kind = {"category": Category.SENSOR, "check": Check.OUTAGE, "evidence": Evidence.MISSING}
    return finding(first, last, sensors, np.nan, schedule=None, **kind)


def with_a_spike(log, number, check):
    """`Mains` has one false reading, at 02:00 of that day."""
    log.seen[number, 2, MAINS], slot = 1e5, 24 * number + 2
    spike = Episode(check, Category.SENSOR, Evidence.SPIKING, (MAINS,), slot, slot + 1, 2.0)
    return replace(log, episodes=(spike,))


def reviewed(assessment, findings, marks=(), price=None):
    names = [channel.name for channel in assessment.channels]
    return review_listed(assessment, findings, names, 3, Site(price=price, currency="USD"), marks)


def fixed(on, fault=None):
    """The mark that says the fault, by default that of days 20 to 59, was fixed on that day."""
    blank = reviewed(library(), [fault or finding(20, 59)]).items[0].mark
    return replace(blank, status=Status.FIXED, fixed_on=day(on), id="fix")
