"""A map whose every point has a radius that bounds its errors. See docs/methods/radii.md."""

from analytics.radii.bound import lower_bound
from analytics.radii.classic import Classic, classic_maps
from analytics.radii.exact import Circles, Solver, circles_at
from analytics.radii.metropolis import metropolis
from analytics.radii.reading import Gap, gaps_between, interval
from analytics.radii.search import Scree, optimize, scree

__all__ = [
    "Circles",
    "Classic",
    "Gap",
    "Scree",
    "Solver",
    "circles_at",
    "classic_maps",
    "gaps_between",
    "interval",
    "lower_bound",
    "metropolis",
    "optimize",
    "scree",
]
