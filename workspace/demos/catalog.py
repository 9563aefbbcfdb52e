"""The demos, by id."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import MappingProxyType

from analytics.periods import DAY
from ingest.dataset import Dataset
from workspace.demos.building import simulate_building
from workspace.demos.synthetic import synthetic_dataset


@dataclass(frozen=True)
class Demo:
    title: str
    description: str
    period_seconds: int
    build: Callable[[], Dataset]


DEMOS: Mapping[str, Demo] = MappingProxyType(
    {
        "demo-building": Demo(
            "Office building (simulated)",
            "Six months of a five-room office and its air handler, with planted faults.",
            DAY,
            simulate_building,
        ),
        "demo-synthetic": Demo(
            "Periodic test signal (simulated)",
            "The constrained MDS paper's model: 50 noisy signals whose amplitude slowly varies.",
            DAY,
            synthetic_dataset,
        ),
    }
)
