import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import orthogonal_procrustes, subspace_angles
from sklearn.datasets import load_iris
from sklearn.decomposition import PCA
from sklearn.decomposition import IncrementalPCA as PeerPCA

from analytics.errors import AnalysisError
from analytics.stream import Monitor, MonitorSettings
from analytics.stream.pca import IncrementalPCA
from analytics.stream.plane import Plane


def mixed(records, features, seed=0):
    rng = np.random.default_rng(seed)
    return rng.normal(size=(records, features)) @ rng.normal(size=(features, features)) + 5


@given(st.integers(2, 12), st.integers(1, 40), st.booleans(), st.integers(0, 99))
def test_with_everything_kept_it_is_batch_pca(features, batch, standardize, seed):
    rows = mixed(90, features, seed) * (10.0 ** np.arange(features) if standardize else 1)
    pca = IncrementalPCA.empty(features, features, standardize=standardize)
    for start in range(0, 90, batch):
        pca.update(rows[start : start + batch])
    peer = PCA(svd_solver="full").fit(rows / rows.std(axis=0) if standardize else rows)
    axes, variances = pca.axes(features)
    assert variances * 90 / 89 == pytest.approx(peer.explained_variance_, abs=1e-8)
    assert np.abs(axes[:2]) == pytest.approx(np.abs(peer.components_[:2]), abs=1e-8)
    assert pca.mean == pytest.approx(rows.mean(axis=0), rel=1e-12)


def test_truncated_it_is_scikit_learns():
    ours, peer = IncrementalPCA.empty(12, 3, standardize=False), PeerPCA(3)
    for rows in np.split(mixed(200, 12), 40):
        ours.update(rows)
        peer.partial_fit(rows)
    assert np.abs(ours.axes(3)[0]) == pytest.approx(np.abs(peer.components_), abs=1e-8)


def test_forgetting_is_exponential_weighting():
    rows, pca = mixed(150, 4), IncrementalPCA.empty(4, forgetting=0.97, standardize=False)
    for row in rows:
        pca.update(row[None])
    weights = 0.97 ** np.arange(150)[::-1]
    expected = np.cov(rows.T, aweights=weights, bias=True)
    assert pca.factor.T @ pca.factor / pca.weight == pytest.approx(expected, abs=1e-9)
    with pytest.raises(AnalysisError, match="forgetting"):
        MonitorSettings(forgetting=float("nan"))


def test_the_default_plane_stays_within_a_degree():
    rng = np.random.default_rng(0)
    rows = rng.normal(size=(3_000, 2)) * [5, 3] @ rng.normal(size=(2, 80))
    rows = (rows + 2 * rng.normal(size=rows.shape)) * rng.uniform(0.01, 100, 80)
    monitor = Monitor(80)
    monitor.observe(rows)
    batch = PCA(2).fit(rows / rows.std(axis=0)).components_
    assert np.degrees(subspace_angles(batch.T, monitor.pca.axes(2)[0].T)).max() < 1


def test_alignment_removes_the_flips_on_iris_and_is_procrustes():
    rows, pca = load_iris().data, IncrementalPCA.empty(4, standardize=False)
    pca.update(rows[:6])
    plane, raw, aligned = Plane.empty(4).follow(pca), [], []
    for end in range(8, 151, 2):
        pca.update(rows[end - 2 : end])
        before, plane, seen = plane, plane.follow(pca), rows[:end]
        old, new = ((seen - seen.mean(axis=0)) @ one.weights for one in (before, plane))
        drawn = before.place(seen) - before.place(seen).mean(axis=0)
        assert plane.rotation == pytest.approx(orthogonal_procrustes(new, drawn)[0], abs=1e-7)
        assert plane.to_scores(plane.place(seen)) == pytest.approx(new, abs=1e-9)
        raw.append(np.linalg.norm(new - old) / np.linalg.norm(old))
        aligned.append(np.linalg.norm(plane.place(seen) - before.place(seen)) / np.linalg.norm(old))
    assert max(raw) > 1.5
    assert max(aligned) < 0.6
    assert np.median(aligned) < 0.03


def test_scale_and_memory_stay_bounded_over_100_000_updates():
    rng = np.random.default_rng(0)
    monitor = Monitor(3, MonitorSettings(forgetting=0.99))
    rows = rng.normal(size=(200_000, 3)) + np.cumsum(rng.normal(0, 0.1, (200_000, 3)), axis=0)
    pca, plane, scales = monitor.pca, monitor.plane, []
    for pair in rows.reshape(-1, 2, 3):
        pca.update(pair)
        plane = plane.follow(pca)
        scales.append(plane.scale)
    assert 0.6 < min(scales[500:]) < max(scales[500:]) < 1.6
    assert np.abs(plane.place(rows[-50:])).max() < 30
    assert plane.rotation @ plane.rotation.T == pytest.approx(np.eye(2))

    monitor, sizes = Monitor(3), []
    for part in np.split(rng.normal(size=(200_000, 3)), 4):
        monitor.observe(part)
        monitor.flush()
        sizes.append(sum(array.nbytes for array in monitor.to_arrays().values()))
    assert len(set(sizes)) == 1
