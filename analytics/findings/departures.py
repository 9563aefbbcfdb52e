"""Hold each sensor against comparable days and against the other sensors."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Mask
from analytics.findings.comparable import Peers, average, average_present
from analytics.findings.relations import unexplained, weather_effect
from analytics.findings.results import Singles
from analytics.findings.robust import filled, mean_present, quantiles, surprise, window_means

# In standard deviations of the sensor: however well it is predicted, less than this is a trifle.
LEAST_SCALE = 0.05
LEAST_OFFSET = 0.1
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
    """

    usual: Singles
    own: View
    joint: View
    lasting: View


def compare(
    hourly: Singles, cleaned: Singles, hidden: Mask, peers: Peers, weather: Mask, trusted: Mask
) -> Views:
    """Judge unit-free `hourly` (days, hours, sensors) by what is learned from `cleaned`."""
    overall = np.empty_like(hourly)
    for kind in (peers.off, ~peers.off):
        pool = trusted & kind if (trusted & kind).any() else trusted
        overall[kind] = filled(mean_present(cleaned[pool], axis=0))
    usual = average_present(peers.near, cleaned, overall)
    departures, learned = hourly - usual, filled(cleaned - usual)
    own = departures - weather_effect(learned, weather, trusted) if weather.any() else departures
    joint = unexplained(departures, learned, hidden, trusted)
    lasting = unexplained(hourly - overall, filled(cleaned - overall), hidden, trusted)
    joint_view = _judge(joint, peers, trusted)
    offsets = _judge_offsets(lasting, trusted)
    return Views(
        usual, _judge(own, peers, trusted), joint_view, View(lasting, joint_view.scale, offsets)
    )


def _judge(miss: Singles, peers: Peers, trusted: Mask) -> View:
    """Score the worst few hours and the worst half day, in units of the ordinary miss."""
    sizes = np.abs(miss)
    daily = mean_present(sizes, axis=1)
    middle, high = quantiles(daily[trusted], (0.5, 0.85))
    sizes = filled(np.minimum(sizes, 5 * high + LEAST_SCALE), middle)
    local = average(peers.wide, sizes)
    hours = np.arange(miss.shape[1])
    blur = np.maximum(2 - np.abs(hours - hours[:, None]), 0).astype(np.float32)
    scale = 0.7 * (blur / blur.sum(axis=1, keepdims=True)) @ local + 0.3 * middle + LEAST_SCALE
    sizes = filled(np.abs(miss) / scale)
    best = np.zeros_like(daily)
    for length in WINDOWS:
        statistic = window_means(sizes, length).max(axis=1)
        statistic[np.isnan(daily)] = np.nan
        best = np.maximum(best, surprise(statistic, trusted, 0.5))
    return View(miss, scale, best)


def _judge_offsets(miss: Singles, trusted: Mask) -> Singles:
    """Score the miss that holds all day, by a yardstick that a quarter of the days cannot move."""
    days, hours, sensors = miss.shape
    low, high = quantiles(miss.transpose(1, 0, 2).reshape(hours, -1), (0.25, 0.75))
    low, high = low.reshape(days, sensors), high.reshape(days, sensors)
    middle = (low + high) / 2
    gappy = np.isnan(miss).mean(axis=1) > 0.5
    middle[gappy] = np.nan
    center = quantiles(middle[trusted], (0.5,))[0]
    typical = quantiles(np.abs(middle - center)[trusted], (0.7,))[0]
    held = np.maximum(np.maximum(low - center, center - high), 0)
    yardstick = (typical + LEAST_OFFSET) * np.float32(1 + 6 / trusted.sum())
    return np.asarray(held / yardstick * ~gappy)
