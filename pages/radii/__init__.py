"""The Radii page: a map whose every point shows how far to trust it."""

from pages.radii import callbacks  # noqa: F401  (importing it defines them)
from pages.radii.layout import build

__all__ = ["build"]
