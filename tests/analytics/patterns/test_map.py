import numpy as np
import pytest
from scipy.spatial.distance import cdist, pdist
from sklearn.manifold import MDS

from analytics.patterns import Distance, assign, cluster_points, map_patterns, place
from analytics.patterns.colors import plane_colors, to_lab
from analytics.patterns.distances import distances


def walks(count, seed=0):
    return np.random.default_rng(seed).normal(size=(count, 24)).cumsum(axis=1).astype("f4") / 3


def test_distances_equal_scipys():
    a, b = walks(9), walks(7, 1)
    np.testing.assert_allclose(distances(a, b, Distance.EUCLIDEAN), cdist(a, b), rtol=1e-5)
    expected = np.sqrt(2 * cdist(a, b, "correlation"))
    np.testing.assert_allclose(distances(a, b, Distance.CORRELATION), expected, rtol=1e-5)


def test_flat_data_is_drawn_exactly():
    rng = np.random.default_rng(0)
    shapes = (rng.normal(size=(900, 2)) @ rng.normal(size=(2, 24))).astype("f4")
    found = map_patterns(shapes)
    np.testing.assert_allclose(pdist(found.points), pdist(shapes), atol=0.05)
    assert found.quality > 0.99


def test_stress_and_quality_against_the_obvious_versions():
    shapes = walks(600)
    found = map_patterns(shapes)
    peer = MDS(n_init=1, init="classical_mds").fit_transform(shapes.astype(float))
    ours, theirs = (np.square(pdist(p) - pdist(shapes)).sum() for p in (found.points, peer))
    assert ours < 1.02 * theirs
    assert found.stress == pytest.approx(ours / np.square(pdist(shapes)).sum(), rel=1e-3)
    true, drawn = (cdist(p, p).argsort(axis=1)[:, 1:31] for p in (shapes, found.points))
    kept = np.mean([len(set(a) & set(b)) / 30 for a, b in zip(true, drawn, strict=True)])
    assert (found.neighbors, found.quality) == (30, pytest.approx(kept, abs=1e-3))


@pytest.mark.parametrize("distance", Distance)
def test_a_known_day_is_placed_where_it_was(distance):
    shapes = walks(500)
    found = map_patterns(shapes, distance)
    np.testing.assert_allclose(place(found, shapes[:50]), found.points[:50], atol=1e-2)


@pytest.mark.parametrize("distance", Distance)
@pytest.mark.parametrize("shapes", [walks(1), walks(2), walks(3), np.zeros((40, 24), "f4")])
def test_tiny_and_constant_inputs(shapes, distance):
    found = map_patterns(shapes, distance)
    clusters = cluster_points(found.points, shapes, 12)
    assert (found.quality, clusters.sizes.sum()) == (1, len(shapes))
    assert len(clusters.sizes) == len(np.unique(shapes, axis=0))


def test_representatives_and_hulls():
    shapes = walks(300)
    points = map_patterns(shapes).points
    means, medoids = (cluster_points(points, shapes, 10, kind) for kind in ("mean", "medoid"))
    np.testing.assert_array_equal(assign(means, points), means.labels)
    for label in range(10):
        own, where = shapes[means.labels == label], points[means.labels == label]
        np.testing.assert_allclose(means.shapes[label], own.mean(axis=0))
        most_central = own[cdist(own, own, "sqeuclidean").sum(axis=1).argmin()]
        np.testing.assert_array_equal(medoids.shapes[label], most_central)
        np.testing.assert_array_equal(means.hulls[label].max(axis=0), where.max(axis=0))


def test_the_colormap_mixes_its_corners_in_cielab():
    np.testing.assert_allclose(to_lab(np.array([1.0, 0, 0])), [53.24, 80.09, 67.20], atol=0.05)
    colors = plane_colors(np.array([[0, 1], [1, 1], [0.5, 1], [0, 0], [1, 0]]))
    assert colors[:2] + colors[3:] == ("#f5cd00", "#e62828", "#00c8d7", "#2d50eb")
    yellow, red, between = (to_lab(np.array([*bytes.fromhex(c[1:])]) / 255) for c in colors[:3])
    np.testing.assert_allclose(between, (yellow + red) / 2, atol=0.5)
