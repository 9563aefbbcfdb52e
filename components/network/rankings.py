"""The unusual station-days and the backflow of a span of days, as plain records. No Dash here."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Mask, Times
from workspace.network import Network


@dataclass(frozen=True)
class UnusualDay:
    """`against_neighbors` is NaN for a station that has none."""

    station: str
    date: np.datetime64
    own: float
    against_neighbors: float


@dataclass(frozen=True, eq=False)
class BackflowStation:
    station: str
    unit: str
    dates: Times
    hours: float
    peak: float


def within(network: Network, first: np.datetime64, last: np.datetime64) -> Mask:
    dates = network.patterns.dates[network.patterns.day]
    return np.asarray((dates >= first) & (dates <= last))


def unusual_days(network: Network, wanted: Mask, most: int) -> list[UnusualDay]:
    patterns, oddness = network.patterns, network.oddness
    return [
        UnusualDay(
            network.graph.ids[patterns.station[at]],
            patterns.dates[patterns.day[at]],
            float(oddness.own[at]),
            float(oddness.against_neighbors[at]),
        )
        for at in oddness.ranked[wanted[oddness.ranked]][:most].tolist()
    ]


def backflow_stations(network: Network, wanted: Mask) -> list[BackflowStation]:
    """The station with the most hours comes first."""
    patterns, backflow = network.patterns, network.backflow
    found = np.flatnonzero(backflow.mask & wanted)
    stations, starts = np.unique(patterns.station[found], return_index=True)
    listed = [
        BackflowStation(
            network.graph.ids[station],
            network.units[station],
            patterns.dates[patterns.day[own]],
            float(backflow.hours[own].sum()),
            float(backflow.peak[own].min()),
        )
        for station, own in zip(stations.tolist(), np.split(found, starts[1:]), strict=False)
    ]
    return sorted(listed, key=lambda one: -one.hours)
