"""What `offbeat points` prints, and the mapping as CSV. No Dash here."""

from collections.abc import Sequence
from typing import Any

from analytics.points import BRICK_CLASSES, Point
from components.printed.text import columns
from components.spreadsheet import csv_text
from components.words import count_label

_MAPPING = (
    "name",
    "unit",
    "role",
    "brick_class",
    "equipment",
    "served_by",
    "setpoints",
    "confidence",
)


def role_and_equipment(point: Point) -> dict[str, str | None]:
    return {"role": point.role and point.role.value, "equipment": point.equipment or None}


def points_json(points: Sequence[Point]) -> dict[str, Any]:
    return {
        "points": [
            {"name": point.name, **role_and_equipment(point), "confidence": point.confidence}
            for point in points
        ]
    }


def points_text(points: Sequence[Point]) -> str:
    rows = [
        (one.name, one.role or "unknown", one.equipment, one.served_by, f"{one.confidence:.2f}")
        for one in points
    ]
    unknown = sum(point.role is None for point in points)
    summary = f"{count_label(len(points), 'point')}, {unknown or 'none'} of unknown role"
    return f"{summary}\n\n" + columns(
        ("Point", "Role", "Equipment", "Served by", "Confidence"), rows, [4]
    )


def mapping_csv(points: Sequence[Point], units: Sequence[str]) -> str:
    rows = [
        (
            *(one.name, unit, one.role, one.role and BRICK_CLASSES[one.role]),
            *(one.equipment, one.served_by, " | ".join(one.setpoints), one.confidence),
        )
        for one, unit in zip(points, units, strict=True)
    ]
    return csv_text(_MAPPING, rows)
