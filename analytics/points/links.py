"""Tie points together: a reading to its setpoints, and a box to its air handler."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from analytics.arrays import Floats
from analytics.points.point import EquipmentKind, Point, Role
from analytics.points.readings import MIN_READINGS, Readings

MIN_CORRELATION = 0.7
MIN_LEAD = 0.15  # over the next best air handler
_SETPOINTS: Mapping[Role | None, Role] = {
    Role.SUPPLY_AIR_TEMP: Role.SUPPLY_AIR_TEMP_SETPOINT,
    Role.ZONE_TEMP: Role.ZONE_TEMP_SETPOINT,
    Role.DUCT_PRESSURE: Role.DUCT_PRESSURE_SETPOINT,
    Role.AIRFLOW: Role.AIRFLOW_SETPOINT,
    Role.CO2: Role.CO2_SETPOINT,
    Role.SUPPLY_WATER_TEMP: Role.SUPPLY_WATER_TEMP_SETPOINT,
}
# A box's point, and those of an air handler that it follows.
_FOLLOWS = (
    (Role.SUPPLY_AIR_TEMP, (Role.SUPPLY_AIR_TEMP,)),
    (Role.AIRFLOW, (Role.DUCT_PRESSURE, Role.FAN_SPEED, Role.FAN_STATUS)),
)


def link(
    points: Sequence[Point], parents: Mapping[str, str], readings: Readings | None = None
) -> tuple[Point, ...]:
    """Fill in `setpoints` and `served_by`. `parents` holds the air handlers already known."""
    by_role: dict[tuple[str, Role | None], list[Point]] = defaultdict(list)
    for point in points:
        by_role[point.equipment, point.role].append(point)
    served_by = {**_air_handlers_of_boxes(points, readings), **parents}
    linked = []
    for point in points:
        setpoints: tuple[str, ...] = ()
        if point.role in _SETPOINTS:
            setpoints = _held_to(point, by_role.get((point.equipment, _SETPOINTS[point.role]), []))
        is_served = point.equipment_kind != EquipmentKind.AIR_HANDLER
        parent = served_by.get(point.equipment, "") if is_served else ""
        if (setpoints, parent) != (point.setpoints, point.served_by):
            point = replace(point, setpoints=setpoints, served_by=parent)
        linked.append(point)
    return tuple(linked)


def _held_to(reading: Point, candidates: Sequence[Point]) -> tuple[str, ...]:
    if not reading.equipment and len(candidates) > 4:
        return ()  # They belong to several things that could not be told apart.
    fitting = [
        setpoint
        for setpoint in candidates
        if _agree(reading.service, setpoint.service)
        and (reading.role != Role.AIRFLOW or _stream(reading) == _stream(setpoint))
    ]
    return tuple(one.name for one in sorted(fitting, key=lambda setpoint: setpoint.unoccupied))


def _agree(first: str | None, second: str | None) -> bool:
    return first is None or second is None or first == second


def _stream(point: Point) -> str:
    return "supply" if point.place in (None, "zone") else str(point.place)


def _air_handlers_of_boxes(points: Sequence[Point], readings: Readings | None) -> dict[str, str]:
    handlers = _equipment_of(points, EquipmentKind.AIR_HANDLER)
    boxes = _equipment_of(points, EquipmentKind.BOX)
    if len(handlers) == 1:
        return dict.fromkeys(boxes, handlers[0])
    if readings is None or not handlers or not boxes:
        return {}
    found: dict[str, str] = {}
    for box_role, handler_roles in _FOLLOWS:
        followers = _columns(points, EquipmentKind.BOX, (box_role,))
        leaders = _columns(points, EquipmentKind.AIR_HANDLER, handler_roles)
        if not followers or len(leaders) < 2:
            continue
        scores = _correlations(
            readings.sample(list(followers.values())), readings.sample(list(leaders.values()))
        )
        ranked, leading = np.sort(scores, axis=1), list(leaders)
        clear = (ranked[:, -1] > MIN_CORRELATION) & (ranked[:, -1] - ranked[:, -2] > MIN_LEAD)
        for box, best, is_clear in zip(followers, scores.argmax(axis=1), clear, strict=True):
            if is_clear:
                found.setdefault(box, leading[best])
    return found


def _equipment_of(points: Sequence[Point], kind: EquipmentKind) -> list[str]:
    return sorted({one.equipment for one in points if one.equipment_kind == kind and one.equipment})


def _columns(points: Sequence[Point], kind: EquipmentKind, roles: Sequence[Role]) -> dict[str, int]:
    """For each piece of equipment, the column of the first of `roles` that it has."""
    columns: dict[str, int] = {}
    for role in roles:
        for column, point in enumerate(points):
            if point.role == role and point.equipment_kind == kind and _stream(point) == "supply":
                columns.setdefault(point.equipment, column)
    return columns


def _correlations(first: Floats, second: Floats) -> Floats:
    """(first's columns, second's columns), each over the rows that both have; 0 if undefined."""
    in_first, in_second = np.isfinite(first) * 1.0, np.isfinite(second) * 1.0
    x, y = np.where(in_first, first, 0.0), np.where(in_second, second, 0.0)
    counts = in_first.T @ in_second
    with np.errstate(all="ignore"):
        sum_x, sum_y = x.T @ in_second, in_first.T @ y
        spread_x = (x * x).T @ in_second - sum_x**2 / counts
        spread_y = in_first.T @ (y * y) - sum_y**2 / counts
        scores = (x.T @ y - sum_x * sum_y / counts) / np.sqrt(spread_x * spread_y)
        defined = (counts >= MIN_READINGS) & (np.minimum(spread_x, spread_y) > 1e-6)
    return np.where(defined & np.isfinite(scores), scores, 0.0)
