import base64
import json
import sqlite3
import time
import uuid
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.stream import MonitorSettings
from ingest.live.messages import Batch, parse_records
from workspace.demos import assembly
from workspace.errors import WorkspaceError
from workspace.streams import Definition, reports, store
from workspace.streams.stream import Stream

RNG = np.random.default_rng(0)
ROWS = RNG.normal(size=(900, 2)) @ RNG.normal(size=(2, 4)) + RNG.normal(0, 0.1, (900, 4))


def send(stream, *records):
    return stream.take(parse_records(json.dumps(records).encode()))


def records(first, last, shift=0):
    rows = ROWS + np.array([0, 0, shift, 0])
    return [{"id": at, **dict(zip("abcd", rows[at], strict=True))} for at in range(first, last)]


def places(changes):
    return np.frombuffer(base64.b64decode(changes["positions"]), "<f4").reshape(-1, 2)


@pytest.fixture
def stream():
    return Stream(Definition("test"))


def test_a_repeat_is_not_learned_twice_and_a_contradiction_is_refused(stream):
    assert send(stream, *records(0, 60), *records(0, 5)).accepted == 60
    receipt = send(stream, *records(50, 70), {"id": 3, "a": 99}, {"id": "x", "a": 1e200})
    assert (receipt.accepted, receipt.repeated, stream.monitor.count) == (10, 10, 70)
    assert {one.record for one in receipt.refused} == {"3", "x"}
    assert reports.records(stream, 100)[3]["features"]["a"] == ROWS[3, 0]


def test_features_may_come_one_message_at_a_time_from_the_start(stream):
    for record in records(0, 70):
        for name in "abcd":
            assert send(stream, {"id": record["id"], name: record[name]}).accepted == 1
    assert stream.monitor.count == 70
    send(stream, {"id": "late", "a": 1.0})
    send(stream, {"id": "late", "b": 0.5})
    late = reports.changes(stream, "")["records"][-1]
    assert (late["complete"], late["known"], len(late["path"])) == (False, 0.5, 2)
    assert late["path"][1][2] < late["path"][0][2]
    send(stream, {"id": "late", "final": True})
    assert stream.monitor.count == 71


def test_a_feature_that_comes_after_the_warm_up_is_stored_until_chosen(stream):
    send(stream, *records(0, 80))
    send(stream, {**records(80, 81)[0], "typo": 1}, {"id": "open", "a": 1})
    assert (stream.schema.chosen, stream.monitor.count) == (list("abcd"), 81)
    stream.redefine(replace(stream.definition, features=("a", "c")))
    assert (reports.changes(stream, "")["columns"], stream.monitor.count) == (["a", "c"], 81)
    assert reports.records(stream, 2)[0]["features"]["typo"] == 1


@pytest.mark.parametrize("damaged", [False, True])
def test_it_resumes_as_if_it_had_never_stopped(stream, damaged):
    twin = Stream(Definition("twin"))
    for one in (stream, twin):
        send(one, *records(0, 300), *records(300, 320, shift=6), {"id": "open", "a": 1})
    stream.close()
    if damaged:
        with sqlite3.connect(store.path_of("test")) as database:
            database.execute("UPDATE state SET value = x'00' WHERE name = 'checkpoint'")
        database.close()
    stream = Stream(Definition("test"))
    for one in (stream, twin):
        send(one, *records(320, 330, shift=6), *records(330, 400))
    assert reports.records(stream, 500) == reports.records(twin, 500)
    (alarm,) = reports.alarms(stream)
    assert (alarm["first_record"], alarm["blame"][0]["feature"]) == ("300", "c")
    assert 30 <= alarm["records"] <= 40


def test_a_failed_write_acknowledges_and_learns_nothing(stream):
    send(stream, *records(0, 60))
    database = stream._store._database
    database.execute("PRAGMA max_page_count = 1")
    with pytest.raises(WorkspaceError, match="full"):
        send(stream, *records(60, 900))
    database.execute("PRAGMA max_page_count = 100000")
    assert send(stream, *records(60, 900)).accepted == 840
    assert stream.monitor.count == 900


def test_retention_by_count_and_by_age(monkeypatch):
    stream = Stream(Definition("test", keep=100, keep_seconds=3_600))
    for start in range(0, 600, 20):
        send(stream, *records(start, start + 20))
    assert [one["id"] for one in reports.records(stream, 999)] == list(map(str, range(500, 600)))
    later = time.time() + 7_200
    monkeypatch.setattr(time, "time", lambda: later)
    send(stream, *records(600, 603))
    assert len(reports.records(stream, 999)) == len(places(reports.changes(stream, ""))) == 3


def test_a_viewer_gets_only_what_changed(stream):
    send(stream, *records(0, 100))
    first = reports.changes(stream, "nonsense")
    assert (first["reset"], len(first["records"]), len(places(first))) == (True, 100, 100)
    idle = reports.changes(stream, first["cursor"])
    assert (idle["records"], idle["positions"], idle["alarms"]) == ([], None, None)
    send(stream, *records(100, 103))
    later = reports.changes(stream, idle["cursor"])
    assert [one["id"] for one in later["records"]] == ["100", "101", "102"]
    assert places(later) == pytest.approx(stream.monitor.plane.place(ROWS[:103]), abs=1e-5)


def test_accepting_an_alarm_ends_it_for_good(stream):
    send(stream, *records(0, 300), *records(300, 330, shift=6))
    stream.accept(reports.alarms(stream)[0]["id"])
    send(stream, *records(330, 500, shift=6))
    (alarm,) = reports.alarms(stream)
    assert alarm["acknowledged"]
    assert alarm["ended"]


def test_silence_is_judged_by_the_streams_own_pace(stream, monkeypatch):
    now = [1e9]
    monkeypatch.setattr(time, "time", lambda: now[0])
    for at in range(6):
        now[0] += 300
        send(stream, *records(at, at + 1))
    for silence, stale in ((400, False), (400, True)):
        now[0] += silence
        assert reports.status(stream)["stale"] is stale


def test_a_second_server_cannot_open_it(stream):
    with pytest.raises(WorkspaceError, match="Another Offbeat"):
        Stream(stream.definition)


def test_the_demos_faults_are_found_and_beta_moves():
    stream = Stream(Definition("t", settings=MonitorSettings(estimate="paper")))
    script = assembly.assembly_line()
    for start in range(0, 1_600, 4):
        stream.take(Batch(list(map(script.message, range(start, start + 4)))))
    blamed = {one["first_record"]: one["blame"][0]["feature"] for one in reports.alarms(stream)}
    assert len(blamed) <= 4
    assert (
        blamed.items()
        >= {
            "Unit 141": "Weld current A",
            "Unit 261": "Leak rate Pa/s",
            "Unit 381": "Screw torque Nm",
        }.items()
    )
    assert reports.status(stream)["beta"] < 0.4


def test_of_many_features_those_that_move_or_are_blamed_are_drawn(stream):
    rows = RNG.normal(size=(210, 30))
    rows[:, :2], rows[200:, 25] = 5, 40
    for first, last, drawn in ((0, 200, range(2, 14)), (200, 210, [*range(2, 13), 25])):
        send(
            stream,
            *(
                {"id": at, **{f"f{n}": v for n, v in enumerate(rows[at])}}
                for at in range(first, last)
            ),
        )
        changes = reports.changes(stream, "")
        assert changes["columns"] == [f"f{n}" for n in drawn]
        assert changes["records"][-1]["values"] == pytest.approx(rows[last - 1, list(drawn)])


MESSAGES = st.fixed_dictionaries(
    {
        "id": st.integers(0, 25),
        "final": st.booleans(),
        "features": st.dictionaries(
            st.sampled_from("abcd"), st.sampled_from([0.0, 1.0, -7.5, 1e29])
        ),
    }
)
STEPS = st.lists(MESSAGES, max_size=12) | st.sampled_from(["restart", "accept", "ab", "bde", "c"])


@given(st.lists(STEPS, max_size=14), st.sampled_from(["conditional", "paper"]))
def test_whatever_happens_what_was_accepted_is_stored_and_shown(steps, estimate):
    settings = MonitorSettings(estimate=estimate, warm_up=10)
    stream, expected, cursor = Stream(Definition(uuid.uuid4().hex, settings=settings)), {}, ""
    for step in steps:
        if step == "restart":
            stream.close()
            stream = Stream(stream.definition)
        elif step == "accept":
            for alarm in reports.alarms(stream):
                stream.accept(alarm["id"])
        elif isinstance(step, str):
            stream.redefine(replace(stream.definition, features=tuple(step)))
        for message in step if isinstance(step, list) else ():
            if not send(stream, message).refused:
                expected.setdefault(str(message["id"]), {}).update(message["features"])
        cursor = reports.changes(stream, cursor)["cursor"]
        stored = reports.records(stream, 99)
        assert {one["id"]: one["features"] for one in stored} == expected
        assert stream.monitor.count <= sum(one["finished"] for one in stored)
        shown = reports.changes(stream, "")
        assert [one["complete"] for one in shown["records"]] == [one["finished"] for one in stored]
        assert len(places(shown)) == len(stored)
    stream.close()
