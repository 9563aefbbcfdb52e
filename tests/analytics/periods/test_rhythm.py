import numpy as np
import pytest

from analytics.cmds.synthetic import synthetic_signal
from analytics.periods import DAY, WEEK, suggest_period
from tests.analytics.periods.logs import clock_of, office


@pytest.mark.parametrize("step", [1, 60, 900, 3600])
def test_the_papers_signal_repeats_every_100_steps(step):
    values = synthetic_signal(periods=60, sensors=5).reshape(-1, 5)
    assert suggest_period(clock_of(6000, step), values, step).seconds == 100 * step


@pytest.mark.parametrize("length", [7, 37, 96, 97, 250, 672])
def test_a_length_is_found_through_noise_trend_and_gaps(length):
    rng, time = np.random.default_rng(0), np.arange(20_000)[:, None]
    values = np.sin(2 * np.pi * time / length) + time / 5000 + rng.normal(0, 0.7, (20_000, 3))
    values[rng.random(values.shape) < 0.3] = np.nan
    rows = time[:, 0] // 1500 % 4 != 2
    assert suggest_period(clock_of(20_000)[rows], values[rows], 900).seconds == 900 * length


def test_an_office_gets_the_day_in_spite_of_its_weekends():
    suggestion = suggest_period(clock_of(84 * 96), office(days=84).reshape(-1, 8), 900)
    assert (suggestion.seconds, suggestion.found) == (DAY, True)


def test_daily_readings_get_the_week():
    values = (np.arange(140) % 7 < 5)[:, None] * 1.0
    suggestion = suggest_period(clock_of(140, DAY), values, DAY)
    assert (suggestion.seconds, suggestion.found) == (WEEK, True)


@pytest.mark.parametrize("rows", [0, 1, 20, 5000])
@pytest.mark.parametrize("kind", ["noise", "walk", "constant", "empty"])
def test_no_rhythm_gives_the_day_and_says_so(rows, kind):
    noise = np.random.default_rng(0).normal(size=(rows, 3))
    values = {
        "noise": noise,
        "walk": noise.cumsum(0),
        "constant": 0 * noise,
        "empty": noise * np.nan,
    }
    suggestion = suggest_period(clock_of(rows), values[kind], 900)
    assert (suggestion.seconds, suggestion.found) == (DAY, False)
