import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from paho.mqtt import publish

import cli
from ingest.live.messages import parse_records
from scripts.services import free_port
from tests.waiting import until
from workspace.streams import hub, reports


@pytest.fixture
def feed(workspace_folder):
    """Sets a stream up as a user does, and starts it as the server does."""

    def start(*arguments):
        assert cli.run(["feed", "test", *map(str, arguments)]) == 0
        hub().sync()
        return hub().stream("test")

    yield start
    hub().close()


def test_a_file_is_followed_across_a_restart(feed, tmp_path):
    path = tmp_path / "line.csv"
    stream = feed("--csv", path)
    until(lambda: "cannot be read" in reports.status(stream)["message"])
    path.write_text("id,x,y\n" + "".join(f"u{at},{at % 3},{at % 5}\n" for at in range(20)))
    until(lambda: stream.monitor.count == 20 and not stream.problem)
    hub().close()
    with path.open("a") as file:
        file.write("u20,1,1\n")
    until(lambda: hub().stream("test").monitor.count == 21)


def test_mqtt_reconnects_and_gets_what_it_missed(feed, service, tmp_path):
    port, settings = free_port(), tmp_path / "mosquitto.conf"
    settings.write_text(f"listener {port} 127.0.0.1\nallow_anonymous true\nlog_dest none\n")

    def say(*payloads):
        publish.multiple([("plant/a", one, 1) for one in payloads], "127.0.0.1", port)

    def numbered(first, last):
        return [json.dumps({"id": at, "x": at % 7, "y": at % 3}) for at in range(first, last)]

    stream = feed("--mqtt", f"mqtt://127.0.0.1:{port}", "--topic", "plant/#")
    for last in (50, 100):
        until(lambda: "broker" in stream.problem)
        with service("mosquitto", port, "-c", settings):
            until(lambda: not stream.problem)
            say("junk", *numbered(0, last))
            until(lambda last=last: stream.monitor.count == last)
    assert reports.status(stream)["refused"] == 2
    until(lambda: stream.problem)
    with service("mosquitto", port, "-c", settings):
        until(lambda: not stream.problem)
        hub().close()
        say(*numbered(100, 130))
        until(lambda: hub().stream("test").monitor.count == 130)


def test_the_webhook_hears_each_start_and_end_despite_a_failure(feed):
    heard = []

    class Receiver(BaseHTTPRequestHandler):
        def do_POST(self):
            heard.append(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
            self.send_response(500 if len(heard) == 1 else 204)
            self.end_headers()

    with HTTPServer(("127.0.0.1", 0), Receiver) as receiver:
        threading.Thread(target=receiver.serve_forever, daemon=True).start()
        stream = feed("--webhook", f"http://127.0.0.1:{receiver.server_port}/alarms")
        records = [{"id": at, "x": at % 7 + 90 * (at == 80), "y": at % 3} for at in range(99)]
        stream.take(parse_records(json.dumps(records).encode()))
        until(lambda: stream.log.alarms[0].told == 2)
        receiver.shutdown()
    assert [one["event"] for one in heard] == ["started", "started", "ended"]
    assert heard[-1]["alarm"]["blame"][0]["feature"] == "x"


def test_a_replay_runs_to_its_end_with_no_viewer(feed):
    stream = hub().stream(hub().replay("demo-iris", "Iris", "step"))
    stream.state.speed = 100
    until(lambda: stream.ended)
    assert [one["group"] for one in reports.records(stream, 150)[::50]] == [
        "setosa",
        "versicolor",
        "virginica",
    ]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["a/b"], "name"),
        (["a", "--mqtt", "localhost"], "mqtt://"),
        (["a", "--webhook", "file:///x"], "http"),
        (["a", "--per", "day"], "--csv"),
        (["a", "--remove"], "no stream"),
        (["a", "--forgetting", "2"], "forgetting"),
    ],
)
def test_a_feed_that_could_not_run_is_refused(capsys, arguments, cause):
    assert cli.run(["feed", *arguments]) == 2
    assert cause in capsys.readouterr().err


def test_offbeat_stream_gives_a_point_score_and_alarm_for_each_row(write_log, capsys):
    load = [at * 7 % 11 + 80 * (400 <= at < 410) for at in range(600)]
    path = write_log({"Load": load, "Room": [20 + at % 24 / 9 for at in range(600)]})
    assert cli.run(["stream", str(path), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert len(result["points"]) == len(result["scores"]) == len(result["alarms"]) == 600
    assert result["scores"][0] is None
    assert [at for at, alarm in enumerate(result["alarms"]) if alarm] == list(range(400, 414))
    assert cli.run(["stream", str(path), "--per", "day"]) == 0
    assert "2024-03-20" in capsys.readouterr().out
