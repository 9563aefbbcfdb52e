"""Name each point's equipment, and tell its kind from the points that it has."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from analytics.points.names import Parsed, parse
from analytics.points.point import WEATHER_ROLES, EquipmentKind, Role
from analytics.points.words import shape_of

OUTDOORS = "Outdoors"
AIR_HANDLER_ROLES = frozenset(
    {Role.MIXED_AIR_TEMP, Role.RETURN_AIR_TEMP, Role.OUTDOOR_DAMPER, Role.DUCT_PRESSURE}
)
_FAN_ROLES = frozenset({Role.FAN_SPEED, Role.FAN_STATUS})
_ZONE_ROLES = frozenset({Role.ZONE_TEMP, Role.ZONE_TEMP_SETPOINT})
_PLANT_ROLES = frozenset(
    {Role.SUPPLY_WATER_TEMP, Role.RETURN_WATER_TEMP, Role.PUMP_SPEED, Role.PUMP_STATUS}
)
_LAST_NUMBER = re.compile(r"(?<=[\W_])\d+$")
_SPELLING = re.compile(r"(?<!\d)[\W_]+|[\W_]+(?!\d)")


class Equipment(NamedTuple):
    """`kind` is what its name says, and `parent` the air handler named with it."""

    name: str
    kind: EquipmentKind
    parent: str


def name_equipment(
    names: Sequence[str], parsed: Sequence[Parsed], groups: Sequence[str]
) -> list[Equipment]:
    """One for each point. `VAV-1` and `vav_1` are one, under the spelling that comes first."""
    stems = Counter(
        name[one.stem.start : one.stem.end]
        for name, one in zip(names, parsed, strict=True)
        if one.stem
    )
    for name, one in zip(names, parsed, strict=True):
        if one.equipment and one.equipment.start:  # What leads other equipment is the site.
            stems.pop(name[: one.equipment.start - 1], None)
    homonyms = _homonyms(names, parsed)
    spellings: dict[str, str] = {}
    kinds = {group: kind_in_name(group) for group in set(groups)}
    found = []
    for name, one, group in zip(names, parsed, groups, strict=True):
        text, kind, parent = group, kinds[group], ""
        if label := one.equipment:
            text, kind = name[label.start : label.end], label.kind
            if text in homonyms:
                text = name[: label.end]
        elif one.stem and not group and stems[stem := name[one.stem.start : one.stem.end]] > 1:
            text = stem
        elif not group and "zone" in one.own and (number := _LAST_NUMBER.search(name)):
            text, kind = f"Zone {number[0]}", EquipmentKind.ZONE  # ZONE_TEMP_3
        if one.parent:
            parent = name[one.parent.start : one.parent.end]
            parent = name[: one.parent.end] if parent in homonyms else parent
            parent = spellings.setdefault(_key(parent), parent)
        found.append(Equipment(spellings.setdefault(_key(text), text), kind, parent))
    return found


def _key(text: str) -> str:
    return _SPELLING.sub("", text).lower()


def _homonyms(names: Sequence[str], parsed: Sequence[Parsed]) -> set[str]:
    """Labels such as `VAV-1` that have the same point under two parents, and so are two things."""
    prefixes: dict[tuple[str, str], set[str]] = defaultdict(set)
    for name, one in zip(names, parsed, strict=True):
        if (label := one.equipment) and name[label.end :]:
            prefixes[name[label.start : label.end], name[label.end :]].add(name[: label.start])
    return {text for (text, _), above in prefixes.items() if len(above) > 1}


def kind_in_name(equipment: str) -> EquipmentKind:
    label = parse(shape_of(f"{equipment}/temp")).equipment
    return label.kind if label else EquipmentKind.UNKNOWN


def kind_from_roles(named: EquipmentKind, roles: Collection[Role | None]) -> EquipmentKind:
    """The kind that its name says, or else the one that its points show."""
    has = set(roles) - {None, Role.OTHER}
    if named not in (EquipmentKind.UNKNOWN, EquipmentKind.ZONE):
        return named
    if named == EquipmentKind.UNKNOWN and len(has & AIR_HANDLER_ROLES) > bool(has & _ZONE_ROLES):
        return EquipmentKind.AIR_HANDLER
    if has & _FAN_ROLES and has & {Role.SUPPLY_AIR_TEMP_SETPOINT} and named != EquipmentKind.ZONE:
        return EquipmentKind.AIR_HANDLER
    in_zone = named == EquipmentKind.ZONE or bool(has & _ZONE_ROLES)
    if Role.ZONE_DAMPER in has or (in_zone and has & {Role.AIRFLOW, Role.AIRFLOW_SETPOINT}):
        return EquipmentKind.BOX
    if in_zone:
        return EquipmentKind.FAN_COIL if has & _FAN_ROLES else EquipmentKind.ZONE
    if has & _FAN_ROLES:
        return EquipmentKind.AIR_HANDLER if Role.SUPPLY_AIR_TEMP in has else EquipmentKind.FAN
    if has & _PLANT_ROLES:
        return EquipmentKind.PLANT
    if has and has <= WEATHER_ROLES:
        return EquipmentKind.WEATHER
    return EquipmentKind.METER if has and has <= {Role.POWER, Role.ENERGY} else named
