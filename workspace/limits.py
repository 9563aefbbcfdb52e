"""The checks' limits as users read and type them: in the units of their log."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analytics.findings import Assessment, Check, CheckSettings
from analytics.findings.checks import RULE_OF, Limit, Rule, validate
from analytics.findings.checks.readings import (
    INCH_OF_WATER,
    PRESSURES,
    TEMPERATURES,
    convert,
    in_fahrenheit,
)
from analytics.points import Point
from workspace.errors import WorkspaceError

_SAMPLED = 50  # points of a kind tell a log's units as well as thousands do
_NUMBER = re.compile(r"([-+]?(?:\d+[.,]?\d*|[.,]\d+))\s*(.*)")
_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")


@dataclass(frozen=True)
class Scale:
    """A figure in `unit` is the SI one times `factor` plus `offset`."""

    unit: str
    factor: float = 1.0
    offset: float = 0.0

    def shown(self, value: float, digits: int = 3) -> str:
        figure = value * self.factor + self.offset
        return f"{figure:.0f}" if abs(figure) >= 10**digits else f"{figure:.{digits}g}"


# By a limit's own unit: the metric scale, and then the customary one.
_SCALES = {
    "K": (Scale("°C"), Scale("°F", 1.8)),
    "°C": (Scale("°C"), Scale("°F", 1.8, 32)),
    "Pa": (Scale("Pa"), Scale("inH₂O", 1 / INCH_OF_WATER)),
}


@dataclass(frozen=True)
class Units:
    fahrenheit: bool = False
    inches: bool = False

    def scale(self, limit: Limit) -> Scale:
        customary = self.inches if limit.unit == "Pa" else self.fahrenheit
        return _SCALES[limit.unit][customary] if limit.unit in _SCALES else Scale(limit.unit)

    def shown(self, limit: Limit, value: float) -> str:
        """A default is rounded, and what a user has typed is not."""
        return self.scale(limit).shown(value, 3 if value == limit.default else 6)


def units_of(points: Sequence[Point], units: Sequence[str], values: NDArray[Any]) -> Units:
    """`values` is (rows, sensors). Where a log names no units, they are what the checks assume."""

    def sample(roles: Sequence[object]) -> dict[int, NDArray[np.float64]]:
        sensors = [at for at, point in enumerate(points) if point.role in roles][:_SAMPLED]
        columns = {at: values[:, at].astype(np.float64) for at in sensors}
        return {at: one[np.isfinite(one)] for at, one in columns.items() if np.isfinite(one).any()}

    temperatures = sample(TEMPERATURES)
    middles = [float(np.median(column)) for column in temperatures.values()]
    guessed = bool(middles) and in_fahrenheit([points[at] for at in temperatures], middles)
    named = [unit == "°F" for unit in units if unit in ("°F", "°C")]
    fahrenheit = 2 * sum(named) > len(named) if named else guessed
    inches = [
        convert(at, points[at], units[at], column, fahrenheit, 1).scale == INCH_OF_WATER
        for at, column in sample(PRESSURES).items()
    ]
    return Units(fahrenheit, 2 * sum(inches) > len(inches) if inches else fahrenheit)


def units_in(assessment: Assessment) -> Units:
    units = [channel.unit for channel in assessment.channels]
    return units_of(assessment.points, units, assessment.seen.reshape(-1, len(units)))


def settings_from(
    off: Iterable[str], typed: Mapping[tuple[str, str], str], units: Units
) -> CheckSettings:
    """`typed` is by check and name. An empty text stands for the default."""
    off = tuple(sorted(set(off)))
    validate(CheckSettings(off, {check: {} for check, _ in typed}))
    limits: dict[str, dict[str, float]] = {}
    for (check, name), text in sorted(typed.items()):
        rule = RULE_OF[Check(check)]
        limit = next((one for one in rule.limits if one.name == name), None)
        if limit is None:
            known = ", ".join(one.name for one in rule.limits) or "none"
            raise WorkspaceError(f"{rule.title} has no limit {name!r}. It has: {known}.")
        if text.strip() and (value := _value(rule, limit, text.strip(), units)) != limit.default:
            limits.setdefault(check, {})[name] = value
    return CheckSettings(off, limits)


def assignments(texts: Iterable[str]) -> dict[tuple[str, str], str]:
    """Each `ID.NAME=VALUE`, by check and name."""
    typed = {}
    for text in texts:
        if not (found := re.fullmatch(r"\s*(\w+)\.(\w+)\s*=(.*\S.*)", text)):
            raise WorkspaceError(
                f"Write a limit as ID.NAME=VALUE, such as hunting.swing=30, not {text!r}."
            )
        typed[found[1], found[2]] = found[3]
    return typed


def still_valid(stored: Mapping[str, Any]) -> CheckSettings:
    """What another version stored, less the checks and limits that this one does not take."""
    limits = {
        rule.check.value: {
            limit.name: given[limit.name]
            for limit in rule.limits
            if limit.name in given and limit.least <= given[limit.name] <= limit.most
        }
        for rule in RULE_OF.values()
        if (given := stored.get("limits", {}).get(rule.check))
    }
    return CheckSettings(
        tuple(check for check in stored.get("off", ()) if check in RULE_OF),
        {check: given for check, given in limits.items() if given},
    )


def _value(rule: Rule, limit: Limit, text: str, units: Units) -> float:
    """In SI. A unit after the number wins over the log's."""
    usual, found = units.scale(limit), _NUMBER.fullmatch(text)
    named = {_spelling(one.unit): one for one in (*_SCALES.get(limit.unit, ()), Scale(limit.unit))}
    scale = named.get(_spelling(found[2])) if found and found[2] else usual
    least, most = ((scale or usual).shown(end) for end in (limit.least, limit.most))
    if found and scale:
        figure = float(found[1].replace(",", "" if _THOUSANDS.fullmatch(found[1]) else "."))
        if figure == float(scale.shown(limit.default)):
            return limit.default
        if float(least) <= figure <= float(most):
            return min(max((figure - scale.offset) / scale.factor, limit.least), limit.most)
    span = f"{least} to {most} {(scale or usual).unit}".strip()
    raise WorkspaceError(
        f"{rule.title}: “{limit.label}” must be a number from {span}, not {text!r}."
    )


def _spelling(unit: str) -> str:
    return unit.replace("°", "").replace("₂", "2").lower()
