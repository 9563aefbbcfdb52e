import numpy as np
import pytest
from scipy.sparse.csgraph import connected_components
from sklearn.manifold import LocallyLinearEmbedding

import ingest
from analytics.cmds import Kernel, kernels, neighbors, project
from analytics.cmds.synthetic import synthetic_signal
from analytics.periods import fold, prepare
from tests.analytics.cmds import dense

GRAPH_KERNELS = [Kernel.ISOMAP, Kernel.LLE, Kernel.LAPLACIAN]


def agreement(first, second):
    return abs(np.corrcoef(first.ravel(), second.ravel())[0, 1])


def test_lle_has_scikit_learns_axes():
    cube = synthetic_signal(20, 24, 6)
    rows = cube.reshape(-1, 6)
    peer = LocallyLinearEmbedding(n_neighbors=24, reg=kernels.LLE_RIDGE, eigen_solver="dense")
    expected = peer.fit_transform(rows)
    factor = kernels.fit_kernel(cube, Kernel.LLE, 0)(rows)
    assert min(agreement(factor[:, axis], expected[:, axis]) for axis in (0, 1)) > 0.9999


@pytest.mark.parametrize("kernel", GRAPH_KERNELS)
def test_a_graph_on_half_the_rows_matches_the_dense_kernel(kernel, monkeypatch):
    monkeypatch.setattr(neighbors, "MAX_ANCHORS", 500)
    cube = synthetic_signal(42, 24, 10)
    _, expected = dense.best_of_both_starts(dense.kernel_matrix(cube, kernel, 42), 24, 1e-4)
    assert agreement(project(cube, kernel).profiles, expected) >= 0.98


@pytest.mark.parametrize("kernel", GRAPH_KERNELS)
def test_a_real_log_looks_the_same_whichever_rows_are_sampled(kernel, reference):
    log = ingest.read([reference / "buildings/combined_Room1.csv.gz"])
    names = [sensor.name for sensor in log.sensors]
    cube = prepare(fold(log.clock, log.values, log.step_seconds), names).cube
    assert agreement(*(project(cube, kernel, seed=seed).profiles for seed in (0, 1))) > 0.95


@pytest.mark.parametrize("kernel", [Kernel.RBF, Kernel.LLE, Kernel.LAPLACIAN])
def test_one_spike_does_not_become_the_main_axis(kernel):
    cube = synthetic_signal(20, 24, 6)
    cube[3, 5, 2] = 60
    squares = project(cube, kernel).profiles ** 2
    assert squares.max() < 0.05 * squares.sum()


@pytest.mark.parametrize("seed", range(10))
def test_islands_are_bridged(seed):
    random = np.random.default_rng(seed)
    centers = np.repeat(random.normal(scale=100, size=(9, 2)), 10, axis=0)
    indices, distances = neighbors.Anchors(centers + random.normal(size=(90, 2)), 4).graph()
    graph = neighbors.as_sparse(indices, distances, 90)
    assert connected_components(graph, directed=False)[0] == 1
    # LLE's matrix then has the constant as its only null vector.
    assert np.linalg.matrix_rank(np.eye(90) - (graph.toarray() > 0) / 4) == 89


def test_repeated_rows_count_once():
    rows = np.array([[0.0], [-0.0], [1.0], [1.0]])
    assert sorted(neighbors.distinct_sample(rows, 9, np.random.default_rng(0))[:, 0]) == [0, 1]


def test_synthetic_collections_have_rank_one_but_for_noise():
    cube = synthetic_signal(60, 20, 15, seed=3)
    lengths = np.linalg.svd(cube.transpose(1, 0, 2), compute_uv=False)
    assert (lengths[:, 1] < 0.05 * lengths[:, 0]).all()
    assert not np.array_equal(cube, synthetic_signal(60, 20, 15, seed=4))
