"""Say what each point of a log is, and apply a user's corrections."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache

from analytics.arrays import Floats, Times
from analytics.errors import AnalysisError
from analytics.points.equipment import (
    AIR_HANDLER_ROLES,
    OUTDOORS,
    Equipment,
    kind_from_roles,
    kind_in_name,
    name_equipment,
)
from analytics.points.evidence import weigh_neighbors, weigh_readings
from analytics.points.links import link
from analytics.points.names import Parsed, parse
from analytics.points.point import WEATHER_ROLES, EquipmentKind, Point, Role, Service
from analytics.points.readings import Readings
from analytics.points.rules import LIKELY, Clues, Meaning, interpret
from analytics.points.words import Ideas, shape_of, site_length, unit_ideas, words_of

UNNAMED_AIR_HANDLER = "Air handler"
_NOT_OF_AN_AIR_HANDLER = WEATHER_ROLES | {None, Role.OTHER, Role.POWER, Role.ENERGY, Role.CALENDAR}
_VALVE_SERVICES: Mapping[Role | None, Service] = {
    Role.HEATING_VALVE: Service.HEATING,
    Role.COOLING_VALVE: Service.COOLING,
}


def identify(
    names: Sequence[str],
    units: Sequence[str] = (),
    *,
    clock: Times | None = None,
    values: Floats | None = None,
    groups: Sequence[str] = (),
) -> tuple[Point, ...]:
    """One `Point` for each name, in order.

    Args:
        units: one for each name, empty where there is none.
        clock: (rows,) the wall clock.
        values: (rows, sensors), NaN where there is no reading. Only a sample of rows is read.
        groups: for each name, the equipment to assume if the name gives none.

    Raises:
        AnalysisError: the arguments differ in length.
    """
    units, groups = _one_each(units, names, "units"), _one_each(groups, names, "groups")
    readings = None if values is None else Readings(clock, values, len(names))
    parsed = _parse_all(names)
    units = [unit or one.unit for unit, one in zip(units, parsed, strict=True)]
    equipment = name_equipment(names, parsed, groups)
    meanings = _interpret_all(parsed, units, equipment)
    if readings:
        meanings = [
            weigh_readings(meaning, one, unit, readings, column)
            for column, (meaning, one, unit) in enumerate(zip(meanings, parsed, units, strict=True))
        ]
    meanings = weigh_neighbors(meanings, parsed, equipment)
    roles = [meaning.role for meaning in meanings]
    equipment = _adopt_strays(equipment, roles)
    kinds = _kinds(equipment, roles)
    points = [
        Point(
            name=name,
            role=meaning.role,
            equipment=owner.name,
            equipment_kind=kinds[owner.name],
            confidence=round(min(meaning.confidence, 0.99), 2) if meaning.role else 0.0,
            pattern=one.pattern,
            service=_VALVE_SERVICES.get(meaning.role, meaning.service),
            signal=meaning.signal,
            place=meaning.place,
            unoccupied=meaning.unoccupied,
        )
        for name, meaning, one, owner in zip(names, meanings, parsed, equipment, strict=True)
    ]
    return link(points, {one.name: one.parent for one in equipment if one.parent}, readings)


def with_roles(
    points: Sequence[Point], corrections: Mapping[str, tuple[Role | None, str]]
) -> tuple[Point, ...]:
    """Give points, by name, the role and equipment that a user chose, and link them anew.

    Both are taken as given, so None and "" make them unknown. Names not in `points` are ignored.
    """
    corrected = [
        _corrected(point, *corrections[point.name]) if point.name in corrections else point
        for point in points
    ]
    named = {name: kind_in_name(name) for name in {point.equipment for point in corrected}}
    known = {point.equipment: point.equipment_kind for point in points}
    touched = {
        point.equipment
        for pair in zip(points, corrected, strict=True)
        for point in pair
        if point.name in corrections
    }
    owners = [Equipment(point.equipment, named[point.equipment], "") for point in corrected]
    kinds = _kinds(owners, [point.role for point in corrected])
    for name, kind in kinds.items():
        if name in known and (name not in touched or kind == EquipmentKind.UNKNOWN):
            kinds[name] = known[name]
    gone = known.keys() - kinds.keys()
    parents = {one.equipment: one.served_by for one in points if one.served_by}
    return link(
        [replace(point, equipment_kind=kinds[point.equipment]) for point in corrected],
        {box: handler for box, handler in parents.items() if handler not in gone},
    )


def _corrected(point: Point, role: Role | None, equipment: str) -> Point:
    return replace(
        point,
        role=role,
        equipment=equipment,
        confidence=1.0 if role else 0.0,
        service=_VALVE_SERVICES.get(role, point.service),
    )


def _one_each(given: Sequence[str], names: Sequence[str], what: str) -> Sequence[str]:
    if len(given) not in (0, len(names)):
        raise AnalysisError(f"{len(given)} {what} do not fit {len(names)} names.")
    return given if len(given) else [""] * len(names)


def _parse_all(names: Sequence[str]) -> list[Parsed]:
    shapes = [shape_of(name) for name in names]
    site = site_length(shapes)
    by_shape = {shape: parse(shape, site) for shape in set(shapes)}
    return [by_shape[shape] for shape in shapes]


def _interpret_all(
    parsed: Sequence[Parsed], units: Sequence[str], equipment: Sequence[Equipment]
) -> list[Meaning]:
    """Twice, since the clear names show the equipment's kind, which then explains the others."""

    @cache
    def read(own: Ideas, context: Ideas, unit: str, kind: EquipmentKind) -> Meaning:
        return interpret(Clues(own, context, unit_ideas(unit), kind))

    @cache
    def hinted(group: str) -> Ideas:
        return tuple(idea for word in words_of(shape_of(group)) for idea in word.ideas)

    clues = [
        (
            one.own,
            one.context or (() if one.equipment else hinted(owner.name)),
            unit,
        )
        for one, unit, owner in zip(parsed, units, equipment, strict=True)
    ]
    first = [read(*clue, owner.kind) for clue, owner in zip(clues, equipment, strict=True)]
    kinds = _kinds(equipment, [one.role if one.confidence >= LIKELY else None for one in first])
    return [read(*clue, kinds[owner.name]) for clue, owner in zip(clues, equipment, strict=True)]


def _kinds(
    equipment: Sequence[Equipment], roles: Sequence[Role | None]
) -> dict[str, EquipmentKind]:
    named: dict[str, EquipmentKind] = {}
    owned: dict[str, set[Role | None]] = defaultdict(set)
    for owner, role in zip(equipment, roles, strict=True):
        named.setdefault(owner.name, owner.kind)
        owned[owner.name].add(role)
    kinds = {name: kind_from_roles(kind, owned[name]) for name, kind in named.items()}
    return kinds | {"": EquipmentKind.UNKNOWN}


def _adopt_strays(equipment: Sequence[Equipment], roles: Sequence[Role | None]) -> list[Equipment]:
    """Give a home to points that name no equipment: the outdoors, or the log's one air handler."""
    pairs = list(zip(equipment, roles, strict=True))
    strays = [role for owner, role in pairs if not owner.name]
    kinds = _kinds(equipment, roles)
    handlers = [name for name, kind in kinds.items() if kind == EquipmentKind.AIR_HANDLER]
    home = ""
    marks = [role for role in strays if role in AIR_HANDLER_ROLES]
    if len(set(marks)) > 1 and strays.count(Role.MIXED_AIR_TEMP) < 2 and len(handlers) < 2:
        taken = {role for owner, role in pairs if owner.name in handlers}
        home = handlers[0] if handlers and taken.isdisjoint(marks) else UNNAMED_AIR_HANDLER
    outdoors = Equipment(OUTDOORS, EquipmentKind.WEATHER, "")
    handler = Equipment(home, EquipmentKind.AIR_HANDLER, "")
    adopted = []
    for owner, role in pairs:
        if not owner.name and role in WEATHER_ROLES:
            owner = outdoors
        elif not owner.name and home and role not in _NOT_OF_AN_AIR_HANDLER:
            owner = handler
        adopted.append(owner)
    return adopted
