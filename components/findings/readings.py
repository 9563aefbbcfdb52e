"""A sensor's readings in words."""

from analytics.findings import Assessment
from analytics.periods.folding import duration
from components.words import number_label
from ingest import Kind


def reading_label(value: float, unit: str, digits: int = 3) -> str:
    return number_label(value, unit, digits).replace(" %", "%")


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
