"""Plant faults in one sensor of a real log."""

from dataclasses import dataclass, replace

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.findings import Assessment
from ingest.dataset import Dataset
from workspace import findings
from workspace.site import Site

LISTED = ("offset", "drift", "frozen", "noise")
UNLISTED = ("gain", "time shift", "swap", "zero", "clipping", "oscillation")
LONG = ("permanent step", "long offset", "slow drift")  # the first lasts to the end
ONE_DAY_IN = 12


@dataclass(frozen=True)
class Planted:
    day: np.datetime64
    sensors: tuple[str, ...]
    shape: str


def assess(log: Dataset, reference: str = "") -> Assessment:
    """As the command does."""
    return findings.assess(log, Site(reference=reference))


def moving_sensors(log: Dataset) -> Ints:
    """Those whose reading changes in most steps."""
    return np.flatnonzero((np.abs(np.diff(log.values, axis=0)) > 0).mean(axis=0) > 0.5)


def plant(
    log: Dataset, seed: int, shapes: tuple[str, ...] = LISTED
) -> tuple[Dataset, list[Planted]]:
    """Give one moving sensor a fault on one whole day in twelve, taking the shapes in turn."""
    rng = np.random.default_rng(seed)
    dates = log.clock.astype("datetime64[D]")
    days, counts = np.unique(dates, return_counts=True)
    days = days[counts >= 0.9 * np.median(counts)]
    values, moving, planted = log.values.copy(), moving_sensors(log), []
    chosen = rng.choice(days, max(1, round(len(days) / ONE_DAY_IN)), replace=False)
    for number, day in enumerate(chosen, start=seed * len(chosen)):
        rows, shape = np.flatnonzero(dates == day), shapes[number % len(shapes)]
        present = rng.permutation(moving[np.isfinite(values[rows][:, moving]).mean(axis=0) > 0.9])
        if len(present) < 1 + (shape == "swap"):
            continue
        sensors = present[: 1 + (shape == "swap")]
        if shape == "swap":
            values[rows[:, None], sensors] = values[rows[:, None], sensors[::-1]]
        else:
            sigma = float(np.nanstd(log.values[:, sensors[0]]))
            values[rows, sensors[0]] = _distort(rng, values[rows, sensors[0]], sigma, shape)
        planted.append(Planted(day, tuple(log.names[index] for index in sensors), shape))
    return replace(log, values=values), planted


def plant_long(log: Dataset, seed: int, shape: str) -> tuple[Dataset, list[Planted]]:
    """For a fifth of the log, shift a sensor by 2σ or let it drift to 3σ. See `LONG`."""
    rng = np.random.default_rng(seed)
    dates = log.clock.astype("datetime64[D]")
    days = np.unique(dates)
    length = len(days) // 5
    first = (
        len(days) - length if shape == "permanent step" else int(rng.integers(length, 3 * length))
    )
    days, sensor = days[first : first + length], rng.choice(moving_sensors(log))
    values = log.values.copy()
    rows = np.flatnonzero(np.isin(dates, days))
    size = np.linspace(0, 3, len(rows)) if shape == "slow drift" else 2
    values[rows, sensor] += rng.choice((-1, 1)) * size * np.nanstd(values[:, sensor])
    return replace(log, values=values), [Planted(day, (log.names[sensor],), shape) for day in days]


def _distort(rng: np.random.Generator, day: Floats, sigma: float, shape: str) -> Floats:
    steps = np.arange(len(day))
    start = rng.integers(len(day) // 2 + 1)
    half = (steps >= start) & (steps < start + len(day) // 2)
    size = rng.choice((-1, 1)) * sigma
    distorted = {
        "offset": day + 2 * size * half,
        "drift": day + 3 * size * steps / steps[-1],
        "frozen": np.full_like(day, day[np.isfinite(day)][0]),
        "noise": day + rng.normal(0, sigma, len(day)) * half,
        "gain": 1.5 * day,
        "time shift": np.roll(day, len(day) // 4),
        "zero": np.where(half, 0, day),
        "clipping": np.minimum(day, np.nanquantile(day, 0.4)),
        "oscillation": day + size * np.sin(2 * np.pi * 8 * steps / len(day)),
    }
    return np.asarray(distorted[shape])
