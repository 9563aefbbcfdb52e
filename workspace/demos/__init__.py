"""Simulated datasets that come with the product."""

from workspace.demos.building import simulate_building
from workspace.demos.catalog import DEMOS, Demo
from workspace.demos.faults import CHRONIC_FAULTS, FAULTS, Effect, Fault
from workspace.demos.grid import GRID_FAULTS, GridEffect, GridFault, simulate_grid

__all__ = [
    "CHRONIC_FAULTS",
    "DEMOS",
    "FAULTS",
    "GRID_FAULTS",
    "Demo",
    "Effect",
    "Fault",
    "GridEffect",
    "GridFault",
    "simulate_building",
    "simulate_grid",
]
