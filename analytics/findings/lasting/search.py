"""Find where one daily series changes its level abruptly.

Each change is a regressor beside the weekdays and the weather, so it is never learned as either.
"""

from dataclasses import dataclass, replace

import numpy as np
from numba import njit

from analytics.arrays import Floats, Ints, Mask
from analytics.findings.lasting.drift import WANDERINGS, products, regress

FREE = 1e-6  # the ridge of a regressor that may take any size
SHORTEST = 4  # readings; the daily detectors take anything shorter
EDGES = 10  # the likeliest, which are tried in pairs in each round
MOST_STRETCHES = 12
# Twice the log likelihood that a stretch must gain. This only proposes edges, and is about the
# Bayesian information criterion's price, in a year, of two dates and two levels.
LEAST_GAIN = 24.0
OUTLIER = 2.5  # noise deviations, beyond which a day counts for less


@dataclass(frozen=True, eq=False)
class Series:
    """The readings of one view of one sensor, without gaps.

    Attributes:
        days: (readings,): day numbers, rising.
        causes, ridge: (readings, causes) and (causes,): what the level follows when all is well.
        least_noise: keeps a series that hardly moves from making much of a little.
    """

    days: Floats
    values: Floats
    causes: Floats
    ridge: Floats
    least_noise: float

    def given(self, columns: Mask) -> "Series":
        """The same with more causes (readings, columns)."""
        ridge = np.append(self.ridge, np.full(columns.shape[1], FREE))
        return replace(self, causes=np.column_stack([self.causes, columns]), ridge=ridge)


@dataclass(frozen=True, eq=False)
class Edges:
    """Where a series changes its level abruptly.

    Attributes:
        at: the first reading of each new level, rising.
        adjusted: (readings,): the values less what the causes explain.
        wandering: the one that fits best.
    """

    at: Ints
    adjusted: Floats
    wandering: float


def find_edges(series: Series, least_size: float) -> Edges | None:
    """Add the best stretch until none gains enough. None if there is none of about that size."""
    rows = np.arange(len(series.days))
    fitted, wandering = series, WANDERINGS[3]
    adjusted, shift = _adjusted(series, series, np.ones(len(rows)), wandering)
    found: set[int] = set()
    for _ in range(min(MOST_STRETCHES, len(rows) // (2 * SHORTEST))):
        edges = _likely_edges(adjusted - shift, least_size / 2)
        if len(edges) == 2:
            break
        weights = outlier_weights(adjusted, series.least_noise)
        columns = np.column_stack([fitted.causes, rows[:, None] >= edges, series.values])
        first, end, gain, best = _best_stretch(
            columns, fitted.ridge, edges, series.days, weights, series.least_noise
        )
        if gain < LEAST_GAIN:
            break
        found |= {first, end} - {0, len(rows)}
        fitted, wandering = series.given(rows[:, None] >= sorted(found)), best
        adjusted, shift = _adjusted(series, fitted, weights, wandering)
    return Edges(np.array(sorted(found)), adjusted, wandering) if found else None


def _adjusted(
    series: Series, fitted: Series, weights: Floats, wandering: float
) -> tuple[Floats, Floats]:
    """The values less the series' own causes, and the part of the causes added in `fitted`."""
    slopes = regress(fitted.causes, fitted.ridge, series.values, series.days, weights, wandering)
    own = len(series.ridge)
    return series.values - series.causes @ slopes[:own, 0], fitted.causes[:, own:] @ slopes[own:, 0]


@njit(cache=True)
def _medians(values: Floats) -> Floats:
    """The median of the five readings around each. Near an end, of the five that there are."""
    result = np.empty_like(values)
    for row in range(len(values)):
        first = min(max(row - 2, 0), len(values) - 5)
        a, b, c, d, e = values[first : first + 5]
        low, high = max(min(a, b), min(c, d)), min(max(a, b), max(c, d))
        result[row] = max(min(low, high), min(max(low, high), e))
    return result


def _steps(values: Floats) -> Floats:
    """The level from each reading on, less the level before it."""
    medians, rows = _medians(values), np.arange(len(values))
    return np.asarray(medians.take(rows + 2, mode="clip") - medians.take(rows - 3, mode="clip"))


def outlier_weights(values: Floats, least_noise: float) -> Floats:
    """A day or two far from their neighbors, such as holidays, count for little."""
    changes = np.abs(np.diff(values))
    noise = np.partition(changes, len(changes) // 2)[len(changes) // 2] + least_noise
    return np.asarray(1 / np.maximum(np.abs(values - _medians(values)) / (OUTLIER * noise), 1) ** 4)


def _likely_edges(values: Floats, least_size: float) -> Ints:
    """Both ends, and the readings at which the level changes most."""
    medians = _medians(values)
    step = _steps(values)
    sizes = np.abs(step)
    large = sizes >= least_size
    # Medians of five tie over several readings; the change between two settles which one it is.
    for around in (values, medians):
        sizes[1:] += 0.5 * np.clip(np.diff(around) * np.sign(step[1:]), 0, np.abs(step[1:]))
    sizes *= large
    edges = [0, len(values)]
    for _ in range(EDGES):
        edge = int(sizes.argmax())
        if sizes[edge] <= 0:
            break
        edges.append(edge)
        sizes[max(edge - 2, 0) : edge + 3] = 0
    return np.array(sorted(set(edges)))


@njit(cache=True, error_model="numpy")
def _best_stretch(
    columns: Floats, ridge: Floats, edges: Ints, days: Floats, weights: Floats, least_noise: float
) -> tuple[int, int, float, float]:
    """Its first reading, its end, its gain, and the wandering with it.

    `columns` holds the causes, a step at each edge, and the values. The wandering is chosen anew
    with the stretch and without it, so a gradual change is put down to drift.
    """
    count = len(days)
    freedom = max(count - len(ridge), 4)
    floor = freedom * least_noise**2
    without, within, best = np.inf, np.inf, (0, 0, WANDERINGS[0])
    for wandering in WANDERINGS:
        gram, log_determinant = products(columns, ridge, days, weights, wandering)
        total, least = gram[-1, -1], floor / (1 + wandering)
        without = min(without, freedom * np.log(max(total, 0) + least) + log_determinant)
        most, first, end = 0.0, 0, 0
        for a in range(len(edges)):
            for b in range(a + 1, len(edges)):
                size = gram[a, a] + gram[b, b] - 2 * gram[a, b]
                if SHORTEST <= edges[b] - edges[a] <= count - SHORTEST and size > 1e-3:
                    explained = (gram[a, -1] - gram[b, -1]) ** 2 / size
                    if explained > most:
                        most, first, end = explained, edges[a], edges[b]
        deviance = freedom * np.log(max(total - most, 0) + least) + log_determinant
        if deviance < within:
            within, best = deviance, (first, end, wandering)
    return best[0], best[1], without - within, best[2]
