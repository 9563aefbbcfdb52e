import json
import subprocess
import sys

import igraph
import numpy as np
import pytest

import cli
from analytics.markov import MarkovSettings
from ingest import read
from workspace import dynamics

STEPS = np.arange(2_400)
WAVE = np.sin(STEPS / 3.82).round(2)


def test_offbeat_markov_names_the_rare_hours_and_writes_graphml(write_log, capsys, tmp_path):
    hunting = np.where((STEPS >= 1_200) & (STEPS < 1_248), STEPS % 2, WAVE)
    path, out = write_log({"Flat": 0 * STEPS, "<Valve>": hunting}), tmp_path / "graph.graphml"
    assert cli.run(["markov", str(path), "--json", "--graphml", str(out)]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["sensor"], len(result["statistics"])) == ("<Valve>", 8)
    assert "2024-04-22T12" <= result["rare"][0]["start"] <= "2024-04-23T00:00:00"
    assert "2024-04-24T23" <= result["rare"][0]["end"] <= "2024-04-25T12"
    assert sorted(at for one in result["communities"] for at in one["vertices"]) == list(range(200))
    graph = igraph.Graph.Read_GraphML(str(out))
    assert (graph["sensor"], graph.ecount()) == (
        "<Valve>",
        round(200 * result["statistics"]["average_degree"]),
    )
    assert graph.vs[100]["rare"]
    for sensor, cause in (("Flat", "Flat: The signal is constant"), ("X", "no sensor 'X'")):
        assert cli.run(["markov", str(path), "--sensor", sensor]) == 2
        assert cause in capsys.readouterr().err


def test_a_table_is_read_by_row(tmp_path, capsys):
    np.savetxt(path := tmp_path / "series.txt", np.where(STEPS // 24 == 50, 5, WAVE))
    assert cli.run(["markov", str(path), "--json"]) == 0
    rare = json.loads(capsys.readouterr().out)["rare"][0]
    assert (rare["start"], rare["end"]) == pytest.approx((1_200, 1_223), abs=12)  # One vertex.


def test_an_outage_breaks_transitions_and_stretches_and_a_span_includes_its_last_day(write_log):
    levels = np.where(STEPS < 1_000, WAVE, np.where(STEPS < 1_500, np.nan, 50 + WAVE))
    log = read([write_log({"Load": levels})])
    found = dynamics.of_log(log, None, dynamics.Span(), MarkovSettings(2, scheme="uniform"))
    assert found.encoding.matrix.tolist() == [[1, 0], [0, 1]]
    assert [(one.first, one.last) for one in found.stretches(np.ones(200, bool))] == [
        (0, 999),
        (1_000, 1_899),
    ]
    span = dynamics.Span("2024-03-05", "2024-03-06")
    assert len(dynamics.of_log(log, None, span, MarkovSettings()).values) == 48


def test_offbeat_markov_does_not_load_dash(write_log):
    program = "import cli, sys; sys.exit(cli.run(sys.argv[1:]) or 'dash' in sys.modules)"
    subprocess.run([sys.executable, "-c", program, "markov", write_log({"A": WAVE})], check=True)
