"""The Findings page: what is wrong, since when, what it costs and what to check first."""

from pages.findings import checking, drawing, editing  # noqa: F401  (they define the callbacks)
from pages.findings.layout import build

__all__ = ["build"]
