import pytest
from hypothesis import given
from hypothesis import strategies as st

from pages.behavior.view import View, view_from_url, view_to_url
from tests.logs import daily_rhythm, dataset_of
from workspace.behavior import BehaviorSettings, analyze
from workspace.behavior_focus import Choice, DayType, focus_on


@pytest.fixture(scope="module")
def behavior():
    return analyze(dataset_of(daily_rhythm(60)), BehaviorSettings())


def test_a_view_survives_the_url(behavior):
    view = View(Choice(3, 40, (4, 20), (0.25, 0.9), DayType.WEEKENDS, 1), opened=12)
    assert view_from_url(behavior, view_to_url(behavior, view)) == view


def test_a_link_to_a_day_shows_the_weeks_around_it(behavior):
    view = view_from_url(behavior, {"day": "2024-03-24"})
    assert (view.opened, view.choice.first, view.choice.last) == (20, 6, 33)


@given(
    st.dictionaries(
        st.sampled_from(["from", "to", "hours", "outlierness", "type", "mode", "day"]),
        st.text(max_size=5)
        | st.sampled_from(
            ["1999-01-01", "2099-01-01", "2024-13-45", "30-2", "0-999", "24-24", "7"]
        ),
    )
)
def test_any_url_gives_a_view_that_can_be_shown(behavior, url):
    choice = view_from_url(behavior, url).choice
    assert 0 <= choice.first <= choice.last < 60
    assert 0 <= choice.slots[0] < choice.slots[1] <= 24
    assert len(focus_on(behavior, choice).periods) >= 1
