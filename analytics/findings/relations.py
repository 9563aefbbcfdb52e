"""Predict each sensor from the others, by ridge regressions that never see the day they judge.

One inverse covariance P holds every regression: sensor j misses by (P x)ⱼ / Pⱼⱼ.
"""

import numpy as np

from analytics.arrays import Mask
from analytics.findings.results import Singles

FOLDS = 6
LONGEST_BLOCK = 7  # days left out together, so that a fault of some days cannot vouch for itself
RIDGE = 0.01  # of each variance, and more where there are few days for many sensors
RIDGE_A_SENSOR = 0.1  # times sensors over days
WEATHER_RIDGE = 1.0  # times slopes over days
WEATHER_HOURS = 6  # that share their slopes
LEAST_VARIANCE = 1e-3  # where a sensor has about 1 over the whole log


def unexplained(departures: Singles, cleaned: Singles, hidden: Mask, trusted: Mask) -> Singles:
    """The part of each departure that the other sensors do not account for.

    Args:
        departures: (days, hours, sensors) from the usual course, NaN in gaps.
        cleaned: the same without gaps and suspect readings, to learn from.
        hidden: (days, sensors): suspects, which predict no other sensor on that day.
    """
    days, _, sensors = departures.shape
    block = int(np.clip(trusted.sum() // (3 * FOLDS), 1, LONGEST_BLOCK))
    folds = np.cumsum(trusted) // block % FOLDS
    grams = []
    for fold in range(FOLDS):
        rows = cleaned[trusted & (folds == fold)].reshape(-1, sensors)
        grams.append((rows.T @ rows).astype(np.float64))
    total = np.sum(grams, axis=0)
    variance = np.diag(total) / (trusted.sum() * departures.shape[1]) + LEAST_VARIANCE
    ridge = np.diag(variance * (RIDGE + RIDGE_A_SENSOR * sensors / trusted.sum()))
    result = np.empty_like(departures)
    for fold in np.unique(folds):
        count = max(int((trusted & (folds != fold)).sum()), 1) * departures.shape[1]
        precision = np.linalg.inv((total - grams[fold]) / count + ridge).astype(np.float32)
        chosen = np.arange(days)[folds == fold]
        result[chosen] = misses(departures[chosen], hidden[chosen], precision)
    return result


def misses(departures: Singles, hidden: Mask, precision: Singles) -> Singles:
    """Each reading less its conditional mean, with gaps and suspects at their own such means."""
    unknown = np.isnan(departures) | hidden[:, None]
    known = np.where(unknown, np.float32(0), departures)
    pulls = (known.reshape(-1, len(precision)) @ precision).reshape(known.shape)
    result = pulls / np.diag(precision)
    for day in np.flatnonzero(unknown.any(axis=(1, 2))):
        changes = np.flatnonzero((unknown[day, 1:] != unknown[day, :-1]).any(axis=1)) + 1
        for start, end in zip((0, *changes), (*changes, unknown.shape[1]), strict=True):
            absent = np.flatnonzero(unknown[day, start])
            if len(absent) == 0:
                continue
            rows, pull = precision[absent], pulls[day, start:end]
            guesses = -np.linalg.solve(rows[:, absent], pull[:, absent].T).T
            result[day, start:end] = (pull + guesses @ rows) / np.diag(precision)
            result[day][start:end, absent] = departures[day][start:end, absent] - guesses
    return np.asarray(result)


def weather_effect(cleaned: Singles, usual: Singles, weather: Mask, trusted: Mask) -> Singles:
    """The part of the departures (days, hours, sensors) that the weather explains.

    The slopes change with the time of day and with the season: cold matters to a boiler on a
    winter morning, and not on a summer night.
    """
    outside = cleaned[:, :, weather]
    daily = outside.mean(axis=1, keepdims=True)
    before = np.concatenate([daily[:1], daily[:-1]])
    climate = usual[:, :, weather].mean(axis=1)
    climate -= climate[trusted].mean(axis=0)
    season = np.linalg.svd(climate, full_matrices=False)[0][:, :1, None] * len(climate) ** 0.5
    slow = np.concatenate([daily, before, daily * season, before * season], axis=2)
    causes = np.concatenate([outside, np.repeat(slow, outside.shape[1], axis=1)], axis=2)
    shrinkage = 0.05 + WEATHER_RIDGE * causes.shape[2] / trusted.sum()
    effect = np.empty_like(cleaned)
    for start in range(0, cleaned.shape[1], WEATHER_HOURS):
        hours = slice(start, start + WEATHER_HOURS)
        rows = causes[trusted, hours].reshape(-1, causes.shape[2])
        gram = rows.T @ rows
        gram += np.diag((np.diag(gram) + LEAST_VARIANCE * len(rows)) * shrinkage)
        slopes = np.linalg.solve(gram, rows.T @ cleaned[trusted, hours].reshape(len(rows), -1))
        effect[:, hours] = causes[:, hours] @ (slopes * ~weather)
    return effect
