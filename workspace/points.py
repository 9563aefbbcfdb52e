"""The one place that says what a dataset's points are: as identified, and then as corrected."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from weakref import WeakKeyDictionary

from analytics.points import Point, Role, identify, with_roles
from ingest import Dataset, Kind, ReadOptions, Sensor
from ingest.naming import OUTDOORS, infer_kind
from workspace import catalog, datasets, point_corrections
from workspace.point_corrections import PointCorrection, Scope

_WEATHER_OF_KIND = {Kind.TEMPERATURE: Role.OUTDOOR_AIR_TEMP, Kind.HUMIDITY: Role.OUTDOOR_HUMIDITY}
_ROLE_OF_KIND = {Kind.POWER: Role.POWER, Kind.ENERGY: Role.ENERGY, Kind.OCCUPANCY: Role.OCCUPANCY}
_ROLES = {role.value: role for role in Role}
# Loaded datasets are themselves cached, so this lasts as long as it is of use.
_IDENTIFIED: WeakKeyDictionary[Dataset, tuple[Point, ...]] = WeakKeyDictionary()


def stored(
    dataset_id: str, corrections: Sequence[PointCorrection] | None = None
) -> tuple[Point, ...]:
    """One for each sensor, in order. `corrections` stand in for the stored ones."""
    if corrections is None:
        corrections = point_corrections.listed(dataset_id)
    options = next((one.recipe.options for one in catalog.listed() if one.id == dataset_id), None)
    return of_log(datasets.load(dataset_id), options, corrections)


def of_log(
    dataset: Dataset,
    options: ReadOptions | None = None,
    corrections: Sequence[PointCorrection] = (),
) -> tuple[Point, ...]:
    """The points of a log that need not be stored. `options` are those that it was read with."""
    if (found := _IDENTIFIED.get(dataset)) is None:
        found = _IDENTIFIED[dataset] = _identified(dataset)
    subjects = [subject_of(sensor) for sensor in dataset.sensors]
    by_pattern = pattern_corrections(corrections, dict(zip(subjects, found, strict=True)))
    by_point = {one.subject: one for one in corrections if one.scope == Scope.POINT}
    chosen, of_equipment_alone = {}, {}
    for sensor, subject, point in zip(dataset.sensors, subjects, found, strict=True):
        said = [by_point.get(subject), by_pattern.get(point.pattern)]
        said.append(_from_sensor_table(sensor, point, options))
        role = next((one.role for one in said if one and one.role is not None), None)
        owner = next((one.equipment for one in said if one and one.equipment is not None), None)
        if role is not None or owner is not None:
            chosen[point.name] = (
                point.role if role is None else _ROLES.get(role),
                point.equipment if owner is None else owner,
            )
            if role is None:
                of_equipment_alone[point.name] = point.confidence
    if not chosen:
        return found
    return tuple(
        replace(point, confidence=of_equipment_alone[point.name])
        if point.name in of_equipment_alone
        else point
        for point in with_roles(found, chosen)
    )


def subject_of(sensor: Sensor) -> str:
    """The name that its corrections go by."""
    return sensor.detected_name or sensor.name


def pattern_corrections(
    corrections: Sequence[PointCorrection], by_subject: Mapping[str, Point]
) -> dict[str, PointCorrection]:
    """By the patterns that they hold for now."""
    given = [one for one in corrections if one.scope == Scope.PATTERN]
    recut = {by_subject[one.example].pattern: one for one in given if one.example in by_subject}
    return recut | {one.subject: one for one in given}


def with_set_equipment(
    dataset: Dataset, found: Sequence[Point], corrections: Sequence[PointCorrection]
) -> set[str]:
    """The subjects whose equipment a correction decides."""
    by_subject = dict(zip(map(subject_of, dataset.sensors), found, strict=True))
    given = [one for one in corrections if one.equipment is not None]
    patterns = pattern_corrections(given, by_subject)
    alone = {one.subject for one in given if one.scope == Scope.POINT}
    return alone | {subject for subject, point in by_subject.items() if point.pattern in patterns}


def kind_of(sensor: Sensor, point: Point) -> Kind:
    """The sensor's kind, which is weather only if its point is."""
    return Kind.OTHER if sensor.kind == Kind.WEATHER and not point.is_weather else sensor.kind


def _identified(dataset: Dataset) -> tuple[Point, ...]:
    units = [sensor.unit for sensor in dataset.sensors]
    # The reader's own guess at what is outdoors is no evidence.
    groups = [
        "" if sensor.detected_name and sensor.group == OUTDOORS else sensor.group
        for sensor in dataset.sensors
    ]

    def called(names: list[str]) -> tuple[Point, ...]:
        return identify(names, units, clock=dataset.clock, values=dataset.values, groups=groups)

    points, subjects = called(dataset.names), [subject_of(one) for one in dataset.sensors]
    if subjects == dataset.names:
        return points
    # A new name may say more than the file's, but what it leaves unsaid is not lost.
    merged = [
        replace(
            new if new.confidence >= old.confidence else old,
            name=new.name,
            equipment=old.equipment or new.equipment,
            equipment_kind=(old if old.equipment else new).equipment_kind,
            served_by=(old if old.equipment else new).served_by,
            pattern=old.pattern,
        )
        for new, old in zip(points, called(subjects), strict=True)
    ]
    return with_roles(merged, {})


def _from_sensor_table(
    sensor: Sensor, point: Point, options: ReadOptions | None
) -> PointCorrection | None:
    """What follows from a kind or a group that the user gave the sensor."""
    change = options.sensors.get(subject_of(sensor)) if options else None
    role, group = _role_from_kind(sensor, point), change.group if change else None
    if role is None and group is None:
        return None
    return PointCorrection(Scope.POINT, subject_of(sensor), role, group)


def _role_from_kind(sensor: Sensor, point: Point) -> str | None:
    if not (sensor.kind in (Kind.WEATHER, *_ROLE_OF_KIND) or point.is_weather):
        return None
    found = infer_kind(subject_of(sensor), sensor.unit)
    if sensor.kind == found or not sensor.detected_name:
        return None
    if sensor.kind == Kind.WEATHER:
        return None if point.is_weather else _WEATHER_OF_KIND.get(found, Role.OUTDOOR_WEATHER)
    if sensor.kind in _ROLE_OF_KIND:
        return _ROLE_OF_KIND[sensor.kind]
    # The reader itself makes a state of any series of words, such as a rain flag.
    return None if sensor.kind == Kind.STATE else _WEATHER_OF_KIND.get(sensor.kind, "")
