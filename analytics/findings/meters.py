"""Which meters hold which, so that no kWh is counted twice."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from analytics.arrays import Floats
from analytics.findings.energy import kwh_per_hour
from analytics.findings.results import Assessment, Check, Finding
from analytics.findings.robust import by_hour, filled, mean_present

ABOVE = 0.97  # the share of hours in which a main meter reads at least what its submeter does
SLOPE = 0.7  # a main meter takes up all of a submeter's changes; this allows for clock errors
DOUBT = 2.5  # standard errors: where the readings cannot tell, count the kWh only once


@dataclass(frozen=True)
class Totals:
    """kWh above expected, and their yearly rate in the findings that are still going on."""

    wasted: float
    yearly: float


@dataclass(frozen=True, eq=False)
class Meters:
    """The meters of one assessment. Pairs are looked at when they are first asked about."""

    assessment: Assessment
    _loads: dict[int, tuple[Floats, Floats]] = field(default_factory=dict)
    _held: dict[tuple[int, int], bool] = field(default_factory=dict)

    def rate(self, sensor: int) -> float | None:
        """The kW that a reading of 1 stands for, if it is a meter whose readings can be priced."""
        unit = self.assessment.channels[sensor].unit
        return kwh_per_hour(unit, self.assessment.step_seconds)

    def daily_kwh(self, sensor: int) -> float:
        usual = float(np.abs(self.assessment.expected[:, :, sensor]).mean(dtype=np.float64))
        return 24 * usual * (self.rate(sensor) or 0)

    def holds(self, main: int, sub: int) -> bool:
        if main == sub or self.rate(main) is None or self.rate(sub) is None:
            return main == sub
        if (main, sub) not in self._held:
            self._held[main, sub] = _holds(*self._load(main), *self._load(sub))
        return self._held[main, sub]

    def nested(self, one: int, other: int) -> bool:
        return self.holds(one, other) or self.holds(other, one)

    def outermost(self, excess: Mapping[int, float]) -> dict[int, float]:
        """Of meters that hold one another, the one with the largest excess stands for all."""
        kept: dict[int, float] = {}
        for sensor in sorted(excess, key=lambda one: -abs(excess[one])):
            if not any(self.holds(main, sensor) for main in kept):
                inner = [sub for sub in kept if self.holds(sensor, sub)]
                if abs(excess[sensor]) > abs(sum(kept[sub] for sub in inner)) or not inner:
                    kept = {one: kwh for one, kwh in kept.items() if one not in inner}
                    kept[sensor] = excess[sensor]
        return kept

    def _load(self, sensor: int) -> tuple[Floats, Floats]:
        """Hourly kW, and its changes beyond those that are usual for the hour and kind of day."""
        if sensor not in self._loads:
            hourly = by_hour(self.assessment.seen[:, :, sensor : sensor + 1])[:, :, 0]
            odd = hourly.copy()
            for kind in (self.assessment.off, ~self.assessment.off):
                if kind.any():
                    odd[kind] -= filled(mean_present(hourly[kind], axis=0))
            rate = np.float64(self.rate(sensor) or 0)
            self._loads[sensor] = hourly.ravel() * rate, np.diff(odd.ravel()) * rate
        return self._loads[sensor]


def _holds(main: Floats, main_steps: Floats, sub: Floats, sub_steps: Floats) -> bool:
    both = np.isfinite(main + sub)
    if not both.any() or (main[both] >= ABOVE * sub[both]).mean() < ABOVE:
        return False
    known = np.isfinite(main_steps + sub_steps)
    x, y = sub_steps[known], main_steps[known]
    if len(x) < 3:
        return True
    # False readings on both at once would make any two meters look alike.
    sound = (np.abs(x) <= np.quantile(np.abs(x), 0.995)) & (
        np.abs(y) <= np.quantile(np.abs(y), 0.995)
    )
    x, y = x[sound], y[sound]
    spread = x @ x + 1e-30
    slope = x @ y / spread
    return bool(slope + DOUBT * np.std(y - slope * x) / np.sqrt(spread) > SLOPE)


def total_kwh(assessment: Assessment, findings: Sequence[Finding]) -> Totals:
    """Where findings overlap on one meter, or on two nested ones, the larger counts."""
    meters = Meters(assessment)
    wasting = [one for one in findings if (one.excess_kwh or 0) > 0 and one.check != Check.DAY_OFF]
    wasting.sort(key=lambda one: -(one.excess_kwh or 0))
    wasted = yearly = 0.0
    for at, finding in enumerate(wasting):
        kwh, held = finding.excess_kwh or 0.0, 0.0
        for larger in wasting[:at]:
            shared = min(finding.end, larger.end) - max(finding.start, larger.start)
            if shared > 0 and _share_a_meter(meters, finding, larger):
                held += min(
                    kwh * _part(finding, shared), (larger.excess_kwh or 0) * _part(larger, shared)
                )
        new = max(kwh - held, 0) / kwh
        wasted += new * kwh
        yearly += new * (finding.yearly_kwh or 0) * finding.ongoing
    return Totals(wasted, yearly)


def _part(finding: Finding, time: np.timedelta64) -> float:
    return float(time / (finding.end - finding.start))


def _share_a_meter(meters: Meters, one: Finding, other: Finding) -> bool:
    ours, theirs = ([b.sensor for b in f.sensors if (b.excess_kwh or 0) > 0] for f in (one, other))
    return any(meters.nested(a, b) for a in ours for b in theirs)
