import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.errors import AnalysisError
from analytics.findings import Category, Evidence, list_findings, threshold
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
def test_the_findings_cover_exactly_the_flagged_days(seed):
    rng = np.random.default_rng(seed)
    days = int(rng.integers(6, 40))
    clock, values = office(days, int(rng.integers(1, 5)), seed)
    for _ in range(4):
        start = rng.integers(len(values))
        spoiled = values[start : start + rng.integers(1, 30), rng.integers(values.shape[1])]
        spoiled[:] = rng.choice([np.nan, 0, 21, 1e6])
    try:
        result = assess(clock, values)
    except AnalysisError:
        assert days < 10
        return
    assert np.isfinite(result.scores).all()
    for sensitivity in (1, 3, 5):
        findings = list_findings(result, sensitivity)
        covered = {day for finding in findings for day in finding.days}
        assert covered == set(np.flatnonzero(result.scores >= threshold(sensitivity)))
        assert [f.score for f in findings] == sorted((f.score for f in findings), reverse=True)
        assert all(START <= f.start < f.end and f.hours[0] < f.hours[1] for f in findings)


def test_sensitivity_lowers_the_threshold_and_has_five_steps():
    assert (np.diff([threshold(step) for step in range(1, 6)]) < 0).all()
    with pytest.raises(AnalysisError, match="not 6"):
        threshold(6)
