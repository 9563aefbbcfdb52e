"""Live streams: their records, their analysis, and the sources that feed them."""

from workspace.streams.definitions import DEMO, Definition
from workspace.streams.running import hub

__all__ = ["DEMO", "Definition", "hub"]
