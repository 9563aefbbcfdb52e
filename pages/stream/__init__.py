"""The Stream page: live records on a map that learns as they come."""

from pages.stream import callbacks  # noqa: F401  (importing it defines them)
from pages.stream.layout import build

__all__ = ["build"]
