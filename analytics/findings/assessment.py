"""Score every day of a log."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from analytics.arrays import Floats, Ints, Times
from analytics.errors import AnalysisError
from analytics.findings import detectors
from analytics.findings.checks import CheckSettings, validate
from analytics.findings.checks.running import run_checks
from analytics.findings.checks.site import Site
from analytics.findings.days import Days, lay_out
from analytics.findings.detection import Stage
from analytics.findings.expectation import expect
from analytics.findings.explanation import describe
from analytics.findings.results import Assessment, Baseline, Channel, Episode, Singles
from analytics.findings.robust import filled, window_means
from analytics.findings.scene import Scene
from analytics.findings.scoring import capped, tempered, weigh_evidence
from analytics.findings.settling import settle
from analytics.findings.staging import groups, set_scene
from analytics.findings.trifles import ceilings
from analytics.points import Point, Role, identify


def assess_days(
    clock: Times,
    values: Floats,
    step_seconds: int,
    channels: Sequence[Channel],
    baseline: Baseline = Baseline(),  # noqa: B008 (it is frozen)
    progress: Callable[[float, str], None] | None = None,
    *,
    points: Sequence[Point] | None = None,
    checks: CheckSettings = CheckSettings(),  # noqa: B008 (it is frozen)
) -> Assessment:
    """Score the days of `values` (rows, sensors), read at the wall-clock times `clock` (rows,).

    `progress` is told the fraction done and what is going on. `points` say what each channel is;
    by default that is worked out from its name, unit and readings.
    """
    report = progress or (lambda fraction, doing: None)
    report(0.0, "Looking for gaps and false readings")
    if values.shape != (len(clock), len(channels)):
        raise AnalysisError(
            f"{len(clock)} times and {len(channels)} sensors do not fit values of {values.shape}."
        )
    validate(checks)
    if points is None:
        names, units = [one.name for one in channels], [one.unit for one in channels]
        points = identify(names, units, clock=clock, values=values)
    telling = np.array([point.role not in (None, Role.OTHER) for point in points], dtype=bool)
    days = lay_out(clock, values, step_seconds, channels, baseline, telling)
    scene = set_scene(days, [points[index] for index in days.sensors], baseline)
    result, done = _blank(days, scene, step_seconds), 0
    with _without_data_problems(scene) as episodes:
        for members, visible in groups(scene, days.varying):
            report(0.2 + 0.65 * done / scene.crowd, "Comparing each day with others like it")
            episodes += _judge(scene.part(visible), members, visible, result)
            done += len(members)
    report(0.85, "Checking the equipment")
    site = Site(scene, clock, values, days.sensors, step_seconds, episodes)
    violations, coverage = run_checks(site, checks)
    result = replace(result, episodes=tuple(episodes), violations=violations, coverage=coverage)
    result = settle(result)
    report(1.0, "Done")
    return result


def similar_days(assessment: Assessment, day: int, count: int = 5) -> tuple[int, ...]:
    """The indices of the days whose readings are most like those of `day`, nearest first."""
    distances = np.sum((assessment.shapes - assessment.shapes[day]) ** 2, axis=1)
    distances[day] = np.nan
    order = np.argsort(distances, kind="stable")[:count]
    return tuple(int(index) for index in order if not np.isnan(distances[index]))


@contextmanager
def _without_data_problems(scene: Scene) -> Iterator[list[Episode]]:
    """Blank the void readings for a while. A copy of a large log would not fit in memory."""
    episodes, taken = [], []
    for detector in (one for one in detectors.DETECTORS if one.stage is Stage.DATA):
        for episode in detector.detect(scene).episodes:
            episodes.append(episode)
            for sensor in episode.sensors if episode.void else ():
                cells = *np.divmod(np.arange(episode.start, episode.end), scene.slots), sensor
                taken.append((cells, scene.seen[cells]))
                scene.seen[cells] = np.nan
    yield episodes
    for cells, readings in reversed(taken):
        scene.seen[cells] = readings


def _blank(days: Days, scene: Scene, step_seconds: int) -> Assessment:
    shape = scene.suspects.shape
    shapes = np.zeros((shape[0], _blocks(scene.slots), shape[1]), dtype=np.float32)
    shapes[[np.isnan(day).all() for day in days.seen]] = np.nan
    expected, spread = np.empty_like(days.seen), np.empty_like(days.seen)
    expected[:, :, ~days.varying], spread[:, :, ~days.varying] = scene.center[~days.varying], 0
    return Assessment(
        dates=days.dates,
        slot_seconds=days.slot_seconds,
        channels=days.channels,
        scores=np.zeros(shape[0]),
        blame=np.zeros(shape),
        seen=days.seen,
        expected=expected,
        spread=spread,
        left_out_days=days.left_out_days,
        left_out_sensors=days.left_out_sensors,
        evidence=np.zeros(shape, dtype=np.int8),
        spans=np.zeros((*shape, 2), dtype=np.int16),
        shapes=shapes.reshape(shape[0], -1),
        step_seconds=step_seconds,
        off=scene.off,
        weather=scene.weather,
        points=scene.points,
        brief=np.zeros(shape),
        checks=np.zeros(shape, dtype=np.int8),
    )


def _judge(scene: Scene, members: Ints, visible: Ints, result: Assessment) -> list[Episode]:
    """Fill in the result for the `members` among the scene's sensors, and give their episodes."""
    verdict = weigh_evidence(scene, detectors.DETECTORS)
    expected, spread, miss = expect(scene, verdict)
    most = ceilings(scene.scaled, expected, scene.trifles / scene.unit, scene.of_kind("state"))
    verdict = capped(verdict, most)
    evidence, checks, spans = describe(scene, verdict, expected, miss)
    own = np.isin(visible, members)
    result.brief[:, members] = tempered(verdict.blame)[:, own]
    result.evidence[:, members], result.checks[:, members] = evidence[:, own], checks[:, own]
    result.spans[:, members] = spans[:, own]
    shapes = result.shapes.reshape(len(scene.dates), -1, len(result.channels))
    shapes[:, :, members] += _shapes(scene.hourly, verdict.views.usual)[:, :, own]
    expected *= scene.unit
    expected += scene.center
    spread *= scene.unit
    # Slices, which copy several times as fast as lists of columns.
    places = np.flatnonzero(own)
    for run in np.split(
        places, np.flatnonzero(np.diff(members - places) | (np.diff(places) > 1)) + 1
    ):
        here, there = slice(run[0], run[-1] + 1), slice(visible[run[0]], visible[run[-1]] + 1)
        result.expected[:, :, there], result.spread[:, :, there] = (
            expected[:, :, here],
            spread[:, :, here],
        )
    return [
        replace(episode, sensors=sensors)
        for episode in verdict.episodes
        if (sensors := tuple(int(visible[at]) for at in episode.sensors if own[at]))
    ]


def _shapes(hourly: Singles, usual: Singles) -> Singles:
    """Three-hour means of every sensor."""
    return window_means(filled(hourly, usual).clip(-6, 6), 3)[:, ::3]


def _blocks(slots: int) -> int:
    return max(min(slots, 24) // 3, 1)
