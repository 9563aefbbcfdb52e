"""The Data page's view of points: the equipment tree, and the form that corrects it."""

from pages.data.points import callbacks  # noqa: F401  (importing it defines them)
from pages.data.points.layout import view

__all__ = ["view"]
