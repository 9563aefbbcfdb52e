"""When a check may judge, and what it says where it cannot."""

import numpy as np
import pytest

from analytics.findings import Check, Standing
from tests.analytics.findings.checks.exports import Report
from tests.analytics.findings.checks.simulator import Building

AIR_SIDE = ("AHU", "Outdoor", "VAV")
AIR_FAULTS = {
    "belt slips": Check.LOW_DUCT_PRESSURE,
    "no chilled water": Check.COIL_DOES_NOTHING,
    "heating valve leaks": Check.LEAKING_VALVE,
    "damper stuck open": Check.MUCH_OUTDOOR_AIR,
    "duct crushed": Check.STARVED_BOX,
}


def failed_while_running(fault, runs):
    """Of the checks of moving air. Rooms without it are rightly found cold or stuffy."""
    building = Building(fault, days=5, step=300, runs=runs)
    report = Report(building, only=("AHU", "Outdoor", "VAV-3"), without=("Zone", "CO2"))
    return {check for check, _ in report.failed}


@pytest.mark.parametrize("fault", AIR_FAULTS)
def test_nothing_fires_with_the_fan_off_or_during_start_up(fault):
    assert AIR_FAULTS[fault] in failed_while_running(fault, lambda hour: abs(hour - 12) < 6)
    assert failed_while_running(fault, lambda hour: hour < 0) == set()
    assert (
        failed_while_running(fault, lambda hour: (abs(hour - 12) < 6) & (hour % 1 < 0.5)) == set()
    )


def test_a_fan_that_is_told_to_run_but_stands_still_is_off():
    building = Building(runs=lambda hour: hour < 0)
    building["AHU-1 Supply Fan Status"][building.occupied] = 1
    assert Report(building, only=AIR_SIDE, without=("Zone", "CO2")).failed == set()


@pytest.mark.parametrize(
    ("broken", "sensor", "fault", "check", "equipment"),
    [
        ("open wire", "VAV-3 Zone Temp", "reheat locked out", Check.ZONE_OFF_SETPOINT, "VAV-3"),
        ("dead CO2 sensor", "VAV-3 CO2", "crowded", Check.HIGH_CO2, "VAV-3"),
        ("CO2 reads high", "VAV-3 CO2", "crowded", Check.HIGH_CO2, "VAV-3"),
        ("link lost", "AHU-1 Return Air Temp", "no high limit", Check.ECONOMIZING_WRONGLY, "AHU-1"),
    ],
)
def test_a_failed_sensor_voids_the_checks_that_rest_on_it(broken, sensor, fault, check, equipment):
    report = Report(Building(broken, fault), only=AIR_SIDE)
    assert report.coverage(check, equipment) == (Standing.VOID, sensor)
    assert (check, equipment) not in report.failed
    assert report.coverage(Check.HIGH_CO2, "VAV-2") == (Standing.RAN, "")


def test_a_sensor_that_fails_for_some_days_voids_only_those():
    building = Building("reheat locked out")
    building["VAV-3 Zone Temp"][building.day < 3] -= 70
    (part,) = Report(building, only=AIR_SIDE).finding(Check.ZONE_OFF_SETPOINT).parts
    assert not part.faulty[:3].any()
    assert part.seen > 10


@pytest.mark.parametrize(
    ("lacking", "check", "equipment", "need"),
    [
        (["Pressure Setpoint"], Check.LOW_DUCT_PRESSURE, "AHU-1", "duct_pressure_setpoint"),
        (["Mixed"], Check.LEAKING_VALVE, "AHU-1", "mixed_air_temp"),
        (["Outdoor Air Temp"], Check.NOT_ECONOMIZING, "AHU-1", "outdoor_air_temp"),
        (["VAV-2 Damper"], Check.DEAD_BOX, "VAV-2", "zone_damper"),
        (["ing Setpoint"], Check.ZONE_OFF_SETPOINT, "VAV-2", "zone_temp_setpoint"),
        (["Fan", "Duct", "Supply Airflow"], Check.MIXED_AIR, "AHU-1", "fan_status or fan_speed"),
        ([], Check.SHORT_CYCLING, "AHU-1", "a reading every 2 minutes"),
    ],
)
def test_what_is_missing_is_named(lacking, check, equipment, need):
    report = Report(Building(days=6), only=("AHU", "Outdoor", "VAV-2"), without=lacking)
    assert report.coverage(check, equipment) == (Standing.MISSING, need)


def test_a_check_is_not_missed_on_equipment_that_it_is_not_for():
    coverage = Report(Building(days=6)).assessment.coverage
    assert {one.equipment for one in coverage if one.check is Check.LOW_DELTA_T} == {"Chiller-1"}
    assert {one.equipment for one in coverage if one.check is Check.MIXED_AIR} == {"AHU-1"}


@pytest.mark.parametrize(
    ("fault", "constant", "check"),
    [
        ("left on", "AHU-1 Supply Fan Status", Check.NO_SETBACK),
        ("dead CO2 sensor", "VAV-3 CO2", Check.CO2_SENSOR),
        ("link lost", "AHU-1 Return Air Temp", Check.STUCK_SENSOR),
        ("fixed setpoint", "AHU-1 Supply Air Temp Setpoint", Check.NO_RESET),
    ],
)
def test_a_constant_point_is_evidence(fault, constant, check):
    building = Building(fault)
    assert np.ptp(building[constant]) == 0
    report = Report(building, only=AIR_SIDE)
    assert report.assessment.left_out_sensors == ()
    assert report.name(report.finding(check).sensors[0].sensor) == constant


def test_a_room_that_is_set_back_with_its_valve_shut_is_no_odd_sibling():
    """With its valve wide open, a room that is just as cold is one."""
    set_back, airlocked = Building("room set back"), Building("radiator airlocked")
    np.testing.assert_allclose(set_back["Room 103 Temp"], airlocked["Room 103 Temp"], atol=0.1)
    report = Report(set_back, only=("Room",))
    assert report.coverage(Check.ODD_SIBLING, "Room 103") == (Standing.RAN, "")
    assert report.failed == set()
    assert (Check.ODD_SIBLING, "Room 103") in Report(airlocked, only=("Room",)).failed
