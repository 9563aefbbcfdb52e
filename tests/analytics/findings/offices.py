"""A small simulated log, hourly from Monday 1 January 2024, for planting faults in."""

import numpy as np

from analytics.findings import Baseline, Channel, assess_days

START = np.datetime64("2024-01-01", "s")


def office(days=70, sensors=6, seed=0, off=(5, 6)):
    """Sensors that share a working day and a wandering cause, each with a little noise."""
    rng = np.random.default_rng(seed)
    hours = np.arange(24 * days)
    busy = (hours % 24 >= 8) & (hours % 24 < 18) & ~np.isin(hours // 24 % 7, off)
    wander = np.convolve(rng.normal(size=len(hours) + 47), np.hanning(48) / 12, "valid")
    values = 20 + np.column_stack([3.0 * busy, wander]) @ rng.uniform(0.7, 1.3, (2, sensors))
    return START + 3600 * hours, values + rng.normal(0, 0.1, values.shape)


def assess(clock, values, unit="°C", kind="temperature", step=3600, **baseline):
    channels = [Channel(f"s{index}", unit, kind) for index in range(values.shape[1])]
    return assess_days(clock, values, step, channels, Baseline(**baseline))


def rows(day, first=0, last=24):
    return slice(24 * day + first, 24 * day + last)


def flagged(assessment):
    return np.flatnonzero(assessment.scores >= 1).tolist()
