"""The Behavior page: every day as a curve, and the sensors behind one of them."""

from pages.behavior import callbacks  # noqa: F401  (importing it defines them)
from pages.behavior.layout import build

__all__ = ["build"]
