"""The Network page: every station's days by similarity, by topology and by calendar."""

from pages.network import callbacks  # noqa: F401  (importing it defines them)
from pages.network.layout import build

__all__ = ["build"]
