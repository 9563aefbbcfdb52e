"""The robust mean of a set of profiles, and outlierness (Blanchart and Depecker, eq. 11–13)."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats
from analytics.errors import AnalysisError

MAX_ITERATIONS = 100
TOLERANCE = 1e-6  # of the kernel's width


@dataclass(frozen=True, eq=False)
class Nominal:
    """The nominal `curve` (slots,), and the rest (periods,).

    Attributes:
        weights: each profile's say in the curve, from 0 to 1.
        distances: the L1 distance from the curve (equation 11).
        scores: distances over their weighted root mean square (12); about 1 for a usual period.
        outlierness: scores over the largest score (13); all 0 if the profiles are the same.
    """

    curve: Floats
    weights: Floats
    distances: Floats
    scores: Floats
    outlierness: Floats


def nominal_behavior(profiles: Floats) -> Nominal:
    """Find the nominal curve of `profiles` (periods, slots).

    The iteration starts at the slot-wise median, and σ is the median distance from that start.
    """
    check_profiles(profiles)
    start = np.median(profiles, axis=0)
    offsets = profiles - start
    scratch = np.abs(offsets)
    distances = scratch.sum(axis=1)
    sigma = float(np.median(distances))
    shift = np.zeros_like(start)
    if sigma <= 1e-12 * distances.max():
        # Most profiles are the same: they are the nominal behavior, and have no spread to use.
        weights = (distances <= sigma).astype(np.float64)
        spread = np.sqrt(np.mean(distances**2))
    else:
        for _ in range(MAX_ITERATIONS):
            weights = np.exp(-0.5 * (distances / sigma) ** 2)
            previous, shift = shift, weights @ offsets / weights.sum()
            distances = np.abs(np.subtract(offsets, shift, out=scratch), out=scratch).sum(axis=1)
            if np.abs(shift - previous).sum() <= TOLERANCE * sigma:
                break
        spread = np.sqrt(weights @ distances**2 / weights.sum())
    scores = distances / (spread or 1.0)
    return Nominal(start + shift, weights, distances, scores, scores / (scores.max() or 1.0))


def check_profiles(profiles: Floats) -> None:
    if profiles.size == 0:
        raise AnalysisError("The selection is empty. Widen the dates or the hours.")
    if not np.isfinite(profiles).all():
        missing = np.count_nonzero(~np.isfinite(profiles))
        raise AnalysisError(f"The profiles must be complete, but lack {missing} of their values.")
