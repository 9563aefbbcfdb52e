"""P_r,x by Algorithm 1 and further seeded starts, in one dimension or in each of several."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats
from analytics.errors import AnalysisError
from analytics.radii import starts
from analytics.radii.exact import Circles, circles_at
from analytics.radii.penalty import descend

Watcher = Callable[[float, Circles], None]

_ROUGH = (0.1, 0.02, 4e-3, 1e-3)
_SOFT = (1.0, 0.3)
_FINE = (1e-3, 2e-4, 4e-5, 1e-5, 1e-6)
_IMPROVEMENTS = 2
_SPARE_AXES = 3
_MOST_SHAKES = 160
_SHAKEN_PAIRS = 1_500_000
_FLAT = 1e-9


@dataclass(frozen=True, eq=False)
class Scree:
    """`maps[k]` has k + 1 dimensions. More than `suggested` dimensions gain little."""

    maps: tuple[Circles, ...]
    suggested: int


def optimize(
    distances: Floats, dimensions: int = 2, *, seed: int = 0, watch: Watcher = lambda *_: None
) -> Circles:
    """`watch` is told the share done and the best map so far, after each start."""
    if dimensions < 1:
        raise AnalysisError(f"A map needs at least one dimension, not {dimensions}.")
    size = float(distances.max()) or 1.0
    unit, rng = distances / size, np.random.default_rng(seed)
    best = circles_at(unit, starts.classical(unit, dimensions))
    shakes = min(_MOST_SHAKES, _SHAKEN_PAIRS // distances.size)

    if best.total > _FLAT:
        tries = shakes + 4
        for done, start in enumerate(_papers_starts(unit, best)):
            watch(done / tries, Circles(best.points * size, best.radii * size))
            best = _better(best, one_start(unit, start, rng))
        axes = starts.classical(unit, dimensions + _SPARE_AXES)
        for shake in range(shakes):
            watch((3 + shake) / tries, Circles(best.points * size, best.radii * size))
            whole = shake < shakes // 4
            points = starts.reprojected(unit, best.points, axes, rng, whole=whole)
            softness = _SOFT + _ROUGH if whole else _ROUGH[1:]
            best = _better(best, _descended(unit, Circles(points, best.radii), softness, 250))
        best = _better(best, _descended(unit, best, _FINE, 1_500 if shakes else 300))
    return circles_at(distances, _upright(best.points) * size, guess=best.radii * size)


def one_start(unit: Floats, start: Circles, rng: np.random.Generator) -> Circles:
    """For distances whose largest is 1. The jitter parts points that a projection has merged."""
    points = start.points + rng.normal(0, 1e-4, start.points.shape)
    return _descended(unit, Circles(points, start.radii), _ROUGH, 250)


def scree(
    distances: Floats, known: Circles, most: int = 6, *, watch: Watcher = lambda *_: None
) -> Scree:
    """Each dimension also starts from the one below, so that the totals never rise."""
    size = float(distances.max()) or 1.0
    unit, rng = distances / size, np.random.default_rng(0)
    most = max(min(most, len(unit) - 1), known.points.shape[1])
    axes = starts.classical(unit, most)
    found: list[Circles] = []
    for dimensions in range(1, most + 1):
        watch((dimensions - 1) / most, known)
        if dimensions == known.points.shape[1]:
            found.append(Circles(known.points / size, known.radii / size))
            continue
        best = circles_at(unit, axes[:, :dimensions])
        if best.total > _FLAT:
            best = _better(best, one_start(unit, best, rng))
        if found:
            lifted = Circles(np.pad(found[-1].points, ((0, 0), (0, 1))), found[-1].radii)
            best = (
                best
                if best.total <= lifted.total
                else _better(lifted, one_start(unit, lifted, rng))
            )
        found.append(best)
    maps = (circles_at(distances, one.points * size, guess=one.radii * size) for one in found)
    return Scree(tuple(maps), _knee(np.array([one.total for one in found])))


def _knee(totals: Floats) -> int:
    """The dimension farthest below the straight line from the first total to the last."""
    if totals[0] <= _FLAT or len(totals) < 3:
        return int(np.argmax(totals <= totals.min() + _FLAT)) + 1
    below = np.linspace(totals[0], totals[-1], len(totals)) - totals
    return int(below.argmax()) + 1 if below.max() > _FLAT else len(totals)


def _papers_starts(unit: Floats, projected: Circles) -> Iterator[Circles]:
    yield projected
    improved = starts.by_squares(unit, projected)
    yield improved
    for _ in range(_IMPROVEMENTS):
        improved = starts.eased(unit, starts.rescaled(unit, improved))
    yield improved


def _descended(unit: Floats, start: Circles, softness: tuple[float, ...], steps: int) -> Circles:
    # Softness is relative to the errors, which may be tiny in data that is nearly flat.
    scale = min(1.0, 20 * float(start.radii.mean())) + 1e-9
    stages = tuple(scale * give for give in softness)
    points, radii = descend(unit, start.points, start.radii, stages, steps)
    return circles_at(unit, points, guess=radii)


def _better(first: Circles, second: Circles) -> Circles:
    return second if second.total < first.total else first


def _upright(points: Floats) -> Floats:
    middle = points - points.mean(axis=0)
    turned = middle @ np.linalg.eigh(middle.T @ middle)[1][:, ::-1]
    return np.asarray(turned * np.where((turned**3).sum(axis=0) < 0, -1, 1))
