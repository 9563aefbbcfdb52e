"""Damaged logs of the simulated building neither crash the checks nor make them warn."""

import numpy as np
import pytest

from analytics.errors import AnalysisError
from analytics.findings.checks import RULES
from tests.analytics.findings.checks.exports import Dialect, Report
from tests.analytics.findings.checks.simulator import Building

pytestmark = pytest.mark.filterwarnings("error")
STEPS = (60, 300, 420, 900, 1800, 3600, 7200, 21_600, 86_400)
FAULTS = (
    "belt slips",
    "heating valve leaks",
    "damper stuck open",
    "left on",
    "damper slipped",
    "radiator hunts",
    "crowded",
    "fallback",
    "bypass open",
    "lights left on",
    "radiator stuck open",
)


def damage(rng, readings):
    rows = np.arange(len(readings))
    where = (rows >= 0, rng.random(len(rows)) < 0.3, rows > rng.choice(rows), rows % 97 > 0)
    value = rng.choice([np.nan, np.nan, np.inf, -np.inf, 0, 1, -1, 1e-300, 1e20, readings[0]])
    readings[where[rng.integers(len(where))]] = value


def damaged(seed):
    rng, step = np.random.default_rng(seed), STEPS[seed % len(STEPS)]
    days = 6 if step < 900 else int(rng.choice([7, 16, 30]))
    building = Building(*rng.choice(FAULTS, 3), days=days, step=step, seed=seed)
    kept = rng.random(len(building.clock)) > rng.choice([0, 0.05, 0.4])
    kept &= building.day != rng.integers(days)
    building.clock, points = building.clock[kept], {}
    for name, (unit, readings) in building.points.items():
        if rng.random() < 0.3:
            damage(rng, readings)
        if rng.random() < (0.4 if name.startswith("VAV") else 0.85):
            points[name] = unit, readings[kept]
    building.points = points
    return Report(building, Dialect(*rng.random(3) < 0.5))


@pytest.mark.parametrize("seed", range(3 * len(STEPS)))
def test_a_damaged_log_gives_sound_results(seed):
    report = damaged(seed)
    assert {one.check for one in report.assessment.coverage} <= {rule.check for rule in RULES}
    for finding in report.findings:
        assert finding.start < finding.end
        assert np.isfinite([finding.score, finding.excess_kwh or 0, finding.yearly_kwh or 0]).all()
    for one in report.assessment.violations:
        assert one.faulty.any()
        assert 0 < one.share <= 1
        assert 0 < one.share_of_days <= 1
        assert np.isfinite(one.seen)


@pytest.mark.parametrize("rows", [0, 1, 2, 96])
def test_a_tiny_log_is_refused_in_words(rows):
    building = Building(days=1)
    building.clock = building.clock[:rows]
    building.points = {name: (unit, all_[:rows]) for name, (unit, all_) in building.points.items()}
    with pytest.raises(AnalysisError, match=r"\w+ \w+"):
        Report(building)
