import gzip
import json

import pandas as pd
import pytest

from tests.test_cli import printed, refusal

ODD = ["007", "NA", "=x", "AHU1_SAT", "AHU1_SAT", "Raum 2, Süd", "name", "#4 ", "2024-01-02", "-"]


def found(capsys, *files):
    return json.loads(printed(capsys, "points", *files, "--json"))["points"]


def test_a_log(capsys, write_log, workspace_folder):
    log = write_log({"AHU1_SAT (°F)": [55, 56, 57], "X9": [1, 5, 2]})
    supply, unknown = found(capsys, log)
    assert (supply["role"], supply["equipment"]) == ("supply_air_temp", "AHU1")
    assert unknown == {"name": "X9", "role": None, "equipment": None, "confidence": 0}
    sensors = json.loads(printed(capsys, "inspect", log, "--json"))["sensors"]
    assert [(one["role"], one["equipment"]) for one in sensors] == [
        ("supply_air_temp", "AHU1"),
        (None, None),
    ]
    assert "2 points, 1 of unknown role" in printed(capsys, "points", log)
    assert not workspace_folder.exists()


@pytest.mark.parametrize("columns", [["name"], ["unit", "name"]])
@pytest.mark.parametrize(
    ("file", "settings"),
    [
        ("list.csv", {}),
        ("list.csv.gz", {}),
        ("list.txt", {"sep": "\t", "encoding": "utf-16"}),
        ("list.csv", {"sep": ";", "encoding": "cp1252"}),
        ("list.xlsx", {}),
        ("list.parquet", {}),
    ],
)
def test_each_row_of_a_list_keeps_its_name(capsys, tmp_path, columns, file, settings):
    names = [name for name in ODD if not (name == "=x" and file.endswith("xlsx"))]
    table = pd.DataFrame({"name": names, "unit": ""})[columns]
    write = {"xlsx": table.to_excel, "parquet": table.to_parquet}.get(file[5:], table.to_csv)
    write(tmp_path / file, index=False, **settings)
    assert [point["name"] for point in found(capsys, tmp_path / file)] == names


def test_a_list_gives_units_as_hints_and_nothing_else(capsys, tmp_path):
    text = "Points\n\nname,unit,role,equipment,added\n"
    text += "Main,kW,co2,A,2024-01-01\nX9,,co2,A,2024-01-02\n,kW,,,\n"
    (tmp_path / "list.csv.gz").write_bytes(gzip.compress(text.encode()))
    main, unknown, nameless = found(capsys, tmp_path / "list.csv.gz")
    assert (main["role"], unknown["role"], unknown["equipment"]) == ("power", None, None)
    assert nameless["name"] == ""


@pytest.mark.parametrize(
    "text",
    [
        "time,name,value\n" + "".join(f"2024-03-04 0{h}:00,AHU1_SAT,5{h}\n" for h in range(5)),
        "Name,AHU1_SAT\n" + "".join(f"2024-03-04 0{h}:00,5{h}\n" for h in range(5)),
    ],
)
def test_a_log_with_a_column_called_name_is_still_a_log(capsys, tmp_path, text):
    (tmp_path / "log.csv").write_text(text)
    assert [point["name"] for point in found(capsys, tmp_path / "log.csv")] == ["AHU1_SAT"]


def test_lists_follow_one_another_and_are_written_as_a_mapping(capsys, tmp_path):
    first, second, out = (tmp_path / name for name in ("a.csv", "b.csv", "out.csv"))
    first.write_text("name,unit\nAHU1_SAT,F\n")
    second.write_text("name\n=x\nAHU1_SAT_SP\n")
    printed(capsys, "points", first, second, "--csv", out)
    rows = pd.read_csv(out, keep_default_na=False)
    assert rows.name.tolist() == ["AHU1_SAT", "'=x", "AHU1_SAT_SP"]
    assert rows.loc[0, ["brick_class", "setpoints"]].tolist() == [
        "Supply_Air_Temperature_Sensor",
        "AHU1_SAT_SP",
    ]
    assert "is an input" in refusal(capsys, "points", first, "--csv", first)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name,unit\n", "no points follow the header"),
        ("id,kind\nAHU1_SAT,sensor\nAHU1_RAT,sensor\n", "head its column of names `name`"),
        ("name,unit\nRoom 1, north,C\n", "row 2 has 3 cells"),
        ("", "empty"),
    ],
)
def test_a_bad_list_is_refused(capsys, tmp_path, text, cause):
    (tmp_path / "list.csv").write_text(text)
    assert cause in refusal(capsys, "points", tmp_path / "list.csv")


def test_a_list_and_a_log_are_not_mixed(capsys, tmp_path, write_log):
    (tmp_path / "list.csv").write_text("name\nAHU1_SAT\n")
    said = refusal(capsys, "points", tmp_path / "list.csv", write_log({"A": [1, 2, 3]}))
    assert "list.csv is a list of points, and log.csv is not" in said
