import numpy as np
import pytest

from ingest import ReadOptions
from workspace import catalog, datasets
from workspace.watching import Watcher


@pytest.fixture
def drop(write_log, tmp_path):
    (tmp_path / "drop").mkdir()

    def write(name, start, hours=48):
        return write_log({"Load": np.arange(hours) * 7 % 11}, f"drop/{name}", start)

    return write


def settled(watcher):
    watcher.look()
    watcher.look()
    return catalog.get(watcher.dataset_id)


def test_exports_are_appended_once_they_hold_still_and_only_once(drop, tmp_path):
    watcher = Watcher(tmp_path / "drop", ReadOptions())
    drop("a.csv", "2024-03-04")
    drop("b.csv.part", "2024-04-01")
    watcher.look()
    assert catalog.listed() == []
    catalog.rename(settled(watcher).id, "Plant")
    drop("b.csv", "2024-03-06")
    saved = settled(watcher)
    assert (saved.title, len(datasets.load(saved.id).clock)) == ("Plant", 96)
    assert settled(Watcher(tmp_path / "drop", ReadOptions())) == saved


def test_a_file_that_grows_is_kept_once_and_one_that_is_replaced_loses_nothing(drop, tmp_path):
    watcher = Watcher(tmp_path / "drop", ReadOptions())
    for start, hours, files, rows in (
        ("03-04", 48, 1, 48),
        ("03-04", 72, 1, 72),
        ("03-07", 24, 2, 96),
    ):
        drop("export.csv", f"2024-{start}", hours)
        saved = settled(watcher)
        assert (len(saved.recipe.files), len(datasets.load(saved.id).clock)) == (files, rows)


def test_a_bad_file_is_named_and_stops_no_other(drop, tmp_path):
    watcher, bad = Watcher(tmp_path / "drop", ReadOptions()), tmp_path / "drop" / "notes.csv"
    bad.write_text("x,y\n1,2\n3,4\n5,7\n")
    drop("a.csv", "2024-03-04")
    drop("b.csv", "2024-03-06")
    saved = settled(watcher)
    assert len(saved.recipe.files) == 2
    assert saved.warning.startswith("notes.csv was not added.")
    bad.unlink()
    assert settled(watcher).warning == ""
