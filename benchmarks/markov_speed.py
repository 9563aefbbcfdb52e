"""The field against pyts's, and the memory of a million points."""

import tracemalloc

import numpy as np
from pyts.image import MarkovTransitionField

from analytics.arrays import Floats
from analytics.markov import MarkovSettings, encode
from analytics.markov.encoding import reduced_field
from analytics.markov.field import segment_bounds
from benchmarks.measure import MEGABYTE, cpu_seconds, peak_bytes, report


def run() -> None:
    signal = _walk(10_000)
    settings = MarkovSettings(10, 200, "quantile", "flat")

    def ours() -> Floats:
        follows = np.ones(len(signal) - 1, bool)
        return reduced_field(signal, follows, segment_bounds(len(signal), 200), settings)[2]

    def peers() -> Floats:
        return np.asarray(MarkovTransitionField(200, 10).transform(signal[None])[0])

    report("The field: largest difference from pyts", np.abs(ours() - peers()).max(), at_most=1e-10)
    report("10,000 points: times faster", cpu_seconds(peers) / cpu_seconds(ours), at_least=20)
    tracemalloc.start()
    _encode_many(1_000_000)
    allocated = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    report("A million points, the whole analysis: MB of arrays", allocated / MEGABYTE, at_most=200)
    growth = peak_bytes(_encode_many, 1_000_000) - peak_bytes(_encode_many, 100)
    report("The same: MB of resident memory over 100 points", growth / MEGABYTE, at_most=200)


def _walk(length: int) -> Floats:
    return np.random.default_rng(0).normal(size=length).cumsum()


def _encode_many(length: int) -> None:
    encode(_walk(length))
