"""Hold each sensor against comparable days and against the other sensors."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Mask
from analytics.findings.comparable import Peers, average, average_present, overall_course
from analytics.findings.relations import unexplained, weather_effect
from analytics.findings.results import Singles
from analytics.findings.robust import blurred, filled, mean_present, quantiles, routine_step

# In standard deviations of the sensor: however well it is predicted, less than this is a trifle.
LEAST_SCALE = 0.02
# The next two were chosen on faults planted in three real logs; see docs/methods/findings.md.
DOUBT = 0.25  # of a predicted departure, added to the ordinary miss
SWITCHING = 0.08  # of the largest hourly step of a typical day, likewise


@dataclass(frozen=True, eq=False)
class View:
    """One way to predict the sensors: (days, hours, sensors) each.

    Attributes:
        miss: seen less expected, NaN in gaps.
        scale: the size of an ordinary miss.
    """

    miss: Singles
    scale: Singles


@dataclass(frozen=True, eq=False)
class Views:
    """Unit-free hourly readings, less any lasting change, and what they are held against.

    Attributes:
        usual: the course of comparable days.
        overall: that of each kind of day over the whole log.
        own: against the usual course, corrected for the weather.
        joint: against that course, corrected by what the other sensors did.
        distant: the misses against the other sensors over the whole log, which no drift bends.
        least: the smallest joint miss that means anything.
    """

    level: Singles
    usual: Singles
    overall: Singles
    own: View
    joint: View
    distant: Singles
    least: Singles


def compare(
    level: Singles,
    cleaned: Singles,
    distant: Singles,
    hidden: Mask,
    peers: Peers,
    weather: Mask,
    trusted: Mask,
) -> Views:
    """Predict unit-free `level` (days, hours, sensors) by what is learned from `cleaned`."""
    overall = overall_course(cleaned, peers.off, trusted)
    usual = average_present(peers.near, cleaned, overall)
    departures, learned = level - usual, filled(cleaned - usual)
    own = (
        departures - weather_effect(learned, usual, weather, trusted)
        if weather.any()
        else departures
    )
    joint = unexplained(departures, learned, hidden, trusted)

    # A sensor that switches is off by its whole range if it does so a little early.
    steps = np.abs(np.diff(level, axis=1, prepend=level[:, :1]))
    least = LEAST_SCALE + SWITCHING * routine_step(steps, trusted)
    own_scale, joint_scale = (_scale(miss, peers, trusted) + least for miss in (own, joint))
    # The farther a prediction reaches from the usual course, the less sure it is.
    own_scale += DOUBT * blurred(filled(np.abs(departures - own)))
    joint_scale += DOUBT * blurred(filled(np.abs(departures - joint)))
    turmoil = _turmoil(joint / joint_scale)
    joint_scale *= turmoil
    own_view, joint_view = View(own, own_scale), View(joint, joint_scale)
    return Views(level, usual, overall, own_view, joint_view, distant, least * turmoil)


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
