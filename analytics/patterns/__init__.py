"""Every station's days as patterns: their map, their clusters, and what stands out."""

from analytics.patterns.clusters import Clusters, assign, cluster_points, hull
from analytics.patterns.days import Patterns, day_patterns
from analytics.patterns.distances import Distance
from analytics.patterns.loads import Backflow, Window, backflow, quiet_windows
from analytics.patterns.oddness import Oddness, unusual_days
from analytics.patterns.projection import PatternMap, map_patterns, place
from analytics.patterns.similarity import similarity_edges

__all__ = [
    "Backflow",
    "Clusters",
    "Distance",
    "Oddness",
    "PatternMap",
    "Patterns",
    "Window",
    "assign",
    "backflow",
    "cluster_points",
    "day_patterns",
    "hull",
    "map_patterns",
    "place",
    "quiet_windows",
    "similarity_edges",
    "unusual_days",
]
