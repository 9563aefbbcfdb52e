"""Every check is silent on the simulated building, and fires once its fault is switched on."""

from functools import cache
from itertools import product
from typing import NamedTuple

import pytest

from analytics.findings import Check, Standing
from analytics.findings.checks import RULE_OF, RULES
from tests.analytics.findings.checks.exports import Dialect, Report
from tests.analytics.findings.checks.simulator import Building


class Case(NamedTuple):
    check: Check
    fault: str
    equipment: str
    lead: str


CASES = (
    Case(Check.OUT_OF_RANGE, "open wire", "VAV-3", "VAV-3 Zone Temp"),
    Case(Check.PLACEHOLDER, "fallback", "Outdoors", "Outdoor Air Temp"),
    Case(Check.STUCK_SENSOR, "link lost", "AHU-1", "AHU-1 Return Air Temp"),
    Case(Check.CO2_SENSOR, "dead CO2 sensor", "VAV-3", "VAV-3 CO2"),
    Case(Check.CO2_SENSOR, "CO2 reads high", "VAV-3", "VAV-3 CO2"),
    Case(Check.MIXED_AIR, "mixed air reads high", "AHU-1", "AHU-1 Mixed Air Temp"),
    Case(Check.LOW_DUCT_PRESSURE, "belt slips", "AHU-1", "AHU-1 Duct Static Pressure"),
    Case(Check.COIL_DOES_NOTHING, "no chilled water", "AHU-1", "AHU-1 Cooling Valve"),
    Case(Check.LEAKING_VALVE, "heating valve leaks", "AHU-1", "AHU-1 Heating Valve"),
    Case(Check.LEAKING_VALVE, "reheat valve leaks", "VAV-3", "VAV-3 Reheat Valve"),
    Case(Check.SUPPLY_SETPOINT, "fouled coil", "AHU-1", "AHU-1 Supply Air Temp"),
    Case(Check.HEATING_WITH_COOLING, "heating overridden", "AHU-1", "AHU-1 Heating Valve"),
    Case(Check.NOT_ECONOMIZING, "economizer disabled", "AHU-1", "AHU-1 Outdoor Air Damper"),
    Case(Check.ECONOMIZING_WRONGLY, "no high limit", "AHU-1", "AHU-1 Outdoor Air Damper"),
    Case(Check.MUCH_OUTDOOR_AIR, "damper stuck open", "AHU-1", "AHU-1 Outdoor Air Damper"),
    Case(Check.LITTLE_OUTDOOR_AIR, "no minimum position", "AHU-1", "AHU-1 Mixed Air Temp"),
    Case(Check.NO_SETBACK, "left on", "AHU-1", "AHU-1 Supply Fan Status"),
    Case(Check.DEAD_BOX, "damper slipped", "VAV-3", "VAV-3 Airflow"),
    Case(Check.STARVED_BOX, "duct crushed", "VAV-3", "VAV-3 Airflow"),
    Case(Check.ROGUE_ZONE, "server in the room", "VAV-3", "VAV-3 Damper Position"),
    Case(Check.PINNED_VALVE, "thermostat overridden", "Room 103", "Room 103 Heating Valve"),
    Case(Check.HUNTING, "radiator hunts", "Room 103", "Room 103 Heating Valve"),
    Case(Check.SHORT_CYCLING, "low refrigerant", "CU-1", "CU-1 Compressor Status"),
    Case(Check.ZONE_OFF_SETPOINT, "reheat locked out", "VAV-3", "VAV-3 Zone Temp"),
    Case(Check.HIGH_CO2, "crowded", "VAV-3", "VAV-3 CO2"),
    Case(Check.LOW_DELTA_T, "bypass open", "Chiller-1", "Chiller-1 CHW Return Temp"),
    Case(Check.ODD_SIBLING, "radiator stuck open", "Room 103", "Room 103 Temp"),
    Case(Check.NO_RESET, "fixed setpoint", "AHU-1", "AHU-1 Supply Air Temp Setpoint"),
    Case(Check.HIGH_NIGHT_LOAD, "lights left on", "Main Meter", "Main Meter Power"),
)
DIALECTS = [Dialect(*choices) for choices in product((False, True), repeat=3)]
# A dialect and its opposite take each case through both sides of every choice.
TRIALS = [
    pytest.param(case, dialect, id=f"{case.fault}-{dialect}")
    for turn, case in enumerate(CASES)
    for dialect in (DIALECTS[turn % 4], DIALECTS[turn % 4].opposite())
]


def by_the_minute(dialect, *faults):
    return Report(
        Building(*faults, days=5, step=60), dialect, only=("AHU", "Outdoor", "Compressor")
    )


@cache
def healthy(dialect, every_minute=False):
    return by_the_minute(dialect) if every_minute else Report(Building(), dialect)


def test_every_rule_has_a_case():
    assert {case.check for case in CASES} == {rule.check for rule in RULES}


@pytest.mark.parametrize("dialect", DIALECTS, ids=str)
def test_no_check_fires_on_the_healthy_building(dialect):
    assert healthy(dialect).failed == set()


@pytest.mark.parametrize(("case", "dialect"), TRIALS)
def test_a_check_runs_and_is_silent_on_healthy_equipment(case, dialect):
    report = healthy(dialect, case.check is Check.SHORT_CYCLING)
    assert report.coverage(case.check, case.equipment) == (Standing.RAN, "")
    assert report.failed == set()


@pytest.mark.parametrize(("case", "dialect"), TRIALS)
def test_a_check_finds_its_fault_and_names_the_point(case, dialect):
    if case.check is Check.SHORT_CYCLING:
        report = by_the_minute(dialect, case.fault)
    else:
        report = Report(Building(case.fault), dialect)
    assert [finding.check for finding in report.findings] == [case.check]
    finding = report.findings[0]
    assert [part.equipment for part in finding.parts] == [case.equipment]
    assert (finding.equipment, report.name(finding.sensors[0].sensor)) == case[2:]
    assert finding.category is RULE_OF[case.check].category
