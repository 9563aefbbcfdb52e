"""Say what each sensor should have read, when it was off, and in what way."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from analytics.arrays import Ints, Mask
from analytics.findings.comparable import Peers, average
from analytics.findings.health import Health, Sign
from analytics.findings.results import EVIDENCE, Evidence, Singles
from analytics.findings.robust import filled, hour_means, hour_of_slots, quantiles
from analytics.findings.scoring import (
    FROZEN,
    JOINT,
    JUMPING,
    LASTING,
    NOISY,
    OWN,
    SWINGING,
    Verdict,
)

BAND = 2.2  # ordinary misses, which are generous: about 19 in 20 readings lie within
ONE_SIDED = 0.6  # net over gross miss, from which a sensor is high or low
TOWERING = 0.1  # of a spike's miss: the other hours stay below it
NOTABLE = 0.3  # the blame below which the hours are not worked out


def expect(
    scaled: Singles, hourly: Singles, verdict: Verdict, peers: Peers, trusted: Mask
) -> tuple[Singles, Singles, Singles]:
    """Unit-free expected readings and their spread by slot, and the misses by hour.

    Each day of each sensor is shown in the view that tells most against it.
    """
    views, strengths = verdict.views, verdict.strengths
    telling = (strengths[:SWINGING].max(axis=0) > 0.5) & (verdict.offsets == 0)
    chosen = np.where(telling, strengths[:SWINGING].argmax(axis=0), JOINT)
    own, lasting = (chosen == OWN)[:, None], (chosen == LASTING)[:, None]
    miss = np.where(own, views.own.miss, np.where(lasting, views.lasting.miss, views.joint.miss))
    miss += verdict.offsets[:, None]
    scale = np.where(own, views.own.scale, views.joint.scale)

    slots = scaled.shape[1]
    hours, means = hour_of_slots(slots), hour_means(slots)
    ramps = [
        np.interp(np.arange(slots), means @ np.arange(slots), row) for row in np.eye(len(means))
    ]
    between = np.array(ramps, dtype=np.float32).T
    # Within the hour, a sensor is expected to do what it does on comparable days.
    detail = hourly.take(hours, axis=1)
    np.subtract(scaled, detail, out=detail)
    np.copyto(detail, 0, where=np.isnan(detail) | verdict.suspects[:, None])
    expected = average(peers.near, detail.clip(-4, 4, out=detail))
    detail -= expected
    jitter = average(peers.wide, means @ np.abs(detail, out=detail))
    correction = filled(hourly - miss - views.usual)
    for day, course in enumerate(expected):
        course += views.usual[day, hours] + between @ correction[day]
    # No negative power and no valve beyond fully open.
    sound = trusted[:, None] & ~verdict.suspects & (verdict.offsets == 0)
    lows, highs = np.fmin.reduce(scaled, axis=1), np.fmax.reduce(scaled, axis=1)
    low = quantiles(np.where(sound, lows, np.float32(np.nan)), (0.0,))[0]
    high = quantiles(np.where(sound, highs, np.float32(np.nan)), (1.0,))[0]
    spread = between @ (BAND * np.sqrt(scale**2 + jitter**2))
    return expected.clip(low, high, out=expected), spread, np.asarray(miss / scale)


def describe(
    verdict: Verdict,
    miss: Singles,
    health: Health,
    gaps: Sign,
    lost: Mask,
    errors: Callable[[Ints, Ints], Singles],
    drifters: Mask,
    switches: Mask,
) -> tuple[NDArray[np.int8], NDArray[np.int16]]:
    """The kind of evidence (days, sensors) and the slots that are off (days, sensors, 2).

    `errors` gives seen less expected (pairs, slots) for pairs of a day and a sensor.
    """
    strengths, slots = verdict.strengths, health.frozen.course.shape[1]
    miss = filled(miss)
    sizes = np.abs(miss)
    level = np.maximum(0.3 * sizes.max(axis=1), np.minimum(2, 0.7 * sizes.max(axis=1)))
    course = sizes - np.minimum(level, 3 * BAND)[:, None]
    off = np.where(course > 0, miss, 0)
    net = off.sum(axis=1) / (np.abs(off).sum(axis=1) + 1e-9)
    value = strengths[:SWINGING].max(axis=0)
    # A frozen or noisy sensor misses its expected values too: the cause names the evidence.
    frozen = strengths[FROZEN] > np.minimum(0.8, value)
    frozen &= (health.frozen.course > 0).sum(axis=1) > slots // 12
    unrest = np.maximum(strengths[NOISY], strengths[SWINGING])
    noisy = unrest > np.maximum(np.minimum(1, value), 0.3 * strengths[JUMPING])
    noisy &= (unrest > value) | (np.abs(net) < ONE_SIDED)
    few = min(2, miss.shape[1] // 8)
    brief = (course > 0).sum(axis=1) <= few
    spiking = (strengths[JUMPING] > 0.5 * value) & (brief | (np.abs(net) < ONE_SIDED))
    spiking &= brief | (strengths[JUMPING] > value)
    # A spike may also stand on top of an offset that lasts all day.
    towering = (sizes > TOWERING * sizes.max(axis=1, keepdims=True)).sum(axis=1) <= few
    spiking |= towering & (strengths[JUMPING] > np.maximum(1, 0.5 * value))
    spiking &= ~switches  # to jump is all that they do
    # Others that are off as well point to the building; an offset all alone, to the sensor.
    company = (verdict.blame > np.maximum(0.8, 0.2 * verdict.blame.max(1, keepdims=True))).sum(1)
    offset = (strengths[LASTING] > np.maximum(0.5, 0.4 * value)) | (strengths[JUMPING] > 0.8)
    drifting = offset & (company <= 1)[:, None] & (np.abs(net) > ONE_SIDED) & drifters
    drifting &= (strengths[JOINT] > strengths[OWN]) | (verdict.offsets != 0)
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
    courses = (gaps.course, health.frozen.course, health.noisy.course, None, course)
    hissing = noisy & (strengths[NOISY] > 0.5 * unrest)
    for chosen, shown in zip(
        (lost, frozen, hissing, spiking, pending.copy()), courses, strict=True
    ):
        days, sensors = np.nonzero(chosen & pending)
        if shown is None:
            wrong = filled(np.abs(errors(days, sensors)))
            series = (wrong > 0.5 * wrong.max(axis=1, keepdims=True)) - np.float32(1e-3)
        else:
            series = shown[days, :, sensors]
        spans[days, sensors] = -(-strongest_run(series) * slots // series.shape[1])
        pending &= ~chosen
    return evidence.astype(np.int8), spans


def strongest_run(courses: Singles | NDArray[np.int8]) -> Ints:
    """(series, 2): the start and end of the run with the largest sum in (series, steps)."""
    sums = np.pad(np.cumsum(courses, axis=1, dtype=np.float64), ((0, 0), (1, 0)))
    gains = sums[:, 1:] - np.minimum.accumulate(sums[:, :-1], axis=1)
    ends = gains.argmax(axis=1) + 1
    before = np.where(np.arange(sums.shape[1]) < ends[:, None], sums, np.inf)
    starts = sums.shape[1] - 1 - before[:, ::-1].argmin(axis=1)
    return np.column_stack([starts, ends])
