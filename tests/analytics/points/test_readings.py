"""What readings add to names, and what they may not take away."""

import tracemalloc

import numpy as np
import pytest

from analytics.errors import AnalysisError
from analytics.points import Role, identify

HOURS = np.arange(24 * 200)
CLOCK = np.datetime64("2025-01-01T00:00:00") + HOURS.astype("timedelta64[h]")
NOISE = np.random.default_rng(0).normal(size=(4, len(HOURS)))
DAILY = np.cos(2 * np.pi * (HOURS - 15) / 24)
OUTDOORS = 12 - 10 * np.cos(2 * np.pi * HOURS / 8760) + 4 * DAILY + NOISE[0]
ROOM = 21 + DAILY + 0.2 * NOISE[1]
ON = (DAILY > 0) * 1.0


def read(columns):
    values = np.column_stack([np.broadcast_to(one, len(HOURS)) for one in columns.values()])
    return identify(list(columns), clock=CLOCK, values=values)


@pytest.mark.parametrize(
    ("name", "readings", "role"),
    [
        ("Temp", OUTDOORS, Role.OUTDOOR_AIR_TEMP),
        ("Temperature", OUTDOORS * 1.8 + 32, Role.OUTDOOR_AIR_TEMP),
        ("Temp", ROOM, Role.ZONE_TEMP),
        ("Temp", ROOM * 1.8 + 32, Role.ZONE_TEMP),
        ("Temp", 20 + 10 * NOISE[2], None),
        ("Temp", 160 + 20 * DAILY, None),
        ("Transformer temp", OUTDOORS, None),
        ("Room 4 temp", OUTDOORS, Role.ZONE_TEMP),
        ("AHU1 Fan", ON, Role.FAN_STATUS),
        ("AHU1 Fan", ON * (60 + 9 * NOISE[2]), Role.FAN_SPEED),
        ("AHU1 SF VFD", ON, Role.FAN_STATUS),
        ("RTU1 Cool Cmd", ON, Role.STAGE_STATUS),
        ("RTU1 Cool Cmd", 50 + 40 * DAILY, Role.COOLING_VALVE),
        ("AHU1 ECON-C", ON, Role.OTHER),
        ("AHU1 Duct SP", 1 + 0.1 * NOISE[2], Role.DUCT_PRESSURE),
        ("AHU1 Duct SP", 1 + 0.5 * ON, Role.DUCT_PRESSURE_SETPOINT),
        ("AHU1 SA SP", 1 + 0.1 * NOISE[2], Role.DUCT_PRESSURE),
        ("AHU1 SA SP", 55 + 5 * ON, Role.SUPPLY_AIR_TEMP_SETPOINT),
        ("Damper", 4000 + NOISE[2], None),
    ],
)
def test_readings_settle_an_open_name(name, readings, role):
    assert read({"eload": 100 + 50 * ON, name: readings})[1].role == role


@pytest.mark.parametrize(
    ("name", "reading", "role"),
    [
        ("VAV-1_DA-T", -250, Role.SUPPLY_AIR_TEMP),
        ("AH1.CO2", 0.2, Role.CO2),
        ("AHU1.HCV", 100, Role.HEATING_VALVE),
        ("OAH037", 0, Role.OUTDOOR_HUMIDITY),
        ("OAT", np.nan, Role.OUTDOOR_AIR_TEMP),
        ("ZN-T", np.inf, Role.ZONE_TEMP),
    ],
)
def test_a_broken_sensor_keeps_its_role(name, reading, role):
    assert read({name: reading})[0].role == role


def test_plausible_readings_raise_the_confidence_and_others_lower_it():
    sound, broken = read({"VAV1 ZN-T": ROOM, "VAV2 ZN-T": -250})
    assert sound.confidence > identify(["VAV1 ZN-T"])[0].confidence > broken.confidence


def test_a_box_is_served_by_the_air_handler_whose_air_it_follows():
    first, second = 55 + 3 * NOISE[0], 55 + 3 * NOISE[1]
    gappy = np.where(HOURS % 5 == 0, np.nan, second + 0.5 * NOISE[2])
    boxes = {"VAV1 DAT": gappy, "VAV2 DAT": first + 2, "VAV3 DAT": 55 + NOISE[3], "VAV4 DAT": -250}
    points = read({"AHU1 SAT": first, "AHU2 SAT": second, **boxes})
    assert [point.served_by for point in points] == ["", "", "AHU2", "AHU1", "", ""]


def test_air_handlers_that_run_alike_link_no_box():
    points = read({"AHU1 SF-S": ON, "AHU2 SF-S": ON, "VAV1 Airflow": 500 * ON})
    assert points[2].served_by == ""


def test_a_large_log_is_sampled_and_not_copied():
    names = [f"VAV-{number} ZN-T" for number in range(2500)]
    values = np.broadcast_to(np.float64(70), (35_000, len(names)))
    tracemalloc.start()
    identify(names, values=values)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < values.nbytes / 20


@pytest.mark.parametrize("rows", [0, 1, 5])
def test_too_few_rows_change_nothing(rows):
    names = ["Temp", "AHU1 Fan", "AHU2 SAT", "VAV1 DAT"]
    assert identify(names, clock=CLOCK[:rows], values=np.ones((rows, 4))) == identify(names)


def test_readings_of_another_shape_are_refused():
    with pytest.raises(AnalysisError, match=r"1 names do not fit readings of shape \(3, 2\)"):
        identify(["a"], values=np.ones((3, 2)))
    with pytest.raises(AnalysisError, match="2 times do not fit 3 rows"):
        identify(["a"], clock=CLOCK[:2], values=np.ones((3, 1)))
