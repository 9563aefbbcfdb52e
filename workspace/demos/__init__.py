"""Simulated datasets that come with the product."""

from workspace.demos.building import simulate_building
from workspace.demos.catalog import DEMOS, Demo
from workspace.demos.faults import FAULTS, Effect, Fault

__all__ = ["DEMOS", "FAULTS", "Demo", "Effect", "Fault", "simulate_building"]
