"""Algorithm 2: a Metropolis-Hastings chain over maps, with P_r as its energy."""

import numpy as np
from scipy.spatial.distance import cdist

from analytics.arrays import Floats
from analytics.radii import starts
from analytics.radii.exact import Circles, circles_at
from analytics.radii.search import Watcher

_MOST_ITERATIONS = 5_000  # The paper's.
_PAIRS_IN_ALL = 300_000_000
# Step length, as a share of the mean radius, at the first iteration and at the last.
_STEPS = (0.3, 0.002)


def metropolis(
    distances: Floats,
    dimensions: int = 2,
    *,
    seed: int = 0,
    iterations: int | None = None,
    watch: Watcher = lambda *_: None,
) -> tuple[Circles, Floats]:
    """The best map met, and the chain's total after each iteration."""
    iterations = iterations or min(_MOST_ITERATIONS, _PAIRS_IN_ALL // distances.size)
    rng = np.random.default_rng(seed)
    best = here = circles_at(distances, starts.classical(distances, dimensions))
    trace = [here.total]
    for done, share in enumerate(np.geomspace(*_STEPS, iterations)):
        if best.total <= 1e-9 * distances.max():
            break
        step = share * float(here.radii.mean())
        proposed = circles_at(distances, _moved(distances, here, step, rng), guess=here.radii)
        temperature = step * np.sqrt(len(distances)) / 2
        if proposed.total - here.total <= temperature * rng.exponential():
            here = proposed
        best = here if here.total < best.total else best
        trace.append(here.total)
        watch(done / iterations, best)
    return best, np.array(trace)


def _moved(distances: Floats, here: Circles, step: float, rng: np.random.Generator) -> Floats:
    """Each point picks a partner, most likely one that holds it, and moves along their line."""
    points, rows = here.points, np.arange(len(distances))
    errors = distances - cdist(points, points)
    slack = here.radii + here.radii[:, None] - np.abs(errors)
    slack[rows, rows] = np.inf
    odds = np.exp(-((slack - slack.min(axis=1, keepdims=True)) / step).clip(0, 50)).cumsum(axis=1)
    partner = (odds < rng.random((len(rows), 1)) * odds[:, -1:]).sum(axis=1)
    away = points - points[partner] + rng.normal(0, 1e-6 * step, points.shape)
    lengths = np.sign(errors[rows, partner]) * np.abs(rng.normal(0, step, len(rows)))
    return np.asarray(points + away * (lengths / np.linalg.norm(away, axis=1))[:, None])
