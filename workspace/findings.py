"""A dataset's day scores, cached, and its findings with what users have said about them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from analytics import findings
from analytics.errors import AnalysisError
from analytics.findings import Assessment, Baseline, Channel, Finding
from ingest import Dataset
from workspace import cache, datasets, marks, site
from workspace.marks import Mark, Status
from workspace.site import Site

Progress = Callable[[float, str], None]


@dataclass(frozen=True)
class Reviewed:
    """A finding with its place in the ranking, from 1. A mark that is not stored has no id."""

    rank: int
    finding: Finding
    mark: Mark

    @property
    def settled(self) -> bool:
        """Whether the user has said that it needs no attention."""
        return self.mark.status in (Status.EXPECTED, Status.DISMISSED)


@dataclass(frozen=True, eq=False)
class Review:
    """`unmatched` are the marks whose finding is not listed at this sensitivity."""

    assessment: Assessment
    sensitivity: int
    site: Site
    items: tuple[Reviewed, ...]
    unmatched: tuple[Mark, ...]

    @property
    def threshold(self) -> float:
        return findings.threshold(self.sensitivity)

    @cached_property
    def rank_of_day(self) -> dict[int, int]:
        """For each flagged day, the rank of its worst finding."""
        return {int(day): item.rank for item in self.items[::-1] for day in item.finding.days}

    def blamed_on(self, day: int) -> list[str]:
        """Every sensor's name, the most to blame first."""
        order = np.argsort(-self.assessment.blame[day], kind="stable")
        return [self.assessment.channels[sensor].name for sensor in order]


def assess(
    dataset: Dataset, known: Site, kept_out: Sequence[date] = (), progress: Progress | None = None
) -> Assessment:
    first, last = dataset.clock[[0, -1]].tolist()
    holidays = known.holiday_dates(range(first.year, last.year + 1))
    baseline = Baseline(holidays, known.reference_dates(), tuple(kept_out))
    channels = [Channel(one.name, one.unit, one.kind.value) for one in dataset.sensors]
    return findings.assess_days(
        dataset.clock, dataset.values, dataset.step_seconds, channels, baseline, progress
    )


def cached(dataset_id: str) -> Assessment | AnalysisError | None:
    """A refusal is cached like a result, so that a page which can do without need not wait."""
    return cache.get(_key(dataset_id, *_knowledge(dataset_id)))


def compute(dataset_id: str, progress: Progress | None = None) -> None:
    known, kept_out = _knowledge(dataset_id)
    key = _key(dataset_id, known, kept_out)
    if cache.get(key) is None:
        try:
            cache.put(key, assess(datasets.load(dataset_id), known, kept_out, progress))
        except AnalysisError as refusal:
            cache.put(key, refusal)


def review(
    dataset: Dataset,
    assessment: Assessment,
    sensitivity: int,
    known: Site,
    said: Sequence[Mark] = (),
) -> Review:
    listed = findings.list_findings(assessment, sensitivity)
    in_file = {sensor.name: sensor.detected_name or sensor.name for sensor in dataset.sensors}
    identities = [
        (
            assessment.dates[min(finding.days)].item(),
            assessment.dates[max(finding.days)].item(),
            [in_file[assessment.channels[blame.sensor].name] for blame in finding.sensors],
        )
        for finding in listed
    ]
    assigned = marks.assign(said, identities)
    items = tuple(
        Reviewed(at + 1, listed[at], assigned[at] or Mark(first, last, sensors[0]))
        for at, (first, last, sensors) in enumerate(identities)
    )
    unmatched = tuple(mark for mark in said if mark not in assigned)
    return Review(assessment, sensitivity, known, items, unmatched)


def stored_review(dataset_id: str, assessment: Assessment, sensitivity: int) -> Review:
    known, said = site.stored(dataset_id), marks.listed(dataset_id)
    return review(datasets.load(dataset_id), assessment, sensitivity, known, said)


def day_index(assessment: Assessment, moment: np.datetime64) -> int | None:
    """The scored day that holds the moment."""
    found = np.flatnonzero(assessment.dates == moment.astype("datetime64[D]"))
    return int(found[0]) if len(found) else None


def _knowledge(dataset_id: str) -> tuple[Site, tuple[date, ...]]:
    return site.stored(dataset_id), marks.kept_out_days(marks.listed(dataset_id))


def _key(dataset_id: str, known: Site, kept_out: tuple[date, ...]) -> str:
    baseline = (known.holidays, known.reference, kept_out)
    return cache.key_for("findings", datasets.fingerprint(dataset_id), baseline)
