from dataclasses import replace

import numpy as np
import pytest

from ingest import Kind, Sensor
from tests.logs import daily_rhythm, dataset_of
from workspace import snapshots
from workspace.errors import WorkspaceError


def test_everything_in_a_dataset_comes_back(tmp_path):
    plain = dataset_of({"clock": [1, np.nan, 3], "../x": [0.1, 0.1, 0.3]})
    dataset = replace(
        plain,
        instants=plain.clock - 3600,
        sensors=(Sensor("clock", "°C", Kind.TEMPERATURE, "Hall"), Sensor("../x", held=True)),
        timezone="Europe/Paris",
        notes=("A note.",),
        filled=np.array([[False, False], [False, True], [False, False]]),
        left_out=(Sensor("gone"),),
    )
    loaded = snapshots.load(snapshots.save(dataset, tmp_path))
    assert loaded.fingerprint == dataset.fingerprint
    assert (loaded.notes, loaded.left_out) == (dataset.notes, dataset.left_out)
    assert loaded.statistics == dataset.statistics


def test_a_damaged_file_is_named(tmp_path):
    path = snapshots.save(dataset_of(daily_rhythm(30)), tmp_path)
    content = bytearray(path.read_bytes())
    content[200:210] = bytes(10)
    path.write_bytes(content)
    with pytest.raises(WorkspaceError, match="missing or damaged"):
        snapshots.load(path)
