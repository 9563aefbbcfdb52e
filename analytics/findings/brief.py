"""Gather into causes the flagged days that no episode explains."""

from dataclasses import dataclass, field

import numpy as np

from analytics.findings.causes import Cause, named
from analytics.findings.results import CHECKS, EVIDENCE, Assessment, Category, Evidence
from analytics.points import Role

ACCOMPLICE = 0.7  # of the threshold: a sensor that is named along with a flagged one
SWITCH_WEIGHT = 1.5
SETPOINT_WEIGHT = 0.5  # most setpoints only follow a mode or another loop
SETPOINTS = tuple(role for role in Role if role.endswith("setpoint"))
DWARFING = 1.0  # a score is a logarithm: this much more is nearly three times as strong
BROKEN = (Evidence.FROZEN, Evidence.NOISY, Evidence.SPIKING, Evidence.DRIFTING)


@dataclass
class _Run:
    """The sensors of one cause by day, the most to blame first."""

    family: Evidence
    sensors: dict[int, list[int]] = field(default_factory=dict)


def brief_causes(assessment: Assessment, limit: float) -> list[Cause]:
    every: list[_Run] = []
    running: list[_Run] = []
    for day in np.flatnonzero(assessment.brief.max(axis=1) >= limit).tolist():
        # A weekend that was not logged does not end a fault; a longer break does.
        near = day > 0 and (assessment.dates[day] - assessment.dates[day - 1]).astype(int) <= 3
        earlier = [run for run in running if near and day - 1 in run.sensors]
        running = []
        for family, sensors in _causes_of_day(assessment, day, limit):
            run = next((one for one in earlier if _continues(one, day, family, sensors)), None)
            if run is None:
                every.append(run := _Run(family))
            else:
                earlier.remove(run)
            run.sensors[day] = sensors
            running.append(run)
    return [_cause(assessment, run) for run in every]


def _causes_of_day(
    assessment: Assessment, day: int, limit: float
) -> list[tuple[Evidence, list[int]]]:
    """Sensors that are frozen or noisy are causes of their own; the rest share one."""
    blame = assessment.brief[day]
    order = np.argsort(-blame, kind="stable")
    groups: dict[Evidence, list[int]] = {}
    for sensor in order[: np.count_nonzero(blame >= ACCOMPLICE * limit)].tolist():
        kind = EVIDENCE[assessment.evidence[day, sensor]]
        # What the day's worst dwarfs is more likely a side effect.
        apart = blame[sensor] >= max(limit, blame[order[0]] - DWARFING)
        family = kind if kind in (Evidence.FROZEN, Evidence.NOISY) and apart else Evidence.PATTERN
        groups.setdefault(family, []).append(sensor)
    return [(family, sensors) for family, sensors in groups.items() if blame[sensors[0]] >= limit]


def _continues(run: _Run, day: int, family: Evidence, sensors: list[int]) -> bool:
    before = run.sensors[day - 1]
    shared = sensors[0] in before or before[0] in sensors
    return shared if family is run.family else sensors[0] == before[0]


def _cause(assessment: Assessment, run: _Run) -> Cause:
    days, slots = list(run.sensors), assessment.seen.shape[1]
    totals = np.zeros(len(assessment.channels))
    for day, sensors in run.sensors.items():
        totals[sensors] += assessment.brief[day, sensors]
    # Where a switch and the things it drives are off together, the switch is the better lead.
    totals[[channel.kind == "state" for channel in assessment.channels]] *= SWITCH_WEIGHT
    totals[[point.role in SETPOINTS for point in assessment.points]] *= SETPOINT_WEIGHT
    ranked = np.argsort(-totals, kind="stable")[: np.count_nonzero(totals)]
    lead = int(ranked[0])
    leaders = [lead if lead in run.sensors[day] else run.sensors[day][0] for day in days]
    strengths = assessment.brief[days, leaders]
    evidence = EVIDENCE[int(np.bincount(assessment.evidence[days, leaders], strengths).argmax())]
    voting = assessment.evidence[days, leaders] == EVIDENCE.index(evidence)
    check = CHECKS[int(np.bincount(assessment.checks[days, leaders], strengths * voting).argmax())]
    if evidence is Evidence.SPIKING and (totals > totals[lead] - DWARFING).sum() > 2:
        evidence = Evidence.PATTERN  # sensors do not break in the same minute
    spans = assessment.spans[days, leaders]
    off = (np.arange(slots) >= spans[:, :1]) & (np.arange(slots) < spans[:, 1:])
    # The hours are those of its longest spell. Others of the same kind on that day count too.
    misses = assessment.seen[days, :, leaders] - assessment.expected[days, :, leaders]
    beyond = misses * np.sign(np.nansum(misses * off)) > assessment.spread[days, :, leaders]
    scores = [assessment.brief[day, sensors[0]] for day, sensors in run.sensors.items()]
    return Cause(
        check=check,
        category=Category.SENSOR if evidence in BROKEN else Category.BUILDING,
        evidence=evidence,
        sensors=named(assessment, ranked.tolist()),
        score=float(max(scores)),
        peak_day=days[int(np.argmax(strengths))],
        first=days[0],
        off=off,
        counted=off | beyond,
        end=days[-1] * slots + int(spans[-1, 1]),
    )
