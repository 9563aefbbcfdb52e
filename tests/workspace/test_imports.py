import os
import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from ingest import Correction, ReadError, ReadOptions
from tests.logs import daily_rhythm
from workspace import catalog, datasets, imports
from workspace.errors import WorkspaceError
from workspace.originals import Original

PLAIN = ReadOptions()

# Ends the process with no clean-up at the nth call of anything that writes to the workspace.
DYING_IMPORT = """
import os, sys
import cli, workspace.imports
def die(frame, event, called):
    global left
    writes = event in ("c_call", "c_return") and called.__name__ in ("fsync", "replace", "execute")
    if writes and getattr(called, "__self__", None).__class__ is not str:
        left -= 1
        if left == 0:
            os._exit(9)
for attempt in range(200):
    child = os.fork()
    if child == 0:
        left = attempt + 1
        sys.setprofile(die)
        os._exit(cli.run(sys.argv[1:]))
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    print(status, flush=True)
    if status == 0 or not sys.stdin.readline():
        break
"""


def stored_files(workspace_folder):
    return [
        path for name in ("originals", "tables") for path in (workspace_folder / name).iterdir()
    ]


def test_the_original_is_kept_and_a_cleaning_can_be_undone(write_log):
    log = write_log({"Room": [21.0, 21.2, -9999, 21.1] + [21.3, 21.0] * 20})
    saved = imports.import_files([log], PLAIN, None)
    assert saved.recipe.files[0].source().path.read_bytes() == log.read_bytes()
    assert datasets.load(saved.id).statistics[0].min == 21

    log.unlink()
    undone = ReadOptions(sensors={"Room": Correction(keep_masked=True)})
    assert imports.import_files([], undone, None, saved).id == saved.id
    assert datasets.load(saved.id).values[2, 0] == -9999


def test_appending_keeps_the_corrections_and_the_newer_file_wins(write_log):
    options = ReadOptions(sensors={"A": Correction(name="Hall")})
    saved = imports.import_files([write_log({"A": [5, 2, 7, 4]}, "a.csv")], options, "Site")
    newer = write_log({"A": [9, 1]}, "b.csv", "2024-03-04 03:00")
    imports.import_files([newer], PLAIN, None, saved)
    dataset = datasets.load(saved.id)
    assert (dataset.names, dataset.values[:, 0].tolist()) == (["Hall"], [5, 2, 7, 9, 1])
    assert [one.title for one in catalog.listed()] == ["Site"]


def test_a_refused_append_or_a_stale_one_changes_nothing(write_log, tmp_path):
    saved = imports.import_files([write_log(daily_rhythm(2))], PLAIN, None)
    (tmp_path / "bad.csv").write_bytes(bytes(100))
    with pytest.raises(ReadError, match=r"bad\.csv"):
        imports.import_files([tmp_path / "bad.csv"], PLAIN, None, saved)
    with pytest.raises(WorkspaceError, match="changed meanwhile"):
        imports.import_files([], PLAIN, None, replace(saved, updated="earlier"))
    assert catalog.listed() == [saved]


def test_deleting_removes_only_the_files_that_no_other_dataset_uses(write_log, workspace_folder):
    log = write_log(daily_rhythm(2))
    first, second = (imports.import_files([log], PLAIN, None) for _ in range(2))
    assert (first.title, second.title) == ("log", "log (2)")
    catalog.delete(first.id)
    assert len(datasets.load(second.id).values) == 48
    catalog.delete(second.id)
    assert stored_files(workspace_folder) == []


def test_old_unused_files_are_swept_and_used_ones_stay(write_log, workspace_folder):
    saved = imports.import_files([write_log(daily_rhythm(2))], PLAIN, None)
    (workspace_folder / "originals/abandoned").write_text("x")
    for path in stored_files(workspace_folder):
        os.utime(path, (0, 0))
    catalog.sweep()
    assert set(stored_files(workspace_folder)) == saved.paths()


def test_a_digest_is_never_a_path():
    with pytest.raises(WorkspaceError, match="no longer in the workspace"):
        Original("../catalog.sqlite", "x").source()


def test_a_newer_format_is_refused_untouched(workspace_folder):
    catalog.listed()
    with closing(sqlite3.connect(workspace_folder / "catalog.sqlite")) as database:
        database.execute("PRAGMA user_version = 99")
    with pytest.raises(WorkspaceError, match=r"format 99.*Upgrade Offbeat"):
        catalog.listed()


@pytest.mark.skipif(not hasattr(os, "fork"), reason="the dying imports are forked")
def test_a_kill_at_any_write_leaves_the_dataset_as_before_or_complete(write_log):
    saved = imports.import_files([write_log(daily_rhythm(2), "a.csv")], PLAIN, "Site")
    newer = write_log(daily_rhythm(3), "b.csv", "2024-03-06")
    command = [sys.executable, "-c", DYING_IMPORT, "import", newer, "--append", "Site"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "bufsize": 1}
    rows_after_a_kill = []
    with subprocess.Popen(command, cwd=Path(catalog.__file__).parents[1], **pipes) as importer:
        while importer.stdout.readline().strip() == "9":
            (only,) = catalog.listed()
            rows_after_a_kill.append(len(datasets.load(saved.id).values))
            assert rows_after_a_kill[-1] == {1: 48, 2: 120}[len(only.recipe.files)]
            assert all(path.exists() for path in only.paths())
            importer.stdin.write("\n")
    assert set(rows_after_a_kill) == {48, 120}
