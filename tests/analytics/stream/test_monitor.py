import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import least_squares

from analytics.stream import Estimate, Monitor, MonitorSettings
from analytics.stream.alarms import Latch
from analytics.stream.estimates import Balance
from analytics.stream.trilateration import trilaterate
from benchmarks import stream_quality
from benchmarks.stream_speed import adadelta


def related(records, features=8, seed=0):
    rng = np.random.default_rng(seed)
    rows = rng.normal(size=(records, 2)) @ rng.normal(size=(2, features))
    return rows + 0.2 * rng.normal(size=rows.shape)


def taught(rows, **settings):
    monitor = Monitor(rows.shape[1], MonitorSettings(**settings))
    monitor.observe(rows)
    return monitor


@given(st.integers(1, 70), st.integers(0, 9))
def test_batching_and_restoring_change_nothing(batch, seed):
    rows = related(140, seed=seed)
    rows[90:100, 2] += 9
    rows[5::11, 3] = rows[60, 1:] = np.nan
    whole, scores = Monitor(8).observe(rows).scores, []
    monitor = Monitor(8)
    for start in range(0, 140, batch):
        arrays, monitor = monitor.to_arrays(), Monitor(8)
        monitor.restore(arrays)
        scores += monitor.observe(rows[start : start + batch]).scores.tolist()
    assert scores == pytest.approx(whole, nan_ok=True)


def test_an_alarm_names_its_feature_and_is_not_learned_away():
    rows = related(4_000)
    rows[500:3_500, 5] += 3
    verdicts = Monitor(8).observe(rows)
    assert verdicts.alarms[503:3_500].all()
    assert verdicts.alarms[:500].mean() < 0.02 > verdicts.alarms[3_510:].mean()
    assert sum(verdicts.blame.values()).argmax() == 5


def test_an_accepted_change_is_the_new_normal():
    rows = related(3_000)
    rows[2_000:, 5] += 5
    monitor = taught(rows[:2_030])
    assert monitor.latch.on
    monitor.accept(rows[2_000:2_030])
    assert monitor.observe(rows[2_030:]).alarms.mean() < 0.02


def test_a_score_that_hovers_at_the_limit_is_one_alarm():
    latch = Latch()
    states = [latch.step(score) for score in [0.5, 1.2, 0.5] + [1.1, 0.9, 1.05] * 30 + [0.4] * 9]
    assert np.count_nonzero(np.diff(states)) == 2
    assert not any(states[:3])


def test_an_error_code_alarms_and_leaves_the_map_alone():
    rows = related(400)
    clean = taught(rows)
    rows[200, 0] = 1e20
    monitor = Monitor(8)
    assert monitor.observe(rows).alarms[200]
    assert monitor.pca.scale == pytest.approx(clean.pca.scale, rel=0.05)


@pytest.mark.parametrize("estimate", ["conditional", "paper"])
@pytest.mark.parametrize("rows", [np.zeros((80, 3)), np.full((80, 2), 0.1), related(80, 1)])
def test_constant_and_single_features(rows, estimate):
    monitor = Monitor(rows.shape[1], MonitorSettings(estimate=estimate))
    assert not monitor.observe(rows).alarms.any()
    found = monitor.estimate(np.r_[rows[0, 0], np.full(rows.shape[1] - 1, np.nan)])
    assert np.isfinite(found.position).all()
    assert 0 <= found.uncertainty <= 1


def test_a_feature_that_starts_late_does_not_alarm():
    rows = related(600) + 1_000
    rows[:30, 0] = np.nan
    assert Monitor(8).observe(rows).alarms.mean() < 0.02


@given(st.lists(st.booleans(), min_size=8, max_size=8).filter(any))
def test_the_conditional_estimate_is_the_gaussian_one(pattern):
    rows, known = related(300), np.array(pattern)
    monitor = taught(rows)
    monitor.flush()
    covariance, shrinkage = np.cov(rows.T, bias=True), 8 / 308
    covariance = (1 - shrinkage) * covariance + shrinkage * np.diag(np.diag(covariance))
    gain = covariance[:, known] @ np.linalg.inv(covariance[np.ix_(known, known)])
    filled = rows.mean(axis=0) + gain @ (rows[0] - rows.mean(axis=0))[known]
    left, slopes = covariance - gain @ covariance[known], monitor.plane.slopes
    found = monitor.estimate(np.where(known, rows[0], np.nan))
    assert found.position == pytest.approx(monitor.plane.place(filled), abs=1e-8)
    assert found.covariance == pytest.approx(slopes.T @ left @ slopes, abs=1e-8)


@given(st.integers(0, 999))
def test_equation_two_matches_its_peers(seed):
    rng = np.random.default_rng(seed)
    anchors, point = rng.normal(size=(60, 2)) * [3, 1], rng.normal(size=2)
    exact = 0.4 * np.linalg.norm(anchors - point, axis=1)
    position, alpha, _ = trilaterate(exact, anchors)
    assert [*position, alpha] == pytest.approx([*point, 0.4], abs=1e-4)

    noisy = exact * rng.uniform(0.7, 1.3, 60)
    peer = least_squares(
        lambda at: noisy - at[2] * np.linalg.norm(anchors - at[:2], axis=1), [*point, 0.4]
    )
    cost = trilaterate(noisy, anchors)[2]
    assert cost <= min(2 * peer.cost, adadelta(noisy, anchors, 200)) * (1 + 1e-4)


def test_the_papers_uncertainties():
    rows = related(200)
    monitor = taught(rows, estimate="paper")
    stages = [monitor.estimate(np.where(np.arange(8) < n, rows[0], np.nan)) for n in range(1, 9)]
    loadings = np.abs(monitor.pca.axes(2)[0])
    assert stages[2].v == pytest.approx(1 - (loadings[:, :3].sum(1) / loadings.sum(1)).mean())
    assert stages[2].uncertainty == pytest.approx((stages[2].u + stages[2].v) / 2)
    assert (stages[-1].u, stages[-1].v) == pytest.approx((0, 0), abs=1e-5)


def test_beta_settles_at_equation_seven():
    stages = [Estimate(np.array([x, 0.0]), 0, u=0.5, v=v) for x, v in ((4.0, 0.5), (1.0, 0.0))]
    balance = Balance()
    for _ in range(300):
        balance.review(stages, np.zeros(2), np.array([[-5.0, 0.0]]))
    assert balance.beta == pytest.approx(2 / (2 + 6), abs=0.01)


def test_the_default_estimate_on_public_data(reference):
    days, sensors = stream_quality.appliance_days(reference)
    for rows in (stream_quality.bus_trips(reference), days[:, ::sensors]):
        ours, papers = (stream_quality.placing(rows, 1, paper=paper) for paper in (False, True))
        assert ours.error <= papers.error / 2
        assert ours.correlation > 0.3


@pytest.mark.parametrize("fault", ["01", "04"])
def test_tennessee_eastman(reference, fault):
    found, false = stream_quality.tennessee(reference, fault)
    assert found >= 0.95
    assert false <= 0.05
