"""The Findings page: what is wrong, since when, what it costs and what to check first."""

from pages.findings import drawing, editing  # noqa: F401  (importing them defines their callbacks)
from pages.findings.layout import build

__all__ = ["build"]
