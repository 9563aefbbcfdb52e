import numpy as np
import pytest

from analytics.errors import AnalysisError
from analytics.findings.fixes import compare, predict_total
from tests.findings import DAMPER, MAINS, NIGHTS, assessment_of, day, library


def carried_noise(rng, days, correlation):
    noise = rng.normal(size=days)
    for at in range(1, days):
        noise[at] = correlation * noise[at - 1] + np.sqrt(1 - correlation**2) * noise[at]
    return noise


@pytest.mark.parametrize(("before", "correlation"), [(14, 0.0), (14, 0.7), (42, 0.3), (42, 0.8)])
def test_the_interval_holds_the_true_saving_nine_times_in_ten(before, correlation):
    held, days = [], before + 30
    for seed in range(200):
        rng = np.random.default_rng(seed)
        outdoor = 20 + 4 * carried_noise(rng, days, 0.5)
        load = 100 - 30 * (np.arange(days) % 7 >= 5) + 2 * outdoor
        load += 5 * carried_noise(rng, days, correlation) + 20 * (np.arange(days) < before)
        log = assessment_of(np.repeat(load[:, None, None], 24, axis=1))
        spans = (day(0), day(before - 1)), (day(before), day(days))
        found = compare(log, MAINS, *spans, outdoor=outdoor)
        held.append(found.avoided_kwh.low <= 20 * 24 * found.days_after <= found.avoided_kwh.high)
    assert 0.84 <= np.mean(held) < 1


def test_days_that_carry_over_widen_the_interval():
    def width(values):
        days = np.arange(120)
        total = predict_total(np.ones((90, 1)), values, days[:90], np.ones((30, 1)), days[90:])
        return total.high - total.low

    rng = np.random.default_rng(0)
    values = carried_noise(rng, 90, 0.8)
    assert width(values) > 2 * width(rng.permutation(values))


def test_cooler_weather_is_no_saving_and_unknown_weather_is_not_counted():
    rng = np.random.default_rng(1)
    outdoor = np.r_[rng.uniform(15, 30, 40), rng.uniform(15, 20, 20), np.zeros(5)]
    load = 50 + 3 * outdoor + rng.normal(0, 0.5, 65)
    log = assessment_of(np.repeat(load[:, None, None], 24, axis=1))
    spans = (day(0), day(39)), (day(40), day(64))
    found = compare(log, MAINS, *spans, outdoor=outdoor)
    assert (found.days_after, found.days_unlike) == (20, 5)
    assert found.drop.value == pytest.approx(0, abs=0.5)
    assert compare(log, MAINS, *spans).drop.value > 15


def test_without_weather_another_season_is_not_counted():
    log = library((0, 29))
    for cube in (log.seen, log.expected):
        cube[90:, :, MAINS] -= 5
    found = compare(log, MAINS, (day(0), day(29)), (day(30), day(119)), NIGHTS)
    assert (found.days_after, found.days_unlike) == (60, 30)
    assert found.drop.value == pytest.approx(40, rel=0.01)


def test_gaps_and_unsound_days_do_not_count_as_savings():
    log = library((0, 29))
    log.seen[40, 3, MAINS], log.seen[41, :, MAINS], log.seen[42, 0, MAINS] = np.nan, np.nan, 1e6
    spans = (day(0), day(29)), (day(30), day(59))
    found = compare(log, MAINS, *spans, NIGHTS, unsound=np.arange(120) == 42)
    assert found.days_after == 28
    assert found.avoided_kwh.value == pytest.approx(28 * 7 * 40, rel=0.01)


def test_a_stuck_damper_is_compared_in_its_unit():
    log = library()
    log.seen[:30, :, DAMPER] = 0
    found = compare(log, DAMPER, (day(0), day(29)), (day(30), day(59)))
    assert (found.before, found.avoided_kwh) == (0, None)
    assert found.drop.value == pytest.approx(-41.3, abs=0.2)


@pytest.mark.parametrize(
    ("faulty", "after", "message"),
    [
        ((0, 2), (30, 59), "5 days .* during the fault; the log has 3"),
        ((0, 29), (118, 200), "3 days .* after the fix; the log has 2"),
    ],
)
def test_too_few_days_are_refused(faulty, after, message):
    with pytest.raises(AnalysisError, match=message):
        compare(library(), MAINS, tuple(map(day, faulty)), tuple(map(day, after)))
