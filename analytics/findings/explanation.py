"""Say in what way a sensor was off on a day, and at which hours."""

import numpy as np
from numpy.typing import NDArray

from analytics.arrays import Ints
from analytics.findings.expectation import BAND, VALUE_CHECKS
from analytics.findings.results import CHECKS, EVIDENCE, Check, Evidence, Singles
from analytics.findings.robust import filled
from analytics.findings.scene import Scene
from analytics.findings.scoring import Verdict

ONE_SIDED = 0.6  # net over gross miss, from which a sensor is high or low
TOWERING = 0.1  # of a spike's miss: the other hours stay below it
NOTABLE = 0.3  # the blame below which the hours are not worked out
Codes = NDArray[np.int8]


def describe(
    scene: Scene, verdict: Verdict, expected: Singles, miss: Singles
) -> tuple[Codes, Codes, NDArray[np.int16]]:
    """The evidence and the check (days, sensors), and the slots that are off (days, sensors, 2)."""
    miss = filled(miss)
    sizes = np.abs(miss)
    level = np.maximum(0.3 * sizes.max(axis=1), np.minimum(2, 0.7 * sizes.max(axis=1)))
    course = sizes - np.minimum(level, 3 * BAND)[:, None]
    evidence = _evidence(scene, verdict, miss, course)
    checks = _checks(verdict, evidence)
    if (~scene.weather & ~scene.calendar).sum() == 1:  # it has no other sensor to disagree with
        checks[np.isin(checks, [CHECKS.index(one) for one in VALUE_CHECKS[1:3]])] = CHECKS.index(
            Check.COURSE
        )

    spans = np.zeros((*evidence.shape, 2), dtype=np.int16)
    spans[:, :, 1] = scene.slots
    notable = verdict.blame > NOTABLE
    for code in np.unique(checks[notable]).tolist():
        days, sensors = np.nonzero(notable & (checks == code))
        if CHECKS[code] is Check.JUMP:
            wrong = filled(np.abs(scene.scaled[days, :, sensors] - expected[days, :, sensors]))
            series = (wrong > 0.5 * wrong.max(axis=1, keepdims=True)) - np.float32(1e-3)
        else:
            series = verdict.courses.get(CHECKS[code], course)[days, :, sensors]
        spans[days, sensors] = -(-strongest_run(series) * scene.slots // series.shape[1])
    return evidence, checks, spans


def _evidence(scene: Scene, verdict: Verdict, miss: Singles, course: Singles) -> Codes:
    strengths, blame, sizes = verdict.strengths, verdict.blame, np.abs(miss)
    off = np.where(course > 0, miss, 0)
    net = off.sum(axis=1) / (np.abs(off).sum(axis=1) + 1e-9)
    value, jump = np.max([strengths[one] for one in VALUE_CHECKS], axis=0), strengths[Check.JUMP]
    # A frozen or noisy sensor misses its expected values too: the cause names the evidence.
    frozen = strengths[Check.FROZEN] > np.minimum(0.8, value)
    if Check.FROZEN in verdict.courses:
        frozen &= (verdict.courses[Check.FROZEN] > 0).sum(axis=1) > scene.slots // 12
    unrest = np.maximum(strengths[Check.NOISE], strengths[Check.SWINGING])
    noisy = unrest > np.maximum(np.minimum(1, value), 0.3 * jump)
    noisy &= (unrest > value) | (np.abs(net) < ONE_SIDED)
    few = min(2, miss.shape[1] // 8)
    brief = (course > 0).sum(axis=1) <= few
    spiking = (jump > 0.5 * value) & (brief | (np.abs(net) < ONE_SIDED)) & (brief | (jump > value))
    # A spike may also stand on top of an offset that lasts all day.
    towering = (sizes > TOWERING * sizes.max(axis=1, keepdims=True)).sum(axis=1) <= few
    spiking |= towering & (jump > np.maximum(1, 0.5 * value))
    spiking &= ~scene.of_kind("state")  # to jump is all that they do
    # Others that are off as well point to the building; an offset all alone, to the sensor.
    company = (blame > np.maximum(0.8, 0.2 * blame.max(1, keepdims=True))).sum(1)
    offset = (strengths[Check.OFFSET] > np.maximum(0.5, 0.4 * value)) | (jump > 0.8)
    drifting = offset & (company <= 1)[:, None] & (np.abs(net) > ONE_SIDED) & scene.measures
    drifting &= strengths[Check.RELATIONS] > strengths[Check.COURSE]
    drifting &= strengths[Check.COMFORT] < 1  # until someone has looked, a hot room is hot
    cases = {
        Evidence.FROZEN: frozen,
        Evidence.NOISY: noisy,
        Evidence.SPIKING: spiking,
        Evidence.DRIFTING: drifting,
        Evidence.HIGH: net > ONE_SIDED,
        Evidence.LOW: net < -ONE_SIDED,
    }
    codes = [EVIDENCE.index(kind) for kind in cases]
    return np.select(list(cases.values()), codes, EVIDENCE.index(Evidence.PATTERN)).astype(np.int8)


def _checks(verdict: Verdict, evidence: Codes) -> Codes:
    """The detector behind the evidence, or where several could be, the strongest."""
    strengths = verdict.strengths
    own = (Check.FROZEN, Check.NOISE, Check.SWINGING, Check.JUMP)
    others = [Check(name) for name in strengths if name not in own]
    strongest = np.argmax([strengths[check] for check in others], axis=0)
    hissing = strengths[Check.NOISE] > 0.5 * strengths[Check.SWINGING]
    cases = {
        Check.FROZEN: evidence == EVIDENCE.index(Evidence.FROZEN),
        Check.NOISE: (evidence == EVIDENCE.index(Evidence.NOISY)) & hissing,
        Check.SWINGING: evidence == EVIDENCE.index(Evidence.NOISY),
        Check.JUMP: evidence == EVIDENCE.index(Evidence.SPIKING),
    }
    otherwise = np.array([CHECKS.index(check) for check in others])[strongest]
    codes = [CHECKS.index(check) for check in cases]
    return np.select(list(cases.values()), codes, otherwise).astype(np.int8)


def strongest_run(courses: Singles) -> Ints:
    """(series, 2): the start and end of the run with the largest sum in (series, steps)."""
    sums = np.pad(np.cumsum(courses, axis=1, dtype=np.float64), ((0, 0), (1, 0)))
    gains = sums[:, 1:] - np.minimum.accumulate(sums[:, :-1], axis=1)
    ends = gains.argmax(axis=1) + 1
    before = np.where(np.arange(sums.shape[1]) < ends[:, None], sums, np.inf)
    starts = sums.shape[1] - 1 - before[:, ::-1].argmin(axis=1)
    return np.column_stack([starts, ends])
