"""What the circles guarantee."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy.spatial.distance import cdist

from analytics.radii.exact import Circles


@dataclass(frozen=True)
class Gap:
    """No member of one group is truly nearer than `least` to a member of the other."""

    first: str
    second: str
    least: float


def interval(circles: Circles, first: int, second: int) -> tuple[float, float, float]:
    """The least that two points' true distance can be, the drawn distance, and the most."""
    drawn = float(np.linalg.norm(circles.points[first] - circles.points[second]))
    reach = float(circles.radii[first] + circles.radii[second]) * (first != second)
    return max(drawn - reach, 0), drawn, drawn + reach


def gaps_between(circles: Circles, groups: Sequence[str]) -> list[Gap]:
    """The pairs of groups whose circles do not touch, farthest first."""
    clear = cdist(circles.points, circles.points) - circles.radii - circles.radii[:, None]
    members = {name: np.array(groups) == name for name in dict.fromkeys(groups)}
    gaps = (
        Gap(first, second, float(clear[np.ix_(members[first], members[second])].min()))
        for first, second in combinations(members, 2)
    )
    rounding = 1e-9 * float(np.abs(clear).max())
    return sorted((gap for gap in gaps if gap.least > rounding), key=lambda gap: -gap.least)
