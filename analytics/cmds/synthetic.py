"""The paper's simulated signal (its equation 1)."""

import numpy as np

from analytics.arrays import Floats

HARMONICS = 3
# The paper gives the model but no figures. These resemble its Fig. 9: related patterns,
# a slow modulation and little noise.
PATTERN_SPREAD = 0.35
NOISE = 0.05


def synthetic_signal(
    periods: int = 300, slots: int = 100, sensors: int = 50, seed: int = 0
) -> Floats:
    """An amplitude-modulated periodic signal with Gaussian noise, (periods, slots, sensors)."""
    random = np.random.default_rng(seed)
    orders = np.arange(1, HARMONICS + 1)
    angles = 2 * np.pi * np.outer(np.arange(slots) / slots, orders)
    waves = np.hstack([np.sin(angles) / orders, np.cos(angles) / orders])
    shared = 1.5 - np.cos(angles[:, :1])
    patterns = shared + PATTERN_SPREAD * waves @ random.normal(size=(2 * HARMONICS, sensors))
    amplitudes = random.uniform(0.5, 1.5, sensors)

    time = np.arange(periods * slots).reshape(periods, slots, 1) / slots
    phases = random.uniform(0, 2 * np.pi, 2)
    modulation = (
        1
        + 0.3 * np.sin(2 * np.pi * time / 37 + phases[0])
        + 0.1 * np.sin(2 * np.pi * time / 11 + phases[1])
    )
    signal: Floats = random.normal(scale=NOISE, size=(periods, slots, sensors))
    signal += modulation * (amplitudes * patterns)
    return signal
