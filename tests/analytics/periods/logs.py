"""Small simulated logs for the tests of folding and preparation."""

import numpy as np

MONDAY = np.datetime64("2024-01-01T00:00:00")


def clock_of(rows, step=900, start=MONDAY):
    return start + np.arange(rows) * np.timedelta64(step, "s")


def office(days=42, sensors=8, seed=0):
    """(days, 96, sensors): a workday bump, a level for each day, shared wobble and noise."""
    rng = np.random.default_rng(seed)
    bump = np.exp(-(((np.arange(96) - 50) / 16) ** 2))
    causes = np.stack(
        [
            3 * (np.arange(days) % 7 < 5)[:, None] * bump,
            rng.normal(0, 0.5, (days, 1)) * np.ones(96),
            rng.normal(0, 0.05, (days, 96)).cumsum(axis=1),
        ],
        axis=2,
    )
    return causes @ rng.normal(size=(3, sensors)) + rng.normal(0, 0.05, (days, 96, sensors))
