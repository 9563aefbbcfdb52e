"""One cause, as both the brief and the lasting ones are handed on to be weighed and ranked."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.arrays import Ints, Mask
from analytics.findings.results import Assessment, Category, Check, Evidence, Schedule

MAX_SENSORS = 8  # named in a finding, unless it is a data problem
MOST_METERS = 40  # each is held against the others, to see which holds which
LASTING_DAYS = 3  # a rate from fewer days says little about a year


@dataclass(frozen=True, eq=False)
class Cause:
    """Sensors that are off together, the one to look at first leading.

    Attributes:
        first: the index of its first day.
        off: (its days, slots): when it shows.
        counted: the same shape: when its energy is counted.
        end: the slot, from the log's first, up to which it is not known to be over.
    """

    check: Check
    category: Category
    evidence: Evidence
    sensors: tuple[int, ...]
    score: float
    peak_day: int
    first: int
    off: Mask
    counted: Mask
    end: int
    schedule: Schedule | None = None

    @property
    def days(self) -> range:
        return range(self.first, self.first + len(self.off))

    @property
    def slots(self) -> Ints:
        """Those at which it shows, from the log's first."""
        return np.asarray(np.flatnonzero(self.off) + self.first * self.off.shape[1])

    @property
    def lasting(self) -> bool:
        return bool(np.ptp(self.slots) + 1 >= (LASTING_DAYS - 0.5) * self.off.shape[1])


def named(assessment: Assessment, sensors: Sequence[int]) -> tuple[int, ...]:
    """The first few, and the meters among the rest, since those say what it cost."""
    rest = sensors[MAX_SENSORS:]
    meters = [one for one in rest if assessment.channels[one].kind in ("power", "energy")]
    return (*sensors[:MAX_SENSORS], *meters[:MOST_METERS])
