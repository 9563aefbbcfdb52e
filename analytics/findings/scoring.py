"""Join the kinds of evidence into one blame for each day and sensor."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from analytics.arrays import Mask
from analytics.cmds import project
from analytics.findings.comparable import Peers
from analytics.findings.departures import Views, compare, overall_course
from analytics.findings.health import Health
from analytics.findings.relations import unexplained
from analytics.findings.results import Singles
from analytics.findings.robust import filled, quantiles, surprise
from analytics.findings.shifts import find_shifts
from analytics.nominal import nominal_behavior

OWN, JOINT, LASTING, SWINGING, FROZEN, NOISY, JUMPING = range(7)
# The surprise of each kind that alone reaches the default threshold, in a log of 30 sensors.
ALARMING = (4.6, 3.4, 6.0, 4.5, 5.5, 4.2, 6.0)
ALARMING_BEHAVIOR = 4.0
SUSPECT = 0.7  # the blame from which a sensor's day is neither learned from nor predicts others
COMPONENTS = 24  # principal components that the behavior is projected from
SUSPECT_ALONE = 0.5  # the part of that blame which must not rest on other sensors
WEATHER_WEIGHT = 0.5  # odd weather is no fault, though an absurd reading of it is
ALONE_WEIGHT = 0.4  # for a day with too few of its kind to say what is usual


@dataclass(frozen=True, eq=False)
class Verdict:
    """`strengths` (kinds, days, sensors) and their joint `blame` (days, sensors), 1 at alarm."""

    views: Views
    strengths: Singles
    blame: Singles
    suspects: Mask
    offsets: Singles


def weigh_evidence(
    hourly: Singles,
    health: Health,
    peers: Peers,
    weather: Mask,
    drifters: Mask,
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
    suspects = joined(strengths) > 1
    low, high = quantiles(hourly[trusted].reshape(-1, sensors), (0.02, 0.98))
    bounded = np.clip(hourly, low - 2, high + 2)
    departures = bounded - overall_course(bounded, peers, trusted)
    # Learned from day-to-day changes, in which a shift is one odd day rather than a season.
    changes = filled(np.diff(departures, axis=0, prepend=departures[:1])).clip(-2, 2)
    misses = unexplained(departures, changes, suspects, trusted)
    shifts = find_shifts(departures, misses, strengths[JUMPING] > SUSPECT, weather)
    level = hourly - shifts.offsets[:, None]
    misses -= shifts.offsets[:, None]
    bounded -= shifts.offsets[:, None]
    cleaned = np.where(suspects[:, None], np.float32(np.nan), bounded)

    def judge(cleaned: Singles, suspects: Mask) -> Verdict:
        views = compare(
            level, cleaned, suspects, peers, weather, trusted, misses, drifters & ~shifts.settled
        )
        found = [views.own.surprise, views.joint.surprise, views.lasting.surprise, views.swings]
        strengths[:FROZEN] = np.array(found) / alarming[:FROZEN]
        strengths[OWN][:, weather] *= WEATHER_WEIGHT
        strengths[:FROZEN, peers.alone] *= ALONE_WEIGHT
        strengths[LASTING] = np.maximum(strengths[LASTING], shifts.strengths)
        return Verdict(views, strengths.copy(), joined(strengths), suspects, shifts.offsets)

    report(0.1)
    first = judge(cleaned, suspects)
    # One faulty sensor makes its neighbors miss too. So besides the day's worst, only those are
    # suspects that also look wrong when taken alone.
    worst = first.blame == first.blame.max(axis=1, keepdims=True)
    alone = joined(first.strengths[[OWN, FROZEN, NOISY, JUMPING]]) > SUSPECT_ALONE
    suspects = (first.blame > SUSPECT) & (worst | alone)
    expected = np.clip(level - first.views.joint.miss, low - 2, high + 2)
    report(0.55)
    return judge(
        np.where(suspects[:, None], expected, bounded),
        suspects,
    )


def joined(strengths: Singles) -> Singles:
    """Kinds of evidence that agree add up, but little, as they often have one source."""
    return np.asarray(np.cbrt(np.sum(strengths * strengths * strengths, axis=0)))


def capped(verdict: Verdict, most: Singles) -> Verdict:
    """Hold the blame to `most` (days, sensors), but for being frozen, which has no size."""
    strengths = verdict.strengths.copy()
    strengths[FROZEN] = 0
    strengths *= np.minimum(most / (joined(strengths) + np.float32(1e-9)), 1)
    strengths[FROZEN] = verdict.strengths[FROZEN]
    return replace(verdict, strengths=strengths, blame=joined(strengths))


def score_behavior(views: Views, most: Singles, weather: Mask, trusted: Mask) -> Singles:
    """(days,): how far the constrained MDS curve of all departures lies from the nominal one.

    Where `most` (days, sensors) marks a trifle, it counts as no more than an ordinary miss.
    """
    limit = (8 * most[:, None, ~weather]).clip(2, 8)
    cube = filled((views.own.miss / views.own.scale)[:, :, ~weather]).clip(-limit, limit)
    if cube.shape[1] < 2 or cube.shape[2] < 2 or np.ptp(cube) < 1e-6:
        return np.zeros(len(cube), dtype=np.float32)
    rows = cube.reshape(-1, cube.shape[2])
    # The curve lies almost wholly in the leading components, and is found far sooner there.
    components = np.linalg.eigh(rows.T @ rows)[1][:, -COMPONENTS:]
    profiles = project((cube @ components).astype(np.float64)).profiles
    curve = nominal_behavior(profiles[trusted]).curve
    distances = np.abs(profiles - curve).mean(axis=1, keepdims=True).astype(np.float32)
    floor = 0.5 * float(np.median(distances[trusted])) + 0.05
    return np.asarray(surprise(distances, trusted, floor, 0.75)[:, 0] / ALARMING_BEHAVIOR)
