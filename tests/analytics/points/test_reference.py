"""Floors on labeled names, and known points of real logs."""

import pytest

import ingest
from analytics.points import Role, identify
from benchmarks.points_quality import answers, score
from workspace.demos import simulate_building


def points_of(log):
    units, groups = [one.unit for one in log.sensors], [one.group for one in log.sensors]
    points = identify(log.names, units, clock=log.clock, values=log.values, groups=groups)
    return {point.name.split("/")[-1]: point for point in points}


@pytest.mark.parametrize(
    ("building", "least_recall"),
    [
        ("sdh", 0.95),
        ("soda", 0.8),
        ("haystack_alpha", 0.95),
        ("ghc", 0.93),
        ("ibm_b3", 0.9),
        ("mortar", 0.97),
    ],
)
def test_labeled_names(reference, building, least_recall):
    recall, precision, _ = score(answers(reference / "points", building))
    assert recall >= least_recall
    assert precision >= 0.9


def test_the_demo_building():
    points = points_of(simulate_building())
    assert all(point.role not in (None, Role.OTHER) for point in points.values())
    assert points["Outdoor temperature"].is_weather
    assert not points["AHU outdoor damper"].is_weather
    assert points["Lobby reheat valve"].served_by == points["AHU fan status"].equipment


def test_an_air_handler_and_its_boxes_in_one_point_files(reference):
    points = points_of(ingest.read([reference / "real-faults/S-7-and-VAV.zip"]))
    flow, damper = points["VAV-3-SUPFLOW"], points["VAV-3_DPR-O"]
    assert (flow.role, flow.setpoints) == (Role.AIRFLOW, ("vav_box_data/VAV-3-SUPFLOSP",))
    assert (damper.role, damper.equipment, damper.served_by) == (Role.ZONE_DAMPER, "VAV-3", "S-7")
    assert {points[name].equipment for name in ("dat", "mat", "cooling_sig", "S-7_SF-S")} == {"S-7"}
    assert [name for name, point in points.items() if point.is_weather] == ["oat"]


def test_rooms_with_a_valve_and_a_temperature(reference):
    points = points_of(ingest.read([reference / "exports/siemens-insight.csv"]))
    rooms = [point for name, point in points.items() if name.startswith("EV.RM")]
    assert {(one.name.split(".")[-1], one.role) for one in rooms} == {
        ("V", Role.VALVE),
        ("RT", Role.ZONE_TEMP),
    }
    assert [name for name, point in points.items() if point.is_weather] == ["BIGOAT", "OATEMP"]
    assert points["EV.RM102.V"].equipment == points["EV.RM102.RT"].equipment == "RM102"


@pytest.mark.parametrize("building", ["LO_1", "LO_3", "PS_2", "PS_4"])
def test_a_bare_temperature_beside_a_meter_is_outdoor_air(reference, building):
    points = points_of(ingest.read([reference / f"real-faults/lbnl-nre/{building}_post.csv.gz"]))
    assert (points["Temp"].role, points["eload"].role) == (Role.OUTDOOR_AIR_TEMP, Role.POWER)
