"""A dataset's daily behaviors: folded, prepared, projected and cached."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from analytics import cmds, periods
from analytics.arrays import Floats, Times
from ingest.dataset import Dataset, Sensor
from workspace import cache, datasets

Progress = Callable[[float, str], None]

# Past this share of new periods, the old scale and landmarks no longer speak for the data.
_MOST_GROWTH = 0.25


@dataclass(frozen=True)
class BehaviorSettings:
    """`slot_seconds` is the length of one point of a curve; None chooses it from the data."""

    kernel: cmds.Kernel = cmds.Kernel.LINEAR
    period_seconds: int = periods.DAY
    slot_seconds: int | None = None


@dataclass(frozen=True, eq=False)
class Behavior:
    """The projection of the periods that had enough data, with what is needed to explain it.

    Attributes:
        starts: (periods,) the local time at which each begins.
        readings: (periods, slots, sensors) in the sensors' own units, NaN where there is none.
        fitted_periods: how many periods the last full solve saw. Later ones extended it.
    """

    starts: Times
    period_seconds: int
    slot_seconds: int
    sensors: tuple[Sensor, ...]
    readings: Floats
    projection: cmds.Projection
    quality: cmds.Quality
    scaling: periods.Scaling
    fitted_periods: int
    left_out_periods: tuple[periods.LeftOutPeriod, ...]
    left_out_sensors: tuple[periods.LeftOutSensor, ...]
    suggested_period_seconds: int

    @property
    def profiles(self) -> Floats:
        return self.projection.profiles


def analyze(
    dataset: Dataset,
    settings: BehaviorSettings,
    progress: Progress = lambda *_: None,
    earlier: Behavior | None = None,
) -> Behavior:
    """Project the dataset. Where it only adds a few periods to `earlier`, extend that."""
    progress(0.05, "Lining up the periods")
    log = (dataset.clock, dataset.values, dataset.step_seconds)
    folded = periods.fold(*log, settings.period_seconds, settings.slot_seconds)
    progress(0.15, "Scaling the sensors and completing short gaps")
    if earlier and (prepared := _continuing(earlier, dataset, folded)):
        added = prepared.cube[len(earlier.starts) :]
        projection = cmds.extend(earlier.projection, added)
        fitted_periods = earlier.fitted_periods
    else:
        prepared = periods.prepare(folded, dataset.names)
        projection = cmds.project(
            prepared.cube,
            settings.kernel,
            progress=lambda fraction, step: progress(0.3 + 0.55 * fraction, step),
        )
        fitted_periods = len(prepared.cube)
    progress(0.85, "Measuring the projection's quality")
    return Behavior(
        starts=folded.starts[prepared.kept_periods],
        period_seconds=folded.period_seconds,
        slot_seconds=folded.slot_seconds,
        sensors=tuple(dataset.sensors[index] for index in prepared.kept_sensors),
        readings=_kept_readings(folded, prepared),
        projection=projection,
        quality=cmds.assess(prepared.cube, projection),
        scaling=prepared.scaling,
        fitted_periods=fitted_periods,
        left_out_periods=tuple(prepared.left_out_periods),
        left_out_sensors=tuple(prepared.left_out_sensors),
        suggested_period_seconds=periods.suggest_period(*log).seconds,
    )


def cached(dataset_id: str, settings: BehaviorSettings) -> Behavior | None:
    return cache.get(_key(dataset_id, settings))


def compute(
    dataset_id: str, settings: BehaviorSettings, progress: Progress = lambda *_: None
) -> Behavior:
    """The cached result, made now if there is none."""
    key = _key(dataset_id, settings)
    behavior: Behavior | None = cache.get(key)
    if behavior is None:
        latest = cache.key_for("latest behavior", dataset_id, settings)
        earlier = cache.get(cache.get_fresh(latest) or "")
        behavior = analyze(datasets.load(dataset_id), settings, progress, earlier)
        cache.put(key, behavior)
        cache.put(latest, key)
    return behavior


def _key(dataset_id: str, settings: BehaviorSettings) -> str:
    return cache.key_for("behavior", datasets.fingerprint(dataset_id), settings)


def _kept_readings(folded: periods.Folded, prepared: periods.Prepared) -> Floats:
    slots = np.arange(folded.cube.shape[1])
    return folded.cube[np.ix_(prepared.kept_periods, slots, prepared.kept_sensors)]


def _continuing(
    earlier: Behavior, dataset: Dataset, folded: periods.Folded
) -> periods.Prepared | None:
    """The periods on the earlier scale, if they are the earlier ones and then a few more."""
    known = {s.name for s in earlier.sensors} | {s.name for s in earlier.left_out_sensors}
    if known != set(dataset.names) or folded.slot_seconds != earlier.slot_seconds:
        return None
    prepared = periods.prepare(folded, dataset.names, scaling=earlier.scaling)
    old = len(earlier.starts)
    continues = (
        old < len(prepared.cube) <= earlier.fitted_periods * (1 + _MOST_GROWTH)
        and np.array_equal(folded.starts[prepared.kept_periods[:old]], earlier.starts)
        and np.array_equal(_kept_readings(folded, prepared)[:old], earlier.readings, equal_nan=True)
    )
    return prepared if continues else None
