"""Simulated signals for the Dynamics page: two chaotic systems, and four with a rare pattern."""

from collections.abc import Callable

import numpy as np

from analytics.arrays import Floats, Mask
from ingest.dataset import Dataset, Sensor

_LENGTH, _STEP_SECONDS = 4_032, 300
_START = np.datetime64("2025-01-06T00:00:00")


def planted_signals(seed: int = 0) -> dict[str, tuple[Floats, Mask]]:
    """By name: the signal, and where its rare pattern is. The seed moves the patterns too."""
    rng, steps = np.random.default_rng(seed), np.arange(_LENGTH)

    def somewhere(length: int, low: float = 0.1, high: float = 0.9) -> Mask:
        start = int(rng.uniform(low, high) * _LENGTH)
        return (steps >= start) & (steps < start + length)

    def noise(spread: float) -> Floats:
        return rng.normal(0, spread, _LENGTH)

    daily = np.sin(2 * np.pi * (steps / 288 - 0.3))
    hunting, cycling, fine = somewhere(100), somewhere(120), somewhere(140)
    notches = somewhere(20, 0.1, 0.3) | somewhere(20, 0.4, 0.6) | somewhere(20, 0.7, 0.9)
    phase = np.cumsum(1 / np.where(cycling, 4, 36 + 6 * daily))
    wave = np.sin(2 * np.pi * steps / 400)
    return {
        "Hunting valve": (
            45 + 30 * np.tanh(3 * daily) + noise(1) + 12 * np.sin(steps * 1.1) * hunting,
            hunting,
        ),
        "Short-cycling compressor": (0.3 + 7 * (phase % 1 < 0.5) + noise(0.08), cycling),
        "Three notches": (np.where(notches, -1.6, wave) + noise(0.02), notches),
        "Fine feature": (wave + 0.12 * np.sin(steps * 0.8) * fine + noise(0.01), fine),
    }


def signals_dataset() -> Dataset:
    def lorenz(x: float, y: float, z: float) -> list[float]:
        return [10 * (y - x), x * (28 - z) - y, x * y - 8 / 3 * z]

    def rossler(x: float, y: float, z: float) -> list[float]:
        return [-y - z, x + 0.2 * y, 0.2 + z * (x - 5.7)]

    signals = {name: values for name, (values, _) in planted_signals().items()}
    signals |= {"Lorenz": _first_coordinate(lorenz, 40), "Rössler": _first_coordinate(rossler, 120)}
    units = {"Hunting valve": "%", "Short-cycling compressor": "kW"}
    sensors = tuple(Sensor(name, units.get(name, "")) for name in signals)
    clock = _START + np.arange(_LENGTH) * np.timedelta64(_STEP_SECONDS, "s")
    notes = ("Simulated data, not measurements. The dates are arbitrary.",)
    values = np.column_stack(list(signals.values()))
    return Dataset(clock, clock, values, sensors, _STEP_SECONDS, notes=notes)


def _first_coordinate(slope: Callable[..., list[float]], duration: float) -> Floats:
    """After the system has settled on its attractor."""
    from scipy.integrate import solve_ivp

    times = np.linspace(duration / 2, 1.5 * duration, _LENGTH)
    path = solve_ivp(lambda _, at: slope(*at), (0, times[-1]), [1, 1, 1], t_eval=times, rtol=1e-6)
    return np.asarray(path.y[0])
