"""`format_1/` is a workspace as format 1 stored it, with its databases as SQL. Never edit it."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from workspace import catalog, datasets, imports, marks, site, topology
from workspace.streams import hub, reports


@pytest.fixture
def stored(workspace_folder):
    shutil.copytree(Path(__file__).with_name("format_1"), workspace_folder)
    for dump in workspace_folder.rglob("*.sql"):
        with closing(sqlite3.connect(dump.with_suffix(".sqlite"))) as database:
            database.executescript(dump.read_text(encoding="utf-8"))
    yield catalog.named("Plant")
    hub().close()


def test_a_dataset_of_format_1_opens_whole(stored):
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


def test_a_stream_of_format_1_opens_whole(stored):
    stream = hub().stream("line")
    records = reports.records(stream, 99)
    assert (stream.definition.keep, stream.monitor.settings.forgetting) == (500, 0.999)
    assert (len(records), stream.monitor.count) == (31, 30)
    assert records[28]["features"] == {"x": 90, "y": 1}
    assert not records[30]["finished"]
    (alarm,) = reports.alarms(stream)
    assert (alarm["first_record"], alarm["acknowledged"], alarm["ended"]) == ("28", True, None)
