"""k-means on the map, and what is drawn of each cluster."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import ConvexHull, KDTree, QhullError

from analytics.arrays import Floats, Ints, Singles
from analytics.errors import AnalysisError
from analytics.patterns.colors import plane_colors


@dataclass(frozen=True, eq=False)
class Clusters:
    """Numbered from left to right.

    Attributes:
        labels: (patterns,) each pattern's cluster.
        shapes: (clusters, slots) each cluster's representative day.
        hulls: for each cluster, the (corners, 2) of its convex hull.
    """

    labels: Ints
    centers: Floats
    sizes: Ints
    colors: tuple[str, ...]
    shapes: Singles
    hulls: tuple[Floats, ...]


def cluster_points(
    points: Floats, shapes: Singles, count: int, representative: str = "mean"
) -> Clusters:
    """There are fewer than `count` clusters if there are fewer distinct points."""
    from sklearn.cluster import KMeans  # It takes a second to import.

    if count < 1:
        raise AnalysisError(f"There must be at least one cluster, not {count}.")
    if representative not in ("mean", "medoid"):
        raise AnalysisError(f"A representative is mean or medoid, not {representative!r}.")
    rounded = points.round(4)
    count = min(count, len(np.unique(rounded @ [1, 1j])))
    centers = KMeans(count, n_init=3, random_state=0).fit(rounded).cluster_centers_
    centers = centers[np.argsort(centers[:, 0])]
    used, labels = np.unique(KDTree(centers).query(points)[1], return_inverse=True)
    centers = centers[used]
    members = [labels == label for label in range(len(centers))]
    typical = _medoid if representative == "medoid" else lambda days: days.mean(axis=0)
    # By rank, or one far cluster would leave all the others the same color.
    in_square = centers.argsort(axis=0).argsort(axis=0) / max(len(centers) - 1, 1)
    return Clusters(
        labels=labels,
        centers=centers,
        sizes=np.bincount(labels),
        colors=plane_colors(in_square),
        shapes=np.array([typical(shapes[own]) for own in members]),
        hulls=tuple(hull(points[own]) for own in members),
    )


def assign(clusters: Clusters, points: Floats) -> Ints:
    return np.asarray(KDTree(clusters.centers).query(points)[1])


def hull(points: Floats) -> Floats:
    """The corners in order. Points in a line give their two ends."""
    try:
        return np.asarray(points[ConvexHull(points).vertices])
    except QhullError:
        return np.asarray(points[np.lexsort(points.T)[[0, -1]]])


def _medoid(days: Singles) -> Singles:
    """The real day with the least sum of squared distances to the others."""
    return np.asarray(days[np.square(days - days.mean(axis=0)).sum(axis=1).argmin()])
