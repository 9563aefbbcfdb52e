import json
import socket
import subprocess
import sys
from pathlib import Path
from urllib.request import urlopen

import numpy as np
import pytest

import cli
from scripts.serving import serving
from tests.equipment import hunting, write
from tests.logs import daily_rhythm, with_a_long_night

CHECKOUT = Path(cli.__file__).parent


def printed(capsys, *arguments):
    assert cli.run([str(argument) for argument in arguments]) == 0
    return capsys.readouterr().out


def refusal(capsys, *arguments):
    assert cli.run([str(argument) for argument in arguments]) == 2
    said = capsys.readouterr()
    assert said.out == ""
    assert said.err.count("\n") == 1
    return said.err


def test_inspect(capsys, write_log):
    log = write_log({"Room (°C)": [20, 22, None, 24], "Spare": [None] * 4})
    found = json.loads(printed(capsys, "inspect", log, "--json"))
    assert (found["start"], found["end"]) == ("2024-03-04T00:00:00", "2024-03-04T03:00:00")
    assert (found["step_seconds"], found["timezone"]) == (3600, None)
    room, spare = found["sensors"]
    assert room.items() >= {"unit": "°C", "readings": 3, "mean": 22, "min": 20, "max": 24}.items()
    assert (spare["readings"], spare["mean"]) == (0, None)
    assert "2 sensors every 1 h" in printed(capsys, "inspect", log)


@pytest.mark.parametrize("kernel", ["linear", "rbf", "isomap", "lle", "laplacian"])
def test_behavior_gives_a_curve_a_day(capsys, write_log, kernel, workspace_folder):
    log = write_log(daily_rhythm(12))
    found = json.loads(printed(capsys, "behavior", log, "--kernel", kernel, "--step=2h", "--json"))
    assert [day["date"] for day in found["days"]] == [f"2024-03-{n:02}" for n in range(4, 16)]
    assert {len(day["profile"]) for day in found["days"]} == {12}
    assert max(day["outlierness"] for day in found["days"]) == 1
    assert np.isfinite(found["objective"])
    assert not workspace_folder.exists()


def test_behavior_ranks_the_odd_day_first_and_lists_what_it_left_out(capsys, write_log):
    columns = daily_rhythm(14)
    for values in columns.values():
        values[5 * 24 : 6 * 24] += 4
        values[9 * 24 : 10 * 24 - 2] = np.nan
    text = printed(capsys, "behavior", write_log({**columns, "Stuck": 7.0}))
    assert text.splitlines()[3].split() == ["2024-03-09", "Sat", "1.00"]
    assert "Left out Wed 13 Mar 2024" in text
    assert "Left out Stuck: " in text


def test_refusals_name_their_cause(capsys, write_log, tmp_path):
    (tmp_path / "picture.csv").write_bytes(b"\x89PNG\r\n\x1a\n" + bytes(range(256)))
    good = write_log(daily_rhythm(5), "good.csv")
    assert "picture.csv" in refusal(capsys, "inspect", tmp_path / "picture.csv")
    assert "absent.csv" in refusal(capsys, tmp_path / "absent.csv")
    assert "needs 3, and the log has 2" in refusal(capsys, "behavior", write_log(daily_rhythm(2)))
    assert "constant" in refusal(capsys, "behavior", write_log({"A": [1.5] * 240}))
    assert "cubic" in refusal(capsys, "behavior", good, "--kernel", "cubic")
    assert "soon" in refusal(capsys, "behavior", good, "--step", "soon")
    assert "--colour" in refusal(capsys, "inspect", good, "--colour")


def test_analyses_do_not_import_dash(write_log):
    program = "import cli, sys; cli.run(sys.argv[1:]); sys.exit('dash' in sys.modules)"
    command = [sys.executable, "-c", program, "behavior", write_log(daily_rhythm(4))]
    assert subprocess.run(command, cwd=CHECKOUT, capture_output=True).returncode == 0


def test_python_app_py_serves_on_loopback(workspace_folder):
    with serving(workspace_folder, command=[sys.executable, CHECKOUT / "app.py"]) as server:
        assert server.url.startswith("http://127.0.0.1:")
        assert json.load(urlopen(f"{server.url}/healthz"))["status"] == "ok"


def test_a_port_in_use_is_one_line():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        command = [sys.executable, CHECKOUT / "cli.py", "--port", port, "--no-browser"]
        ended = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert ended.returncode == 2
    assert ended.stderr.startswith(f"offbeat: Cannot listen on 127.0.0.1 port {port}")


def test_an_open_choice_names_its_flag_and_takes_it(capsys, tmp_path):
    log = tmp_path / "one-day.csv"
    log.write_text("time,T\n" + "".join(f"01/02/2024 {h:02}:00,{h % 5}\n" for h in range(24)))
    assert "Add --date-order with 'dmy'" in refusal(capsys, "inspect", log)
    found = json.loads(printed(capsys, "inspect", log, "--date-order", "mdy", "--json"))
    assert found["start"] == "2024-01-02T00:00:00"


def test_leaving_a_sensor_out(capsys, write_log):
    log = write_log(daily_rhythm(2, sensors=2))
    found = json.loads(printed(capsys, "inspect", log, "--leave-out", "S0", "--json"))
    assert [sensor["name"] for sensor in found["sensors"]] == ["S1"]
    assert "no sensor 'S9'" in refusal(capsys, "inspect", log, "--leave-out", "S9")


def test_an_import_is_there_for_a_server_started_later(capsys, write_log, workspace_folder):
    older, newer = write_log(daily_rhythm(2)), write_log(daily_rhythm(1), "b.csv", "2024-03-06")
    saved = json.loads(printed(capsys, "import", older, "--name", "Site", "--json"))
    assert "2024-03-04 to 2024-03-06" in printed(capsys, "import", newer, "--append", "Site")
    with serving(workspace_folder) as server:
        table = urlopen(f"{server.url}/api/datasets/{saved['id']}/table.csv").read()
    assert len(table.splitlines()) == 1 + 72


def test_findings(capsys, write_log, tmp_path, workspace_folder):
    log, report = write_log(with_a_long_night()), tmp_path / "report.html"
    found = json.loads(printed(capsys, "findings", log, "--price=2", "--report", report, "--json"))
    assert len(found["days"]) == 42
    flagged = [(day["date"], day["sensors"][0]) for day in found["days"] if day["flagged"]]
    assert flagged == [("2024-03-27", "Load")]
    (finding,) = found["findings"]
    assert (finding["start"], finding["end"]) == ("2024-03-27T00:00:00", "2024-03-27T06:00:00")
    assert finding["seen"] - finding["expected"] == pytest.approx(10, rel=0.1)
    assert finding["cost"] == pytest.approx(120, rel=0.1)
    assert finding["sentence"] in report.read_text("utf-8")
    assert (finding["ongoing"], finding["yearly_kwh"]) == (False, None)
    assert found["total"]["cost"] == pytest.approx(finding["cost"])
    text = printed(capsys, "findings", log)
    assert text.startswith("1 finding in 42 days needs attention.")
    assert "1. Wed 27 Mar 2024, 00:00–06:00\n     Load ran high" in text
    assert finding["action"] in text
    assert "is an input" in refusal(capsys, "findings", log, "--csv", log)
    assert not workspace_folder.exists()


def test_findings_with_a_check_skipped_or_a_limit_changed(capsys, write_log):
    log = write(write_log, hunting())
    assert "3 valves hunt" in printed(capsys, "findings", log)
    flags = ("--skip-check", "hunting", "--limit", "stuck_sensor.band=0.9F")
    text = printed(capsys, "findings", log, *flags)
    assert "valves hunt" not in text
    assert "Stuck sensor: “Stays within” is 0.5 °C instead of 0.06 °C." in text
    found = json.loads(printed(capsys, "findings", log, *flags, "--json"))
    checks = {check["check"]: check for check in found["checks"]}
    assert {one["standing"] for one in checks["hunting"]["coverage"]} == {"off"}
    assert checks["stuck_sensor"]["limits"][0]["value"] == 0.5
    assert "from 0 to 100 %" in refusal(capsys, "findings", log, "--limit", "hunting.swing=101")
    assert "no check 'hunt'" in refusal(capsys, "findings", log, "--skip-check", "hunt")


def test_a_log_with_nothing_wrong_has_no_findings(capsys, write_log):
    assert "Nothing needs attention" in printed(capsys, "findings", write_log(daily_rhythm(40)))


def test_network(capsys, write_log, tmp_path):
    nodes, edges = tmp_path / "nodes.csv", tmp_path / "edges.csv"
    nodes.write_text("id,x,y\nS0,0,0\nS1,3,1\nS2,3,1\nHub,1,5\n")
    edges.write_text("source,target\nHub,S0\nS0,S1\nS1,S2\nS2,Lost\n")
    log = write_log(daily_rhythm(20, sensors=3))
    found = json.loads(
        printed(capsys, "network", log, "--nodes", nodes, "--edges", edges, "--json")
    )
    assert found["patterns"] == sum(cluster["size"] for cluster in found["clusters"]) == 60
    assert 0 < found["quality"] <= 1
    places = {node["id"]: [node["x"], node["y"]] for node in found["nodes"]}
    assert len({tuple(place) for place in places.values()}) == 4
    for edge in found["edges"]:
        assert (edge["path"][0], edge["path"][-1]) == (
            places[edge["source"]],
            places[edge["target"]],
        )
    assert len(found["edges"]) == 3
    assert "unknown nodes: Lost" in found["notes"][0]
    assert "60 day patterns" in printed(capsys, "network", log)


def test_radii_of_a_table(tmp_path, capsys):
    (tmp_path / "corners.csv").write_text("name,x,y,z\na,1,1,1\nb,1,-1,-1\nc,-1,1,-1\nd,-1,-1,1\n")
    assert cli.run(["radii", str(tmp_path / "corners.csv"), "--json", "--scree"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["names"], len(found["points"][0])) == (list("abcd"), 2)
    assert 0 < found["lower_bound"] < found["total"] == pytest.approx(sum(found["radii"]))
    assert found["scree"][2] == pytest.approx(0, abs=1e-9)
    assert cli.run(["radii", str(tmp_path / "corners.csv"), "--solver", "lp"]) == 0
    assert "4 rows by euclidean distance" in capsys.readouterr().out
