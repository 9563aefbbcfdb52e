"""An update against scikit-learn's, and equation 2 against Adadelta, over the paper's Table 1."""

import itertools

import numpy as np
from sklearn.decomposition import IncrementalPCA as PeerPCA
from threadpoolctl import threadpool_limits

from analytics.arrays import Floats
from analytics.stream.pca import IncrementalPCA
from analytics.stream.trilateration import trilaterate
from benchmarks.measure import cpu_seconds, report

_UPDATES = 200
_PROBLEMS = 10


def run() -> None:
    rng = np.random.default_rng(0)
    with threadpool_limits(1):
        for features, records in itertools.product((10, 100, 1_000), (100, 1_000, 10_000)):
            mixing = rng.normal(size=(10, features)) / np.arange(1, 11)[:, None]
            rows = rng.normal(size=(records + 2 * _UPDATES, 10)) @ mixing
            rows += 0.3 * rng.normal(size=rows.shape)
            label = f"{features} features, {records} records"
            _updates(label, rows[:records], rows[records:])
            _equation_two(label, rows[:records], rows[records : records + _PROBLEMS])


def _updates(label: str, past: Floats, fresh: Floats) -> None:
    """Both keep as many components and take two records at a time. Ours also standardizes."""
    ours = IncrementalPCA.empty(past.shape[1])
    peer = PeerPCA(ours.kept).partial_fit(past)
    ours.update(past)
    pairs = np.split(fresh, _UPDATES)
    own, peers = (
        cpu_seconds(lambda step=step: list(map(step, pairs)), 5)  # type: ignore[misc]
        for step in (ours.update, peer.partial_fit)
    )
    target = 2 if past.shape[1] == 1_000 else 5
    report(f"{label}: update, times faster", peers / own, at_least=target)


def _equation_two(label: str, past: Floats, fresh: Floats) -> None:
    def scores(known: int) -> tuple[Floats, Floats]:
        pca = IncrementalPCA.empty(known, standardize=False)
        pca.update(past[:, :known])
        axes = pca.axes(2)[0].T
        return pca.scaled(past[:, :known]) @ axes, pca.scaled(fresh[:, :known]) @ axes

    anchors, (partial, new) = scores(past.shape[1])[0], scores(past.shape[1] // 2)
    problems = [np.linalg.norm(partial - point, axis=1) for point in new]
    costs = np.array([(trilaterate(s, anchors)[2], adadelta(s, anchors)) for s in problems])
    own = cpu_seconds(lambda: [trilaterate(s, anchors) for s in problems])
    peers = cpu_seconds(lambda: [adadelta(s, anchors) for s in problems], 1)
    report(f"{label}: equation 2, times faster", peers / own, at_least=20)
    worst = round(float((costs[:, 0] / costs[:, 1]).max()), 6)
    report(f"{label}: worst cost over Adadelta's", worst, at_most=1)


def adadelta(distances: Floats, anchors: Floats, steps: int = 1_000) -> float:
    """The paper's solver in NumPy, from the nearest anchor. Returns the cost that it reaches."""
    theta = np.array([1.0, *anchors[distances.argmin()]])
    gradients, moves, columns = np.zeros(3), np.zeros(3), np.ascontiguousarray(anchors.T)
    for _ in range(steps):
        offsets = theta[1:, None] - columns
        drawn = np.sqrt(offsets[0] ** 2 + offsets[1] ** 2 + 1e-24)
        misses = distances - theta[0] * drawn
        gradient = -2 * np.array([misses @ drawn, *(theta[0] * offsets @ (misses / drawn))])
        gradients = 0.95 * gradients + 0.05 * gradient**2
        move = -np.sqrt((moves + 1e-6) / (gradients + 1e-6)) * gradient
        moves = 0.95 * moves + 0.05 * move**2
        theta += move
    return float(((distances - theta[0] * np.linalg.norm(anchors - theta[1:], axis=1)) ** 2).sum())
