import os
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import HealthCheck, settings

from scripts import services

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def reference():
    """The folder of public data, which is not part of the project."""
    folder = os.environ.get("OFFBEAT_REFERENCE_DATA")
    if not folder:
        pytest.skip("OFFBEAT_REFERENCE_DATA is not set, so the public data is not at hand")
    return Path(folder)


@pytest.fixture(autouse=True)
def workspace_folder(tmp_path, monkeypatch):
    """No test may touch the workspace of the person who runs it."""
    folder = tmp_path / "offbeat-workspace"
    monkeypatch.setenv("OFFBEAT_WORKSPACE", str(folder))
    return folder


@pytest.fixture
def write_log(tmp_path):
    """Writes a wide CSV of hourly readings from Monday 4 March 2024, and returns its path."""

    def write(columns, name="log.csv", start="2024-03-04", step="1h"):
        table = pd.DataFrame(columns)
        table.insert(0, "time", pd.date_range(start, periods=len(table), freq=step))
        table.to_csv(tmp_path / name, index=False)
        return tmp_path / name

    return write


@pytest.fixture
def service():
    """Starts a real server program. Where it is missing, the test is skipped, or in CI fails."""

    def start(program, port, *arguments):
        if not services.find(program):
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{program} is not installed")
        return services.running(program, port, *arguments)

    return start
