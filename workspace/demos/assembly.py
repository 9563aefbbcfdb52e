"""A simulated assembly line. A unit passes four stations, and each reports two measurements."""

import sys

import numpy as np

from analytics.arrays import Floats
from ingest.live.messages import Message
from ingest.live.scripts import Script

_STATIONS = (
    ("Press force kN", "Press depth mm"),
    ("Weld current A", "Weld time ms"),
    ("Screw torque Nm", "Screw angle °"),
    ("Leak rate Pa/s", "Motor draw W"),
)
_MEANS = np.array([42.0, 12.0, 180.0, 350.0, 6.0, 95.0, 3.0, 60.0])
_SPREADS = np.array([1.2, 0.15, 4.0, 9.0, 0.2, 3.0, 0.3, 1.5])
# In spreads: how each product differs, and how a part's stiffness and thickness show.
_PRODUCTS = {
    "Compact": np.array([-2.5, -2.0, -2.0, -1.0, -2.5, 0.5, 0.0, -2.5]),
    "Standard": np.array([0.0, 1.0, 0.0, -2.5, 0.0, 2.5, -2.0, 0.0]),
    "Heavy": np.array([2.5, 2.0, 2.5, 2.0, 2.0, -1.5, 1.5, 3.0]),
}
_CAUSES = np.array(
    [[0.8, -0.6, 0.1, 0.0, 0.7, -0.7, -0.3, 0.2], [0.4, 0.5, 0.7, 0.8, 0.2, 0.3, 0.5, 0.6]]
)
# Every so many units, one measurement is off for a few: a worn electrode, a seal, a screw.
FAULT_EVERY, FAULT_UNITS, FIRST_FAULT = 120, 8, 140
FAULTY_FEATURES = (2, 6, 4)


def unit(number: int) -> tuple[str, Floats]:
    """The unit's product and its measurements."""
    rng = np.random.default_rng([7, number])
    product = list(_PRODUCTS)[rng.integers(len(_PRODUCTS))]
    scaled = _PRODUCTS[product] + rng.normal(size=2) @ _CAUSES + rng.normal(0, 0.35, len(_MEANS))
    fault, since = divmod(number - FIRST_FAULT, FAULT_EVERY)
    if fault >= 0 and since < FAULT_UNITS:
        scaled[FAULTY_FEATURES[fault % len(FAULTY_FEATURES)]] += 5
    return product, np.round(_MEANS + _SPREADS * scaled, 3)


def assembly_line() -> Script:
    """It never ends. With each beat, every unit on the line moves on by a station."""
    stations = len(_STATIONS)

    def message(at: int) -> Message:
        beat, station = divmod(at, stations)
        number = beat - station
        if number < 0:  # No unit has reached this station yet.
            number, station = 0, 0
        product, values = unit(number)
        measured = values[2 * station : 2 * station + 2]
        return Message(f"Unit {number + 1}", _STATIONS[station], measured, product)

    return Script(sys.maxsize, message, 100, stations)
