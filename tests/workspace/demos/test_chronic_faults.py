"""What the checks make of the simulated building."""

import numpy as np
import pytest

from analytics.findings import Category, Check, Standing, list_findings
from analytics.findings.checks import RULES
from benchmarks.findings_faults import assess
from workspace.demos import CHRONIC_FAULTS, FAULTS, Effect, simulate_building

FOUND_AS = {
    Effect.FAN_IN_HAND: (Check.NO_SETBACK, "EF-1"),
    Effect.VALVE_HUNTS: (Check.HUNTING, "East office"),
    Effect.DUCT_CRUSHED: (Check.STARVED_BOX, "Conference room"),
    Effect.DEAD: (Check.CO2_SENSOR, "Lobby"),
}


@pytest.fixture(scope="module")
def result():
    return assess(simulate_building())


@pytest.fixture(scope="module")
def findings(result):
    return list_findings(result)


@pytest.mark.parametrize("fault", CHRONIC_FAULTS, ids=lambda fault: fault.effect.name)
def test_a_chronic_fault_is_named_among_the_first_ten(fault, result, findings):
    first = {(finding.check, finding.equipment): finding for finding in findings[:10]}
    finding = first[FOUND_AS[fault.effect]]
    assert result.channels[finding.sensors[0].sensor].name == fault.sensors[0]
    assert (finding.category is Category.SENSOR) == fault.broken_sensor
    assert finding.lasting
    assert len(finding.parts) == 1


def test_no_check_accuses_what_has_no_fault(result, findings):
    planted = {name for fault in FAULTS + CHRONIC_FAULTS for name in fault.sensors}
    leads = {result.channels[part.sensors[0]].name for one in findings for part in one.parts}
    assert leads <= planted


def test_the_fan_that_never_stops_costs_its_nights(findings):
    (fan,) = (finding for finding in findings if finding.check is Check.NO_SETBACK)
    assert fan.yearly_kwh == pytest.approx(0.75 * 7 * 365, rel=0.02)


def test_the_weekend_override_has_its_energy(result, findings):
    weekend = next(one for one in findings if str(result.dates[one.days[0]]) == "2025-02-15")
    assert weekend.excess_kwh > 100


@pytest.mark.parametrize("seed", range(5))
def test_no_check_fires_on_the_healthy_building(seed):
    result = assess(simulate_building(seed, faults=()))
    assert result.violations == ()
    ran = {one.check for one in result.coverage if one.standing is Standing.RAN}
    # It logs no water temperatures, and only every 15 minutes.
    assert {rule.check for rule in RULES} - ran == {Check.LOW_DELTA_T, Check.SHORT_CYCLING}


def test_the_chronic_faults_cover_the_whole_log():
    clock = simulate_building().clock
    assert np.all([fault.active(clock) for fault in CHRONIC_FAULTS])
