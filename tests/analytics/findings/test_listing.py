import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.errors import AnalysisError
from analytics.findings import Category, Channel, Evidence, assess_days, list_findings, threshold
from tests.analytics.findings.offices import START, assess, office, rows


@pytest.mark.parametrize(
    ("unit", "kwh"), [("kW", 40), ("W", 0.04), ("kWh", 40), ("therm", 1172), ("°C", None)]
)
def test_a_night_of_extra_use_is_one_finding_with_its_hours_and_energy(unit, kwh):
    clock, values = office()
    values[rows(30, 20, 30), 1] += 4
    (finding,) = list_findings(assess(clock, values, unit, "power"))
    assert (finding.category, finding.evidence) == (Category.BUILDING, Evidence.HIGH)
    assert (finding.start, finding.end) == (clock[24 * 30 + 20], clock[24 * 30 + 30])
    assert finding.sensors[0].sensor == 1
    assert finding.sensors[0].excess_kwh == (kwh and pytest.approx(kwh, rel=0.15))


@pytest.mark.parametrize(
    ("evidence", "distort"),
    [
        (Evidence.FROZEN, lambda day: day[0]),
        (Evidence.NOISY, lambda day: day + 2 * (-1) ** np.arange(24)),
        (Evidence.SPIKING, lambda day: day + 30 * (np.arange(24) == 13)),
        (Evidence.MISSING, lambda day: np.nan),
    ],
)
def test_a_broken_sensor_is_named_as_such(evidence, distort):
    clock, values = office()
    values[rows(30), 4] = distort(values[rows(30), 4])
    (finding,) = list_findings(assess(clock, values))
    assert (finding.category, finding.evidence) == (Category.SENSOR, evidence)
    assert (finding.peak_day, finding.sensors[0].sensor) == (30, 4)
    if evidence is Evidence.SPIKING:
        assert finding.hours == (13 * 3600, 14 * 3600)


def test_two_causes_on_one_day_are_two_findings():
    clock, values = office()
    values[rows(30), 0] = values[24 * 30, 0]
    values[rows(30, 2, 12), 3] += 4
    assert {f.sensors[0].sensor for f in list_findings(assess(clock, values))} == {0, 3}


@given(st.integers(0, 10_000))
def test_the_findings_cover_the_flagged_days(seed):
    rng = np.random.default_rng(seed)
    days = int(rng.integers(6, 60))
    clock, values = office(days, int(rng.integers(1, 5)), seed)
    for _ in range(4):
        start = rng.integers(len(values))
        spoiled = values[
            start : start + rng.integers(1, rng.choice([30, 400])), rng.integers(values.shape[1])
        ]
        spoiled[:] = rng.choice([np.nan, 0, 21, 1e6])
    try:
        result = assess(
            clock, values, *[("°C", "temperature"), ("kW", "power"), ("%", "position")][seed % 3]
        )
    except AnalysisError:
        assert days < 25
        return
    assert np.isfinite(result.scores).all()
    for sensitivity in (1, 3, 5):
        findings = list_findings(result, sensitivity)
        covered = {day for finding in findings for day in finding.days}
        assert covered >= set(np.flatnonzero(result.scores >= threshold(sensitivity)))
        assert all(f.score >= threshold(sensitivity) for f in findings)
        assert [f.matters for f in findings] == sorted((f.matters for f in findings), reverse=True)
        assert all(START <= f.start < f.end and f.hours[0] < f.hours[1] for f in findings)


def test_sensitivity_lowers_the_threshold_and_has_five_steps():
    assert (np.diff([threshold(step) for step in range(1, 6)]) < 0).all()
    with pytest.raises(AnalysisError, match="not 6"):
        threshold(6)


def with_a_steady_sensor(kind, unit, level, change, hours):
    clock, values = office()
    values[:, 0] = level
    values[rows(30, *hours), 0] += change
    channels = [Channel("steady", unit, kind), *(Channel(f"s{index}") for index in range(5))]
    return list_findings(assess_days(clock, values, 3600, channels))


@pytest.mark.parametrize("hours", [(13, 14), (8, 20)])
@pytest.mark.parametrize(
    ("kind", "unit", "level", "trifle", "fault"),
    [
        ("position", "%", 16, -1, -12),
        ("position", "", 0.6, 0.02, 0.2),
        ("temperature", "°C", 21, 0.1, 1.5),
        ("temperature", "°F", 70, 0.45, 2.7),
        ("other", "", 1, 0.001, 0.1),
        ("volume", "gal", 7.95, 0.05, 4),
    ],
)
def test_a_steady_sensor_is_flagged_for_a_fault_and_not_for_a_trifle(
    kind, unit, level, trifle, fault, hours
):
    assert with_a_steady_sensor(kind, unit, level, trifle, hours) == ()
    (finding,) = with_a_steady_sensor(kind, unit, level, fault, hours)
    assert finding.sensors[0].seen - finding.sensors[0].expected == pytest.approx(fault, rel=0.1)


@pytest.mark.parametrize("hours", [(13, 14), (0, 24)])
def test_a_switch_neither_spikes_nor_drifts(hours):
    (finding,) = with_a_steady_sensor("state", "", 0, 1, hours)
    assert (finding.category, finding.evidence) == (Category.BUILDING, Evidence.HIGH)


def test_a_huge_spike_does_not_speak_for_the_long_fault_around_it():
    clock, values = office()
    values[rows(30, 0, 24 * 8), 1] += 4
    values[rows(33, 13, 14), 1] += 1e5
    long, spike = list_findings(assess(clock, values, "kW", "power"))
    assert (spike.evidence, spike.days) == (Evidence.SPIKING, (33,))
    assert spike.sensors[0].seen == pytest.approx(1e5, rel=0.01)
    assert (long.evidence, spike.excess_kwh) == (Evidence.HIGH, None)
    assert long.excess_kwh == pytest.approx(4 * 24 * 8, rel=0.1)
    assert set(long.days) >= set(range(30, 38))
    assert long.sensors[0].seen - long.sensors[0].expected == pytest.approx(4, rel=0.3)


def test_high_is_never_said_of_a_mean_below_the_expected():
    clock, values = office()
    for day in (30, 31):
        values[rows(day, 8, 13), 1] += 4
    values[rows(32, 2, 22), 1] -= 4
    (finding,) = list_findings(assess(clock, values, "kW", "power"))
    assert finding.sensors[0].seen < finding.sensors[0].expected
    assert finding.evidence is Evidence.PATTERN
