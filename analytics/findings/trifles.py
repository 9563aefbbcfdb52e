"""Hold back departures that are rare for a steady sensor, but too small to act on."""

from collections.abc import Sequence

import numpy as np

from analytics.arrays import Mask
from analytics.findings.results import Channel, Singles
from analytics.findings.robust import filled

TRAVEL = 0.05  # of a valve, damper or drive: about an actuator's dead band
DEGREES = 0.3  # about the accuracy of a building's temperature sensor, in °C
FAHRENHEIT = 1.8  # degrees to one of Celsius
BLIP = 0.5  # hours a day for which a state may be the wrong way
SETTING = 0.01  # of the value at which a setpoint or the like rests
RESTING = 0.5  # the share of its readings that such a sensor has at that value


def trifle_sizes(seen: Singles, center: Singles, channels: Sequence[Channel]) -> Singles:
    """(sensors,): in each one's unit, the departure below which nobody would act; 0 if unknown.

    `seen` is (days, slots, sensors), and `center` (sensors,) holds the medians.
    """
    # Day by day, which keeps the scratch arrays small.
    at_center = np.sum([(day == center).sum(axis=0) for day in seen], axis=0)
    resting = at_center > RESTING * np.sum([np.isfinite(day).sum(axis=0) for day in seen], axis=0)
    highs = np.fmax.reduce(seen, axis=(0, 1))
    sizes = np.zeros_like(center)
    for index, channel in enumerate(channels):
        if channel.kind == "position":
            # Travel is logged as a fraction, in volts or in percent.
            full = next((top for top in (1, 10) if highs[index] <= 1.05 * top), 100)
            sizes[index] = TRAVEL * (100 if channel.unit == "%" and full > 1 else full)
        elif channel.kind == "temperature" and channel.unit:
            sizes[index] = DEGREES * (FAHRENHEIT if channel.unit == "°F" else 1)
        elif channel.kind == "state":
            sizes[index] = BLIP
        elif resting[index] and channel.kind != "electrical":
            sizes[index] = SETTING * abs(center[index])
    return sizes


def ceilings(scaled: Singles, expected: Singles, trifles: Singles, states: Mask) -> Singles:
    """(days, sensors): the most blame that a day's largest departure allows. 1 for a trifle.

    `scaled` and `expected` are (days, slots, sensors), on the scale of `trifles` (sensors,).
    The `states` are always off by all or nothing, so they go by their hours.
    """
    reach = np.array([np.fmax.reduce(np.abs(s - e)) for s, e in zip(scaled, expected, strict=True)])
    wrong = filled(np.abs(scaled[:, :, states] - expected[:, :, states]))
    reach[:, states] = 24 * wrong.mean(axis=1)
    ratio = np.full_like(reach, np.inf)
    np.divide(reach, trifles, out=ratio, where=(trifles > 0) & (reach < 100 * trifles))
    return np.asarray(ratio**3)
