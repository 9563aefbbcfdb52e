"""A dataset's day scores, cached, and the review of its findings from what is stored."""

from collections.abc import Callable, Sequence
from datetime import date

import numpy as np

from analytics import findings
from analytics.errors import AnalysisError
from analytics.findings import Assessment, Baseline, Channel
from analytics.points import Point
from ingest import Dataset
from workspace import cache, datasets, marks, point_corrections, points, site
from workspace.point_corrections import PointCorrection
from workspace.review import Review, review
from workspace.site import Site

Progress = Callable[[float, str], None]


def assess(
    dataset: Dataset,
    known: Site,
    kept_out: Sequence[date] = (),
    progress: Progress | None = None,
    corrected: Sequence[Point] | None = None,
) -> Assessment:
    identified = corrected or points.of_log(dataset)
    first, last = dataset.clock[[0, -1]].tolist()
    holidays = known.holiday_dates(range(first.year, last.year + 1))
    baseline = Baseline(holidays, known.reference_dates(), tuple(kept_out))
    channels = [
        Channel(sensor.name, sensor.unit, points.kind_of(sensor, point).value)
        for sensor, point in zip(dataset.sensors, identified, strict=True)
    ]
    return findings.assess_days(
        dataset.clock,
        dataset.values,
        dataset.step_seconds,
        channels,
        baseline,
        progress,
        points=identified,
        checks=known.checks,
    )


def cached(dataset_id: str) -> Assessment | AnalysisError | None:
    """A refusal is cached like a result, so that a page which can do without need not wait."""
    return cache.get(_key(dataset_id, *_knowledge(dataset_id)))


def compute(dataset_id: str, progress: Progress | None = None) -> None:
    known, kept_out, corrections = _knowledge(dataset_id)
    key = _key(dataset_id, known, kept_out, corrections)
    if cache.get(key) is None:
        corrected = points.stored(dataset_id, corrections)
        try:
            cache.put(key, assess(datasets.load(dataset_id), known, kept_out, progress, corrected))
        except AnalysisError as refusal:
            cache.put(key, refusal)


def stored_review(dataset_id: str, assessment: Assessment, sensitivity: int) -> Review:
    known, said = site.stored(dataset_id), marks.listed(dataset_id)
    return review(datasets.load(dataset_id), assessment, sensitivity, known, said)


def day_index(assessment: Assessment, moment: np.datetime64) -> int | None:
    """The scored day that holds the moment."""
    found = np.flatnonzero(assessment.dates == moment.astype("datetime64[D]"))
    return int(found[0]) if len(found) else None


def _knowledge(dataset_id: str) -> tuple[Site, tuple[date, ...], tuple[PointCorrection, ...]]:
    kept_out = marks.kept_out_days(marks.listed(dataset_id))
    return site.stored(dataset_id), kept_out, point_corrections.listed(dataset_id)


def _key(
    dataset_id: str,
    known: Site,
    kept_out: tuple[date, ...],
    corrections: tuple[PointCorrection, ...],
) -> str:
    baseline = (known.holidays, known.reference, kept_out)
    data = datasets.fingerprint(dataset_id)
    return cache.key_for("findings", data, baseline, corrections, known.checks)
