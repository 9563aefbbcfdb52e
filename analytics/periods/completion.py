"""Complete gaps with two low-rank models, each fitted by expectation-maximization.

One takes whole periods as its samples, and so knows a weekend from a workday and one season from
another. The other takes single slots, and knows which sensors depart from that shape together.
"""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats
from analytics.periods.gaps import gap_lengths, interpolate, short_gap

MAX_RANK = 8
PERIODS_A_COMPONENT = 10  # with fewer, a component learns one period and extrapolates wildly
ITERATIONS = 15
MAX_CELLS = 200_000  # iterated on
RIDGE = 1.0  # in samples; keeps a feature that is hardly ever measured near its mean
MAX_SAMPLES = 2000  # slots; ample for a model of this rank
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
        gappy = missing.any(axis=0)
        short = gap_lengths(~missing[:, gappy]) <= short_gap(len(period))
        rest[:, gappy] = np.where(short, interpolate(rest[:, gappy]), np.nan)
        unknown = np.isnan(rest).mean(axis=1)
        rows = (unknown > 0) & (unknown <= 0.5)
        if rows.any():
            rest[rows] = np.where(np.isnan(rest[rows]), self.slots.expected(rest[rows]), rest[rows])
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
    # From a week on there are two at least: one for the level and one for the kind of day.
    supported = max(count // PERIODS_A_COMPONENT, 2 if count >= 7 else 1)
    rank = min(MAX_RANK, supported, max(1, slots * sensors // 4))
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
    """EM over the measured cells alone: a model fitted to refilled gaps learns its own guesses.

    A random part of the features settles the latent variables; the rest need one regression.
    """
    count, features = samples.shape
    chosen = np.sort(rng.permutation(features)[: max(MAX_CELLS // count, 100)])
    part = samples[:, chosen] - mean[chosen]
    measured, known = (~np.isnan(part)).astype(np.float64), np.nan_to_num(part)
    latent = known @ (known.T @ rng.standard_normal((count, rank)))
    doubt = np.tile(1e-9 * (1 + np.mean(latent**2)) * np.eye(rank), (count, 1, 1))
    for _ in range(ITERATIONS):
        latent, moments = _standardized(latent, doubt)
        fitted = _regress(known, measured, latent, moments)
        unexplained = np.sum(known**2) - np.sum((latent.T @ known) * fitted.T)
        noise = max(float(unexplained / max(measured.sum(), 1)), NOISE_FLOOR)
        shift, loadings = fitted[:, 0], fitted[:, 1:]
        gram = np.tensordot(measured, loadings[:, :, None] * loadings[:, None, :], axes=1)
        doubt = np.linalg.inv(gram / noise + np.eye(rank))
        evidence = (known - measured * shift) @ loadings / noise
        latent = np.einsum("nij,nj->ni", doubt, evidence)

    latent, moments = _standardized(latent, doubt)
    fitted = np.empty((features, rank + 1))
    for start in range(0, features, len(chosen)):
        block = slice(start, start + len(chosen))
        part = samples[:, block] - mean[block]
        fitted[block] = _regress(np.nan_to_num(part), 1.0 - np.isnan(part), latent, moments)
    return LowRank(mean + fitted[:, 0], fitted[:, 1:].copy(), noise)


def _standardized(latent: Floats, doubt: Floats) -> tuple[Floats, Floats]:
    """The latent means after a constant 1, and their second moments, at unit covariance overall.

    Rescaling in each round (parameter expansion) spares EM hundreds of rounds.
    """
    latent = latent - latent.mean(axis=0)
    covariance = latent.T @ latent / len(latent) + doubt.mean(axis=0)
    whiten = np.linalg.inv(np.linalg.cholesky(covariance))
    latent = np.column_stack([np.ones(len(latent)), latent @ whiten.T])
    moments = latent[:, :, None] * latent[:, None, :]
    moments[:, 1:, 1:] += whiten @ doubt @ whiten.T
    return latent, moments


def _regress(known: Floats, measured: Floats, latent: Floats, moments: Floats) -> Floats:
    """(features, 1 + rank): each feature's intercept and loadings, from where it was measured."""
    ridge = RIDGE * np.eye(latent.shape[1])
    targets = known.T @ latent
    fitted = targets @ np.linalg.inv(moments.sum(axis=0) + ridge)
    gappy = ~measured.all(axis=0)
    grams = np.tensordot(measured[:, gappy].T, moments, axes=1) + ridge
    fitted[gappy] = np.linalg.solve(grams, targets[gappy, :, None])[:, :, 0]
    return np.asarray(fitted)
