"""One sensor's Markov graph, tied to its times."""

import functools
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from analytics.arrays import Floats, Ints, Mask, Times
from analytics.errors import AnalysisError
from analytics.markov import Encoding, MarkovSettings, encode
from ingest import Dataset, Table
from workspace import datasets

# Up to this much longer than a sensor's usual wait, two readings still follow each other.
_SLACK = 1.5


@dataclass(frozen=True)
class Span:
    """From `first` through `last`, each an ISO date or time. Empty: the log's own end."""

    first: str = ""
    last: str = ""


@dataclass(frozen=True)
class Stretch:
    """A run of vertices, and its first and last reading."""

    vertices: range
    first: int
    last: int


@dataclass(frozen=True, eq=False)
class Dynamics:
    """`times` are on the local clock, or row numbers for a table. No value is missing."""

    name: str
    unit: str
    times: NDArray[np.datetime64 | np.int64]
    values: Floats
    breaks: Mask
    encoding: Encoding

    def stretches(self, chosen: Mask) -> list[Stretch]:
        """In time order. One is cut where a gap is longer than a vertex usually is."""
        bounds, seconds = self.encoding.bounds, self.times.astype(np.int64)
        usual = np.median(np.diff(seconds[np.minimum(bounds, len(seconds) - 1)]))
        found = []
        for first, last in self.encoding.runs(chosen):
            start, end = int(bounds[first]), int(bounds[last + 1])
            cuts = start + 1 + np.flatnonzero(np.diff(seconds[start:end]) > usual)
            for low, high in zip([start, *cuts.tolist()], [*cuts.tolist(), end], strict=True):
                ends = np.searchsorted(bounds, [low, high - 1], "right") - 1
                found.append(Stretch(range(ends[0], ends[1] + 1), low, high - 1))
        return found

    @functools.cached_property
    def rare(self) -> list[Stretch]:
        """The most isolated first."""
        return sorted(self.stretches(self.encoding.rare), key=lambda one: -self.isolation_of(one))

    def isolation_of(self, stretch: Stretch) -> float:
        return float(self.encoding.isolation[stretch.vertices].max())

    def vertices_between(self, first: np.datetime64, last: np.datetime64) -> Ints:
        times, bounds = self.times.astype("datetime64[s]"), self.encoding.bounds
        return np.flatnonzero((times[bounds[:-1]] <= last) & (times[bounds[1:] - 1] >= first))

    def readings_of(self, community: int) -> Floats:
        chosen = self.encoding.graph.community == community
        return np.asarray(self.values[np.repeat(chosen, np.diff(self.encoding.bounds))])


def default_sensor(names: list[str], values: Floats) -> str:
    """The first that moves."""
    moving = (name for name, column in zip(names, values.T, strict=True) if _moves(column))
    return next(moving, names[0])


def of_log(log: Dataset, sensor: str | None, span: Span, settings: MarkovSettings) -> Dynamics:
    column = _column(log.names, log.values, sensor)
    kept = np.isfinite(log.values[:, column]) & within(log.clock, span)
    waits = np.diff(log.instants[kept]).astype(np.int64)
    breaks = waits > _SLACK * (np.median(waits) if len(waits) else 0)
    about = log.sensors[column]
    return _analyze(
        about.name, about.unit, log.clock[kept], log.values[kept, column], breaks, settings
    )


def of_table(table: Table, sensor: str | None, settings: MarkovSettings) -> Dynamics:
    if not table.names:
        raise AnalysisError("No column has numbers.")
    column = _column(list(table.names), table.values, sensor)
    rows = np.flatnonzero(np.isfinite(table.values[:, column]))
    values = table.values[rows, column]
    return _analyze(table.names[column], "", rows, values, np.diff(rows) > 1, settings)


def of_stored(dataset_id: str, sensor: str, span: Span, settings: MarkovSettings) -> Dynamics:
    """It takes a fraction of a second, so it needs no job and is kept in memory only."""
    return _remembered(dataset_id, datasets.fingerprint(dataset_id), sensor, span, settings)


def within(clock: Times, span: Span) -> Mask:
    kept = np.ones(len(clock), bool)
    try:
        if span.first:
            kept &= clock >= np.datetime64(span.first)
        if span.last:
            kept &= clock < np.datetime64(span.last) + 1  # One more of its own unit.
    except ValueError:
        raise AnalysisError("Write a date as 2025-03-04 or 2025-03-04T06:30.") from None
    return kept


@functools.lru_cache(maxsize=8)
def _remembered(
    dataset_id: str, _fingerprint: str, sensor: str, span: Span, settings: MarkovSettings
) -> Dynamics:
    return of_log(datasets.load(dataset_id), sensor, span, settings)


def _analyze(
    name: str,
    unit: str,
    times: NDArray[np.datetime64 | np.int64],
    values: Floats,
    breaks: Mask,
    settings: MarkovSettings,
) -> Dynamics:
    try:
        return Dynamics(name, unit, times, values, breaks, encode(values, settings, breaks))
    except AnalysisError as error:
        raise AnalysisError(f"{name}: {error}") from error


def _moves(column: Floats) -> bool:
    known = column[np.isfinite(column)]
    return bool(len(known)) and bool(known.min() < known.max())


def _column(names: list[str], values: Floats, sensor: str | None) -> int:
    if sensor and sensor not in names:
        raise AnalysisError(f"There is no sensor {sensor!r}. The first are {', '.join(names[:6])}.")
    return names.index(sensor or default_sensor(names, values))
