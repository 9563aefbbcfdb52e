"""Turn folded readings into a complete, unit-free cube."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats, Ints, Mask
from analytics.errors import AnalysisError
from analytics.periods import selection
from analytics.periods.completion import Completion, fit_completion
from analytics.periods.conditioning import SensorScales, fit_scales, median_filter
from analytics.periods.folding import Folded, duration, period_name
from analytics.periods.selection import LeftOutPeriod, LeftOutSensor

MIN_PERIODS = 3  # of two periods, neither is the odd one


@dataclass(frozen=True, eq=False)
class Scaling:
    """All that `prepare` learned from a log, so that new periods can be treated the same way."""

    names: tuple[str, ...]
    period_seconds: int
    slot_seconds: int
    median_window: int
    logged_slots: Mask
    scales: SensorScales
    completion: Completion


@dataclass(frozen=True, eq=False)
class Prepared:
    """The usable part of a folded log.

    Attributes:
        cube: (kept periods, slots, kept sensors), unit-free and without NaN.
        kept_periods, kept_sensors: indices into the folded cube.
        filled: (kept periods, slots): where most sensors were completed rather than measured.
    """

    cube: Floats
    kept_periods: Ints
    kept_sensors: Ints
    filled: Mask
    left_out_periods: tuple[LeftOutPeriod, ...]
    left_out_sensors: tuple[LeftOutSensor, ...]
    scaling: Scaling


def prepare(
    folded: Folded, names: Sequence[str], *, median_window: int = 3, scaling: Scaling | None = None
) -> Prepared:
    """Leave out what has too few readings, then filter, scale and complete the rest.

    Args:
        names: one for each sensor of `folded`.
        median_window: an odd number of slots. 3 is the least that removes a spike; 1 is off.
        scaling: from an earlier result. Its sensors, window, scales and gap models are used
            as they are, and one period is enough.
    """
    if median_window < 1 or median_window % 2 == 0:
        raise AnalysisError(f"The median window must be 1, 3, 5, … slots, not {median_window}.")
    covered = selection.covered_cells(folded.cube)
    if scaling is None:
        dropped = _drop_sensors(folded, covered)
        sensors = _require_sensors(len(names), dropped)
        logged = selection.logged_slots(covered[:, :, sensors])
    else:
        sensors = _known_sensors(folded, names, scaling)
        dropped = dict.fromkeys(set(range(len(names))) - set(sensors), "not in the baseline")
        logged, median_window = scaling.logged_slots, scaling.median_window
    unusable = selection.unusable_periods(covered[:, :, sensors], logged, folded.slot_seconds)
    del covered
    periods = _require_periods(folded, unusable, MIN_PERIODS if scaling is None else 1)

    cube = np.empty((len(periods), folded.cube.shape[1], len(sensors)))
    for period, index in zip(cube, periods, strict=True):
        period[:] = median_filter(folded.cube[index].take(sensors, axis=1), median_window)
    scales = fit_scales(cube) if scaling is None else scaling.scales
    varies = scales.spread > 0
    if not varies.all():
        # These moved only in single spikes, or only in periods that are left out.
        empty = np.isnan(cube[:, :, ~varies]).all(axis=(0, 1))
        reasons = np.where(empty, "too sparse", "constant").tolist()
        dropped |= dict(zip(sensors[~varies].tolist(), reasons, strict=True))
        sensors, cube = _require_sensors(len(names), dropped), cube.compress(varies, axis=2)
        scales = SensorScales(scales.median[varies], scales.knee[varies], scales.spread[varies])
    for period in cube:
        period[:] = scales.apply(period)

    if scaling is None:
        scaling = Scaling(
            names=tuple(names[index] for index in sensors),
            period_seconds=folded.period_seconds,
            slot_seconds=folded.slot_seconds,
            median_window=median_window,
            logged_slots=logged,
            scales=scales,
            completion=fit_completion(cube),
        )
    missing = np.isnan(cube).mean(axis=2)
    for index in np.flatnonzero(missing.any(axis=1)):
        cube[index] = scaling.completion.complete(cube[index])
    return Prepared(
        cube=cube,
        kept_periods=periods,
        kept_sensors=sensors,
        filled=missing > 0.5,
        left_out_periods=selection.list_left_out(folded, unusable),
        left_out_sensors=tuple(LeftOutSensor(names[i], dropped[i]) for i in sorted(dropped)),
        scaling=scaling,
    )


def _drop_sensors(folded: Folded, covered: Mask) -> dict[int, str]:
    dropped = selection.unusable_sensors(folded.cube, covered)
    sensors = _require_sensors(covered.shape[2], dropped)
    theirs = covered[:, :, sensors]
    unusable = selection.unusable_periods(
        theirs, selection.logged_slots(theirs), folded.slot_seconds
    )
    if len(covered) - len(unusable) < MIN_PERIODS:
        # Sensors that take turns leave every period mostly empty. Go on with one set of them.
        dropped |= selection.outside_fullest_period(covered, sensors)
    return dropped


def _require_sensors(count: int, dropped: dict[int, str]) -> Ints:
    if len(dropped) == count:
        tally = Counter(dropped.values())
        causes = ", ".join(f"{number} {reason}" for reason, number in sorted(tally.items()))
        raise AnalysisError(
            f"No sensor varies ({causes or 'there are none'}). "
            "Export sensors whose readings change over time."
        )
    return selection.remaining(count, dropped)


def _require_periods(folded: Folded, unusable: dict[int, str], least: int) -> Ints:
    count = len(folded.starts)
    if count - len(unusable) < least:
        name = period_name(folded.period_seconds)
        found = f"the log has {count}"
        if unusable:
            found += f", with too many readings missing in {len(unusable)}"
        raise AnalysisError(
            f"Too few {name}s: the analysis needs {least}, and {found}. "
            "Export a longer log or choose a shorter period."
        )
    return selection.remaining(count, unusable)


def _known_sensors(folded: Folded, names: Sequence[str], scaling: Scaling) -> Ints:
    if (folded.period_seconds, folded.slot_seconds) != (
        scaling.period_seconds,
        scaling.slot_seconds,
    ):
        raise AnalysisError(
            f"The new data has periods of {duration(folded.period_seconds)} in slots of "
            f"{duration(folded.slot_seconds)}, but the earlier data had "
            f"{duration(scaling.period_seconds)} in slots of {duration(scaling.slot_seconds)}."
        )
    position = {name: index for index, name in enumerate(names)}
    absent = [name for name in scaling.names if name not in position]
    if absent:
        raise AnalysisError(
            f"The new data lacks {len(absent)} of the earlier sensors, such as {absent[0]!r}."
        )
    return np.array([position[name] for name in scaling.names], dtype=np.int64)
