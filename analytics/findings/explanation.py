"""Say what each sensor should have read, when it was off, and in what way."""

import numpy as np
from numpy.typing import NDArray

from analytics.arrays import Ints, Mask
from analytics.findings.comparable import Peers, average
from analytics.findings.health import Sign
from analytics.findings.results import EVIDENCE, Evidence, Singles
from analytics.findings.robust import filled, hour_of_slots, quantiles
from analytics.findings.scoring import FROZEN, JOINT, JUMPING, LASTING, NOISY, OWN, Verdict

BAND = 3.0  # mean absolute misses: 2.4 standard deviations of a normal error
ONE_SIDED = 0.6  # net over gross miss, from which a sensor is high or low
NOTABLE = 0.3  # the blame below which the hours are not worked out


def expect(
    scaled: Singles, hourly: Singles, verdict: Verdict, peers: Peers, trusted: Mask
) -> tuple[Singles, Singles, Singles]:
    """Unit-free expected readings and their spread by slot, and the misses by hour.

    Each day of each sensor is shown in the view that tells most against it.
    """
    views, strengths = verdict.views, verdict.strengths
    chosen = np.where(strengths[:FROZEN].max(axis=0) > 0.5, strengths[:FROZEN].argmax(0), JOINT)
    own, lasting = (chosen == OWN)[:, None], (chosen == LASTING)[:, None]
    miss = np.where(own, views.own.miss, np.where(lasting, views.lasting.miss, views.joint.miss))
    scale = np.where(own, views.own.scale, views.joint.scale)

    hours = hour_of_slots(scaled.shape[1])
    detail = filled(scaled - hourly[:, hours]).clip(-4, 4)
    detail *= ~verdict.suspects[:, None]
    expected = average(peers.near, detail)
    detail -= expected
    adder = (hours == np.arange(hours[-1] + 1)[:, None]).astype(np.float32)
    jitter = average(peers.wide, adder / adder.sum(axis=1, keepdims=True) @ np.abs(detail))
    centers = adder @ np.arange(len(hours)) / adder.sum(axis=1)
    ramps = [np.interp(np.arange(len(hours)), centers, row) for row in np.eye(len(centers))]
    between = np.array(ramps, dtype=np.float32).T
    expected += views.usual[:, hours]
    expected += between @ filled(hourly - miss - views.usual)
    # No negative power and no valve beyond fully open.
    sound = trusted[:, None] & ~verdict.suspects
    lows, highs = np.fmin.reduce(scaled, axis=1), np.fmax.reduce(scaled, axis=1)
    low = quantiles(np.where(sound, lows, np.float32(np.nan)), (0.0,))[0]
    high = quantiles(np.where(sound, highs, np.float32(np.nan)), (1.0,))[0]
    return expected.clip(low, high), between @ (BAND * np.hypot(scale, jitter)), miss / scale


def describe(
    verdict: Verdict,
    miss: Singles,
    health: tuple[Sign, Sign, Sign],
    gaps: Sign,
    lost: Mask,
    slots: int,
) -> tuple[NDArray[np.int8], NDArray[np.int16]]:
    """The kind of evidence (days, sensors) and the slots that are off (days, sensors, 2)."""
    strengths = verdict.strengths
    miss = filled(miss)
    sizes = np.abs(miss)
    level = np.maximum(0.3 * sizes.max(axis=1), np.minimum(2, 0.7 * sizes.max(axis=1)))
    course = sizes - np.minimum(level, 2 * BAND)[:, None]
    off = np.where(course > 0, miss, 0)
    net = off.sum(axis=1) / (np.abs(off).sum(axis=1) + 1e-9)
    value = strengths[:FROZEN].max(axis=0)
    # A frozen or noisy sensor misses its expected values too: the cause names the evidence.
    frozen = strengths[FROZEN] > np.minimum(0.8, value)
    noisy = strengths[NOISY] > np.maximum(np.minimum(1, value), 0.5 * strengths[JUMPING])
    noisy &= (strengths[NOISY] > 0.5 * value) | (np.abs(net) < ONE_SIDED)
    brief = (course > 0).sum(axis=1) <= min(2, miss.shape[1] // 8)
    spiking = strengths[JUMPING] > np.where(brief, 0.5, 2) * value
    # Others that are off as well point to the building; an offset all alone, to the sensor.
    company = (verdict.blame > np.maximum(0.8, 0.2 * verdict.blame.max(1, keepdims=True))).sum(1)
    drifting = (strengths[LASTING] > np.maximum(0.5, 0.4 * value)) & (company <= 1)[:, None]
    drifting &= (strengths[JOINT] > strengths[OWN]) & (miss.shape[2] > 2) & (miss.shape[1] > 1)
    lost = lost & (gaps.surprise > 0)
    cases = {
        Evidence.MISSING: lost,
        Evidence.FROZEN: frozen,
        Evidence.NOISY: noisy,
        Evidence.SPIKING: spiking,
        Evidence.DRIFTING: drifting,
        Evidence.HIGH: net > ONE_SIDED,
        Evidence.LOW: net < -ONE_SIDED,
    }
    codes = [EVIDENCE.index(kind) for kind in cases]
    evidence = np.select(list(cases.values()), codes, EVIDENCE.index(Evidence.PATTERN))

    spans = np.zeros((*evidence.shape, 2), dtype=np.int16)
    spans[:, :, 1] = slots
    pending = (verdict.blame > NOTABLE) | lost
    signs = (gaps.course, *(sign.course for sign in health), course)
    for chosen, shown in zip((lost, frozen, noisy, spiking, pending.copy()), signs, strict=True):
        days, sensors = np.nonzero(chosen & pending)
        spans[days, sensors] = -(-strongest_run(shown[days, :, sensors]) * slots // shown.shape[1])
        pending &= ~chosen
    return evidence.astype(np.int8), spans


def strongest_run(courses: Singles) -> Ints:
    """(series, 2): the start and end of the run with the largest sum in (series, steps)."""
    sums = np.pad(np.cumsum(courses, axis=1, dtype=np.float64), ((0, 0), (1, 0)))
    gains = sums[:, 1:] - np.minimum.accumulate(sums[:, :-1], axis=1)
    ends = gains.argmax(axis=1) + 1
    before = np.where(np.arange(sums.shape[1]) < ends[:, None], sums, np.inf)
    starts = sums.shape[1] - 1 - before[:, ::-1].argmin(axis=1)
    return np.column_stack([starts, ends])
