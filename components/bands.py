"""Keeps what is expected of a sensor within what it can read. No Dash here."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ingest import Kind

_ZERO_ERROR = 0.01  # of the largest reading: a meter at rest may show a little less than nothing
_FULL_SCALES: dict[str, tuple[float, ...]] = {Kind.STATE: (1.0,), Kind.POSITION: (1.0, 100.0)}


def readable_range(readings: NDArray[Any], unit: str, kind: str) -> tuple[float, float]:
    """From zero if it never reads less; up to full scale for a share that never reads more."""
    least, most = (float(pick.reduce(readings, axis=None)) for pick in (np.fmin, np.fmax))
    scales = (100.0,) if unit.startswith("%") else _FULL_SCALES.get(kind, ())
    floor = min(least, 0.0) if least >= -_ZERO_ERROR * most else -np.inf
    return floor, next((scale for scale in scales if most <= scale), np.inf)
