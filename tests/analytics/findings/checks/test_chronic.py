"""How the checks' results become findings, and what they cost."""

import numpy as np
import pytest

from analytics.findings import Check, list_findings, threshold
from analytics.findings.listing import DEFAULT_SENSITIVITY
from tests.analytics.findings.checks.exports import Dialect, Report
from tests.analytics.findings.checks.simulator import BOXES, LEAK, REHEAT, Building

FLAGGED = threshold(DEFAULT_SENSITIVITY)


def test_many_hunting_valves_are_one_finding_with_as_many_parts():
    numbers = (1, 2, 4, 5, 6)
    report = Report(Building("radiator hunts", at=numbers))
    (finding,) = report.findings
    assert finding.check is Check.HUNTING
    assert sorted(part.equipment for part in finding.parts) == [f"Room 10{at}" for at in numbers]
    shares = [part.share for part in finding.parts]
    assert shares == sorted(shares, reverse=True)


def test_a_cause_upstream_holds_its_effects():
    (finding,) = Report(Building("belt slips")).findings
    assert (finding.check, finding.equipment) == (Check.LOW_DUCT_PRESSURE, "AHU-1")
    starved = {one.equipment for one in finding.effects if one.check is Check.STARVED_BOX}
    assert len(starved) == BOXES


def test_a_box_with_a_fault_of_its_own_keeps_its_effects():
    report = Report(Building("heating valve leaks", "duct crushed"))
    assert report.finding(Check.LEAKING_VALVE).effects == ()
    assert Check.ROGUE_ZONE in {one.check for one in report.finding(Check.STARVED_BOX).effects}


def test_a_cold_room_is_not_put_down_to_a_lack_of_cooling():
    report = Report(Building("no chilled water", "reheat locked out"))
    effects = report.finding(Check.COIL_DOES_NOTHING).effects
    assert {one.direction for one in effects if one.check is Check.ZONE_OFF_SETPOINT} == {1}
    (cold,) = report.finding(Check.ZONE_OFF_SETPOINT).parts
    assert (cold.equipment, cold.direction) == ("VAV-3", -1)


def steady(*faults, **options):
    """Only points that the weather leaves alone, so that no day is unusual for another reason."""
    only = ("Fan Status", "Occupancy", "VAV-3 Damper", "VAV-3 Airflow", "CO2")
    return Report(Building(*faults, days=28, **options), only=only)


@pytest.mark.parametrize("fault", ["left on", "dead CO2 sensor", "crowded", "damper slipped"])
def test_a_fault_that_is_always_there_leaves_the_day_scores_alone(fault):
    report = steady(fault)
    (finding,) = report.findings
    assert finding.ongoing
    assert finding.lasting
    assert report.assessment.scores.max() < FLAGGED


def test_a_fault_on_a_few_days_flags_them():
    report = steady("crowded", during=(9, 10))
    assert np.flatnonzero(report.assessment.scores >= FLAGGED).tolist() == [9, 10]
    (finding,) = list_findings(report.assessment)
    assert (finding.check, finding.days, finding.ongoing) == (Check.HIGH_CO2, (9, 10), False)
    assert finding.yearly_kwh is None


@pytest.mark.parametrize("dialect", [Dialect(), Dialect(imperial=True, fractions=True)], ids=str)
def test_a_leak_costs_the_heat_that_the_air_takes_up(dialect):
    building = Building("heating valve leaks")
    building["AHU-1 Supply Airflow"][:] = 2000 * building.on
    building["AHU-1 Heating Valve"][:] = building["AHU-1 Cooling Valve"][:] = 0
    building["AHU-1 Supply Air Temp"][:] = building["AHU-1 Mixed Air Temp"] + LEAK + 1.1
    finding = Report(building, dialect, only=("AHU",)).finding(Check.LEAKING_VALVE)
    # 11 working days of 13 hours, less the start-up; 2 m³/s, heated at 80% efficiency.
    hours = 11 * 12.5
    kwh = hours * 1.2 * 2 * LEAK / 0.8
    assert (finding.parts[0].hours, finding.parts[0].share) == (hours, 1)
    assert finding.excess_kwh == pytest.approx(kwh, rel=1e-4)
    assert finding.yearly_kwh == pytest.approx(kwh * 365.25 / 15, rel=1e-4)
    assert "80% efficiency" in finding.parts[0].assumption


def test_the_estimate_of_a_leaking_box_is_near_the_heat_that_leaked():
    (part,) = Report(Building("reheat valve leaks")).finding(Check.LEAKING_VALVE).parts
    assert part.kwh == pytest.approx(part.hours * 0.4 * REHEAT / 1000 / 0.8, rel=0.03)


def test_a_fan_that_never_stops_costs_its_power_in_the_empty_hours():
    building = Building("left on")
    building["AHU-1 Supply Fan Power"][:] = 3
    finding = Report(building, only=("AHU",)).finding(Check.NO_SETBACK)
    assert finding.excess_kwh == pytest.approx(3 * (15 * 24 - 11 * 13))


@pytest.mark.parametrize(
    ("dialect", "without"), [(Dialect(), ["Airflow"]), (Dialect(unitless=True), [])], ids=str
)
def test_without_an_airflow_in_known_units_only_hours_are_given(dialect, without):
    report = Report(Building("heating valve leaks"), dialect, without=without)
    finding = report.finding(Check.LEAKING_VALVE)
    assert (finding.excess_kwh, finding.yearly_kwh) == (None, None)
    assert finding.hours_off > 20


def test_readings_are_quoted_in_the_unit_of_the_log():
    report = Report(Building("reheat locked out"), Dialect(imperial=True))
    room = report.finding(Check.ZONE_OFF_SETPOINT).sensors[0]
    assert room.expected == pytest.approx(69.8)
    assert 45 < room.seen < 69.8 - 3.6
