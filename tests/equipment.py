"""Logs of the simulated building, for testing what is built on the checks."""

import numpy as np

from analytics.findings import CheckSettings
from ingest import Dataset, Sensor
from tests.analytics.findings.checks.exports import Dialect
from tests.analytics.findings.checks.simulator import Building
from workspace.findings import assess
from workspace.review import review
from workspace.site import Site

ROOMS = ("Room", "Outdoor Air Temp")


def log_of(building, dialect=None, only=("",)):
    spelled = [
        (dialect or Dialect()).spell(name, *point)
        for name, point in building.points.items()
        if any(part in name for part in only)
    ]
    sensors = tuple(Sensor(channel.name, channel.unit) for channel, _ in spelled)
    values = np.column_stack([readings for _, readings in spelled])
    return Dataset(building.clock, building.clock, values, sensors, building.step)


def write(write_log, log):
    names = [f"{one.name} ({one.unit})" if one.unit else one.name for one in log.sensors]
    return write_log(dict(zip(names, log.values.T, strict=True)), start="2024-01-01", step="15min")


def hunting(at=(2, 3, 5), **options):
    """The rooms alone, in some of which the radiator's valve hunts."""
    return log_of(Building("radiator hunts", at=at, **options), only=ROOMS)


def review_of(log, *marks, price=None, **checks):
    known = Site(price=price, currency="USD", checks=CheckSettings(**checks))
    return review(log, assess(log, known), 3, known, marks)


def item_of(reviewed, check):
    (item,) = (one for one in reviewed.items if one.finding.check == check)
    return item
