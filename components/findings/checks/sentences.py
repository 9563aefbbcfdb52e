"""What a check has found, with its figures. No Dash here."""

import math

import numpy as np

from analytics.findings import Assessment, Finding, Violation
from analytics.points import Role
from components.findings.checks.phrases import wording_of
from components.findings.parts import Part, part_of
from components.findings.readings import per_step, reading_label, reading_labels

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
_MOST_SENSORS = 4  # of one fault


def sentence(assessment: Assessment, finding: Finding) -> str:
    worst = fault_sentence(assessment, finding.parts[0])
    if len(finding.parts) == 1:
        return worst
    return f"{summary(assessment, finding)}. The worst: {worst}"


def summary(assessment: Assessment, finding: Finding) -> str:
    """`23 valves hunt`."""
    wording = wording_of(finding.check)
    things = {_THINGS.get(part_of(assessment, one.sensors[0]), "points") for one in finding.parts}
    return wording.many.format(
        count=f"{len(finding.parts):,}",
        things=" and ".join(sorted(things)) if len(things) <= 2 else "points",
        way=wording.ways[finding.parts[0].direction > 0],
    )


def fault_sentence(assessment: Assessment, fault: Violation) -> str:
    text = wording_of(fault.check).one.format_map(_fields(assessment, fault))
    return f"{text}, for {share_label(fault)}."


def share_label(fault: Violation) -> str:
    """`99% of running hours`. Only all of them is 100%, and only none of them 0%."""
    judged = wording_of(fault.check).judged
    if fault.share < 0.005:
        return f"under 1% of {judged}"
    return f"{fault.share if fault.share == 1 else min(fault.share, 0.99):.0%} of {judged}"


def holder(assessment: Assessment, fault: Violation) -> str:
    """Its equipment, or its point where that belongs to none."""
    return fault.equipment or assessment.channels[fault.sensors[0]].name


def _fields(assessment: Assessment, fault: Violation) -> dict[str, object]:
    """Each role is a field too: the mean of the fault's point with that role, while it held."""
    lead, wording = assessment.channels[fault.sensors[0]], wording_of(fault.check)
    others = [_mean_label(assessment, fault, sensor) for sensor in fault.sensors[1:]]
    roles = [assessment.points[sensor].role for sensor in fault.sensors]
    means = dict(zip(roles[1:], others, strict=True))
    seen, wanted = reading_labels(fault.seen, fault.wanted, lead.unit)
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


def _readings(assessment: Assessment, fault: Violation, sensor: int) -> np.ma.MaskedArray:
    return np.ma.masked_invalid(assessment.seen[:, :, sensor][fault.faulty].astype(float))


def _mean_label(assessment: Assessment, fault: Violation, sensor: int) -> str:
    known = _readings(assessment, fault, sensor).compressed()
    return reading_label(known.mean() if len(known) else math.nan, assessment.channels[sensor].unit)


def _swing(assessment: Assessment, fault: Violation) -> str:
    """Means over longer slots than the log's own steps would understate it."""
    known = _readings(assessment, fault, fault.sensors[0]).compressed()
    if not len(known) or assessment.slot_seconds > assessment.step_seconds:
        return ""
    low, high = np.quantile(known, (0.05, 0.95)).tolist()
    least, most = reading_labels(low, high, assessment.channels[fault.sensors[0]].unit)
    return f" between {least} and {most}"
