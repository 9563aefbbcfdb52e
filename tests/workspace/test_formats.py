"""`format_N/` is a workspace as format N stored it, with its databases as SQL. Never edit one."""

import shutil
import sqlite3
from contextlib import closing
from datetime import date
from pathlib import Path

import pytest

from analytics.findings import Category, Schedule, Weekdays
from workspace import catalog, datasets, imports, marks, points, site, topology
from workspace.database import FORMAT_VERSION
from workspace.marks import Mark, Status, Symptom
from workspace.streams import hub, reports

FIX = Mark(
    date(2025, 2, 3),
    date(2025, 3, 14),
    "Supply fan",
    Status.FIXED,
    "Override released",
    id="8d1c5a7e40b2f963",
    fixed_on=date(2025, 3, 15),
    symptom=Symptom(
        "schedule_change",
        Category.BUILDING,
        1,
        Schedule(Weekdays.WORKING, 79_200, 18_000),
        lasting=True,
        meter="Main meter",
    ),
)


@pytest.fixture(params=range(1, FORMAT_VERSION + 1))
def stored(request, workspace_folder):
    shutil.copytree(Path(__file__).with_name(f"format_{request.param}"), workspace_folder)
    for dump in workspace_folder.rglob("*.sql"):
        with closing(sqlite3.connect(dump.with_suffix(".sqlite"))) as database:
            database.executescript(dump.read_text(encoding="utf-8"))
    yield catalog.named("Plant")
    hub().close()


def test_a_dataset_of_any_format_opens_whole(stored):
    for log in (datasets.load(stored.id), imports.read_recipe(stored.recipe).content()):
        assert [(one.name, one.unit) for one in log.sensors] == [("Room", "°C"), ("Load", "kW")]
        assert (log.timezone, str(log.instants[0])) == ("Europe/Berlin", "2024-03-03T23:00:00")
        assert log.values[:, 1].tolist() == [hour * 7 % 11 for hour in range(24)]
    (mark,) = marks.listed(stored.id)
    assert (mark.status, mark.note, mark.kept_out) == ("confirmed", "Window left open", True)
    assert site.stored(stored.id) == site.Site("DE", "", 0.3, "EUR")
    assert [(one.source, one.target) for one in topology.stored(stored.id).edges] == [
        ("Room", "Load")
    ]


def test_a_stream_of_any_format_opens_whole(stored):
    stream = hub().stream("line")
    records = reports.records(stream, 99)
    assert (stream.definition.keep, stream.monitor.settings.forgetting) == (500, 0.999)
    assert (len(records), stream.monitor.count) == (31, 30)
    assert records[28]["features"] == {"x": 90, "y": 1}
    assert not records[30]["finished"]
    (alarm,) = reports.alarms(stream)
    assert (alarm["first_record"], alarm["acknowledged"], alarm["ended"]) == ("28", True, None)


@pytest.mark.parametrize("stored", [1], indirect=True)
def test_format_1_takes_a_fix_beside_its_marks(stored):
    marks.put(stored.id, FIX)
    old, new = marks.listed(stored.id)
    assert (old.note, old.fixed_on, old.symptom, new) == ("Window left open", None, None, FIX)


@pytest.mark.parametrize("stored", [2], indirect=True)
@pytest.mark.usefixtures("stored")
def test_a_fix_of_format_2_opens_whole():
    assert marks.listed("demo-building") == [FIX]


@pytest.mark.parametrize("stored", [2], indirect=True)
def test_corrected_points_of_format_2_open_whole(stored):
    room, load = points.stored(stored.id)
    assert (room.role, room.equipment, load.role) == ("return_air_temp", "AHU 1", None)
