"""Score every day of a log."""

from collections.abc import Callable, Sequence

import numpy as np

from analytics.arrays import Floats, Ints, Times
from analytics.findings import explanation
from analytics.findings.comparable import find_peers, weather_sensors
from analytics.findings.days import lay_out
from analytics.findings.health import check_gaps, check_health
from analytics.findings.results import Assessment, Baseline, Channel, Singles
from analytics.findings.robust import by_hour, filled, mean_present, quantiles, window_means
from analytics.findings.scoring import capped, joined, score_behavior, weigh_evidence
from analytics.findings.trifles import ceilings, trifle_sizes

LARGEST = 1e4  # standard deviations; farther out, all readings are equally absurd
# An offset in one of these is likely an error of measurement; in a meter or valve, likely real.
DRIFTERS = ("temperature", "humidity", "air quality", "pressure", "weather")
SCALE_ROWS = 5000  # ample for a sensor's level and spread


def assess_days(
    clock: Times,
    values: Floats,
    step_seconds: int,
    channels: Sequence[Channel],
    baseline: Baseline = Baseline(),  # noqa: B008 (it is frozen)
    progress: Callable[[float, str], None] | None = None,
) -> Assessment:
    """Score the days of `values` (rows, sensors), read at the wall-clock times `clock` (rows,).

    `progress` is told the fraction done and what is going on.
    """
    report = progress or (lambda fraction, doing: None)
    report(0.0, "Finding comparable days")
    days = lay_out(clock, values, step_seconds, channels, baseline)
    center, unit = _fit_scales(days.seen, np.flatnonzero(days.trusted))
    scaled = days.seen - center
    np.clip(scaled, -LARGEST * unit, LARGEST * unit, out=scaled)
    scaled /= unit
    hourly = by_hour(scaled)
    # A stub of a day is scored, but teaches nothing about whole days.
    covered = (~np.isnan(hourly)).sum(axis=(1, 2))
    trusted = days.trusted & (covered >= 0.5 * np.median(covered[days.trusted]))
    weather = weather_sensors(days.channels)
    weather &= not weather.all()
    drifters = np.array([channel.kind in DRIFTERS for channel in days.channels])
    peers = find_peers(days.dates, hourly, weather, trusted, baseline.holidays)

    report(0.15, "Checking the sensors' health")
    health = check_health(scaled, days.dates, peers, trusted)
    gaps = check_gaps(hourly, days.dates, peers, trusted)
    verdict = weigh_evidence(
        hourly,
        health,
        peers,
        weather,
        drifters & ~weather,
        trusted,
        lambda done: report(0.3 + 0.5 * done, "Predicting each sensor from the others"),
    )
    report(0.8, "Comparing the behavior as a whole")
    expected, spread, miss = explanation.expect(scaled, hourly, verdict, peers, trusted)
    most = ceilings(scaled, expected, trifle_sizes(days.seen, center, days.channels) / unit)
    verdict = capped(verdict, most)
    behavior = score_behavior(verdict.views, most, weather, trusted) * ~peers.alone
    blame = np.maximum(_tempered(verdict.blame), gaps.surprise)
    scores = np.maximum(
        _tempered(joined(np.array([verdict.blame.max(axis=1), behavior]))),
        gaps.surprise.max(axis=1),
    )
    evidence, spans = explanation.describe(
        verdict,
        miss,
        health,
        gaps,
        gaps.surprise >= blame,
        lambda day, sensor: scaled[day, :, sensor] - expected[day, :, sensor],
        drifters,
        np.array([channel.kind == "state" for channel in days.channels]),
    )
    expected *= unit
    expected += center
    spread *= unit
    report(1.0, "Done")
    return Assessment(
        dates=days.dates,
        slot_seconds=days.slot_seconds,
        channels=days.channels,
        scores=scores.astype(np.float64),
        blame=blame.astype(np.float64),
        seen=days.seen,
        expected=expected,
        spread=spread,
        left_out_days=days.left_out_days,
        left_out_sensors=days.left_out_sensors,
        evidence=evidence,
        spans=spans,
        shapes=_shapes(hourly, verdict.views.usual),
        step_seconds=step_seconds,
        off=peers.off,
        weather=weather,
    )


def similar_days(assessment: Assessment, day: int, count: int = 5) -> tuple[int, ...]:
    """The indices of the days whose readings are most like those of `day`, nearest first."""
    distances = np.sum((assessment.shapes - assessment.shapes[day]) ** 2, axis=1)
    distances[day] = np.nan
    order = np.argsort(distances, kind="stable")[:count]
    return tuple(int(index) for index in order if not np.isnan(distances[index]))


def _fit_scales(seen: Singles, trusted: Ints) -> tuple[Singles, Singles]:
    """Each sensor's median, and its standard deviation without the wildest readings."""
    stride = len(trusted) * seen.shape[1] // SCALE_ROWS + 1
    rows = seen[trusted[:: stride + (stride % 7 == 0)]].reshape(-1, seen.shape[2])
    least, low, center, high, most = quantiles(rows, (0.01, 0.1, 0.5, 0.9, 0.99))
    reach = np.where(high > low, 3 * (high - low), np.inf)
    bounded = np.clip(rows, np.maximum(least, low - reach), np.minimum(most, high + reach))
    width = np.fmax.reduce(seen, axis=(0, 1)) - np.fmin.reduce(seen, axis=(0, 1))
    offsets = (bounded - center) / width
    unit = width * np.sqrt(filled(mean_present((offsets - mean_present(offsets, 0)) ** 2, 0)))
    # A sensor that hardly ever moves has no spread but the size of its moves.
    return center, np.where(unit > 1e-18 * width, unit, width / 2).astype(np.float32)


def _tempered(strength: Singles) -> Singles:
    """Unchanged up to 1 and logarithmic above, so that one wild day leaves room for the others."""
    return np.asarray(np.minimum(strength, 1) + np.log(np.maximum(strength, 1)))


def _shapes(hourly: Singles, usual: Singles) -> Singles:
    """Three-hour means of every sensor, and NaN for a day without readings."""
    blocks = window_means(filled(hourly, usual).clip(-6, 6), 3)[:, ::3]
    shapes = blocks.reshape(len(hourly), -1).copy()
    shapes[np.isnan(hourly).all(axis=(1, 2))] = np.nan
    return shapes
