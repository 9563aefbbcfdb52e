"""What is said about a signal's modes and rare stretches."""

from dataclasses import astuple

import numpy as np

from components.words import count_label, date_label, number_label
from workspace.dynamics import Dynamics, Stretch

STATISTICS = (
    "Average degree",
    "Average weighted degree",
    "Diameter",
    "Density",
    "Modularity",
    "Communities",
    "Average clustering",
    "Average path length",
)
# Below this modularity, Louvain's split is hardly better than none.
_CLEAR_MODES = 0.1


def when(found: Dynamics, stretch: Stretch) -> str:
    first, last = found.times[stretch.first], found.times[stretch.last]
    if not isinstance(first, np.datetime64):
        return f"rows {first + 1:,} to {last + 1:,}"
    years = str(found.times[0])[:4] != str(found.times[-1])[:4]
    start = f"{date_label(first, year=years)}, {str(first)[11:16]}"
    if str(first)[:10] == str(last)[:10]:
        return f"{start}–{str(last)[11:16]}"
    return f"{start} – {date_label(last, year=False)}, {str(last)[11:16]}"


def summary(found: Dynamics) -> list[str]:
    """Plain and stressed parts in turn."""
    statistics = found.encoding.graph.statistics
    clear = statistics.modularity >= _CLEAR_MODES
    modes = (
        count_label(statistics.communities, "operating mode")
        if clear
        else "no clearly separate modes"
    )
    parts = [f"{found.name} has ", modes]
    if not found.rare:
        return [*parts, ", and does nothing rare."]
    count = (
        "one rare stretch: "
        if len(found.rare) == 1
        else f"{len(found.rare)} rare stretches; the rarest is "
    )
    return [*parts, f" and {count}", when(found, found.rare[0]), "."]


def mode_range(found: Dynamics, community: int) -> str:
    readings = found.readings_of(community)
    low, high = np.quantile(readings, [0.05, 0.95])
    share = len(readings) / len(found.values)
    return f"{number_label(low)} to {number_label(high, found.unit)}, {share:.0%}"


def what_is_rare(found: Dynamics, stretch: Stretch) -> str:
    """Beside the signal's other readings: how much it moves, or its level."""
    own = found.values[stretch.first : stretch.last + 1]
    others = np.delete(found.values, np.s_[stretch.first : stretch.last + 1])
    moves = np.abs(np.diff(own)).sum() / max(len(own) - 1, 1)
    ratio = moves / max(np.abs(np.diff(others)).mean(), 1e-300)
    if ratio > 2.5:
        return f"Moves {min(ratio, 999):.0f}× as much as usual"
    low, high = np.quantile(others, [0.02, 0.98])
    margin = 0.05 * (high - low)
    if own.max() > high + margin and own.max() - high >= low - own.min():
        return f"Rises to {number_label(own.max(), found.unit)}"
    if own.min() < low - margin:
        return f"Falls to {number_label(own.min(), found.unit)}"
    if len(own) < 2 or own.min() == own.max():
        return "Does not move"
    return "Moves less than usual" if ratio < 0.67 else "An unusual shape"


def statistics_of(found: Dynamics) -> list[str]:
    return [number_label(value) for value in astuple(found.encoding.graph.statistics)]
