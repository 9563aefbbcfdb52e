"""The numbers that loggers write when they have no reading."""

import numpy as np
from numpy.typing import NDArray

from ingest.stamps import Floats

_NINES = (99, 99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99999, 999999, 9999999)
_CODES = np.array(
    [-nines for nines in _NINES]
    + [nines for nines in _NINES if nines > 100]
    + [-127, -888, -888.88, -8888, -6999, 6999, -7999, 7999, 327.67, -327.68, 3276.7, -3276.8]
    + [6553.5, 32767, -32767, -32768, 65535, 2**31 - 1, -(2**31), 2**32 - 1]
)
_OVERFLOW = 1e30


def find_sentinels(values: Floats) -> NDArray[np.bool_] | None:
    """Where error codes stand far outside the other readings; None if nowhere."""
    if not values.size:
        return None
    extremes = np.array([np.fmin.reduce(values), np.fmax.reduce(values)])
    if not (np.isin(extremes, _CODES).any() or np.any(np.abs(extremes) >= _OVERFLOW)):
        return None
    masked = np.abs(values) >= _OVERFLOW
    coded = np.isin(values, _CODES)
    rest = values[~coded & ~masked & ~np.isnan(values)]
    for code in np.unique(values[coded]):
        if rest.size:
            distance = max(rest.min() - code, code - rest.max())
            far = distance > max(np.ptp(rest), 0.5 * abs(code)) or code < -100 < 0 <= rest.min()
        else:
            far = code <= -999
        if far:
            masked |= values == code
    return masked if masked.any() else None
