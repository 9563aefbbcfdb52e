"""Join the kinds of evidence into one blame for each day and sensor."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from analytics.arrays import Mask
from analytics.cmds import project
from analytics.findings.comparable import Peers
from analytics.findings.departures import Views, compare
from analytics.findings.health import Sign
from analytics.findings.results import Singles
from analytics.findings.robust import filled, quantiles, surprise
from analytics.nominal import nominal_behavior

OWN, JOINT, LASTING, FROZEN, NOISY, JUMPING = range(6)
# The surprise of each kind that alone reaches the default threshold, in a log of 30 sensors.
ALARMING = (5.0, 4.0, 8.0, 4.0, 4.0, 6.0)
ALARMING_BEHAVIOR = 5.0
SUSPECT = 0.7  # the blame from which a sensor's day is neither learned from nor predicts others
ROUNDS = 3


@dataclass(frozen=True, eq=False)
class Verdict:
    """`strengths` (kinds, days, sensors) and their joint `blame` (days, sensors), 1 at alarm."""

    views: Views
    strengths: Singles
    blame: Singles
    suspects: Mask


def weigh_evidence(
    hourly: Singles,
    health: tuple[Sign, Sign, Sign],
    peers: Peers,
    weather: Mask,
    trusted: Mask,
    report: Callable[[float], None],
) -> Verdict:
    """Find suspects, put their expected readings in their place, and judge again."""
    days, _, sensors = hourly.shape
    # Many sensors give chance many tries.
    crowd = 0.66 + 0.1 * np.log(sensors)
    alarming = (np.array(ALARMING) * crowd).astype(np.float32)[:, None, None]
    strengths = np.zeros((len(ALARMING), days, sensors), dtype=np.float32)
    strengths[FROZEN:] = np.array([sign.surprise for sign in health]) / alarming[FROZEN:]
    suspects = _joined(strengths) > 1
    low, high = quantiles(hourly[trusted].reshape(-1, sensors), (0.02, 0.98))
    bounded = np.clip(hourly, low - 2, high + 2)
    cleaned = np.where(suspects[:, None], np.float32(np.nan), bounded)
    for number in range(ROUNDS):
        report(number / ROUNDS)
        views = compare(hourly, cleaned, suspects, peers, weather, trusted)
        surprises = [views.own.surprise, views.joint.surprise, views.lasting.surprise]
        strengths[:FROZEN] = np.array(surprises) / alarming[:FROZEN]
        strengths[OWN][:, weather] *= 0.5
        strengths[:FROZEN, peers.alone] *= 0.4
        blame = _joined(strengths)
        if number == ROUNDS - 1:
            break
        # One faulty sensor makes its neighbors miss too, so only the worst is taken each round.
        fresh = np.where(suspects, 0, blame)
        worst = fresh == fresh.max(axis=1, keepdims=True)
        suspects = (blame > SUSPECT) & (suspects | worst) | (strengths[OWN] > 1)
        expected = np.clip(hourly - views.joint.miss, low - 2, high + 2)
        cleaned = np.where(suspects[:, None], expected, bounded)
    return Verdict(views, strengths, blame, suspects)


def _joined(strengths: Singles) -> Singles:
    """Kinds of evidence that agree add up, like the sides of a right triangle."""
    return np.asarray(np.sqrt(np.sum(strengths**2, axis=0)))


def score_behavior(hourly: Singles, views: Views, weather: Mask, trusted: Mask) -> Singles:
    """(days,): how far the constrained MDS curve of all departures lies from the nominal one."""
    cube = filled(views.own.miss[:, :, ~weather]).clip(-3, 3).astype(np.float64)
    if cube.shape[1] < 2 or cube.shape[2] < 2 or np.ptp(cube) < 1e-6:
        return np.zeros(len(cube), dtype=np.float32)
    profiles = project(cube).profiles
    curve = nominal_behavior(profiles[trusted]).curve
    distances = np.abs(profiles - curve).mean(axis=1, keepdims=True).astype(np.float32)
    floor = 0.5 * float(np.median(distances[trusted])) + 0.05
    return np.asarray(surprise(distances, trusted, floor, 0.75)[:, 0] / ALARMING_BEHAVIOR)
