"""How far a room is from comfortable while people are in."""

import numpy as np

from analytics.arrays import Mask
from analytics.findings.results import Singles
from analytics.findings.trifles import FAHRENHEIT

COOLEST, WARMEST = 20.0, 25.5  # °C: 68 and 78 °F, the usual reading of ASHRAE 55 for offices
WORKING_HOURS = (8, 18)


def beyond_comfort(readings: Singles, usual: float, off: Mask) -> Singles:
    """(days, slots): kelvins outside the comfort zone in working hours, else 0.

    The room's `usual` reading tells the unit, which many exports lack: none is near 45 in either.
    """
    celsius = (readings - 32) / FAHRENHEIT if usual > 45 else readings
    hours = (np.arange(readings.shape[1]) + 0.5) * 24 / readings.shape[1]
    working = ~off[:, None] & (hours > WORKING_HOURS[0]) & (hours < WORKING_HOURS[1])
    return np.asarray(np.fmax(np.maximum(celsius - WARMEST, COOLEST - celsius), 0) * working)
