import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist
from sklearn.decomposition import PCA, KernelPCA

from analytics import radii
from analytics.radii import Circles, Solver, circles_at, lower_bound, optimize, starts

seeds = st.integers(0, 10_000)


def cloud(seed, count, dimensions=5):
    values = np.random.default_rng(seed).normal(size=(count, dimensions))
    return cdist(values, values)


def arbitrary(seed, count):
    """Symmetric, with ties and zeros, and seldom a metric."""
    upper = np.triu(np.random.default_rng(seed).integers(0, 5, (count, count)), 1)
    return (upper + upper.T).astype(float)


def assert_covers(distances, circles):
    errors = np.abs(distances - cdist(circles.points, circles.points))
    assert (circles.radii >= 0).all()
    assert (errors <= circles.radii + circles.radii[:, None] + 1e-14 * distances.max()).all()


@given(seeds, st.integers(1, 25), st.sampled_from([cloud, arbitrary]))
def test_exact_radii_equal_the_linear_program_and_scipys_assignment(seed, count, make):
    distances, rng = make(seed, count), np.random.default_rng(seed)
    points = rng.integers(0, 3, (count, 2)).astype(float)
    found = circles_at(distances, points, guess=rng.normal(size=count))
    errors = np.abs(distances - cdist(points, points))
    assert_covers(distances, found)
    assert found.total == pytest.approx(errors[linear_sum_assignment(-errors)].sum() / 2, abs=1e-9)
    program = circles_at(distances, points, Solver.PROGRAM)
    assert found.total == pytest.approx(program.total, abs=1e-8)


@pytest.mark.parametrize("make", [cloud, arbitrary])
@pytest.mark.parametrize(("count", "dimensions"), [(3, 1), (4, 2), (5, 1), (6, 3), (9, 2), (14, 2)])
def test_the_bound_is_never_above_a_feasible_total(make, count, dimensions):
    for seed in range(2):
        distances = make(seed, count)
        found = optimize(distances, dimensions)
        assert_covers(distances, found)
        assert lower_bound(distances, dimensions) <= found.total + 1e-12
        assert (
            found.total
            <= circles_at(distances, starts.classical(distances, dimensions)).total + 1e-9
        )


@given(seeds, st.integers(1, 3), st.floats(1e-6, 1))
def test_the_bound_holds_for_any_circles_that_made_the_distances(seed, dimensions, size):
    rng = np.random.default_rng(seed)
    points, sizes = (
        rng.normal(size=(dimensions + 2, dimensions)),
        size * rng.random(dimensions + 2) ** 6,
    )
    signs = np.triu(rng.choice([-1, 1], (len(sizes),) * 2), 1)
    distances = (cdist(points, points) + (signs + signs.T) * (sizes + sizes[:, None])).clip(0)
    assert lower_bound(distances, dimensions) <= sizes.sum()


@pytest.mark.parametrize("dimensions", [1, 2, 3])
@pytest.mark.parametrize("count", [1, 2, 3, 20])
def test_flat_data_has_no_radii_and_a_bound_of_zero(count, dimensions):
    distances = 1e4 * cloud(count, count, dimensions)
    assert lower_bound(distances, dimensions) == 0
    assert optimize(distances, dimensions).total < 1e-6


def test_the_tetrahedron():
    distances = 1 - np.eye(4)
    assert 0.25 < lower_bound(distances) < optimize(distances).total < 0.344


def test_duplicates_and_all_equal_items():
    twice = np.tile(1 - np.eye(4), (2, 2))
    assert_covers(twice, optimize(twice))
    assert optimize(np.zeros((5, 5))).total == radii.metropolis(np.zeros((5, 5)))[0].total == 0
    assert [one.circles.total for one in radii.classic_maps(np.zeros((5, 5)))] == [0, 0, 0]


def test_the_search_is_seeded_and_reports_maps_that_only_improve():
    distances, seen = cloud(1, 15), []
    found = optimize(distances, seed=3, watch=lambda _, best: seen.append(best.total))
    np.testing.assert_array_equal(found.points, optimize(distances, seed=3).points)
    assert seen == sorted(seen, reverse=True)
    assert found.total <= seen[-1] + 1e-9 < 0.8 * seen[0]


def test_each_of_the_papers_starts_improves_on_its_own():
    unit = cloud(2, 30) / cloud(2, 30).max()
    projected = circles_at(unit, starts.classical(unit, 2))
    scaled = starts.rescaled(unit, projected)
    by_scan = min(circles_at(unit, a * projected.points).total for a in np.linspace(0.5, 2, 150))
    assert scaled.total == pytest.approx(by_scan, rel=5e-3)
    assert starts.eased(unit, scaled).total < scaled.total
    assert starts.by_squares(unit, projected).total < projected.total


def test_the_chain_comes_near_the_descent():
    distances = cloud(0, 12)
    best, trace = radii.metropolis(distances, iterations=2_000)
    assert_covers(distances, best)
    assert best.total == trace.min() < 1.15 * optimize(distances).total
    assert (np.diff(trace) > 0).any()


def test_the_scree_falls_and_finds_the_true_dimension():
    distances = cloud(0, 25, 3)
    found = radii.scree(distances, optimize(distances))
    totals = [one.total for one in found.maps]
    assert (np.diff(totals) < 1e-9).all()
    assert (found.suggested, totals[2]) == (3, pytest.approx(0, abs=1e-6))


def test_the_classic_maps_equal_scikit_learns():
    values = np.random.default_rng(0).normal(size=(30, 4))
    distances = cdist(values, values)
    pca, kernel, mds = radii.classic_maps(distances)
    scores = PCA().fit_transform(values)
    np.testing.assert_allclose(np.abs(pca.circles.points), np.abs(scores[:, :2]))
    np.testing.assert_allclose(pca.quality, (scores**2)[:, :2].sum(1) / (scores**2).sum(1))
    gamma = 0.5 / np.median(distances[distances > 0]) ** 2
    scores = KernelPCA(kernel="rbf", gamma=gamma).fit_transform(values)
    np.testing.assert_allclose(kernel.quality, (scores**2)[:, :2].sum(1) / (scores**2).sum(1))
    assert np.average(mds.quality, weights=(distances**2).sum(1)) == pytest.approx(1)
    assert radii.classic_maps(arbitrary(0, 9))[0].quality is None


def test_groups_are_apart_only_if_no_circles_touch():
    circles = Circles(np.array([[0.0, 0], [1, 0], [5, 0], [6, 0]]), np.array([0, 1, 1.5, 0]))
    gaps = radii.gaps_between(circles, ["a", "a", "b", "c"])
    assert [(gap.first, gap.second, gap.least) for gap in gaps] == [("a", "c", 4), ("a", "b", 1.5)]
    assert radii.interval(circles, 2, 3) == (0, 1, 2.5)
