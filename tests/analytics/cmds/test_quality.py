from dataclasses import astuple

import numpy as np
import pytest
from sklearn.decomposition import PCA
from sklearn.manifold import trustworthiness

from analytics.cmds import Kernel, assess, extend, project
from analytics.cmds.synthetic import synthetic_signal
from analytics.errors import AnalysisError


def test_scores_match_scikit_learn_and_least_squares():
    cube = synthetic_signal(15, 20, 6) + np.random.default_rng(0).normal(0, 0.3, (15, 20, 6))
    rows = cube.reshape(-1, 6) - cube.mean(axis=(0, 1))
    result = project(cube)
    quality = assess(cube, result)
    assert (quality.neighbors, quality.sampled_points) == (15, 300)
    curves = np.column_stack([np.tile(result.slot_positions, 15), result.profiles.ravel()])
    lost = []
    for scores, embedding in [
        (quality.unconstrained, PCA(2).fit_transform(rows)),
        (quality.constrained, curves),
    ]:
        lost.append(np.linalg.lstsq(embedding, rows)[1].sum())
        false = 100 * (1 - trustworthiness(rows, embedding, n_neighbors=15))
        torn = 100 * (1 - trustworthiness(embedding, rows, n_neighbors=15))
        assert astuple(scores) == pytest.approx((np.sqrt(lost[-1]), false, torn))
    assert quality.added_distortion == pytest.approx((lost[1] - lost[0]) / np.sum(rows**2))


@pytest.mark.parametrize("kernel", list(Kernel))
def test_the_constraint_costs_little_and_chance_is_near_50(kernel):
    cube = synthetic_signal(20, 24, 8)
    quality = assess(cube, project(cube, kernel))
    free, constrained, chance = quality.unconstrained, quality.constrained, quality.random
    assert free.embedding_error <= constrained.embedding_error < chance.embedding_error
    assert max(constrained.trustworthiness, constrained.continuity) < 15
    assert (chance.trustworthiness, chance.continuity) == pytest.approx((50, 50), abs=3)


def test_a_large_extended_projection_is_sampled_and_scores_as_the_batch():
    cube = synthetic_signal(40, 100, 5)
    grown = assess(cube, extend(project(cube[:30]), cube[30:]))
    batch = assess(cube, project(cube))
    assert (grown.sampled_points, grown.neighbors) == (1200, 12)
    assert astuple(grown.constrained) == pytest.approx(astuple(batch.constrained), rel=1e-3)


@pytest.mark.parametrize("cube", [np.arange(4.0).reshape(2, 2, 1), np.tri(8)[..., None]])
def test_one_sensor_loses_nothing_even_if_tiny_or_all_ties(cube):
    assert astuple(assess(cube, project(cube)).constrained) == pytest.approx((0, 0, 0), abs=1e-6)


def test_other_data_is_refused():
    cube = synthetic_signal(4, 6, 3)
    with pytest.raises(AnalysisError, match=r"\(3, 6, 3\), the projection's \(4, 6, 3\)"):
        assess(cube[:3], project(cube))
    with pytest.raises(AnalysisError, match="NaN"):
        assess(cube * np.nan, project(cube))
