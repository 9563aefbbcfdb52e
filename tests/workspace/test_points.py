import numpy as np
import pytest

from analytics.points import BRICK_CLASSES, Role
from components.behavior.sensors import tab_of
from components.printed.points import mapping_csv
from ingest import Correction, Kind, ReadError, ReadOptions, Source
from workspace import callers, catalog, datasets, findings, imports, point_corrections, points
from workspace.errors import WorkspaceError
from workspace.point_corrections import Scope
from workspace.point_editing import by_subject, correct, import_mapping, undo

NAMES = ("AHU1_SAT", "AHU1_MAT", "VAV-1_XQ", "VAV-2_XQ", "VAV-1_ZN-SP", "=x", "007", "Roof Q")


def readings(names, days=14):
    hours, rng = np.arange(24 * days), np.random.default_rng(0)
    return {name: 70 + np.sin(hours / 3.82) + rng.normal(0, 0.1, len(hours)) for name in names}


@pytest.fixture
def plant(write_log):
    return imports.import_files([write_log(readings(NAMES))], ReadOptions(), "Plant").id


def reread(dataset_id, files=(), **sensors):
    options = ReadOptions(sensors=sensors)
    imports.import_files(list(files), options, None, catalog.get(dataset_id))


@pytest.fixture
def bring(plant, tmp_path):
    def imported(text):
        (tmp_path / "map.csv").write_text(text, encoding="utf-8")
        return import_mapping(plant, Source(tmp_path / "map.csv", "map.csv"))

    return imported


def test_a_correction_is_paired_with_its_setpoint_and_can_be_undone(plant):
    before = points.stored(plant)
    assert correct(plant, "VAV-1_XQ", Scope.POINT, Role.ZONE_TEMP, "VAV-1") == 1
    found = by_subject(plant)
    assert (found["VAV-1_XQ"].confidence, found["VAV-1_XQ"].setpoints) == (1, ("VAV-1_ZN-SP",))
    assert found["VAV-2_XQ"].role is None
    undo(plant, point_corrections.listed(plant))
    assert (points.stored(plant), point_corrections.listed(plant)) == (before, ())


def test_a_pattern_holds_for_renamed_points_and_for_later_ones(plant, write_log):
    assert correct(plant, "VAV-1_XQ", Scope.PATTERN, Role.AIRFLOW, "VAV-1") == 2
    later = write_log(readings([*NAMES, "VAV-31_XQ"]), "later.csv", "2024-03-18")
    reread(plant, [later], **{"VAV-2_XQ": Correction(name="Library")})
    flows = {one.name: one.equipment for one in points.stored(plant) if one.role == Role.AIRFLOW}
    assert flows == {"VAV-1_XQ": "VAV-1", "Library": "VAV-2", "VAV-31_XQ": "VAV-31"}


def test_a_point_is_an_exception_to_its_pattern_until_all_are_set_again(plant):
    correct(plant, "VAV-1_XQ", Scope.PATTERN, Role.AIRFLOW, "VAV-1")
    correct(plant, "VAV-2_XQ", Scope.POINT, None, "Attic")
    assert by_subject(plant)["VAV-2_XQ"].role is None
    correct(plant, "VAV-1_XQ", Scope.PATTERN, Role.CO2, "VAV-1")
    second = by_subject(plant)["VAV-2_XQ"]
    assert (second.role, second.equipment) == (Role.CO2, "Attic")


def test_a_new_name_can_give_a_role_but_takes_none_away(plant):
    reread(plant, AHU1_SAT=Correction(name="Q1"), **{"007": Correction(name="Outdoor air temp")})
    found = by_subject(plant)
    assert (found["AHU1_SAT"].role, found["AHU1_SAT"].equipment) == (Role.SUPPLY_AIR_TEMP, "AHU1")
    assert found["007"].is_weather


def test_a_kind_and_a_group_from_the_table_of_sensors_are_honored(plant):
    sure = by_subject(plant)["AHU1_MAT"].confidence
    reread(plant, AHU1_MAT=Correction(group="AHU2"), **{"Roof Q": Correction(kind=Kind.WEATHER)})
    found = by_subject(plant)
    assert found["Roof Q"].is_weather
    assert (found["AHU1_MAT"].equipment, found["AHU1_MAT"].confidence) == ("AHU2", sure)

    correct(plant, "Roof Q", Scope.POINT, Role.OTHER, "Roof")
    sensor, point = datasets.load(plant).sensors[-1], points.stored(plant)[-1]
    assert (tab_of(sensor, point, "kind"), tab_of(sensor, point, "room")) == (":other", ":Roof")


def test_a_word_such_as_out_does_not_make_weather(write_log):
    saved = imports.import_files([write_log(readings(["Coil out T", "OAT"]))], ReadOptions(), None)
    assert [point.is_weather for point in points.stored(saved.id)] == [False, True]


def test_findings_are_made_anew_with_the_corrected_points(plant):
    findings.compute(plant)
    correct(plant, "007", Scope.POINT, Role.OUTDOOR_AIR_TEMP, "")
    assert findings.cached(plant) is None
    findings.compute(plant)
    assert [one.name for one in findings.cached(plant).points if one.is_weather] == ["007"]


def test_corrections_go_with_their_dataset_and_a_demo_has_its_own(plant):
    correct(plant, "007", Scope.POINT, Role.CO2, "")
    correct("demo-building", "Plug loads", Scope.POINT, Role.OTHER, "Kitchen")
    catalog.delete(plant)
    assert point_corrections.listed(plant) == ()
    assert by_subject("demo-building")["Plug loads"].equipment == "Kitchen"


def test_a_viewer_changes_nothing(plant, bring):
    correct(plant, "007", Scope.POINT, Role.CO2, "")
    kept = point_corrections.listed(plant)
    token = callers.current.set(callers.Caller("View only."))
    try:
        for attempt in (
            lambda: correct(plant, "=x", Scope.PATTERN, Role.CO2, ""),
            lambda: undo(plant, kept),
            lambda: bring("name,role\n007,power\n"),
        ):
            with pytest.raises(WorkspaceError, match="View only"):
                attempt()
        assert point_corrections.listed(plant) == kept
    finally:
        callers.current.reset(token)


def test_an_exported_mapping_restores_the_corrections(plant, bring):
    def meanings():
        return [(one.role, one.equipment) for one in points.stored(plant)]

    correct(plant, "=x", Scope.POINT, Role.POWER, "+Annex")
    correct(plant, "AHU1_SAT", Scope.POINT, None, "")
    wanted, text = meanings(), mapping_csv(points.stored(plant), [""] * len(NAMES))
    assert "\n'=x,,power,Power_Sensor,'+Annex," in text
    assert bring(text).changed == 0
    undo(plant, point_corrections.listed(plant))
    assert (bring(text).changed, meanings()) == (2, wanted)


@pytest.mark.parametrize(
    ("name", "written", "role"),
    [
        ("007", "Zone Temp", Role.ZONE_TEMP),
        ("007", "brick:Discharge_Air_Temperature_Sensor", Role.SUPPLY_AIR_TEMP),
        ("007", "Sensor", Role.OTHER),
        ("VAV-1_XQ", "Damper_Position_Command", Role.ZONE_DAMPER),
        ("AHU1_MAT", "Damper_Position_Command", Role.OUTDOOR_DAMPER),
    ],
)
@pytest.mark.parametrize("column", ["role", "Brick class"])
def test_a_mapping_gives_a_role_or_a_brick_class(plant, bring, column, name, written, role):
    assert bring(f"Name;{column}\n{name};{written}\nGone;co2\n").strangers == ("Gone",)
    assert by_subject(plant)[name].role == role


def test_every_exported_class_is_read_back(plant, bring):
    for role, brick_class in BRICK_CLASSES.items():
        correct(plant, "007", Scope.POINT, role, "")
        assert bring(f"name,brick_class\n007,{brick_class}\n").changed == 0


def test_a_class_that_its_role_overrules_is_reported(bring):
    assert bring("name,role,brick_class\nAHU1_SAT,supply_air_temp,CO2_Sensor\n").overruled == 1


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name,role\n007,co2\n\n=x,zone_tmep\n", 'row 4 has "zone_tmep"'),
        ("name,role\n007,co2\n007,power\n", 'row 3 and row 2 disagree on "007"'),
        ("name,role\n007,co2\n=x,co2,extra\n", "row 3 has 3 cells"),
        (f"name,equipment\n007,A\n=x,{'B' * 201}\n", "row 3 .* up to 200 characters"),
        ("name,unit\n007,ppm\n", "found no mapping"),
        ("", "map.csv"),
    ],
)
def test_a_bad_mapping_is_refused_whole(plant, bring, text, cause):
    with pytest.raises(ReadError, match=cause):
        bring(text)
    assert point_corrections.listed(plant) == ()
