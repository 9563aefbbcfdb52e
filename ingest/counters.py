"""Cumulative registers: telling them from other series, and mending their faults."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ingest.dataset import Kind, Sensor
from ingest.stamps import DAY, Floats, Integers
from ingest.units import unit_kind
from ingest.vocabulary import METER, REGISTER, says

_AMOUNTS = (Kind.ENERGY, Kind.VOLUME)
_LEVELS = (Kind.TEMPERATURE, Kind.HUMIDITY, Kind.AIR_QUALITY, Kind.PRESSURE, Kind.POSITION)
_LONGEST_DROPOUT = 5000


@dataclass(frozen=True)
class Register:
    """A mended counter: `use[i]` was used from `times[i]` to `times[i + 1]`, or is NaN."""

    times: Integers
    use: Floats
    dropped: int
    restarts: int


def is_counter(sensor: Sensor, times: Integers, values: Floats) -> bool:
    """The less the name and unit suggest a meter, the more the readings must show."""
    stated = says(REGISTER, sensor.name)
    if (
        len(values) < 3
        or unit_kind(sensor.unit) not in (*_AMOUNTS, Kind.OTHER)
        or sensor.unit == "%"
    ):
        return False
    likely = stated or sensor.kind in _AMOUNTS or says(METER, sensor.name)
    if sensor.kind in _LEVELS and not stated:
        return False
    moves = np.diff(values)
    rises = np.count_nonzero(moves > 0)
    if not likely and (rises < 20 or np.count_nonzero(moves < 0) > 0.05 * rises):
        return False
    if np.count_nonzero(moves < -_noise(values)) > max(2, 0.15 * rises):
        return likely and _is_signed(times, values)
    register = mend(times, values)
    if not _keeps_rising(register, values, stated, likely):
        return likely and _is_signed(times, values)
    # With nothing else to go by, a slow climb in the range of a temperature is not a meter.
    could_be_warming = values[0] >= 10 and values.max() < min(130, 3 * values[0])
    return likely or (times[-1] - times[0] >= DAY and not could_be_warming)


def _keeps_rising(register: Register, values: Floats, stated: bool, likely: bool) -> bool:
    use = register.use[~np.isnan(register.use)]
    rises = use[use > 0]
    if not rises.size or use.min() < 0:
        return False
    # Flicker is small beside a register's whole rise, while a level sinks as far as it climbs.
    sunk = np.median(np.maximum.accumulate(values) - values)
    if len(values) > 10 and not (register.restarts or register.dropped) and 5 * sunk > rises.sum():
        return False
    if stated:
        return register.restarts <= len(rises)
    steady = np.ptp(rises) <= 0.02 * rises.max() and len(rises) > 2
    falls = -np.diff(values).clip(max=0)
    if register.restarts > 1 and (steady or len(rises) < 8 * register.restarts):
        return False
    if not likely:
        return not steady and len(rises) >= 20 and register.restarts <= 1 + len(rises) / 500
    # A level that now and then steps up, or dips to zero, is use per step already.
    high = max(np.median(values), values[0] * (len(values) < 10)) > 100 * rises.max()
    wavers = (
        np.count_nonzero(falls) > 2
        and rises.sum() <= 3 * np.median(falls[falls > 0])
        and not register.dropped
    )
    moving = len(rises) >= min(10, len(use) / 2) and len(rises) > register.dropped
    return bool((high or moving) and not wavers and (len(values) > 5 or high or not falls.any()))


def _noise(values: Floats) -> float:
    """A fall this small is the last digit flickering."""
    moves = np.abs(np.diff(values[:20_000]))
    moves = moves[moves > 0]
    return (
        float(min(2.01 * moves.min(), 0.002 * np.median(np.abs(values[:20_000]))))
        if moves.size
        else 0.0
    )


def _is_signed(times: Integers, values: Floats) -> bool:
    """A net meter runs both ways within a day, but wanders far from day to day."""
    starts = np.flatnonzero(np.diff(times // DAY, prepend=-(2**40)))
    if len(starts) < 3 or len(values) < 4 * len(starts):
        return False
    highs, lows = np.maximum.reduceat(values, starts), np.minimum.reduceat(values, starts)
    daily = float(np.median(highs - lows))
    drift = np.diff(highs + lows)
    one_way = max(np.mean(drift > 0), np.mean(drift < 0)) >= 0.9 and len(starts) >= 5
    moves = np.diff(values)
    smooth = np.mean(moves[1:] * moves[:-1] >= 0) > 0.7
    travels = abs(values[-1] - values[0]) > 2 * daily > 0
    towers = np.abs(values).min() > 50 * daily > 0 and abs(drift[1:-1].sum()) / 2 > 0.3 * daily
    return bool(smooth and ((one_way and travels) or towers))


def mend(times: Integers, values: Floats) -> Register:
    """Take out dropouts and spikes, bridge restarts, and ignore the flicker of the last digit."""
    moves = np.diff(values)
    sizes = np.abs(moves[moves != 0])
    usual = float(np.quantile(sizes, 0.5, method="lower")) if sizes.size else 0.0
    keep = _without_glitches(values, max(_noise(values), 3 * usual if len(sizes) > 8 else 0))
    times, values = times[keep], values[keep]
    moves = np.diff(values)
    rises = moves[moves > 0]
    large = float(np.quantile(rises, 0.99)) if rises.size else 0.0
    falls = moves < -_noise(values)
    restarts = (moves < 0) & (values[1:] >= 0) & (values[1:] < 0.5 * values[:-1])
    gentle = falls & ~restarts
    dropped = int(np.count_nonzero(~keep))
    sinking = (moves < 0) & ~restarts
    sustained = max(
        np.count_nonzero(gentle[1:] & gentle[:-1]),
        np.count_nonzero(sinking[2:] & sinking[1:-1] & sinking[:-2]),
    )
    if sustained >= max(1, 0.005 * len(moves)):  # A signed meter, whose falls are real.
        breaks = np.abs(moves) > 100 * max(usual, float(np.quantile(np.abs(moves), 0.9)))
        return Register(times, np.where(breaks, np.nan, moves), dropped, int(breaks.sum()))
    rates = moves / np.maximum(np.diff(times), np.median(np.diff(times)) if moves.size else 1).clip(
        1
    )
    leaps = rates > 1000 * np.quantile(rates[rates > 0], 0.95) if len(rises) > 20 else False
    breaks = restarts | (gentle & (-moves > 3 * large)) | leaps
    pieces = np.split(values, np.flatnonzero(breaks) + 1)
    use = np.diff(np.concatenate([np.maximum.accumulate(piece) for piece in pieces]))
    # What a restarted register shows was used since, unless it is more than any other step's use.
    use[breaks] = np.where(restarts & (values[1:] <= 1.5 * large), values[1:], np.nan)[breaks]
    return Register(times, use, dropped, int(breaks.sum()))


def _without_glitches(values: Floats, tolerance: float) -> NDArray[np.bool_]:
    """False for readings that leave the register's course and jump back to it."""
    keep = np.ones(len(values), bool)
    for fall in np.flatnonzero(np.diff(values) < -tolerance) + 1:
        level, low = values[fall - 1], values[fall]
        depth = level - low
        ahead = values[fall : fall + _LONGEST_DROPOUT]
        back = int(np.argmax(ahead > low + 0.5 * depth))
        earlier = values[max(0, fall - 4) : fall - 1]
        below = np.flatnonzero((earlier <= low) & (low - earlier < 0.5 * depth))
        if below.size and low > 0 and not 0 < back <= 2:
            keep[fall - len(earlier) + below[-1] : fall] = False
        elif back and ahead[back] >= level - tolerance and ahead[back - 1] <= low + 0.1 * depth:
            keep[fall : fall + back] = False
    first = int(np.argmax(values != 0)) if values.size else 0
    if (
        first
        and len(values) > first + 1
        and abs(values[first]) > 100 * np.ptp(values[first : first + 3]) > 0
    ):
        keep[:first] = False
    return keep
