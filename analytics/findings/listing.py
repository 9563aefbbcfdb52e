"""Gather the flagged days into findings."""

from dataclasses import dataclass, field

import numpy as np

from analytics.arrays import Ints
from analytics.errors import AnalysisError
from analytics.findings.energy import kwh_per_hour
from analytics.findings.results import EVIDENCE, Assessment, Blame, Category, Evidence, Finding

DEFAULT_SENSITIVITY = 3
THRESHOLDS = (2.0, 1.4, 1.0, 0.8, 0.65)
MAX_SENSORS = 8  # named in a finding, unless they are missing
ACCOMPLICE = 0.7  # of the threshold: a sensor that is named along with a flagged one
SWITCH_WEIGHT = 1.5
DWARFING = 1.0  # a score is a logarithm: this much more is nearly three times as strong
BROKEN = (Evidence.FROZEN, Evidence.NOISY, Evidence.SPIKING, Evidence.DRIFTING, Evidence.MISSING)


@dataclass
class _Cause:
    """The sensors of one cause by day, the most to blame first."""

    family: Evidence
    sensors: dict[int, list[int]] = field(default_factory=dict)


def threshold(sensitivity: int) -> float:
    """The score from which a day is flagged, from sensitivity 1 (few findings) to 5 (many)."""
    if sensitivity not in range(1, len(THRESHOLDS) + 1):
        raise AnalysisError(f"The sensitivity must be 1, 2, 3, 4 or 5, not {sensitivity}.")
    return THRESHOLDS[int(sensitivity) - 1]


def list_findings(
    assessment: Assessment, sensitivity: int = DEFAULT_SENSITIVITY
) -> tuple[Finding, ...]:
    """The findings, the highest score first. Every flagged day is in one at least."""
    limit = threshold(sensitivity)
    causes: list[_Cause] = []
    running: list[_Cause] = []
    for day in np.flatnonzero(assessment.scores >= limit).tolist():
        # A weekend that was not logged does not end a fault; a longer break does.
        near = day > 0 and (assessment.dates[day] - assessment.dates[day - 1]).astype(int) <= 3
        earlier = [cause for cause in running if near and day - 1 in cause.sensors]
        running = []
        for family, sensors in _causes_of_day(assessment, day, limit):
            cause = next((c for c in earlier if _continues(c, day, family, sensors)), None)
            if cause is None:
                causes.append(cause := _Cause(family))
            else:
                earlier.remove(cause)
            cause.sensors[day] = sensors
            running.append(cause)
    parts = [part for cause in causes for part in _split_spikes(assessment, cause)]
    findings = [_finding(assessment, part, limit) for part in parts]
    return tuple(sorted(findings, key=lambda finding: (-finding.score, finding.peak_day)))


def _causes_of_day(
    assessment: Assessment, day: int, limit: float
) -> list[tuple[Evidence, list[int]]]:
    """Sensors that are missing, frozen or noisy are causes of their own; the rest share one."""
    blame = assessment.blame[day]
    order = np.argsort(-blame, kind="stable")
    named = order[: max(1, np.count_nonzero(blame >= ACCOMPLICE * limit))].tolist()
    groups: dict[Evidence, list[int]] = {}
    for sensor in named:
        kind = EVIDENCE[assessment.evidence[day, sensor]]
        # What the day's worst dwarfs is more likely a side effect.
        apart = blame[sensor] >= max(limit, blame[order[0]] - DWARFING) or sensor == order[0]
        if kind is Evidence.MISSING or (kind in (Evidence.FROZEN, Evidence.NOISY) and apart):
            groups.setdefault(kind, []).append(sensor)
        else:
            groups.setdefault(Evidence.PATTERN, []).append(sensor)
    return [
        (family, sensors)
        for family, sensors in groups.items()
        if blame[sensors[0]] >= limit or sensors[0] == order[0]
    ]


def _continues(cause: _Cause, day: int, family: Evidence, sensors: list[int]) -> bool:
    before = cause.sensors[day - 1]
    if Evidence.MISSING in (family, cause.family) and family is not cause.family:
        return False
    shared = sensors[0] in before or before[0] in sensors
    return shared if family is cause.family else sensors[0] == before[0]


def _split_spikes(assessment: Assessment, cause: _Cause) -> list[_Cause]:
    """A spike that dwarfs the fault it falls in would lend that its score, hours and means."""
    days, leaders = list(cause.sensors), [sensors[0] for sensors in cause.sensors.values()]
    blame = assessment.blame[days, leaders]
    spikes = assessment.evidence[days, leaders] == EVIDENCE.index(Evidence.SPIKING)
    if spikes.all():
        return [cause]
    spikes &= blame > np.median(blame[~spikes]) + DWARFING
    apart = [day for day, spike in zip(days, spikes, strict=True) if spike]
    rest = [day for day in days if day not in apart]
    return [
        _Cause(cause.family, {day: cause.sensors[day] for day in part})
        for part in (rest, *([day] for day in apart))
    ]


def _finding(assessment: Assessment, cause: _Cause, limit: float) -> Finding:
    days = list(cause.sensors)
    totals = np.zeros(len(assessment.channels))
    for day, sensors in cause.sensors.items():
        totals[sensors] += assessment.blame[day, sensors] + 1e-9
    # Where a switch and the things it drives are off together, the switch is the better lead.
    totals[[channel.kind == "state" for channel in assessment.channels]] *= SWITCH_WEIGHT
    ranked = np.argsort(-totals, kind="stable")[: np.count_nonzero(totals)]
    lead = int(ranked[0])
    leaders = [lead if lead in cause.sensors[day] else cause.sensors[day][0] for day in days]
    strengths = assessment.blame[days, leaders]
    on_top = strengths >= assessment.blame[days].max(axis=1)
    scores = np.where(on_top, assessment.scores[days], strengths)
    peak = int(np.argmax(scores))
    votes = np.bincount(assessment.evidence[days, leaders], strengths + 1e-9)
    evidence = EVIDENCE[int(np.argmax(votes))]
    spans = assessment.spans[days, leaders].astype(np.int64)
    if strengths.max() < ACCOMPLICE * limit:
        evidence = Evidence.BEHAVIOR
        ranked = np.argsort(-assessment.blame[days].sum(axis=0), kind="stable")[:3]
    elif evidence is Evidence.SPIKING and (totals > totals[lead] - DWARFING).sum() > 2:
        evidence = Evidence.PATTERN  # sensors do not break in the same minute
    if evidence is not Evidence.MISSING:
        ranked = ranked[:MAX_SENSORS]
    blames = _blames(assessment, days, spans, ranked)
    direction = {Evidence.HIGH: 1, Evidence.LOW: -1}.get(evidence, 0)
    if direction * (blames[0].seen - blames[0].expected) < 0:
        evidence = Evidence.PATTERN  # its days were off in both directions
    seconds = spans * assessment.slot_seconds
    midnights = assessment.dates[days].astype("datetime64[s]")
    return Finding(
        days=tuple(range(days[0], days[-1] + 1)),
        start=midnights[0] + np.timedelta64(int(seconds[0, 0]), "s"),
        end=midnights[-1] + np.timedelta64(int(seconds[-1, 1]), "s"),
        hours=(int(seconds[peak, 0]), int(seconds[peak, 1])),
        peak_day=days[peak],
        score=float(max(scores[peak], limit)),
        category=Category.SENSOR if evidence in BROKEN else Category.BUILDING,
        evidence=evidence,
        sensors=blames,
    )


def _blames(
    assessment: Assessment, days: list[int], spans: Ints, sensors: Ints
) -> tuple[Blame, ...]:
    slots = np.arange(assessment.seen.shape[1])
    rows, off = np.nonzero((slots >= spans[:, :1]) & (slots < spans[:, 1:]))
    cells = (np.array(days)[rows, None], off[:, None], sensors)
    blames = []
    for sensor, seen, expected in zip(
        sensors.tolist(),
        assessment.seen[cells].T.astype(np.float64),
        assessment.expected[cells].T.astype(np.float64),
        strict=True,
    ):
        read = ~np.isnan(seen)
        if not read.any():
            blames.append(Blame(sensor, float(expected.mean()), float("nan"), None))
            continue
        rate = kwh_per_hour(assessment.channels[sensor].unit, assessment.step_seconds)
        hours = float((seen - expected)[read].sum()) * assessment.slot_seconds / 3600
        excess = None if rate is None else hours * rate
        blames.append(Blame(sensor, float(expected[read].mean()), float(seen[read].mean()), excess))
    return tuple(blames)
