"""Other ways to score days: each gives scores (days,) and the sensor it blames (days,)."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from sklearn.decomposition import PCA
from sklearn.ensemble import IsolationForest

from analytics.arrays import Floats, Ints, Times
from analytics.cmds import project
from analytics.nominal import nominal_behavior
from analytics.periods import Folded, fold, prepare
from ingest.dataset import Dataset


@dataclass(frozen=True, eq=False)
class Scored:
    dates: Times
    scores: Floats
    blamed: list[str]


def score_with_peers(log: Dataset) -> dict[str, Scored]:
    """All peers get the same scaled and completed days, without a filter that would hide noise."""
    folded = fold(log.clock, log.values, log.step_seconds)
    prepared = prepare(folded, log.names, median_window=1)
    dates = folded.starts[prepared.kept_periods].astype("datetime64[D]")
    peers: dict[str, Callable[[Floats], tuple[Floats, Ints]]] = {
        "the paper's outlierness": _outlierness,
        "IsolationForest": _isolation_forest,
        "PCA residual": _pca_residual,
    }
    results = {}
    for name, peer in peers.items():
        scores, sensors = peer(prepared.cube)
        results[name] = Scored(dates, scores, [prepared.scaling.names[i] for i in sensors])
    results["a robust z-score"] = _robust_z(folded, log.names)
    return results


def _robust_z(folded: Folded, names: list[str]) -> Scored:
    """Each sensor's daily mean, spread and roughness, against the 20 nearest days of their kind.

    A day scores its largest z, by median and MAD. It needs no completion, so it keeps every day.
    """
    dates, cube = folded.starts.astype("datetime64[D]"), folded.cube
    working, misses = np.is_busday(dates), np.zeros((len(dates), len(names)))
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):  # days of only NaN
        unit = np.nanstd(cube, axis=(0, 1)) + 1e-9
        sizes = np.nanstd(cube, axis=1), np.nanmean(np.abs(np.diff(cube, axis=1)), axis=1)
        logarithms = [np.log(size / unit + 1e-3) for size in sizes]
        daily = np.stack([np.nanmean(cube, axis=1) / unit, *logarithms], axis=1)
        for day in range(len(dates)):
            apart = np.abs(dates - dates[day]).astype(float) + 1e6 * (working != working[day])
            peers = daily[np.argsort(apart, kind="stable")[1:21]]
            middle = np.nanmedian(peers, axis=0)
            scale = 1.4826 * np.nanmedian(np.abs(peers - middle), axis=0) + 0.2
            misses[day] = np.nan_to_num(np.abs(daily[day] - middle) / scale).max(axis=0)
    return Scored(dates, misses.max(axis=1), [names[sensor] for sensor in misses.argmax(axis=1)])


def _farthest_sensor(cube: Floats) -> Ints:
    return np.asarray(np.abs(cube - np.median(cube, axis=0)).mean(axis=1).argmax(axis=1))


def _outlierness(cube: Floats) -> tuple[Floats, Ints]:
    return nominal_behavior(project(cube).profiles).outlierness, _farthest_sensor(cube)


def _isolation_forest(cube: Floats) -> tuple[Floats, Ints]:
    daily = np.hstack([summary(cube, axis=1) for summary in (np.mean, np.std, np.min, np.max)])
    return -IsolationForest(random_state=0).fit(daily).score_samples(daily), _farthest_sensor(cube)


def _pca_residual(cube: Floats) -> tuple[Floats, Ints]:
    """What the components that hold 90% of the variance leave. One sensor leaves nothing."""
    rows = cube.reshape(-1, cube.shape[2])
    model = PCA(0.9).fit(rows)
    left = rows - model.inverse_transform(model.transform(rows))
    errors = (left.reshape(cube.shape) ** 2).mean(axis=1).round(12)
    return errors.sum(axis=1), errors.argmax(axis=1)
