"""The Behavior page: every day as a curve, and the sensors behind one of them."""

from pages.behavior import callbacks, detail  # noqa: F401  (importing them defines their callbacks)
from pages.behavior.layout import build

__all__ = ["build"]
