"""Each mechanism that the detectors share has a log that is judged wrongly without it."""

import numpy as np
import pytest

from analytics.findings import Check
from benchmarks.findings_ablation import MECHANISMS, without
from tests.analytics.findings.sites import Site


def wandering(site, size):
    return size * np.convolve(site.noise(1, 24 * site.days + 47), np.hanning(48) / 4.2, "valid")


def peers(site, shared, count=5, noise=0.1):
    return [site.add(f"s{n}", "", "other", shared + site.noise(noise)) for n in range(count)]


def a_fault_of_a_boiler():
    """How far its expected course misses the mornings, which follow the weather."""
    site = Site(120)
    morning = (site.hour >= 6) & (site.hour < 12)
    sound = 50 + 3 * (25 - site.outdoor) * morning
    site.add("Boiler", "kW", "power", sound + site.noise(1) + 20 * site.during(50, 80))
    site.weather()
    return np.abs(site.assess().expected[:, :, 0].ravel() - sound)[
        site.during(50, 80) & morning
    ].mean()


def all_restless_at_once():
    site = Site(120)
    for readings in peers(site, 3 * site.busy + wandering(site, 1), 12):
        readings += wandering(site, 1.5) * site.during(60, 61)
    return np.sum(site.assess().blame[60] >= 1)


def a_prediction_that_reaches_far():
    """All follow one cause on a wild day, the first a little more than its straight line says."""
    site = Site(120)
    shared = wandering(site, 1) + 2.5 * site.during(60, 61)
    first = peers(site, shared, noise=0.03)[0]
    first += 0.5 * site.during(60, 61)
    return site.assess().blame[60, 0]


def a_start_one_hour_early():
    site = Site(120)
    site.add(
        "s", "", "other", (site.busy | (site.during(60, 61) & (site.hour == 6))) + site.noise(0.01)
    )
    return site.assess().blame[60, 0]


def half_days_on_friday():
    site = Site(120)
    site.meter(cooling=0)[:] -= 55 * site.busy * (site.day % 7 == 4) * (site.hour >= 13)
    result = site.assess()
    return np.abs(result.seen - result.expected)[4::7].mean()


def a_long_warm_up_on_mondays():
    site = Site(120)
    site.meter(cooling=0)[:] += 50 * (site.day % 7 == 0) * (site.hour >= 3) * (site.hour < 7)
    result = site.assess()
    return np.abs(result.seen - result.expected)[7::7, 3:7].mean()


def a_neighbor_of_a_faulty_sensor():
    site = Site(120)
    peers(site, 3 * site.busy + wandering(site, 1), 3)[0][:] += 9 * site.during(60, 61) * site.busy
    return site.assess().blame[60, 1]


def the_only_day_off():
    site = Site(6)
    site.meter()
    return site.assess().scores[5]


def a_cold_front():
    site = Site(120)
    site.outdoor -= 14 * np.sin(site.hour / 7.7) * site.during(60, 61)
    site.meter(cooling=0)
    site.weather()
    site.add("Outdoor dew point", "°C", "temperature", site.outdoor - 4 + site.noise(1.5))
    return site.assess().blame[60, 1]


def a_recalibrated_sensor():
    """Whether it is missed."""
    site = Site(150)
    site.add("Pressure", "Pa", "pressure", wandering(site, 1) + 3.5 * site.during(60, 90))
    return sum(one.check is Check.LEVEL for one in site.assess().episodes) == 0


# Each gives a measure of how wrong the result is.
LOGS = {
    "weather slopes": a_fault_of_a_boiler,
    "turmoil": all_restless_at_once,
    "doubt": a_prediction_that_reaches_far,
    "switching": a_start_one_hour_early,
    "same weekday": half_days_on_friday,
    "first day back": a_long_warm_up_on_mondays,
    "suspects": a_neighbor_of_a_faulty_sensor,
    "lone days": the_only_day_off,
    "odd weather": a_cold_front,
    "jumps at edges": a_recalibrated_sensor,
}


@pytest.mark.parametrize("name", MECHANISMS)
def test_a_log_is_judged_worse_without(name):
    wrong = LOGS[name]()
    with without(name):
        assert LOGS[name]() > 1.1 * wrong
