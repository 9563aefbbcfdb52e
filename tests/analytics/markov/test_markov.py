import itertools
import json
import os
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse.csgraph import shortest_path

from analytics.errors import AnalysisError
from analytics.markov import MarkovSettings, drawing, encode
from benchmarks import markov_quality
from workspace.demos.signals import planted_signals

SCHEMES = ("gaussian", "quantile", "uniform")


def walk(length, seed=0):
    values = np.random.default_rng(seed).normal(size=length).cumsum()
    return (values - values.mean()) / values.std()


def test_the_flat_field_is_that_of_pyts():
    """In a process without numba, with which importing pyts takes over a minute."""
    program = """if True:
        import json, sys, numpy, pyts.image
        print(json.dumps([
            pyts.image.MarkovTransitionField(size, 6, way).transform(numpy.array([x]))[0].tolist()
            for x, size, way in json.load(sys.stdin)
        ]))"""
    sizes = [(600, 30), (503, 47), (90, 90)]
    cases = [(walk(length), size, scheme) for length, size in sizes for scheme in SCHEMES]
    asked = [(x.tolist(), size, scheme.replace("gaussian", "normal")) for x, size, scheme in cases]
    answers = subprocess.check_output(
        [sys.executable, "-c", program],
        input=json.dumps(asked).encode(),
        env={**os.environ, "NUMBA_DISABLE_JIT": "1"},
    )
    for (signal, size, scheme), peer in zip(cases, json.loads(answers), strict=True):
        ours = encode(signal, MarkovSettings(6, size, scheme, "flat")).field
        assert ours == pytest.approx(np.array(peer), abs=1e-10)


@given(st.integers(0, 99), st.sampled_from(SCHEMES))
def test_the_gaussian_field_is_the_full_one_blurred_and_no_transition_spans_a_gap(seed, scheme):
    signal = walk(125, seed)
    signal[[20, 21, 60, 61, 100]] = np.nan
    found = encode(signal, MarkovSettings(5, 10, scheme))
    bins = [int((value > found.edges[1:-1]).sum()) if value == value else None for value in signal]
    counts = np.zeros(found.matrix.shape)
    for pair in itertools.pairwise(bins):
        if None not in pair:
            counts[pair] += 1
    matrix = counts / np.maximum(counts.sum(axis=1, keepdims=True), 1)
    present = [one for one in bins if one is not None]
    kernel = np.exp(-np.add.outer(*[(np.arange(12) - 5.5) ** 2] * 2) / (2 * 3**2))
    patches = matrix[np.ix_(present, present)].reshape(10, 12, 10, 12)
    assert found.matrix == pytest.approx(matrix)
    assert found.field == pytest.approx(np.einsum("aibj,ij->ab", patches, kernel / kernel.sum()))


def test_paa_encodes_the_segment_means():
    signal = walk(400)
    means = encode(signal.reshape(40, 10).mean(axis=1), MarkovSettings(size=40))
    assert encode(signal, MarkovSettings(size=40, reduction="paa")).field == pytest.approx(
        means.field
    )


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("usual", [0, 1])
def test_ties_merge_bins_but_two_levels_stay_two(scheme, usual):
    signal = np.where(np.arange(1_000) % 100 == 7, 1 - usual, usual).astype(float)
    assert encode(signal, MarkovSettings(scheme=scheme)).matrix.shape == (2, 2)


@pytest.mark.parametrize(
    ("signal", "cause"),
    [
        ([21.5] * 50, "constant at 21.5"),
        ([1, 2, 3], "8 readings"),
        ([1, np.nan, 2, np.nan] * 9, "follow"),
    ],
)
def test_a_signal_with_nothing_in_it_gets_a_plain_message(signal, cause):
    with pytest.raises(AnalysisError, match=cause):
        encode(np.array(signal, float))


@given(
    st.lists(st.integers(0, 3), min_size=8, max_size=60).filter(lambda v: len(set(v)) > 1),
    st.integers(2, 70),
    st.sampled_from(["gaussian", "flat", "paa"]),
)
def test_any_small_signal_gives_a_drawable_graph(values, size, reduction):
    found = encode(np.array(values, float), MarkovSettings(size=size, reduction=reduction))
    assert found.graph.pagerank.sum() == pytest.approx(1)
    assert np.isfinite([*drawing.positions(found.graph).ravel(), *found.isolation]).all()
    assert all(found.graph.weights[a, b] for a, b in drawing.drawn_edges(found.graph))
    assert list(found.graph.community[found.typical]) == list(range(len(found.typical)))


def test_the_statistics_follow_their_definitions():
    graph = encode(walk(900), MarkovSettings(size=40)).graph
    weights, found = graph.weights, graph.statistics
    paths = shortest_path(weights > 0)[~np.eye(40, dtype=bool)]
    both, linked = weights + weights.T, (weights + weights.T > 0).astype(float)
    degrees, strengths = linked.sum(axis=1), both.sum(axis=1)
    clustering = np.diag(linked @ linked @ linked) / (degrees * (degrees - 1))
    excess = both - np.outer(strengths, strengths) / both.sum()
    flow = 0.85 * (weights / weights.sum(axis=1, keepdims=True)).T
    assert graph.pagerank == pytest.approx(
        np.linalg.solve(np.eye(40) - flow, np.full(40, 0.15 / 40))
    )
    assert graph.clustering == pytest.approx(clustering)
    assert (found.diameter, found.average_path_length) == pytest.approx((paths.max(), paths.mean()))
    assert found.density == pytest.approx((weights > 0).sum() / (40 * 39))
    assert found.average_degree == pytest.approx(39 * found.density)
    assert found.average_weighted_degree == pytest.approx(weights.sum() / 40)
    same = graph.community[:, None] == graph.community
    assert found.modularity == pytest.approx(excess[same].sum() / both.sum())


def test_modes_are_found_numbered_by_level_and_repeatable():
    levels = np.repeat([5, 0, 9, 0, 5, 9], 400)
    signal = levels + np.random.default_rng(0).normal(0, 0.3, len(levels))
    found = encode(signal, MarkovSettings(size=60, scheme="uniform"))
    assert list(found.graph.community[::10]) == [1, 0, 2, 0, 1, 2]
    runs = [encode(walk(3_000), MarkovSettings(resolution=one)).graph for one in (1, 1, 3)]
    assert list(runs[0].community) == list(runs[1].community)
    assert runs[2].statistics.communities > runs[0].statistics.communities


@pytest.mark.parametrize("seed", [0, 31, 32])
def test_planted_patterns_are_found_with_little_marked(seed):
    for signal, planted in planted_signals(seed).values():
        found, marked = markov_quality.planted_outcome(signal, planted)
        assert found == 1
        assert marked <= 0.1


def test_the_drawing_is_sparse_and_keeps_modes_apart():
    graph = encode(walk(9_000), MarkovSettings(size=700)).graph
    edges, places = drawing.drawn_edges(graph), drawing.positions(graph)
    assert 700 <= len(edges) < 2_000
    distances = np.linalg.norm(places[:, None] - places, axis=2) + 99 * np.eye(700)
    assert distances.min() > 0.8
    assert (graph.community[distances.argmin(axis=1)] == graph.community).all()


def test_thinning_a_signal_keeps_its_peaks():
    values = walk(100_003)
    values[[17, 55_555, 100_002]] = 50, -50, 60
    kept = drawing.peaks(values, 1_000)
    assert len(kept) <= 1_000
    assert {17, 55_555, 100_002} <= set(kept)


@pytest.mark.parametrize(("name", "raw"), [("ECG200", 0.88), ("GunPoint", 0.913), ("Wafer", 0.995)])
def test_the_raw_figures_of_table_two(reference, name, raw):
    accuracy = markov_quality.accuracy(*markov_quality.splits(reference, name))
    assert accuracy == pytest.approx(raw, abs=0.0006)
