"""What a check has found, with its figures. No Dash here."""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from analytics.arrays import Floats
from analytics.findings import Assessment, Finding, Violation
from analytics.findings.checks import RULE_OF
from analytics.points import Role
from components.findings.checks.phrases import wording_of
from components.findings.parts import Part, part_of
from components.findings.readings import per_step, reading_label, reading_labels, shown_unit
from components.words import count_label

_THINGS = {
    Part.VALVE: "valves",
    Part.DAMPER: "dampers",
    Part.OUTDOOR_DAMPER: "dampers",
    Part.FAN: "fans",
    Part.PUMP: "pumps",
    Part.METER: "meters",
    Part.ZONE_TEMPERATURE: "rooms",
    Part.CO2: "rooms",
}
_COILS = {Role.HEATING_VALVE: "heating", Role.COOLING_VALVE: "cooling"}
_WORDS_IN_A_BREATH = 7
_MOST_SENSORS = 4  # of one fault


def sentence(assessment: Assessment, finding: Finding) -> str:
    worst = fault_sentence(assessment, finding.parts[0])
    if len(finding.parts) == 1:
        return worst
    return f"{summary(assessment, finding.parts)}. The worst: {worst}"


def summary(assessment: Assessment, faults: Sequence[Violation]) -> str:
    """`23 valves hunt`, of the faults of one check."""
    wording = wording_of(faults[0].check)
    things = {_THINGS.get(part_of(assessment, one.sensors[0]), "points") for one in faults}
    return wording.many.format(
        count=f"{len(faults):,}",
        things=" and ".join(sorted(things)) if len(things) <= 2 else "points",
        way=wording.ways[faults[0].direction > 0],
    )


def effects(assessment: Assessment, finding: Finding) -> list[str]:
    """A sentence for each check that fails because of the finding, unless it only restates it."""
    by_check, said = defaultdict(list), {one for part in finding.parts for one in part.sensors}
    for fault in finding.effects:
        if fault.sensors[0] not in said or RULE_OF[fault.check].uncomfortable:
            by_check[fault.check, fault.direction].append(fault)
    return [
        f"{summary(assessment, faults)}: {holders(assessment, faults)}."
        if faults[1:]
        else fault_sentence(assessment, faults[0])
        for faults in by_check.values()
    ]


def causes(finding: Finding) -> tuple[str, ...]:
    """The likely ones, in the order in which to check them."""
    return RULE_OF[finding.check].causes if finding.parts else ()


def assumption(finding: Finding) -> str:
    """What its kWh rest on."""
    return "; ".join(dict.fromkeys(one.assumption for one in finding.parts if one.kwh))


def holders(assessment: Assessment, faults: Sequence[Violation]) -> str:
    return names_label(list(dict.fromkeys(holder(assessment, fault) for fault in faults)))


def fault_sentence(assessment: Assessment, fault: Violation) -> str:
    text = wording_of(fault.check).one.format_map(_fields(assessment, fault))
    return f"{text}{',' * (len(text.split()) > _WORDS_IN_A_BREATH)} for {share_label(fault)}."


def share_label(fault: Violation) -> str:
    """`99% of running hours`. Only all of them is 100%, and only none of them 0%."""
    judged = wording_of(fault.check).judged
    if fault.share < 0.005:
        return f"under 1% of {judged}"
    return f"{fault.share if fault.share == 1 else min(fault.share, 0.99):.0%} of {judged}"


def names_label(names: Sequence[str], most: int = 3) -> str:
    """`A, B, C and 20 others`."""
    if len(names) > most + 1:
        names = [*names[:most], count_label(len(names) - most, "other")]
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def holder(assessment: Assessment, fault: Violation) -> str:
    """Its equipment, or its point where that belongs to none."""
    return fault.equipment or assessment.channels[fault.sensors[0]].name


def _fields(assessment: Assessment, fault: Violation) -> dict[str, object]:
    """Each role is a field too: the mean of the fault's point with that role, while it held."""
    lead, wording = assessment.channels[fault.sensors[0]], wording_of(fault.check)
    others = [_mean_label(assessment, fault, sensor) for sensor in fault.sensors[1:]]
    roles = [assessment.points[sensor].role for sensor in fault.sensors]
    means = dict(zip(roles[1:], others, strict=True))
    unit, factor = shown_unit(assessment, fault.sensors[0])
    seen, wanted = reading_labels(fault.seen * factor, fault.wanted * factor, unit)
    damper, room = means.get(Role.ZONE_DAMPER), means.get(Role.ZONE_TEMP)
    meter = part_of(assessment, fault.sensors[0]) is Part.METER
    return {role.value: means.get(role, "–") for role in Role} | {
        "who": holder(assessment, fault),
        "name": lead.name,
        "seen": seen + per_step(assessment, fault.sensors[0]),
        "wanted": wanted,
        "others": others + ["–"] * _MOST_SENSORS,
        "way": wording.ways[fault.direction > 0],
        "coil": next((_COILS[role] for role in roles if role in _COILS), "coil"),
        "target": "a setpoint" if Role.AIRFLOW_SETPOINT in roles else "a usual flow",
        "with_damper": f" with its damper {damper} open" if damper else "",
        "with_room": f" with its room at {room}" if room else "",
        "swing": _swing(assessment, fault) if wording.in_cycles else "",
        "unlike": "fell far less at night than the other meters"
        if meter
        else f"averaged {seen} where the others of its kind averaged {wanted}",
    }


def _readings(assessment: Assessment, fault: Violation, sensor: int) -> tuple[Floats, str]:
    """Those of the faulty hours, and their unit."""
    unit, factor = shown_unit(assessment, sensor)
    readings = assessment.seen[:, :, sensor][fault.faulty].astype(np.float64)
    return readings[np.isfinite(readings)] * factor, unit


def _mean_label(assessment: Assessment, fault: Violation, sensor: int) -> str:
    known, unit = _readings(assessment, fault, sensor)
    return reading_label(known.mean() if len(known) else math.nan, unit)


def _swing(assessment: Assessment, fault: Violation) -> str:
    """Means over longer slots than the log's own steps would understate it."""
    known, unit = _readings(assessment, fault, fault.sensors[0])
    if not len(known) or assessment.slot_seconds > assessment.step_seconds:
        return ""
    low, high = (reading_label(end, unit) for end in np.quantile(known, (0.05, 0.95)).round())
    return f" between {low} and {high}"
