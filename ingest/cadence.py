"""How often a sensor is logged, and which step suits a set of them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ingest.stamps import DAY, HOUR, Integers

_USUAL_STEPS = np.array(
    [1, 2, 5, 10, 15, 20, 30]
    + [60 * minutes for minutes in (1, 2, 3, 5, 10, 15, 20, 30)]
    + [HOUR * hours for hours in (1, 2, 3, 4, 6, 8, 12, 24, 168)]
)
_GAPS_SAMPLED = 5000
# A shorter silence is a hiccup of the network; a longer one may be an outage.
SHORTEST_OUTAGE = 3 * HOUR


@dataclass(frozen=True)
class Cadence:
    """`regular` is False for a point that is logged when it changes."""

    step: int
    regular: bool


def find_cadence(times: Integers) -> Cadence | None:
    """None with fewer than two different times."""
    gaps = np.diff(times)
    gaps = gaps[gaps > 0]
    if not gaps.size:
        return None
    if len(gaps) > _GAPS_SAMPLED:
        gaps = gaps[np.random.default_rng(0).integers(len(gaps), size=_GAPS_SAMPLED)]
    median = float(np.quantile(gaps, 0.5, method="lower"))
    # A burst of fast logging has many gaps but covers little time; it must not set the step.
    rivals = [float(gap) for gap in np.quantile(gaps, (0.25, 0.7, 0.85), method="lower")]
    best, covered = median, 0.0
    for candidate in (median, *(gap for gap in rivals if gap <= 1.1 * HOUR)):
        near = gaps[np.abs(gaps - candidate) <= 0.1 * candidate]
        multiple = median < candidate < 4.5 * median  # Readings that were merely dropped.
        if len(near) >= 0.2 * len(gaps) and near.sum() > covered and not multiple:
            best, covered = candidate, float(near.sum())
    finest = float(gaps.min())
    if finest < best <= 4 * finest and np.mean(gaps == finest) > 0.2 and not np.any(gaps % finest):
        return Cadence(int(finest), bool(np.mean(gaps <= 2 * finest) >= 0.5))
    mean = float(gaps[np.abs(gaps - best) <= 0.45 * best].mean())
    usual = int(_USUAL_STEPS[np.argmin(np.abs(np.log(_USUAL_STEPS / mean)))])
    if np.mean(np.abs(gaps - mean) <= 0.25 * mean) < 0.5:
        return Cadence(usual, False)
    return Cadence(usual if abs(usual - mean) <= 0.08 * usual else round(best), True)


def choose_step(cadences: Sequence[Cadence], span: int) -> int:
    """The middle one of the sensors' steps. Points logged seldom or on change do not count."""
    regular = [cadence.step for cadence in cadences if cadence.regular]
    irregular = [cadence.step for cadence in cadences if not cadence.regular]
    voters = [step for step in regular if step < SHORTEST_OUTAGE]
    if not voters and irregular:
        shortest = 60 if span > DAY else 1
        voters = [step if step >= DAY else min(max(step, shortest), HOUR) for step in irregular]
    voters = sorted(voters or regular)
    return voters[(len(voters) - 1) // 2]


def lead(times: Integers, period: int) -> int:
    """What to add to stamps so that flooring them to the period is safe from their jitter."""
    sample = times[:: max(1, len(times) // _GAPS_SAMPLED)]
    angle = np.angle(np.exp(2j * np.pi * (sample % period) / period).sum())
    phase = (angle / (2 * np.pi) + 0.1) % 1 - 0.1
    return int(np.floor(period / 2 - phase * period + 1e-6))


def longest_silence(times: Integers) -> int:
    """The longest gap that is still usual for a point that is logged on change."""
    gaps = np.diff(times)
    if not gaps.size:
        return SHORTEST_OUTAGE
    days = np.flatnonzero(np.diff(times[:-1] // DAY, prepend=-(2**40)))
    daily = (
        np.quantile(np.maximum.reduceat(gaps, days), 0.5, method="lower") if len(days) > 2 else 0
    )
    return int(max(SHORTEST_OUTAGE, 3 * np.quantile(gaps, 0.9, method="lower"), 1.5 * daily))
