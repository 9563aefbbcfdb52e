"""The Dynamics page: one signal's modes and rare stretches."""

from pages.dynamics import callbacks  # noqa: F401  (importing it defines them)
from pages.dynamics.layout import build

__all__ = ["build"]
