import pytest
from hypothesis import given
from hypothesis import strategies as st

from workspace.errors import WorkspaceError
from workspace.settings import format_duration, parse_duration, positive_setting


@pytest.mark.parametrize(
    ("text", "seconds"),
    [("15min", 900), ("1.5 H", 5400), ("day", 86_400), ("2 weeks", 1_209_600), ("600", 600)],
)
def test_durations(text, seconds):
    assert parse_duration(text) == seconds


@pytest.mark.parametrize("text", ["", "0", "-1h", "soon", "1 month", "9999 days"])
def test_other_text_is_refused(text):
    with pytest.raises(WorkspaceError, match="not a length of time"):
        parse_duration(text)


@given(st.integers(1, 500), st.sampled_from([1, 60, 3600, 43_200]))
def test_a_formatted_duration_reads_back(count, unit):
    assert parse_duration(format_duration(count * unit)) == count * unit


def test_a_bad_variable_is_named(monkeypatch):
    monkeypatch.setenv("OFFBEAT_JOBS", "none")
    with pytest.raises(WorkspaceError, match=r"OFFBEAT_JOBS .* not 'none'"):
        positive_setting("OFFBEAT_JOBS", 2)
