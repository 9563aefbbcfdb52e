"""The Data page: add files, see and correct how they were read, and keep them."""

from pages.data import drawing, editing  # noqa: F401  (importing them defines their callbacks)
from pages.data.layout import build

__all__ = ["build"]
