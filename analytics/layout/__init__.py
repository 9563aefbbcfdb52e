"""Draw a network as a metro map, or where its nodes really are. See docs/methods/layout.md."""

from analytics.layout.drawing import Layout
from analytics.layout.geographic import geographic_layout
from analytics.layout.heuristic import heuristic_layout
from analytics.layout.optimize import optimize_layout

__all__ = ["Layout", "geographic_layout", "heuristic_layout", "optimize_layout"]
