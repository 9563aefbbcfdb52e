"""DTW against dtaidistance, the map against scikit-learn's MDS, and a thousand stations."""

import numpy as np
from dtaidistance import dtw
from scipy.spatial.distance import pdist
from sklearn.manifold import MDS
from threadpoolctl import threadpool_limits

from analytics.dtw import dtw_distances
from analytics.patterns import day_patterns, map_patterns
from benchmarks.measure import MEGABYTE, cpu_seconds, peak_bytes, reference_file, report
from ingest import Dataset, Sensor, read
from workspace import datasets, network

_BAND = 8


def run() -> None:
    path = reference_file("grid/simbench-rural/readings.csv.gz")
    grid = read([path]) if path else datasets.load("demo-grid")
    shapes = day_patterns(grid.clock, grid.values, grid.step_seconds).shapes
    sample = shapes[np.random.default_rng(0).permutation(len(shapes))[:2_000]]
    with threadpool_limits(1):
        _warping(sample[:512])
        _projection(sample)
        small, large = (_seconds(stations) for stations in (250, 1_000))
    report("1,000 stations × a year: seconds", large)
    report("Time for four times the patterns, ×", large / small, at_most=5)
    megabytes = peak_bytes(_analyze_many, 1_000) / MEGABYTE
    report("1,000 stations × a year: peak memory, MB", megabytes, at_most=3_000)


def _warping(shapes: np.ndarray) -> None:
    count, both = len(shapes), np.vstack([shapes, shapes]).astype(float)

    def peer() -> np.ndarray:
        block = ((0, count), (count, 2 * count))
        flat = dtw.distance_matrix_fast(
            both, window=_BAND + 1, block=block, parallel=False, compact=True
        )
        return np.reshape(flat, (count, count))

    expected = peer()
    error = np.abs(dtw_distances(shapes, shapes, _BAND) - expected) / np.maximum(expected, 1)
    ratio = cpu_seconds(peer, 2) / cpu_seconds(lambda: dtw_distances(shapes, shapes, _BAND))
    report("DTW: times faster than dtaidistance's C code", ratio, at_least=15)
    report("DTW: largest relative difference", error.max(), at_most=1e-5)


def _projection(shapes: np.ndarray) -> None:
    peer = MDS(n_init=1, init="classical_mds")
    theirs = cpu_seconds(lambda: peer.fit(shapes.astype(float)), 1)
    ratio = theirs / cpu_seconds(lambda: map_patterns(shapes))
    ours, peers = (
        np.square(pdist(shapes) - pdist(points)).sum()
        for points in (map_patterns(shapes).points, peer.embedding_)
    )
    report("Map of 2,000 patterns: times faster than scikit-learn's MDS", ratio, at_least=25)
    report("Map of 2,000 patterns: stress over scikit-learn's", ours / peers, at_most=1.03)


def _many(stations: int) -> Dataset:
    """The simulated grid at 15 minutes, repeated with noise."""
    grid, rng = datasets.load("demo-grid"), np.random.default_rng(0)
    values = grid.values.repeat(2, axis=0)[:, np.arange(stations) % len(grid.sensors)]
    for column in values.T:
        column *= rng.normal(1, 0.05, len(column))
    clock = grid.clock[0] + np.arange(len(values)) * 900
    return Dataset(clock, clock, values, tuple(Sensor(f"S{at}") for at in range(stations)), 900)


def _analyze_many(stations: int) -> None:
    network.analyze(_many(stations), None, network.NetworkSettings())


def _seconds(stations: int) -> float:
    dataset = _many(stations)
    return cpu_seconds(lambda: network.analyze(dataset, None, network.NetworkSettings()), 2)
