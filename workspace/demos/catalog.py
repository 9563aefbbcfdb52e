"""The demos, by id."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import MappingProxyType

from ingest.dataset import Dataset
from ingest.topology import Topology
from workspace.demos.building import simulate_building
from workspace.demos.feeders import grid_topology
from workspace.demos.grid import simulate_grid
from workspace.demos.signals import signals_dataset
from workspace.demos.synthetic import synthetic_dataset


@dataclass(frozen=True)
class Demo:
    title: str
    description: str
    build: Callable[[], Dataset]
    topology: Callable[[], Topology] | None = None


DEMOS: Mapping[str, Demo] = MappingProxyType(
    {
        "demo-building": Demo(
            "Office building (simulated)",
            "Six months of a five-room office and its air handler, with planted faults.",
            simulate_building,
        ),
        "demo-grid": Demo(
            "Distribution grid (simulated)",
            "A year of load at 40 stations on four feeders, with backflow and planted faults.",
            simulate_grid,
            grid_topology,
        ),
        "demo-signals": Demo(
            "Signals with patterns (simulated)",
            "Four signals with a rare pattern inside, and the Lorenz and Rössler systems.",
            signals_dataset,
        ),
        "demo-synthetic": Demo(
            "Periodic test signal (simulated)",
            "The constrained MDS paper's model: 50 noisy signals whose amplitude slowly varies.",
            synthetic_dataset,
        ),
    }
)
