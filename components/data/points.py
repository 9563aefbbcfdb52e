"""Points in words, and the rows of the equipment tree and of its table of points."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from dash import html

from analytics.points import EquipmentKind, Point, Role
from analytics.points.rules import CLEAR, LIKELY
from components.grid import grid
from components.words import count_label

# A branch is everything, or a colon and a name, which no equipment can then be mistaken for.
EVERYTHING = "all"
_SHORTEST_NAME = 6  # characters that must be left of a path
_SPELLED_OUT = {"temp": "temperature", "co2": "CO₂"}
_ROLE_LABELS = {
    Role.VALVE: "Valve (heat or cool)",
    Role.STAGE_STATUS: "Compressor or stage",
    Role.OUTDOOR_WEATHER: "Other weather",
    Role.CALENDAR: "Holiday flag",
}


def role_label(role: str | None) -> str:
    if role in _ROLE_LABELS:
        return _ROLE_LABELS[Role(role)]
    words = (role or "unknown").split("_")
    if "setpoint" in words and "temp" in words:
        words.remove("temp")
    text = " ".join(_SPELLED_OUT.get(word, word) for word in words)
    return text[0].upper() + text[1:]


def is_unsure(point: Point) -> bool:
    return point.confidence < LIKELY


def confidence_label(point: Point) -> str:
    if point.role is None:
        return "None"
    if point.confidence == 1:
        return "Set by you"
    return "Low" if is_unsure(point) else "High" if point.confidence >= CLEAR else "Medium"


def summary(points: Sequence[Point]) -> list[Any]:
    owners, unsure = {one.equipment for one in points} - {""}, sum(map(is_unsure, points))
    return [
        html.Strong(count_label(len(points), "point")),
        f" on {count_label(len(owners), 'piece')} of equipment; " if owners else "; ",
        html.Strong(f"{unsure:,} unsure") if unsure else "none unsure",
        ".",
    ]


def tree_grid(component_id: str) -> Any:
    count = {"type": "rightAligned", "flex": 0, "minWidth": 50, "sortable": False}
    name = {"headerName": "Name", "sortable": False, "tooltipField": "about"}
    indented = {"depth-1": "params.data.depth == 1", "depth-2": "params.data.depth == 2"}
    columns = [
        {"field": "name", "cellDataType": "text", "cellClassRules": indented, **name},
        {"field": "points", "width": 60, **count},
        {
            "field": "unsure",
            "headerName": "Unsure",
            "width": 66,
            "cellClassRules": {"unsure": "true"},
            **count,
        },
    ]
    return grid(component_id, columns, [], selectable=True)


def points_grid(component_id: str) -> Any:
    def text(field: str, header: str, flex: float, least: int) -> dict[str, Any]:
        sizes = {"flex": flex, "minWidth": least, "cellDataType": "text", "sortable": False}
        return {"field": field, "headerName": header, "tooltipField": field, **sizes}

    columns = [
        text("name", "Point", 3, 150),
        text("role", "Role", 2.4, 140),
        text("confidence", "Confidence", 0, 92)
        | {"width": 92, "cellClassRules": {"unsure": "params.data.unsure"}},
        text("equipment", "Equipment", 1.2, 90),
        text("setpoint", "Setpoint", 2, 120),
    ]
    return grid(component_id, columns, [], selectable=True)


def tree_rows(points: Sequence[Point]) -> list[dict[str, Any]]:
    """Each air handler is followed by its boxes. On each level, those with unsure points lead."""
    owned: dict[str, list[Point]] = defaultdict(list)
    for point in points:
        owned[point.equipment].append(point)
    served: dict[str, list[str]] = defaultdict(list)
    for name, members in owned.items():
        handler = members[0].served_by
        served[handler if handler in owned and not owned[handler][0].served_by else ""].append(name)

    def branch(name: str) -> list[Point]:
        boxes = served.get(name, []) if name else []
        return [point for one in (name, *boxes) for point in owned[one]]

    def doubt_first(name: str) -> tuple[float, str]:
        return min(LIKELY, *(one.confidence for one in branch(name))), _in_natural_order(name)

    def rows(names: Iterable[str], depth: int) -> Iterator[dict[str, Any]]:
        for name in sorted(names, key=doubt_first):
            kind = owned[name][0].equipment_kind
            about = name if kind == EquipmentKind.UNKNOWN else f"{name} ({kind})"
            yield _tree_row(f":{name}", name or "No equipment", about, depth, branch(name))
            if name:
                yield from rows(served.get(name, []), depth + 1)

    return [_tree_row(EVERYTHING, "All equipment", "", 0, points), *rows(served[""], 1)]


def point_rows(points: Mapping[str, Point], branch: str, search: str) -> list[dict[str, Any]]:
    """Those of the branch that hold each word of the search, the least certain first."""
    words, owner = search.casefold().split(), branch[1:]
    rows = [
        {
            "id": subject,
            "name": _shortened(point.name, point.equipment),
            "role": role_label(point.role),
            "confidence": confidence_label(point),
            "equipment": point.equipment,
            "setpoint": ", ".join(_shortened(one, point.equipment) for one in point.setpoints),
            "unsure": is_unsure(point),
        }
        for subject, point in sorted(points.items(), key=lambda item: item[1].confidence)
        if branch == EVERYTHING or point.equipment == owner or (owner and point.served_by == owner)
    ]
    return [row for row in rows if _holds(row, points[str(row["id"])].name, words)]


def _holds(row: Mapping[str, Any], name: str, words: Sequence[str]) -> bool:
    text = f"{name} {row['role']} {row['equipment']}".casefold()
    return all(word in text for word in words)


def _shortened(name: str, equipment: str) -> str:
    """A path without the folders above its equipment."""
    above = name[: max(name.rfind(equipment), 0)].rfind("/") if equipment else -1
    return f"…{name[above:]}" if above > 1 and len(name) - above > _SHORTEST_NAME else name


def _in_natural_order(name: str) -> str:
    return re.sub(r"\d+", lambda number: number[0].zfill(12), name.casefold())


def _tree_row(
    branch: str, name: str, about: str, depth: int, points: Sequence[Point]
) -> dict[str, Any]:
    unsure = sum(map(is_unsure, points))
    counts = {"points": f"{len(points):,}", "unsure": f"{unsure:,}" if unsure else ""}
    return {"id": branch, "name": name, "about": about, "depth": depth, **counts}
