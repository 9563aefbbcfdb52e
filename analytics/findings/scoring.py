"""Run the detectors on one group of sensors, and join their evidence into one blame."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analytics.arrays import Mask
from analytics.findings.departures import Views, compare
from analytics.findings.detection import Detection, Detector, Stage
from analytics.findings.results import Check, Episode, Singles
from analytics.findings.scene import Scene

# These three were chosen with the surprises at alarm, on the same planted faults.
SUSPECT = 0.7  # the blame from which a sensor's day is neither learned from nor predicts others
SUSPECT_ALONE = 0.5  # the part of that blame which must not rest on other sensors
ALONE_WEIGHT = 0.4  # for a day with too few of its kind to say what is usual
STRONGEST = 1e9  # its cube still fits single precision
OWN_CHECKS = (Check.COURSE, Check.FROZEN, Check.NOISE, Check.JUMP)


@dataclass(frozen=True, eq=False)
class Verdict:
    """What the detectors have found in a group.

    Attributes:
        strengths: (days, sensors) by detector, 1 at alarm. One that had nothing to say gives 0.
        courses: see `Detection.course`.
        faults, seasons: the sums of those of the detections.
    """

    views: Views
    strengths: Mapping[str, Singles]
    courses: Mapping[str, NDArray[Any]]
    suspects: Mask
    episodes: tuple[Episode, ...]
    faults: Singles
    seasons: Singles

    @property
    def blame(self) -> Singles:
        return joined(list(self.strengths.values()))


def weigh_evidence(scene: Scene, detectors: Sequence[Detector]) -> Verdict:
    """Take lasting changes out, find suspects, put their expected readings in, and judge again."""
    nothing = np.zeros(scene.suspects.shape, dtype=np.float32)
    strengths: dict[str, Singles] = defaultdict(lambda: nothing, {Check.COURSE: nothing})
    found: dict[str, Detection] = {}

    def run(stage: Stage, seen: Scene) -> None:
        weight = np.where(seen.peers.alone & (stage is Stage.COMPARED), ALONE_WEIGHT, 1)
        weight = (weight[:, None] * ~seen.calendar / scene.crowd_factor).astype(np.float32)
        for detector in (one for one in detectors if one.stage is stage):
            detection = found[detector.name] = detector.detect(seen)
            if detection.surprise is not None:
                strengths[detector.name] = detection.surprise * weight / detector.alarming

    run(Stage.HEALTH, scene)
    suspects = joined(list(strengths.values())) > 1
    scene = scene.knowing(suspects)
    run(Stage.LASTING, scene)
    faults, seasons = np.zeros((2, *scene.hourly.shape), dtype=np.float32)
    for detection in found.values():
        faults += 0 if detection.faults is None else detection.faults
        seasons += 0 if detection.seasons is None else detection.seasons
    level, distant = (cube - faults - seasons for cube in (scene.hourly, scene.misses))
    bounded = np.clip(level, *scene.limits)

    def judge(suspects: Mask, instead: Singles | np.float32) -> Views:
        cleaned = np.where(suspects[:, None], instead, bounded)
        views = compare(
            level, cleaned, distant, suspects, scene.peers, scene.weather, scene.trusted
        )
        run(Stage.COMPARED, scene.knowing(suspects, views))
        return views

    first = judge(suspects, np.float32(np.nan))
    # One faulty sensor makes its neighbors miss too. So besides the day's worst, only those are
    # suspects that also look wrong when taken alone.
    blame = joined(list(strengths.values()))
    worst = blame == blame.max(axis=1, keepdims=True)
    alone = joined([strengths[check] for check in OWN_CHECKS]) > SUSPECT_ALONE
    suspects = (blame > SUSPECT) & (worst | alone)
    views = judge(suspects, np.clip(level - first.joint.miss, *scene.limits))
    courses = {
        name: np.asarray(one.course) for name, one in found.items() if one.course is not None
    }
    episodes = tuple(episode for one in found.values() for episode in one.episodes)
    return Verdict(views, strengths, courses, suspects, episodes, faults, seasons)


def joined(strengths: Sequence[Singles]) -> Singles:
    """Kinds of evidence that agree add up, but little, as they often have one source."""
    bounded = (np.minimum(strength, STRONGEST) for strength in strengths)
    return np.asarray(np.cbrt(sum(strength * strength * strength for strength in bounded)))


def capped(verdict: Verdict, most: Singles) -> Verdict:
    """Hold the blame to `most` (days, sensors), but for being frozen, which has no size."""
    sized = {name: one for name, one in verdict.strengths.items() if name != Check.FROZEN}
    share = np.minimum(most / (joined(list(sized.values())) + np.float32(1e-9)), 1)
    strengths = defaultdict(lambda: 0 * share, verdict.strengths)
    strengths.update({name: strength * share for name, strength in sized.items()})
    return replace(verdict, strengths=strengths)


def tempered(strength: Singles | float) -> Singles:
    """Unchanged up to 1 and logarithmic above, so that one wild day leaves room for the others."""
    return np.asarray(np.minimum(strength, 1) + np.log(np.maximum(strength, 1)))
