"""Hold each sensor against comparable days and against the other sensors."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Mask
from analytics.findings.comparable import Peers, average, average_present
from analytics.findings.relations import unexplained, weather_effect
from analytics.findings.results import Singles
from analytics.findings.robust import (
    blurred,
    filled,
    mean_present,
    quantiles,
    routine_step,
    surprise,
    window_means,
)

# In standard deviations of the sensor: however well it is predicted, less than this is a trifle.
LEAST_SCALE = 0.02
LEAST_OFFSET = 0.1
DOUBT = 0.25  # of a predicted departure, added to the ordinary miss
SWITCHING = 0.08  # of the largest hourly step of a typical day, likewise
STEADY = 0.4  # the share of a joint miss that counts against a sensor on its usual course
WINDOWS = (3, 10)  # hours


@dataclass(frozen=True, eq=False)
class View:
    """One way to predict the sensors.

    Attributes:
        miss: (days, hours, sensors): seen less expected, NaN in gaps.
        scale: the same shape: the size of an ordinary miss.
        surprise: (days, sensors), see `robust.surprise`.
    """

    miss: Singles
    scale: Singles
    surprise: Singles


@dataclass(frozen=True, eq=False)
class Views:
    """The `usual` course (days, hours, sensors) of comparable days, and three views.

    Attributes:
        own: against that course, corrected for the weather.
        joint: against that course, corrected by what the other sensors did.
        lasting: against the other sensors over the whole log, which a long fault cannot bend.
        swings: (days, sensors): the surprise at how much the joint miss goes up and down.
    """

    usual: Singles
    own: View
    joint: View
    lasting: View
    swings: Singles


def compare(
    hourly: Singles,
    cleaned: Singles,
    hidden: Mask,
    peers: Peers,
    weather: Mask,
    trusted: Mask,
    lasting: Singles,
    drifters: Mask,
) -> Views:
    """Judge unit-free `hourly` (days, hours, sensors) by what is learned from `cleaned`.

    `lasting` holds the misses against the other sensors over the whole log.
    """
    overall = overall_course(cleaned, peers, trusted)
    usual = average_present(peers.near, cleaned, overall)
    departures, learned = hourly - usual, filled(cleaned - usual)
    own = (
        departures - weather_effect(learned, usual, weather, trusted)
        if weather.any()
        else departures
    )
    joint = unexplained(departures, learned, hidden, trusted)

    # A sensor that switches is off by its whole range if it does so a little early.
    steps = np.abs(np.diff(hourly, axis=1, prepend=hourly[:, :1]))
    least = LEAST_SCALE + SWITCHING * routine_step(steps, trusted)
    own_scale, joint_scale = (_scale(miss, peers, trusted) + least for miss in (own, joint))
    # The farther a prediction reaches from the usual course, the less sure it is.
    own_scale += DOUBT * blurred(filled(np.abs(departures - own)))
    joint_scale += DOUBT * blurred(filled(np.abs(departures - joint)))
    turmoil = _turmoil(joint / joint_scale)
    joint_scale *= turmoil
    # An offset counts as far as the sensor itself has left its course the same way.
    offset, moved = (filled(mean_present(cube, axis=1)) for cube in (lasting, hourly - overall))
    shared = np.clip(2 * moved * offset / (offset**2 + 1e-6), 0, 1)
    # A sensor that keeps to its usual course is seldom why it disagrees with the others.
    agreed = np.clip(departures * joint / (joint * joint + 1e-6), 0, 1 - STEADY) + STEADY
    return Views(
        usual,
        View(own, own_scale, _judge(np.asarray(own / own_scale), trusted)),
        View(joint, joint_scale, _judge(np.asarray(agreed * joint / joint_scale), trusted)),
        View(lasting, joint_scale, _judge_offsets(lasting, drifters, trusted) * shared),
        _judge_swings(np.asarray(joint / (least * turmoil)), peers, trusted),
    )


def overall_course(cleaned: Singles, peers: Peers, trusted: Mask) -> Singles:
    """For each day, the mean course (hours, sensors) of its kind of day over the whole log."""
    overall = np.empty_like(cleaned)
    for kind in (peers.off, ~peers.off):
        pool = trusted & kind if (trusted & kind).any() else trusted
        overall[kind] = filled(mean_present(cleaned[pool], axis=0))
    return overall


def _scale(miss: Singles, peers: Peers, trusted: Mask) -> Singles:
    """The size of an ordinary miss at each hour of each day."""
    sizes = np.abs(miss)
    middle, high = quantiles(mean_present(sizes, axis=1)[trusted], (0.5, 0.85))
    sizes = filled(np.minimum(sizes, 5 * high + LEAST_SCALE), middle)
    return np.asarray(0.7 * blurred(average(peers.wide, sizes)) + 0.3 * middle)


def _turmoil(misses: Singles) -> Singles:
    """At least 1: where the other sensors miss as well, the prediction is at fault."""
    sizes = np.minimum(filled(np.abs(misses)), 4) ** 2
    others = (sizes.sum(axis=2, keepdims=True) - sizes + 4) / (misses.shape[2] + 3)
    return np.asarray(np.sqrt(np.maximum(others, 1)))


def _judge(misses: Singles, trusted: Mask) -> Singles:
    """Score the worst few hours and the worst half day, each way by its own yardstick."""
    blank = np.where(np.isnan(misses).all(axis=1), np.float32(np.nan), np.float32(0))
    misses = filled(misses)
    statistics = [window_means(np.abs(misses), WINDOWS[-1]).max(axis=1)]
    for length in WINDOWS:
        means = window_means(misses, length)
        statistics += [means.max(axis=1).clip(0), -means.min(axis=1).clip(None, 0)]
    floors = (0.4, 1.0, 1.0, 0.5, 0.5)
    surprises = [surprise(s + blank, trusted, f) for s, f in zip(statistics, floors, strict=True)]
    return np.asarray(np.max(surprises, axis=0))


def _judge_swings(miss: Singles, peers: Peers, trusted: Mask) -> Singles:
    """Score hours of swinging about the expected course, as of a control loop that hunts."""
    if miss.shape[1] < 12:
        return np.zeros_like(miss[:, 0])
    level = np.log(1 + np.abs(miss - blurred(miss)))
    excess = filled(level - average_present(peers.wide, level, 0.0))
    return surprise(window_means(excess, 12).max(axis=1), trusted, 0.1)


def _judge_offsets(miss: Singles, drifters: Mask, trusted: Mask) -> Singles:
    """Score the miss that holds all day, by a yardstick that a quarter of the days cannot move.

    It is shorter for `drifters`, as meters and valves do wander apart with the seasons.
    """
    days, hours, sensors = miss.shape
    low, high = quantiles(miss.transpose(1, 0, 2).reshape(hours, -1), (0.25, 0.75))
    low, high = low.reshape(days, sensors), high.reshape(days, sensors)
    middle = (low + high) / 2
    gappy = np.isnan(miss).mean(axis=1) > 0.5
    middle[gappy] = np.nan
    center = quantiles(middle[trusted], (0.5,))[0]
    tight, loose = quantiles(np.abs(middle - center)[trusted], (0.5, 0.7))
    typical = np.where(drifters, tight + 0.6 * LEAST_OFFSET, loose + LEAST_OFFSET)
    held = np.maximum(np.maximum(low - center, center - high), 0)
    yardstick = typical * np.float32(1 + 6 / trusted.sum())
    return np.asarray(held / yardstick * ~gappy)
