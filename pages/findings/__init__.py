"""The Findings page: which days are off, which sensor is to blame, and what it looks like."""

from pages.findings import drawing, editing  # noqa: F401  (importing them defines their callbacks)
from pages.findings.layout import build

__all__ = ["build"]
