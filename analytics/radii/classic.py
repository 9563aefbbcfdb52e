"""The usual maps, each with its own measure of a point's quality, for comparison."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist

from analytics.arrays import Floats
from analytics.radii import starts
from analytics.radii.exact import Circles, circles_at

_MOST_STEPS = 200


@dataclass(frozen=True, eq=False)
class Classic:
    """`quality` is None where squared cosines are undefined, as for non-Euclidean distances."""

    name: str
    circles: Circles
    measure: str
    quality: Floats | None


def classic_maps(distances: Floats) -> tuple[Classic, ...]:
    gram = starts.centered(-0.5 * distances**2)
    linear = starts.principal_points(gram, 2)
    width = float(np.median(distances[distances > 0])) if distances.any() else 1.0
    kernel = starts.centered(np.exp(-0.5 * (distances / width) ** 2))
    curved = starts.principal_points(kernel, 2)
    # Kernel PCA has no unit, so it is judged at the size that suits it best.
    drawn = cdist(curved, curved)
    sized = curved * (drawn * distances).sum() / (np.square(drawn).sum() or 1)
    stressed = _smacof(distances, linear)
    return (
        Classic("PCA", circles_at(distances, linear), "cos²", _squared_cosines(gram, linear)),
        Classic(
            "Kernel PCA",
            starts.rescaled(distances, circles_at(distances, sized)),
            "cos²",
            _squared_cosines(kernel, curved),
        ),
        Classic(
            "MDS", circles_at(distances, stressed), "stress", _stress_per_point(distances, stressed)
        ),
    )


def _squared_cosines(gram: Floats, points: Floats) -> Floats | None:
    tiny = 1e-7 * float(np.abs(gram).max()) or 1.0
    try:
        np.linalg.cholesky(gram + tiny * np.eye(len(gram)))
    except np.linalg.LinAlgError:
        return None
    whole = gram.diagonal()
    return np.where(whole > tiny, np.square(points).sum(axis=1) / whole.clip(tiny), 1).clip(0, 1)


def _smacof(distances: Floats, points: Floats) -> Floats:
    for _ in range(_MOST_STEPS):
        ratios = cdist(points, points)
        np.divide(distances, ratios, out=ratios, where=ratios > 0)
        before, points = points, (ratios.sum(1)[:, None] * points - ratios @ points) / len(points)
        if np.abs(points - before).mean() <= 2e-5 * distances.mean():
            break
    return points


def _stress_per_point(distances: Floats, points: Floats) -> Floats:
    """Each point's relative stress over that of the whole map, so 1 is average."""
    errors, squares = (
        np.square(distances - cdist(points, points)).sum(1),
        np.square(distances).sum(1),
    )
    if errors.sum() <= 1e-18 * squares.sum():
        return np.zeros(len(points))
    return np.asarray(errors / np.where(squares, squares, 1) * squares.sum() / errors.sum())
