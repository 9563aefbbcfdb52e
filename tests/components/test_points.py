from analytics.points import identify
from components.data.points import EVERYTHING, point_rows, tree_rows
from components.data.tables import corrections, sensor_grid
from ingest import Correction, ReadOptions, read
from workspace.points import of_log

NAMES = ["AHU1_SAT", "AHU1_MAT", "VAV-10_ZN-T", "VAV-2_ZN-T", "VAV-2_ZN-SP", "VAV-7_XQ", "OAT"]


def test_boxes_stand_under_their_air_handler_with_the_unsure_first():
    rows = tree_rows(identify(NAMES))
    assert [(row["name"], row["depth"], row["points"], row["unsure"]) for row in rows] == [
        ("All equipment", 0, "7", "1"),
        ("AHU1", 1, "6", "1"),
        ("VAV-7", 2, "1", "1"),
        ("VAV-2", 2, "2", ""),
        ("VAV-10", 2, "1", ""),
        ("Outdoors", 1, "1", ""),
    ]


def test_points_are_listed_by_branch_and_search_with_the_least_certain_first():
    points = dict(zip(NAMES, identify(NAMES), strict=True))
    served = [row["id"] for row in point_rows(points, ":AHU1", "")]
    assert (served[0], len(served)) == ("VAV-7_XQ", 6)
    (row,) = point_rows(points, EVERYTHING, "vav-2 TEMPERATURE")
    assert (row["name"], row["setpoint"]) == ("VAV-2_ZN-T", "VAV-2_ZN-SP")


def test_only_edited_equipment_in_the_table_of_sensors_is_a_correction(write_log):
    log, options = read([write_log({"mat": [60, 61], "rat": [70, 71]})]), ReadOptions()
    rows = sensor_grid("grid", log, options, of_log(log), ()).rowData
    assert [row["group"] for row in rows] == ["Air handler"] * 2
    rows[1]["group"] = ""
    assert corrections(log, options, rows) == {"rat": Correction(group="")}
