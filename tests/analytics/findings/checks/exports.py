"""The simulated building as different systems would export it, and what Findings makes of that."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analytics.findings import Channel, CheckSettings, assess_days, list_findings

KINDS = {
    "°C": "temperature",
    "Pa": "pressure",
    "L/s": "flow",
    "%": "position",
    "kW": "power",
    "ppm": "air quality",
    "": "state",
}
# The unit, its scale and its offset.
IMPERIAL = {"°C": ("°F", 1.8, 32), "Pa": ("inH2O", 1 / 249.09, 0), "L/s": ("cfm", 2.1189, 0)}


@dataclass(frozen=True)
class Dialect:
    imperial: bool = False
    unitless: bool = False
    fractions: bool = False

    def __str__(self):
        return "-".join(name for name, chosen in vars(self).items() if chosen) or "metric"

    def opposite(self):
        return Dialect(not self.imperial, not self.unitless, not self.fractions)

    def spell(self, name, unit, readings):
        spelled, scale, offset = IMPERIAL.get(unit if self.imperial else "", (unit, 1, 0))
        if self.fractions and unit == "%":
            spelled, scale = "", 0.01
        # No reading tells watts from kilowatts, so meters keep their unit.
        bare = self.unitless and unit != "kW"
        channel = Channel(name) if bare else Channel(name, spelled, KINDS[unit])
        return channel, readings * scale + offset


class Report:
    """Of the points whose names have one of the parts `only`, and none of those `without`."""

    def __init__(self, building, dialect=None, only=("",), without=(), **settings):
        spelled = [
            (dialect or Dialect()).spell(name, *point)
            for name, point in building.points.items()
            if any(part in name for part in only) and not any(part in name for part in without)
        ]
        channels, columns = zip(*spelled, strict=True)
        self.assessment = assess_days(
            building.clock,
            np.column_stack(columns),
            building.step,
            channels,
            checks=CheckSettings(**settings),
        )

    @cached_property
    def findings(self):
        """Those of the checks."""
        return [finding for finding in list_findings(self.assessment) if finding.parts]

    @property
    def failed(self):
        return {(one.check, one.equipment) for one in self.assessment.violations}

    def finding(self, check):
        assert [one.check for one in self.findings].count(check) == 1, self.failed
        return next(one for one in self.findings if one.check is check)

    def coverage(self, check, equipment):
        """Its standing, and what it lacks."""
        rows = {(one.check, one.equipment): one for one in self.assessment.coverage}
        return rows[check, equipment].standing, rows[check, equipment].need

    def name(self, sensor):
        return self.assessment.channels[sensor].name
