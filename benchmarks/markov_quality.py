"""Rare patterns against planted ones and NAB's windows, and the paper's Table 2."""

import gzip
import json
from dataclasses import astuple
from pathlib import Path

import numpy as np
from scipy.spatial.distance import cdist

from analytics.arrays import Floats, Mask
from analytics.markov import MarkovSettings, encode
from benchmarks.measure import reference_file, report
from ingest import read
from workspace import dynamics
from workspace.demos.signals import planted_signals

_SEEDS = 20
_PAPERS_BINS = {"ECG200": 50, "GunPoint": 50, "Wafer": 10}
_WEIGHTS = (0, 0.03, 0.1, 0.3, 1, 3)


def run() -> None:
    outcomes = [
        {name: planted_outcome(*planted) for name, planted in planted_signals(seed).items()}
        for seed in range(1, _SEEDS + 1)
    ]
    for name in outcomes[0]:
        found, marked = np.array([outcome[name] for outcome in outcomes]).T
        report(f"{name}: planted stretches found, over {_SEEDS} seeds", found.mean(), at_least=1)
        report(f"{name}: the most of a signal marked", marked.max(), at_most=0.1)
    if folder := reference_file(""):
        _nab(folder)
        for name in _PAPERS_BINS:
            raw, combined, weight = table_two(folder, name)
            report(f"{name}: 1-NN on the raw series", raw)
            report(f"{name}: with graph statistics, at weight {weight:g}", combined)


def planted_outcome(signal: Floats, planted: Mask) -> tuple[float, float]:
    """The share of planted stretches that are half marked or more, and the share marked."""
    encoding = encode(signal)
    marked = np.repeat(encoding.rare, np.diff(encoding.bounds))
    found = [marked[first : last + 1].mean() >= 0.5 for first, last in encoding.runs(planted)]
    return float(np.mean(found)), float(marked.mean())


def _nab(folder: Path) -> None:
    labels = json.loads((folder / "faults/nab-windows.json").read_text())
    for name in ("ambient_temperature_system_failure.csv", "nyc_taxi.csv"):
        found = dynamics.of_log(
            read([folder / "faults" / name]), None, dynamics.Span(), MarkovSettings()
        )
        marked = found.times[np.repeat(found.encoding.rare, np.diff(found.encoding.bounds))]
        windows = np.array(labels[f"realKnownCause/{name}"], "datetime64[s]")
        inside = (marked >= windows[:, :1]) & (marked <= windows[:, 1:])
        report(f"{name}: of {len(windows)} windows, touched", inside.any(axis=1).sum())
        report(f"{name}: share marked", len(marked) / len(found.times))
        report(f"{name}: share of that in a window", inside.any(axis=0).sum() / max(len(marked), 1))


def splits(folder: Path, name: str) -> tuple[Floats, Floats]:
    """The training and the test series, each with its class in column 0."""
    (train,), (test,) = (folder.glob(f"papers/{name}_{part}.*") for part in ("TRAIN", "TEST"))
    if name != "Wafer":
        return np.loadtxt(train), np.loadtxt(test)
    with gzip.open(test) as file:
        relabelled = np.load(file).astype(float)
    relabelled[:, 0] = np.where(relabelled[:, 0] == 2, 1, -1)
    return np.loadtxt(train), relabelled


def accuracy(train: Floats, test: Floats | None = None) -> float:
    """Of the nearest neighbor. Without `test`, each training series is left out in turn."""
    distances = cdist((train if test is None else test)[:, 1:], train[:, 1:])
    if test is None:
        np.fill_diagonal(distances, np.inf)
    return float(
        (train[distances.argmin(axis=1), 0] == (train if test is None else test)[:, 0]).mean()
    )


def table_two(folder: Path, name: str) -> tuple[float, float, float]:
    """Raw, combined, and the statistics' weight, which the training split alone chooses."""
    train, test = splits(folder, name)
    settings = MarkovSettings(_PAPERS_BINS[name], size=train.shape[1] - 1)
    known, unseen = (
        np.array([astuple(encode(row[1:], settings).graph.statistics) for row in rows])
        for rows in (train, test)
    )
    spread = np.where(known.std(axis=0) > 0, known.std(axis=0), np.inf)
    weight = max(_WEIGHTS, key=lambda one: accuracy(np.hstack([train, one * known / spread])))
    combined = (
        np.hstack([train, weight * known / spread]),
        np.hstack([test, weight * unseen / spread]),
    )
    return accuracy(train, test), accuracy(*combined), weight
