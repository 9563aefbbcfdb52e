"""Set the scene for a whole log, and cut it into groups that are judged one at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from analytics.arrays import Ints, Mask
from analytics.findings.comparable import days_off
from analytics.findings.days import Days
from analytics.findings.results import Baseline, Singles
from analytics.findings.robust import filled, mean_present, quantiles
from analytics.findings.scene import Scene
from analytics.findings.trifles import trifle_sizes
from analytics.points import Point

SCALE_ROWS = 5000  # ample for a sensor's level and spread
MAX_SENSORS = 48  # spread over the columns; ample to tell the kinds of day apart
# Predicting sensors from each other costs the cube of their number. Groups of at most this many
# keep time linear in the sensors, and memory to the results.
GROUP = 128
MOST_SHARED = 12  # weather sensors and calendar flags, which every group sees


def set_scene(days: Days, points: Sequence[Point], baseline: Baseline) -> Scene:
    trusted = np.flatnonzero(days.trusted)
    blocks = np.array_split(days.seen, -(-len(days.channels) // GROUP), axis=2)
    center, unit = np.concatenate([_fit_scales(block, trusted) for block in blocks], axis=1)
    # A stub of a day is scored, but teaches nothing about whole days.
    covered = np.array([np.isfinite(day).sum() for day in days.seen])
    scene = Scene(
        dates=days.dates,
        seen=days.seen,
        channels=days.channels,
        points=tuple(points),
        trusted=days.trusted & (covered >= 0.5 * np.median(covered[trusted])),
        off=np.zeros(len(days.dates), dtype=bool),
        center=center,
        unit=unit,
        trifles=trifle_sizes(days.seen, center, days.channels),
        crowd=int(days.varying.sum()),
        suspects=np.zeros((len(days.dates), len(days.channels)), dtype=bool),
    )
    inside = np.flatnonzero(~scene.weather & ~scene.calendar & days.varying)
    inside = inside if len(inside) else np.flatnonzero(days.varying)
    sample = scene.part(inside[:: len(inside) // MAX_SENSORS + 1]).hourly
    return replace(scene, off=days_off(days.dates, sample, scene.trusted, baseline.holidays))


def groups(scene: Scene, varying: Mask) -> Iterator[tuple[Ints, Ints]]:
    """Each group's own sensors, and all that it sees. A piece of equipment stays together."""
    first_of = {point.equipment: at for at, point in reversed(list(enumerate(scene.points)))}
    order = np.argsort([first_of[point.equipment] for point in scene.points], kind="stable")
    order = order[varying[order]]
    shared = np.flatnonzero((scene.weather | scene.calendar) & varying)[:MOST_SHARED]
    for members in np.array_split(order, -(-len(order) // GROUP)):
        yield np.sort(members), np.union1d(members, shared)


def _fit_scales(seen: Singles, trusted: Ints) -> tuple[Singles, Singles]:
    """Each sensor's median, and its standard deviation without the wildest readings."""
    stride = len(trusted) * seen.shape[1] // SCALE_ROWS + 1
    rows = seen[trusted[:: stride + (stride % 7 == 0)]].reshape(-1, seen.shape[2])
    least, low, center, high, most = quantiles(rows, (0.01, 0.1, 0.5, 0.9, 0.99))
    reach = np.where(high > low, 3 * (high - low), np.inf)
    bounded = np.clip(rows, np.maximum(least, low - reach), np.minimum(most, high + reach))
    width = np.fmax.reduce(seen, axis=(0, 1)) - np.fmin.reduce(seen, axis=(0, 1))
    width[width == 0] = 1
    offsets = (bounded - center) / width
    unit = width * np.sqrt(filled(mean_present((offsets - mean_present(offsets, 0)) ** 2, 0)))
    # A sensor that hardly ever moves has no spread but the size of its moves.
    return center, np.where(unit > 1e-18 * width, unit, width / 2).astype(np.float32)
