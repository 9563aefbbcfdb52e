"""What a check is, what it gives back, and the limits that a user may change."""

import inspect
import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Annotated, Any, get_args, get_origin

from analytics.arrays import Floats, Mask
from analytics.errors import AnalysisError
from analytics.findings.checks.readings import Reading
from analytics.findings.results import Category, Check
from analytics.points import EquipmentKind


@dataclass(frozen=True)
class Limit:
    """One number of a check. It annotates the parameter, which gives its `name` and `default`."""

    label: str
    unit: str
    least: float
    most: float
    name: str = ""
    default: float = 0.0


def kelvins(label: str) -> Limit:
    return Limit(label, "K", 0, 30)


def percent(label: str) -> Limit:
    return Limit(label, "%", 0, 100)


Hold = Annotated[float, Limit("For at least", "min", 0, 1440)]


@dataclass(frozen=True, eq=False)
class Fault:
    """What a check found on one piece of equipment. Masks and arrays are (rows,).

    Attributes:
        readings: the points that show it, the one to look at first leading.
        when: where the condition holds.
        among: where it could be judged, such as the running hours.
        wanted: what the first reading should have been, in the unit of its `values`.
        direction: 1 for too high or too warm, -1 for the opposite, 0 for neither.
        kw: the power that it wastes, by the `assumption`.
        voids: the first reading cannot be trusted `when` it holds.
    """

    readings: tuple[Reading, ...]
    when: Mask
    among: Mask
    wanted: Floats | float = math.nan
    direction: int = 0
    kw: Floats | None = None
    assumption: str = ""
    voids: bool = False


@dataclass(frozen=True)
class Rule:
    """A row of the table of checks.

    Attributes:
        find: takes a `Unit`, and its limits by keyword.
        kinds: the equipment that it is for; none for any that has its points.
        causes: the likely ones, in the order in which to check them.
        explains: the checks that it sets off, on the same equipment or on what that serves.
        advisory: a chance to save rather than something broken.
        uncomfortable: its hours are hours of discomfort.
        quick: it needs every reading. The others are content with one in five minutes.
    """

    check: Check
    title: str
    find: Callable[..., Iterator[Fault]]
    kinds: tuple[EquipmentKind, ...]
    causes: tuple[str, ...]
    category: Category = Category.BUILDING
    explains: tuple[Check, ...] = ()
    advisory: bool = False
    uncomfortable: bool = False
    quick: bool = False

    @cached_property
    def limits(self) -> tuple[Limit, ...]:
        return tuple(
            replace(get_args(parameter.annotation)[1], name=name, default=parameter.default)
            for name, parameter in inspect.signature(self.find).parameters.items()
            if get_origin(parameter.annotation) is Annotated
        )

    def validated(self, given: Mapping[str, Any]) -> dict[str, float]:
        limits = {limit.name: limit for limit in self.limits}
        for name, value in given.items():
            if (limit := limits.get(name)) is None:
                known = ", ".join(limits) or "none"
                raise AnalysisError(f"{self.title} has no limit {name!r}. It has: {known}.")
            number = isinstance(value, int | float) and not isinstance(value, bool)
            if not number or not limit.least <= value <= limit.most:
                raise AnalysisError(
                    f"{self.title}: “{limit.label}” must be a number from {limit.least:g} to "
                    f"{limit.most:g}{f' {limit.unit}'.rstrip()}, not {value!r}."
                )
        return {name: float(value) for name, value in given.items()}


@dataclass(frozen=True)
class CheckSettings:
    """The checks that are turned off, and changed limits by check and name."""

    off: tuple[str, ...] = ()
    limits: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
