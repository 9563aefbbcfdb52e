import numpy as np
import pytest

from analytics.findings import Category, Check, total_kwh
from tests.analytics.findings.sites import Site, at


def campus(days=70):
    site = Site(days)
    meters = [site.meter(f"Hall {name} meter", unit="kWh", kind="energy") for name in "ABCD"]
    site.weather()
    return site, meters


def only_unpriced(site, check):
    (finding,) = site.findings()
    assert (finding.check, finding.category) == (check, Category.SENSOR)
    assert {finding.excess_kwh, finding.yearly_kwh, finding.sensors[0].excess_kwh} == {None}
    assert total_kwh(site.result, [finding]).wasted == 0
    return finding


def test_an_outage_and_its_catch_ups_are_one_finding_about_the_logger():
    site, meters = campus()
    for readings in site.columns.values():
        lost = readings[24 * 30 + 10 : 24 * 33 + 6]
        readings[24 * 33 + 6] += lost.sum() * any(readings is meter for meter in meters)
        lost[:] = np.nan
    finding = only_unpriced(site, Check.OUTAGE)
    assert (finding.start, finding.end) == (at(30, 10), at(33, 6))
    assert (len(finding.sensors), finding.equipment, finding.matters) == (5, "", False)
    assert site.result.expected[:, :, 0].max() < 120


def test_a_sensor_that_has_stopped_is_one_finding_that_goes_on():
    site, meters = campus()
    meters[1][24 * 40 + 5 :] = np.nan
    finding = only_unpriced(site, Check.MISSING)
    assert (finding.start, finding.ongoing, finding.matters) == (at(40, 5), True, True)
    assert np.flatnonzero(site.result.scores >= 1).tolist() == [40, 41, 42]


def test_zeros_and_the_reading_that_makes_up_for_them_are_a_catch_up():
    site, meters = campus()
    silent = meters[2][24 * 30 + 2 : 24 * 30 + 14]
    meters[2][24 * 30 + 14] += silent.sum()
    silent[:] = 0
    finding = only_unpriced(site, Check.CATCH_UP)
    assert (finding.start, finding.end) == (at(30, 2), at(30, 15))


def test_a_false_reading_on_many_meters_at_once_is_one_finding():
    site, meters = campus()
    for meter in meters:
        meter[24 * 30] = 260
    finding = only_unpriced(site, Check.FALSE_READING)
    assert (len(finding.sensors), finding.start, finding.end) == (4, at(30), at(30, 1))
    assert site.result.seen[30, 0, 0] == 260


def test_a_meter_whose_total_comes_in_spikes_is_named_once():
    site, meters = campus()
    meters[0][::31] = 3000
    meters[0][31 * 31 :: 31] = 9000
    assert site.names(only_unpriced(site, Check.ERRATIC_METER)) == ["Hall A meter"]


@pytest.mark.parametrize(("share", "first"), [(0.04, 0), (0.04, 30), (2 / 3, 30), (0.5, 56)])
def test_a_meter_that_under_reads_saves_nothing(share, first):
    site, meters = campus()
    meters[3][site.during(first, first + 14)] *= share
    finding = only_unpriced(site, Check.UNDER_READING)
    assert (finding.days, finding.ongoing) == (tuple(range(first, first + 14)), first == 56)
    assert finding.sensors[0].seen / finding.sensors[0].expected == pytest.approx(share, rel=0.1)


def test_a_meter_that_dies_and_then_under_reads_is_one_finding():
    site, meters = campus()
    meters[3][site.during(30, 36)] = 0
    meters[3][site.during(36, 46)] *= 0.05
    (finding,) = site.findings()
    assert (finding.category, finding.days) == (Category.SENSOR, tuple(range(30, 46)))


def test_less_use_in_working_hours_is_a_saving_and_no_under_reading():
    site, meters = campus()
    meters[3] -= 35 * site.busy * site.during(28, 49)
    (finding,) = site.findings()
    assert finding.check is Check.LEVEL
    assert finding.excess_kwh == pytest.approx(-35 * 12 * 15, rel=0.1)


def test_a_sensor_that_is_dead_from_the_start_is_the_finding_and_not_its_recovery():
    site, _ = campus(50)
    humidity = site.add("Outdoor humidity", "%", "humidity", 80 - 2 * site.outdoor + site.noise(2))
    humidity[: 24 * 35 + 9] = 0
    finding = only_unpriced(site, Check.STUCK)
    assert (finding.start, finding.end) == (at(0), at(35, 9))


def test_an_off_that_was_not_logged_is_no_running_fan():
    site = Site(70)
    status = site.air_handler()[0]
    status[24 * 32 + 19 : 24 * 35 + 7] = 1
    finding = only_unpriced(site, Check.LOST_OFF)
    assert (finding.start, finding.end) == (at(32, 19), at(35, 7))


def test_a_fan_that_fails_in_its_usual_hours_is_no_lost_off():
    site = Site(70)
    status = site.air_handler(site.busy & ~(site.during(30, 31) & (site.hour > 11)))[0]
    status[:] = site.busy
    assert {finding.category for finding in site.findings()} == {Category.BUILDING}
