"""A sensor's readings in words."""

import numpy as np

from analytics.findings import Assessment
from analytics.findings.checks.readings import POSITIONS, SIGNAL_TOP, TEMPERATURES
from analytics.periods.folding import duration
from analytics.points import Role
from components.words import number_label
from ingest import Kind

_USUAL_UNITS = dict.fromkeys(TEMPERATURES, "°") | {
    Role.CO2: "ppm",
    Role.CO2_SETPOINT: "ppm",
    Role.HUMIDITY: "%",
    Role.OUTDOOR_HUMIDITY: "%",
}
_FULLY_OPEN = 1.05  # as a fraction, with some overshoot


def shown_unit(assessment: Assessment, sensor: int) -> tuple[str, float]:
    """The unit, by the role where the log names none, and the factor that takes a reading to it."""
    unit, role = assessment.channels[sensor].unit, assessment.points[sensor].role
    if role in POSITIONS and unit in ("", "%"):
        top = float(np.fmax.reduce(assessment.seen[:, :, sensor], axis=None))
        fraction = top == 1 if unit else top <= _FULLY_OPEN
        return "%" if fraction or top > SIGNAL_TOP else unit, 100.0 if fraction else 1.0
    return unit or _USUAL_UNITS.get(role or Role.OTHER, ""), 1.0


def reading_label(value: float, unit: str, digits: int = 3) -> str:
    return number_label(value, unit, digits).replace(" %", "%").replace(" °", "°", unit == "°")


def reading_labels(first: float, second: float, unit: str) -> tuple[str, str]:
    """With enough digits that two different figures do not read the same, but no noise."""
    digits = next((n for n in range(3, 7) if f"{first:.{n}g}" != f"{second:.{n}g}"), 3)
    trifle = 1e-4 * max(abs(first), abs(second))
    one, other = (
        reading_label(0.0 if abs(value) < trifle else value, unit, digits)
        for value in (first, second)
    )
    return one, other


def per_step(assessment: Assessment, sensor: int) -> str:
    """Tells one reading of a meter's use from a total in the same unit."""
    counts = assessment.channels[sensor].kind in (Kind.ENERGY, Kind.VOLUME)
    return f" per {duration(assessment.step_seconds).removeprefix('1 ')}" if counts else ""
