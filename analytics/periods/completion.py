"""Complete gaps with two low-rank models, each fitted by expectation-maximization.

One takes whole periods as its samples, and so knows a weekend from a workday and one season from
another. The other takes single slots, and knows which sensors depart from that shape together.
"""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats
from analytics.periods.gaps import gap_lengths, interpolate, short_gap

MAX_RANK = 8
PERIODS_A_COMPONENT = 4  # fewer, and a component would learn one period by heart
ITERATIONS = 10
MAX_SAMPLES = 4000  # ample for a model of this rank
NOISE_FLOOR = 1e-4  # variance, where the sensors have about 1


@dataclass(frozen=True, eq=False)
class LowRank:
    """Probabilistic PCA: sample = mean + loadings (features, rank) @ standard normal + noise."""

    mean: Floats
    loadings: Floats
    noise: float

    def expected(self, samples: Floats) -> Floats:
        """The mean of each of (samples, features) under the model, given its cells not NaN."""
        missing = np.isnan(samples)
        rank = self.loadings.shape[1]
        whole = self.loadings.T @ self.loadings + self.noise * np.eye(rank)
        gappy = missing.any(axis=0)
        if len(samples) == 1:
            absent = self.loadings[gappy]
            lost = absent.T @ absent
        else:
            products = self.loadings[gappy, :, None] * self.loadings[gappy, None, :]
            lost = np.tensordot(missing[:, gappy].astype(np.float64), products, axes=1)
        evidence = np.where(missing, 0, samples - self.mean) @ self.loadings
        latent = np.linalg.solve(whole - lost, evidence[:, :, None])[:, :, 0]
        return np.asarray(self.mean + latent @ self.loadings.T)


@dataclass(frozen=True, eq=False)
class Completion:
    """The fitted models, and the range (sensors,) that a completed value may not leave."""

    periods: LowRank
    slots: LowRank
    lowest: Floats
    highest: Floats

    def complete(self, period: Floats) -> Floats:
        """(slots, sensors) without NaN. Measured cells are unchanged."""
        missing = np.isnan(period)
        shape = self.periods.expected(period.reshape(1, -1)).reshape(period.shape)
        rest = period - shape
        short = gap_lengths(~missing) <= short_gap(len(period))
        rest = np.where(short, interpolate(rest), np.nan)
        unknown = np.isnan(rest).mean(axis=1)
        rows = (unknown > 0) & (unknown <= 0.5)
        if rows.any():
            rest[rows] = np.where(short[rows], rest[rows], self.slots.expected(rest[rows]))
        if (unknown > 0.5).any():
            rest = np.nan_to_num(interpolate(rest))
        return np.where(missing, np.clip(shape + rest, self.lowest, self.highest), period)


def fit_completion(cube: Floats) -> Completion:
    """Learn from scaled (periods, slots, sensors) with NaN, where no sensor is empty."""
    count, slots, sensors = cube.shape
    rng = np.random.default_rng(0)
    readings = (~np.isnan(cube)).sum(axis=0)
    totals = np.sum(cube, axis=0, where=~np.isnan(cube))
    mean = interpolate(totals / np.where(readings > 0, readings, np.nan))
    rank = min(MAX_RANK, max(1, count // PERIODS_A_COMPONENT), max(1, slots * sensors // 4))
    periods = _fit(cube.reshape(count, -1), mean.ravel(), rank, rng)

    chosen = rng.permutation(count)[: max(MAX_SAMPLES // slots, 16)]
    rest = np.concatenate(
        [cube[i] - periods.expected(cube[i].reshape(1, -1)).reshape(mean.shape) for i in chosen]
    )
    rest = rest[rng.permutation(len(rest))[:MAX_SAMPLES]]
    within = _fit(rest, np.zeros(sensors), min(MAX_RANK, max(1, sensors // 2)), rng)
    lowest, highest = np.fmin.reduce(cube, axis=(0, 1)), np.fmax.reduce(cube, axis=(0, 1))
    return Completion(periods, within, lowest, highest)


def _fit(samples: Floats, mean: Floats, rank: int, rng: np.random.Generator) -> LowRank:
    """Alternate a step of subspace iteration with refilling the gaps from that subspace."""
    count, features = samples.shape
    gappy = np.flatnonzero(np.isnan(samples).any(axis=1))
    # Single precision is ample for a guess, and halves the only copy of the data.
    filled = np.subtract(samples, mean, dtype=np.float32)
    missing = np.isnan(filled[gappy])
    np.nan_to_num(filled, copy=False)
    block = max(1, 250_000 // features)
    scores = rng.standard_normal((count, rank), dtype=np.float32)
    shift = np.zeros(features)
    for _ in range(ITERATIONS):
        center = filled.mean(axis=0)
        filled -= center
        shift += center
        # Orthonormal in the small dimension only: periods have up to 360,000 features.
        scores = np.linalg.qr(scores)[0]
        loadings = scores.T @ filled
        for start in range(0, len(gappy), block):
            rows, holes = gappy[start : start + block], missing[start : start + block]
            filled[rows] = np.where(holes, scores[rows] @ loadings, filled[rows])
        scores = filled @ loadings.T
    total = np.einsum("ij,ij->i", filled, filled).sum(dtype=np.float64)
    unexplained = total - np.square(loadings, dtype=np.float64).sum()
    noise = max(unexplained / (count * max(features - rank, 1)), NOISE_FLOOR)
    return LowRank(mean + shift, loadings.T.astype(np.float64) / np.sqrt(count), float(noise))
