import numpy as np
import pandas as pd
import pytest

from ingest import ReadError, ReadOptions
from ingest.live import growing


class Follower:
    def __init__(self, path, per="step"):
        self.path, self.per, self.at = path, per, growing.Position()
        self.records, self.refusals, self.final = {}, [], set()

    def write(self, text):
        with self.path.open("a", newline="") as file:
            file.write(text)
        return self

    def read(self):
        while found := growing.read_on(self.path, self.at, self.per, ReadOptions()):
            self.at = found.position
            self.refusals += found.batch.refusals
            for one in found.batch.messages:
                self.records.setdefault(one.id, {}).update(zip(one.names, one.values, strict=True))
                self.final |= {one.id} if one.final else set()
        return self.records


def log_lines(first, last, step="15min"):
    times = pd.date_range("2024-03-04", periods=last, freq=step)
    return "".join(f"{times[at]},{at * 7 % 13},{at % 5}\n" for at in range(first, last))


def test_a_half_written_line_waits(tmp_path):
    file = Follower(tmp_path / "a.csv").write("id;group;x;y\r\nu1;A;1,5;2\r\nu2;B;3;4")
    assert file.read() == {"u1": {"x": 1.5, "y": 2}}
    assert file.write("5\r\n").read()["u2"] == {"x": 3, "y": 45}


def test_a_bad_row_is_refused_by_name(tmp_path):
    file = Follower(tmp_path / "a.csv").write("id,x,y\nu1,1,2\nu2,oops,2\nu3,1\nu4,,2\n")
    assert file.read() == {"u1": {"x": 1, "y": 2}, "u4": {"y": 2}}
    assert [one.record for one in file.refusals] == ["u2", "u3"]


def test_rows_with_no_header_or_time_are_numbered(tmp_path):
    file = Follower(tmp_path / "a.dat").write("1.5 2\n3 4.5\n5 1\n2 2\n")
    assert file.read()["Row 1"] == {"Column 1": 1.5, "Column 2": 2}
    assert list(file.write("7 8\n").read()) == [f"Row {n}" for n in range(1, 6)]


@pytest.mark.parametrize("header_again", ["time,a,b\n", ""])
@pytest.mark.parametrize("by_copy", [False, True])
def test_rotation_loses_nothing(tmp_path, header_again, by_copy):
    file = Follower(tmp_path / "a.csv").write("time,a,b\n")
    for at in range(6):
        file.write(log_lines(at, at + 1)).read()
    file.write(log_lines(6, 9))
    if by_copy:
        (tmp_path / "a.csv.1").write_bytes(file.path.read_bytes())
        file.path.write_text("")
    else:
        file.path.rename(tmp_path / "a.csv.1")
    records = file.write(header_again + log_lines(9, 30)).read()
    assert list(records.values()) == [{"a": at * 7 % 13, "b": at % 5} for at in range(30)]


def test_a_long_log_is_read_in_windows(tmp_path, monkeypatch):
    for name, size in (("_HEAD_BYTES", 200), ("_CONTEXT_BYTES", 500), ("_MOST_NEW_BYTES", 3_000)):
        monkeypatch.setattr(growing, name, size)
    records = Follower(tmp_path / "a.csv").write("time,a,b\n" + log_lines(0, 600)).read()
    assert [one["a"] for one in records.values()] == [at * 7 % 13 for at in range(600)]


def test_a_day_fills_hour_by_hour(tmp_path):
    file = Follower(tmp_path / "a.csv", "day").write("time,a,b\n" + log_lines(0, 96 + 10))
    today = file.read()["2024-03-05"]
    assert sorted(today) == ["a @00", "a @01", "b @00", "b @01"]
    assert today["b @01"] == np.mean(np.arange(100, 104) % 5)
    assert file.final == {"2024-03-04"}
    assert len(file.write(log_lines(106, 192)).read()["2024-03-05"]) == 48
    assert "2024-03-05" in file.final


def test_a_missing_file_says_so(tmp_path):
    with pytest.raises(ReadError, match=r"a\.csv cannot be read: No such file"):
        Follower(tmp_path / "a.csv").read()


@pytest.mark.parametrize(
    "text",
    [
        "id,time,x\ru1,2024-03-04 05:06,1.5\r",
        "Line 3 report\nExported,2024\n\nid,time,x\nu1,2024-03-04 05:06,1.5\n,,\nTotal,,1.5\n",
        "sep=;\nID;Time;x;Remarks\nu1;04.03.2024 05:06;1,5;checked\n",
    ],
)
def test_rows_as_people_save_them(tmp_path, text):
    file = Follower(tmp_path / "a.csv").write(text)
    assert (file.read(), file.refusals) == ({"u1": {"x": 1.5}}, [])


@pytest.mark.parametrize("junk", ["garbage", "2024-03-04 02:2", "1,2,3,4,5,6", "time,a,b"])
def test_a_broken_line_does_not_stop_a_log(tmp_path, junk):
    file = Follower(tmp_path / "a.csv").write("time,a,b\n" + log_lines(0, 10))
    file.read()
    records = file.write(f"{junk}\n{log_lines(10, 20)}").read()
    assert [one["a"] for one in records.values()] == [at * 7 % 13 for at in range(20)]
