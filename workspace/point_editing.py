"""Correct a dataset's points: one, all of a pattern, or as a mapping file says."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from analytics.points import BRICK_CLASSES, EquipmentKind, Point, Role
from analytics.points.brick import roles_of_class
from ingest import ReadError, Source
from ingest.point_lists import PointList, find_point_lists
from workspace import callers, datasets, point_corrections, points
from workspace.errors import WorkspaceError
from workspace.point_corrections import PointCorrection, Scope

LONGEST_EQUIPMENT = 200
_ROLES = {role.value: role for role in Role}
_FORMULA_STARTS = ("=", "+", "-", "@")

_Stored = Mapping[tuple[Scope, str], PointCorrection]


@dataclass(frozen=True)
class Imported:
    """`strangers` are names that the dataset lacks. `overruled` counts Brick classes not used."""

    changed: int
    strangers: tuple[str, ...]
    overruled: int


def by_subject(dataset_id: str) -> dict[str, Point]:
    """The points in order, by the names that their corrections go by."""
    subjects = map(points.subject_of, datasets.load(dataset_id).sensors)
    return dict(zip(subjects, points.stored(dataset_id), strict=True))


def correct(dataset_id: str, subject: str, scope: Scope, role: Role | None, equipment: str) -> int:
    """Correct a point, or all of its pattern, and say how many that is.

    The role is always stored, which confirms it. The equipment is stored only if it is new, since
    the points of a pattern mostly have one each.
    """
    known, stored = by_subject(dataset_id), _stored(dataset_id)
    if subject not in known:
        raise WorkspaceError(f"There is no point {subject!r}. It may have been left out.")
    if len(equipment := equipment.strip()) > LONGEST_EQUIPMENT:
        raise WorkspaceError(f"The equipment can have up to {LONGEST_EQUIPMENT} characters.")
    point, said = known[subject], {"role": role or ""}
    if equipment != point.equipment:
        said["equipment"] = equipment
    if scope == Scope.POINT:
        point_corrections.put(dataset_id, [_amended(stored, subject, said)])
        return 1
    members = [name for name, one in known.items() if one.pattern == point.pattern]
    earlier = points.pattern_corrections(list(stored.values()), known).get(point.pattern)
    whole = earlier or PointCorrection(Scope.PATTERN, point.pattern, example=subject)
    exceptions = [_amended(stored, name, dict.fromkeys(said)) for name in members]
    point_corrections.put(dataset_id, [_with(whole, said), *exceptions])
    return len(members)


def undo(dataset_id: str, corrections: Sequence[PointCorrection]) -> None:
    point_corrections.put(dataset_id, [PointCorrection(c.scope, c.subject) for c in corrections])


def import_mapping(dataset_id: str, file: Source) -> Imported:
    """Store where the file differs from the points as they are. A bad row changes nothing."""
    callers.check_may_change(shared=False)
    table, known = _mapping_in(file), by_subject(dataset_id)
    subjects = {name: name for name in known} | {one.name: name for name, one in known.items()}
    subjects = {" ".join(name.split()): subject for name, subject in subjects.items()} | subjects
    wanted: dict[str, tuple[int, dict[str, str]]] = {}
    strangers, overruled = [], 0
    for at, (number, name) in enumerate(zip(table.numbers, table.names, strict=True)):
        cells = {column: _unescaped(cells[at]) for column, cells in table.columns.items()}
        subject = subjects.get(name) or subjects.get(" ".join(cells["name"].split()))
        where = f"{table.title}: row {number}"
        said = _differences(cells, known[subject] if subject else Point(name), where)
        if subject is None:
            strangers.append(cells["name"] or f"(row {number})")
        elif (first := wanted.setdefault(subject, (number, said)))[1] != said:
            raise ReadError(f'{where} and row {first[0]} disagree on "{cells["name"]}".')
        elif "role" not in said:
            overruled += _class_disagrees(cells, known[subject].role)
    stored = _stored(dataset_id)
    changes = [_amended(stored, subject, said) for subject, (_, said) in wanted.items() if said]
    point_corrections.put(dataset_id, changes)
    return Imported(len(changes), tuple(dict.fromkeys(strangers)), overruled)


def _stored(dataset_id: str) -> _Stored:
    return {(one.scope, one.subject): one for one in point_corrections.listed(dataset_id)}


def _amended(stored: _Stored, subject: str, said: Mapping[str, str | None]) -> PointCorrection:
    return _with(stored.get((Scope.POINT, subject), PointCorrection(Scope.POINT, subject)), said)


def _with(correction: PointCorrection, said: Mapping[str, str | None]) -> PointCorrection:
    return replace(
        correction,
        role=said.get("role", correction.role),
        equipment=said.get("equipment", correction.equipment),
    )


def _mapping_in(file: Source) -> PointList:
    for table in find_point_lists(file):
        if table.names and table.columns.keys() & {"role", "brick_class", "equipment"}:
            return table
    raise ReadError(
        f"{file.name}: found no mapping. It needs the column name, and role, brick_class or "
        "equipment, with a row for each point. An exported mapping shows the form."
    )


def _unescaped(cell: str) -> str:
    """Without the apostrophe that kept a spreadsheet from running it."""
    cell = cell.strip()
    escaped = cell.startswith("'") and cell[1:].lstrip().startswith(_FORMULA_STARTS)
    return cell[1:].strip() if escaped else cell


def _differences(cells: Mapping[str, str], point: Point, where: str) -> dict[str, str]:
    said = {}
    if cells.keys() & {"role", "brick_class"}:
        role = _role(cells.get("role") or cells.get("brick_class", ""), point, where)
        if role != point.role:
            said["role"] = role or ""
    if (equipment := cells.get("equipment", point.equipment)) != point.equipment:
        if len(equipment) > LONGEST_EQUIPMENT:
            raise ReadError(
                f'{where} has "{equipment[:40]}…" for equipment, which can have up to '
                f"{LONGEST_EQUIPMENT} characters."
            )
        said["equipment"] = equipment
    return said


def _role(text: str, point: Point, where: str) -> Role | None:
    plain = "_".join(text.lower().split())
    if plain in ("", "unknown"):
        return None
    if plain in _ROLES:
        return _ROLES[plain]
    if point.role and plain == BRICK_CLASSES[point.role].lower():
        return point.role
    if not (roles := roles_of_class(text)):
        raise ReadError(
            f'{where} has "{text[:60]}", which is no role or Brick class that Offbeat knows. '
            "Write one such as zone_temp or Zone_Air_Temperature_Sensor, or other."
        )
    if point.role in roles:
        return point.role
    if Role.ZONE_DAMPER in roles and point.equipment_kind != EquipmentKind.AIR_HANDLER:
        return Role.ZONE_DAMPER
    return roles[0]


def _class_disagrees(cells: Mapping[str, str], role: Role | None) -> bool:
    """Whether only the class was edited, which the role beside it overrules."""
    given = cells.get("brick_class", "")
    if not (role and given and cells.get("role")):
        return False
    return given != BRICK_CLASSES[role] and role not in roles_of_class(given)
