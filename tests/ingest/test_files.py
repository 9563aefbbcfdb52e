"""Containers, encodings, several files, options and limits."""

import bz2
import gzip
import json
import lzma
import tarfile
import zipfile

import numpy as np
import pandas as pd
import pytest

from ingest import Correction, Kind, LimitError, Limits, ReadError, ReadOptions, Source, read
from tests.ingest.logs import TIMES, VALUES, assert_log, column, lines, load, noted, write

TEXT = lines("time,Temp (°C)", "{t},{v}")
FRAME = pd.DataFrame({"Temp (°C)": VALUES}, TIMES.rename("time"))


def files(folder, contents):
    return [write(folder, text, name) for name, text in contents.items()]


def zipped(folder, contents):
    with zipfile.ZipFile(folder / "all.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in contents.items():
            archive.writestr(name, text)
    return folder / "all.zip"


def part(rows, values=VALUES, header="time,Value"):
    return lines(header, "{t},{v}", TIMES[rows], values[rows])


FIRST, SECOND, ALL = slice(48), slice(48, None), slice(None)


@pytest.mark.parametrize("codec", [gzip, bz2, lzma])
def test_formats_are_known_by_content(tmp_path, codec):
    path = write(tmp_path, codec.compress(part(ALL).encode()), "3fa9c1")
    assert_log(read([Source(path, "Boiler flow.csv.gz")]), "Boiler flow")


def test_tar(tmp_path):
    with tarfile.open(tmp_path / "all.tgz", "w:gz") as archive:
        archive.add(write(tmp_path, TEXT), "log.csv")
    assert_log(read([tmp_path / "all.tgz"]), "Temp")


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *(
            (codec, "Außentemperatur Büro")
            for codec in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")
        ),
        *((codec, "Außentemperatur Büro") for codec in ("cp1252", "cp850", "mac_roman")),
        ("cp1251", "Температура наружного воздуха"),
        ("cp932", "外気温度センサーの値"),
    ],
)
def test_encodings(tmp_path, encoding, name):
    assert_log(load(tmp_path, lines(f"time,{name}", "{t},{v}").encode(encoding)), name)


def test_an_encoding_can_be_set(tmp_path):
    content = lines("time,Ψ", "{t},{v}").encode("cp1253")
    assert load(tmp_path, content, encoding="cp1253").names == ["Ψ"]
    with pytest.raises(ReadError, match="not utf-8"):
        load(tmp_path, content, encoding="utf-8")


@pytest.mark.parametrize("zone", [None, "Europe/Berlin"])
def test_parquet(tmp_path, zone):
    FRAME.tz_localize(zone).assign(on=VALUES > 20).to_parquet(tmp_path / "log")
    dataset = read([tmp_path / "log"])
    assert_log(dataset, "Temp")
    assert_log(dataset, "on", values=VALUES > 20)


def test_a_workbook_of_several_sheets(tmp_path):
    with pd.ExcelWriter(tmp_path / "book.xlsx") as book:
        pd.DataFrame({"About": ["Exported by a logger"]}).to_excel(book, sheet_name="Info")
        FRAME[:48].to_excel(book, sheet_name="Week 1", startrow=3, startcol=1)
        FRAME[48:].to_excel(book, sheet_name="Week 2")
        apart = {"Date": TIMES.normalize(), "Time": TIMES.time, "Value": 1.234}
        pd.DataFrame(apart).to_excel(book, sheet_name="Pump", index=False)
    dataset = read([tmp_path / "book.xlsx"])
    assert dataset.names == ["Temp", "Pump"]
    assert_log(dataset, "Temp")
    assert_log(dataset, "Pump", values=1.234)
    assert noted(dataset, "sheet Info")


@pytest.mark.parametrize(
    ("first", "second", "name"),
    [
        ("boiler_2024-01.csv", "boiler_2024-02.csv", "boiler"),
        ("Boiler Jan.csv", "Boiler Feb.csv", "Boiler"),
        ("export.csv", "export (1).csv", "export"),
        ("2024-01.csv", "2024-02.csv", "Value"),
        ("a.csv", "b.csv", "a"),
        ("boiler_1.csv", "boiler_2.csv", "boiler_1"),
        ("AHU1_SAT_1.csv", "AHU1_SAT_2.csv", "AHU1_SAT_1"),
        ("S-7_DA-T week 1.csv", "S-7_DA-T week 2.csv", "S-7_DA-T"),
        ("temp_first.csv", "temp_second.csv", "temp_first"),
        ("Supply temp.csv", "Supply temp from Bob.csv", "Supply temp"),
        ("gas.csv", "attachment.csv", "gas"),
    ],
)
def test_month_files_are_one_sensor(tmp_path, first, second, name):
    dataset = read(files(tmp_path, {first: part(FIRST), second: part(SECOND)}))
    assert dataset.names == [name]
    assert_log(dataset)


@pytest.mark.parametrize("names", [("SAT", "RAT"), ("VAV 1", "VAV 2"), ("rm_2021", "rm_2022")])
def test_point_files_are_separate_sensors(tmp_path, names):
    contents = {f"{names[0]}.csv": part(ALL), f"{names[1]}.csv": part(ALL, -VALUES)}
    dataset = read(files(tmp_path, contents))
    assert dataset.names == list(names)
    assert_log(dataset, names[1], values=-VALUES)


@pytest.mark.parametrize("header", ["time,Value (in/wc)", "time,Pressure"])
@pytest.mark.parametrize(
    "names", [("S-1_BLDG-P", "S-1_EF2-SP"), ("VAV-1_DP", "VAV-2_DP"), ("Room101", "Room102")]
)
@pytest.mark.parametrize("later", [SECOND, slice(40, None), slice(60, None)])
def test_points_logged_at_different_times_stay_apart(tmp_path, header, names, later):
    first, second = part(FIRST, header=header), part(later, VALUES + 1, header)
    dataset = read(files(tmp_path, {f"{names[0]}.csv": first, f"{names[1]}.csv": second}))
    assert [name.partition(":")[0] for name in dataset.names] == list(names)
    np.testing.assert_allclose(column(dataset).dropna(), VALUES[FIRST])


def test_files_that_overlap_without_a_shared_stamp_are_two_points(tmp_path):
    late = lines("time,Value", "{t},{v}", TIMES[40:] + pd.Timedelta("7min"), VALUES[40:])
    contents = {"north.csv": part(FIRST), "south.csv": late}
    assert read(files(tmp_path, contents)).names == ["north", "south"]


def test_where_files_are_named_for_points_each_name_is_one(tmp_path):
    contents = {
        "hall.csv": part(ALL, header="time,Value (°C)"),
        "attic.csv": part(ALL, VALUES + 3, "time,Value (°C)"),
        "north.csv": part(FIRST, header="time,Value (Pa)"),
        "south.csv": part(SECOND, header="time,Value (Pa)"),
    }
    assert read(files(tmp_path, contents)).names == ["hall", "attic", "north", "south"]


def test_files_appended_without_their_folder_join_their_points(tmp_path):
    points = {"AHU1_SAT": VALUES, "AHU1_RAT": VALUES + 3}
    old = zipped(tmp_path, {f"site/{name}.csv": part(FIRST, v) for name, v in points.items()})
    new = files(tmp_path, {f"{name}.csv": part(SECOND, v) for name, v in points.items()})
    dataset = read([old, *new])
    assert dataset.names == ["site/AHU1_RAT", "site/AHU1_SAT"]
    assert_log(dataset, "site/AHU1_RAT", values=VALUES + 3)


def test_a_heading_that_names_its_equipment_joins_whatever_the_files_are_called(tmp_path):
    header = "time,AHU1_SAT"
    contents = {
        "Floor 1.csv": part(FIRST, header=header),
        "Floor 2.csv": part(SECOND, header=header),
    }
    assert_log(read(files(tmp_path, contents)), "AHU1_SAT")


def test_a_zip_of_points_by_month(tmp_path):
    contents = {
        f"VAV{point}_2024-0{month}.csv": part(rows, VALUES + point)
        for point in (1, 2)
        for month, rows in ((1, FIRST), (2, SECOND))
    }
    extras = {"README.txt": "Trend export", "__MACOSX/._a": "\0\1", "plan.pdf": "%PDF-1.4"}
    dataset = read([zipped(tmp_path, contents | extras)])
    assert dataset.names == ["VAV1", "VAV2"]
    assert_log(dataset, "VAV2", values=VALUES + 2)


def test_loggers_with_the_same_headers_stay_apart(tmp_path):
    contents = {"Hall.csv": TEXT, "Attic.csv": part(ALL, VALUES + 3, "time,Temp (°C)")}
    assert read(files(tmp_path, contents)).names == ["Hall: Temp", "Attic: Temp"]


def test_the_later_file_wins_where_two_overlap(tmp_path):
    contents = {
        "a.csv": part(slice(70), header="t,x"),
        "b.csv": part(slice(20, None), VALUES + 1, "t,x"),
    }
    dataset = read(files(tmp_path, contents))
    assert_log(dataset, values=VALUES + (np.arange(96) >= 20))
    assert noted(dataset, "later one was used (readings: 50)")


def test_a_counter_is_differenced_across_the_seam(tmp_path):
    register = np.round(np.cumsum(VALUES), 2)
    contents = {f"{n}.csv": part(rows, register, "t,kWh") for n, rows in enumerate((SECOND, FIRST))}
    np.testing.assert_allclose(column(read(files(tmp_path, contents))), VALUES[1:])


def test_states_keep_their_numbers_across_files(tmp_path):
    modes = np.array(["Heat", "Vent"] * 24 + ["Cool", "Heat"] * 24)
    contents = {f"{n}.csv": part(rows, modes, "t,mode") for n, rows in enumerate((FIRST, SECOND))}
    assert_log(read(files(tmp_path, contents)), values=[1, 2] * 24 + [0, 1] * 24)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (gzip.compress(TEXT.encode())[:-30], "damaged"),
        (b"PK\x03\x04 and no more", "damaged"),
        (b"PAR1 and no more", "damaged"),
        (b"\xd0\xcf\x11\xe0 and no more", "damaged"),
        (bytes(range(256)) * 9, "not a text table"),
    ],
    ids=["gzip", "zip", "parquet", "xls", "binary"],
)
def test_broken_files(tmp_path, content, cause):
    with pytest.raises(ReadError, match=rf"^log\.csv: .*{cause}.*$"):
        load(tmp_path, content)


def test_a_missing_file(tmp_path):
    with pytest.raises(ReadError, match=r"gone\.csv: the file cannot be opened"):
        read([tmp_path / "gone.csv"])


@pytest.mark.parametrize(
    ("field", "limit"),
    [("file_bytes", 100), ("unpacked_bytes", 2000), ("columns", 1), ("cells", 95)],
)
def test_limits_by_argument_and_by_variable(tmp_path, monkeypatch, field, limit):
    variable = f"OFFBEAT_MAX_{field.upper()}"
    for path in (zipped(tmp_path, {"a.csv": TEXT}), write(tmp_path, gzip.compress(TEXT.encode()))):
        with pytest.raises(LimitError, match=variable):
            read([path], limits=Limits(**{field: limit}))
    monkeypatch.setenv(variable, str(limit))
    with pytest.raises(LimitError, match=f"{limit:,}"):
        read([path])
    monkeypatch.setenv(variable, "plenty")
    with pytest.raises(ReadError, match="must be a positive number"):
        read([path])


def test_too_fine_a_step_is_refused_before_the_grid_is_built(tmp_path):
    times = pd.date_range("1990-01-01", periods=96, freq="120D")
    with pytest.raises(LimitError, match="longer step"):
        load(tmp_path, lines("t,x", "{t},{v}", times), step=1)


def test_options_survive_json():
    changes = {"a": Correction("b", "", Kind.FLOW, "G", False, True, True, True), "c": Correction()}
    options = ReadOptions("Europe/Rome", "dmy", ",", "cp1252", 900, False, 2020, changes)
    assert ReadOptions.from_json(json.loads(json.dumps(options.to_json()))) == options
    assert ReadOptions().to_json() == {}


@pytest.mark.parametrize(
    "plain",
    [
        {"timezone": "Mars/Base"},
        {"timezone": "../x"},
        {"date_order": "ydm"},
        {"decimal": ";"},
        {"encoding": "rot13"},
        {"step": 0},
        {"year": 20},
        {"color": "red"},
        {"sensors": {"a": {"kind": "mood"}}},
    ],
)
def test_bad_options_are_refused(plain):
    with pytest.raises(ReadError):
        ReadOptions.from_json(plain)


def test_progress_rises_to_one(tmp_path):
    seen = []
    read([write(tmp_path, TEXT)], progress=lambda fraction, words: seen.append(fraction))
    assert seen == sorted(seen)
    assert (seen[0], seen[-1]) == (0, 1)


@pytest.mark.parametrize("last", ["1.5", "No Data"])
def test_a_large_file_matches_pandas(tmp_path, last):
    times = pd.date_range("2024-05-01", periods=70_000, freq="min")
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(70_000, 2)).round(4), times)
    path = write(tmp_path, frame.to_csv(header=["a", "b"]) + f"2024-07-01 00:00:00,1,{last}\n")
    peer = pd.read_csv(path, index_col=0, parse_dates=True, na_values="No Data")
    dataset = read([path])
    assert_log(dataset, "a", peer.index, peer["a"])
    assert_log(dataset, "b", peer.index, peer["b"])
