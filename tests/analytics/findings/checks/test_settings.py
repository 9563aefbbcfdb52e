import math

import pytest

from analytics.errors import AnalysisError
from analytics.findings import Check, CheckSettings, Standing
from analytics.findings.checks import RULES, validate
from tests.analytics.findings.checks.exports import Dialect, Report
from tests.analytics.findings.checks.simulator import Building


def test_a_looser_limit_silences_a_check():
    report = Report(Building("crowded"), only=("VAV-3",), limits={"high_co2": {"limit": 2500}})
    assert report.coverage(Check.HIGH_CO2, "VAV-3") == (Standing.RAN, "")
    assert report.failed == set()


def test_a_stricter_limit_makes_it_fire():
    report = Report(Building(), only=("VAV-3",), limits={"high_co2": {"limit": 600}})
    assert report.finding(Check.HIGH_CO2).sensors[0].expected == 600


@pytest.mark.parametrize(("kelvins", "fires"), [(0.8, False), (1.3, True)])
def test_a_limit_is_in_its_own_unit_whatever_the_log_has(kelvins, fires):
    limits = {"low_delta_t": {"least": kelvins}}
    report = Report(Building("bypass open"), Dialect(imperial=True), ("CHW",), limits=limits)
    assert bool(report.failed) == fires


def test_a_check_that_is_turned_off_says_so_and_leaves_the_others_on():
    report = Report(Building("crowded", "left on"), only=("AHU", "VAV-3"), off=("high_co2",))
    assert report.coverage(Check.HIGH_CO2, "VAV-3")[0] is Standing.OFF
    assert report.failed == {(Check.NO_SETBACK, "AHU-1")}


def test_a_sensor_check_that_is_turned_off_voids_nothing():
    report = Report(Building("open wire"), only=("VAV-3",), off=("out_of_range",))
    assert report.failed == {(Check.ZONE_OFF_SETPOINT, "VAV-3")}


@pytest.mark.parametrize("value", [-1, 101, math.nan, math.inf, "20", None, True])
def test_a_bad_limit_is_quoted_with_its_range(value):
    with pytest.raises(AnalysisError, match=f"^Hunting: .* from 0 to 100 %, not {value!r}"):
        Report(Building(days=6), limits={"hunting": {"swing": value}})


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (CheckSettings(off=("huntin",)), "no check 'huntin'.*hunting"),
        (CheckSettings(limits={"huntin": {}}), "no check 'huntin'.*hunting"),
        (CheckSettings(limits={"hunting": {"swung": 1}}), "no limit 'swung'.*swing"),
    ],
)
def test_an_unknown_name_is_answered_with_the_known_ones(settings, message):
    with pytest.raises(AnalysisError, match=message):
        validate(settings)


def test_every_default_is_within_its_range():
    limits = [limit for rule in RULES for limit in rule.limits]
    assert [one for one in limits if not one.least <= one.default <= one.most] == []


@pytest.mark.parametrize("end", ["least", "most"])
def test_every_limit_works_at_the_end_of_its_range(end):
    limits = {rule.check: {one.name: getattr(one, end) for one in rule.limits} for rule in RULES}
    report = Report(Building("belt slips", "radiator hunts"), limits=limits)
    assert report.findings
    assert all(0 < part.share <= 1 for finding in report.findings for part in finding.parts)
