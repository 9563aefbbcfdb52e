"""Each detector has a log in which the right finding is lost without it."""

import numpy as np
import pytest

from analytics.findings import Check, detectors
from benchmarks.findings_ablation import without
from tests.analytics.findings.sites import Site


def in_rooms(distort):
    """Rooms that share much of their wandering, so that each predicts the others."""
    site = Site(120)
    shared = np.convolve(site.noise(1, 24 * 120 + 47), np.hanning(48) / 5, "valid")
    rooms = [
        site.add(f"s{n}", "", "other", 3 * site.busy + shared + site.noise(0.1)) for n in "12345"
    ]
    distort(site, rooms)
    return site


def on_a_meter(distort, days=120):
    site = Site(days)
    distort(site, site.meter(), site.weather())
    return site


def on_a_unit(distort):
    site = Site(70)
    distort(site, *site.air_handler())
    return site


def put(readings, where, values):
    readings[where] = np.broadcast_to(values, readings.shape)[where]


def add(readings, values):
    readings += values


def hours(site, first, end, day=60):
    return site.during(day, day + 1) & (site.hour >= first) & (site.hour < end)


def overheated():
    site = Site(100)
    supply = np.convolve(site.noise(1, 24 * 100 + 47), np.hanning(48) / 8, "valid")
    for name in "123":
        site.room(f"Room {name}")[:] += supply + (3.8 - supply) * hours(site, 8, 18)
    return site


def with_a_holiday(site, load, _):
    load -= 60 * site.busy * site.during(58, 59)


LOGS = {
    Check.OUTAGE: lambda: on_a_meter(
        lambda s, *both: [put(x, hours(s, 2, 20), np.nan) for x in both]
    ),
    Check.MISSING: lambda: in_rooms(lambda s, r: put(r[0], hours(s, 2, 20), np.nan)),
    Check.CATCH_UP: lambda: on_a_meter(
        lambda s, load, _: put(load, hours(s, 8, 16), np.where(s.hour == 15, 800, 0))
    ),
    Check.FALSE_READING: lambda: on_a_meter(lambda s, load, _: put(load, hours(s, 8, 9), 1e4)),
    Check.ERRATIC_METER: lambda: on_a_meter(lambda s, load, _: put(load, slice(0, None, 31), 4e3)),
    Check.LOST_OFF: lambda: on_a_unit(lambda s, status, *_: put(status, s.during(33, 35), 1)),
    Check.STUCK: lambda: on_a_unit(lambda s, _, __, damper: put(damper, s.during(20, 40), 37)),
    Check.FROZEN: lambda: in_rooms(lambda s, r: put(r[0], s.during(61, 62), r[0][24 * 61])),
    Check.NOISE: lambda: in_rooms(lambda s, r: add(r[0], 0.6 * (-1) ** s.hour * hours(s, 0, 24))),
    Check.JUMP: lambda: in_rooms(lambda s, r: add(r[0], 9 * hours(s, 2, 3))),
    Check.UNDER_READING: lambda: on_a_meter(
        lambda s, load, _: put(load, s.during(50, 70), load / 2)
    ),
    Check.SCHEDULE: lambda: on_a_meter(
        lambda s, load, _: add(load, 30 * ~s.busy * s.during(50, 70))
    ),
    Check.LEVEL: lambda: on_a_meter(lambda s, load, _: add(load, 0.15 * load * s.during(50, 70))),
    Check.DAY_OFF: lambda: on_a_meter(with_a_holiday),
    Check.RELATIONS: lambda: in_rooms(lambda s, r: add(r[0], 1.5 * hours(s, 8, 16))),
    Check.OFFSET: lambda: in_rooms(
        lambda s, r: add(r[0], np.clip(3 - np.abs(s.day - 60) / 5, 0, 3))
    ),
    Check.COMFORT: overheated,
    Check.SWINGING: lambda: in_rooms(
        lambda s, r: add(r[0], 1.1 * np.sin(1.5 * s.hour) * hours(s, 0, 24))
    ),
}


@pytest.mark.parametrize("name", LOGS)
def test_a_detector_finds_what_no_other_calls_by_its_name(name):
    site = LOGS[name]()
    assert [finding.check for finding in site.findings()][:1] == [name]
    with without(name):
        assert name not in [finding.check for finding in site.findings()]


def test_without_the_seasons_the_ends_of_a_vacation_are_flagged():
    def vacations(site, load, _):
        load -= 40 * site.busy * (site.during(182, 203) | site.during(546, 567))

    site = on_a_meter(vacations, 730)
    assert site.findings() == ()
    with without("season"):
        assert site.findings()


def test_without_the_course_sensors_that_are_off_together_vouch_for_each_other():
    site = Site(120)
    shared = 3 * site.busy + site.noise(1) + 9 * hours(site, 0, 7)
    for name in "1234":
        site.add(f"s{name}", "", "other", shared + site.noise(0.15))
    (finding,) = site.findings()
    assert (finding.days, len(finding.sensors)) == ((60,), 4)
    with without(Check.COURSE):
        assert site.assess().scores[60] < finding.score - 0.3


def test_every_detector_has_its_test():
    assert {one.name for one in detectors.DETECTORS} == {*LOGS, "season", Check.COURSE}
