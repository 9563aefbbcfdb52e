"""A dataset's Radii map, cached, and the best one so far while it is being solved."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from analytics import radii
from analytics.arrays import Floats
from analytics.findings import DEFAULT_SENSITIVITY, Assessment, threshold
from analytics.radii import Circles, Classic, Scree, Solver
from workspace import cache, datasets, findings, items
from workspace.errors import WorkspaceError
from workspace.items import Choice, Items

Progress = Callable[[float, str], None]

SCORE_GROUPS = ("Usual days", "Nearly flagged days", "Flagged days")
_SECONDS_BETWEEN_DRAFTS = 1.0
_LARGEST_DISTANCE = 1e100
# The linear program has a row for every pair.
_MOST_FOR_PROGRAM = 800


@dataclass(frozen=True)
class RadiiSettings:
    """`algorithm` is descent, the paper's Algorithm 1, or metropolis, its Algorithm 2."""

    choice: Choice
    algorithm: str = "descent"
    solver: Solver = Solver.ASSIGNMENT


@dataclass(frozen=True, eq=False)
class Projection:
    """`trace` is the chain's total by iteration, for Algorithm 2 alone."""

    items: Items
    circles: Circles
    lower_bound: float
    trace: Floats | None = None
    classics: tuple[Classic, ...] = ()
    scree: Scree | None = None


def project(
    things: Items,
    settings: RadiiSettings,
    dimensions: int = 2,
    watch: Callable[[float, Projection], None] = lambda *_: None,
) -> Projection:
    distances, seed, trace = things.distances, settings.choice.seed, None
    if not distances.max() < _LARGEST_DISTANCE:
        raise WorkspaceError("The numbers are too large to compare. Standardize them.")
    if settings.solver is Solver.PROGRAM and len(distances) > _MOST_FOR_PROGRAM:
        raise WorkspaceError(
            f"The linear program takes up to {_MOST_FOR_PROGRAM} points, and there are "
            f"{len(distances):,}. The assignment solver gives the same total."
        )
    bound = radii.lower_bound(distances, dimensions)

    def report(done: float, best: Circles) -> None:
        watch(done, Projection(things, best, bound))

    if settings.algorithm == "metropolis":
        circles, trace = radii.metropolis(distances, dimensions, seed=seed, watch=report)
    else:
        circles = radii.optimize(distances, dimensions, seed=seed, watch=report)
    if settings.solver is Solver.PROGRAM:
        circles = radii.circles_at(distances, circles.points, Solver.PROGRAM)
    return Projection(things, circles, min(bound, circles.total), trace)


def cached(dataset_id: str, settings: RadiiSettings) -> Projection | None:
    return cache.get(_key("radii", dataset_id, settings))


def best_so_far(dataset_id: str, settings: RadiiSettings) -> Projection | None:
    return cached(dataset_id, settings) or cache.get_fresh(_key("draft", dataset_id, settings))


def compute(dataset_id: str, settings: RadiiSettings, progress: Progress) -> None:
    if cached(dataset_id, settings):
        return
    keys = {kind: _key(kind, dataset_id, settings) for kind in ("radii", "draft")}
    progress(0, "Measuring the distances")
    if datasets.has_time(dataset_id):
        things = items.of_log(datasets.load(dataset_id), settings.choice)
    else:
        things = items.of_table(datasets.load_table(dataset_id), settings.choice)
    next_draft = 0.0

    def draft(done: float, best: Projection) -> None:
        nonlocal next_draft
        if time.monotonic() >= next_draft:
            cache.put(keys["draft"], best)
            progress(0.05 + 0.6 * done, f"Total so far {best.circles.total:.4g}")
            next_draft = time.monotonic() + _SECONDS_BETWEEN_DRAFTS

    found = project(things, settings, watch=draft)
    found = replace(found, classics=radii.classic_maps(things.distances))
    cache.put(keys["draft"], found)
    by_dimension = radii.scree(
        things.distances,
        found.circles,
        watch=lambda done, _: progress(0.7 + 0.2 * done, "Trying other dimensions"),
    )
    if things.dates is not None:
        progress(0.9, "Scoring the days")
        findings.compute(dataset_id)
    cache.put(keys["radii"], replace(found, scree=by_dimension))


def groupings_of(dataset_id: str, things: Items) -> dict[str, tuple[str, ...]]:
    """The items' own groupings, and for days their finding scores where those are at hand."""
    scored = findings.cached(dataset_id) if things.dates is not None else None
    if things.dates is None or not isinstance(scored, Assessment):
        return things.groupings
    limit = threshold(DEFAULT_SENSITIVITY)
    level = np.digitize(scored.scores, [0.7 * limit, limit])
    level_on = dict(zip(scored.dates.tolist(), level.tolist(), strict=True))
    groups = tuple(SCORE_GROUPS[level_on.get(date, 0)] for date in things.dates.tolist())
    return {**things.groupings, "Finding score": groups}


def _key(kind: str, dataset_id: str, settings: RadiiSettings) -> str:
    return cache.key_for(kind, datasets.fingerprint(dataset_id), settings)
