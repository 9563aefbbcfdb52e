"""Which checks ran on which equipment, what the rest lacked, and by which limits. No Dash here."""

import re
from collections import defaultdict
from dataclasses import dataclass
from typing import Any

from analytics.findings import Assessment, Check, Coverage, Standing
from analytics.findings.checks import RULES, Limit, Rule
from analytics.points import Role
from components.words import count_label
from workspace.limits import Units, units_in
from workspace.review import Review

UNASSIGNED = "Points of no equipment"
_ROLES = frozenset(Role)
_PLAIN = {
    "temp": "temperature",
    "co2": "CO₂",
    "stage": "compressor or stage",
}


@dataclass(frozen=True)
class Reach:
    """How one check fared. Each list names equipment; `lacking` and `voided` are by reason."""

    rule: Rule
    failed: list[str]
    passed: list[str]
    off: list[str]
    lacking: dict[str, list[str]]
    voided: dict[str, list[str]]

    @property
    def ran(self) -> int:
        return len(self.failed) + len(self.passed)

    @property
    def brief(self) -> str:
        """`Ran on 10 of 12`."""
        unable = sum(map(len, (*self.lacking.values(), *self.voided.values())))
        if self.off:
            return "Turned off"
        if self.ran:
            return f"Ran on {self.ran:,}" + f" of {self.ran + unable:,}" * bool(unable)
        return "Could not run" if unable else "Nothing to check"

    @property
    def lines(self) -> list[tuple[str, list[str]]]:
        """What happened, and to which equipment."""
        lines = [("Failed", self.failed), ("Passed", self.passed), ("Turned off", self.off)]
        lines += [(f"Needs {need_label(need)}", names) for need, names in self.lacking.items()]
        if self.voided:
            doubted = [f"{name} ({point})" for point, some in self.voided.items() for name in some]
            lines.append(("Rests on a sensor that is in doubt", doubted))
        return [(label, names) for label, names in lines if names]


def reaches(assessment: Assessment, equipment: str | None = None) -> list[Reach]:
    """One for each check, on all equipment or on one piece."""
    failing = {(one.check, one.equipment) for one in assessment.violations}
    found = {
        rule.check: Reach(rule, [], [], [], defaultdict(list), defaultdict(list)) for rule in RULES
    }
    for one in sorted(assessment.coverage, key=lambda one: counting_order(one.equipment)):
        if equipment in (None, one.equipment):
            failed = (one.check, one.equipment) in failing
            _list_for(found[one.check], one, failed=failed).append(one.equipment or UNASSIGNED)
    return list(found.values())


def counting_order(name: str) -> str:
    """VAV-2 comes before VAV-10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(9), name.lower())


def need_label(need: str) -> str:
    """`mixed_air_temp` is `a point for mixed air temperature`. What is no role stays as it is."""
    roles = need.split(" or ")
    if not _ROLES.issuperset(roles):
        return need
    names = [" ".join(_PLAIN.get(word, word) for word in role.split("_")) for role in roles]
    return f"a point for {' or '.join(filter(None, [', '.join(names[:-1]), names[-1]]))}"


def overview(assessment: Assessment) -> str:
    ran = [one for one in assessment.coverage if one.standing is Standing.RAN]
    if not ran:
        return "No check for faults that were always there ran on this log."
    checks, pieces = len({one.check for one in ran}), len({one.equipment for one in ran} - {""})
    where = f", on {count_label(pieces, 'piece')} of equipment" * bool(pieces)
    return f"{checks} of {len(RULES)} checks ran{where}."


def changes(review: Review) -> list[str]:
    """A line for each check that is turned off, and for each changed limit."""
    settings, units = review.site.checks, units_in(review.assessment)
    lines = [f"{rule.title}: turned off." for rule in RULES if rule.check in settings.off]
    for rule in RULES:
        for limit in rule.limits:
            if (value := limit_of(review, rule.check, limit)) != limit.default:
                now, usual = (limit_label(units, limit, one) for one in (value, limit.default))
                lines.append(f"{rule.title}: “{limit.label}” is {now} instead of {usual}.")
    return lines


def limit_of(review: Review, check: Check, limit: Limit) -> float:
    return review.site.checks.limits.get(check, {}).get(limit.name, limit.default)


def limit_label(units: Units, limit: Limit, value: float) -> str:
    return f"{units.shown(limit, value)} {units.scale(limit).unit}".strip().replace(" %", "%")


def records(review: Review) -> list[dict[str, Any]]:
    """For JSON. Limits are in the units of the log."""
    assessment, units = review.assessment, units_in(review.assessment)
    failing = {(one.check, one.equipment) for one in assessment.violations}
    coverage = defaultdict(list)
    for one in assessment.coverage:
        coverage[one.check].append(
            {
                "equipment": one.equipment or None,
                "standing": one.standing.name.lower(),
                "need": one.need or None,
                "failed": (one.check, one.equipment) in failing,
            }
        )
    return [
        {
            "check": rule.check.value,
            "title": rule.title,
            "on": rule.check not in review.site.checks.off,
            "limits": [
                {
                    "name": limit.name,
                    "label": limit.label,
                    "unit": units.scale(limit).unit,
                    "value": float(units.shown(limit, limit_of(review, rule.check, limit))),
                    "default": float(units.shown(limit, limit.default)),
                }
                for limit in rule.limits
            ],
            "coverage": coverage[rule.check],
        }
        for rule in RULES
    ]


def _list_for(reach: Reach, one: Coverage, *, failed: bool) -> list[str]:
    if one.standing is Standing.RAN:
        return reach.failed if failed else reach.passed
    if one.standing is Standing.OFF:
        return reach.off
    return (reach.voided if one.standing is Standing.VOID else reach.lacking)[one.need]
