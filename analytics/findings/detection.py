"""What every detector gives back, and how one is listed."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np
from numpy.typing import NDArray

from analytics.findings.results import Episode, Singles
from analytics.findings.scene import Scene

# A data problem flags only so many of its days. More would bury, on the calendar, what the other
# sensors have to say.
FIRST_DAYS = 3


class Stage(Enum):
    """When a detector runs. Each stage sees what those before it have left."""

    DATA = auto()  # the whole log; what one voids, the next does not see
    HEALTH = auto()  # a group of sensors, each on its own
    LASTING = auto()  # the same group; the offsets are then taken out
    COMPARED = auto()  # the same group, with `Scene.views`


@dataclass(frozen=True, eq=False)
class Detection:
    """A detector fills in what it can tell.

    Attributes:
        episodes: the stretches whose bounds it knows.
        surprise: (days, sensors): how odd each day is; see `robust.surprise`.
        course: (days, hours or slots, sensors): positive where that day is off, else negative.
        faults: unit-free (days, hours, sensors): what its episodes add, NaN if that is unknown.
        seasons: the same for changes that are to be expected.
    """

    episodes: tuple[Episode, ...] = ()
    surprise: Singles | None = None
    course: Singles | NDArray[np.int8] | None = None
    faults: Singles | None = None
    seasons: Singles | None = None


@dataclass(frozen=True)
class Detector:
    """`alarming` is the surprise that alone reaches the default threshold among 30 sensors."""

    name: str
    stage: Stage
    detect: Callable[[Scene], Detection]
    alarming: float = 1.0
