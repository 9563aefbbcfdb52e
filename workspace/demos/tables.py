"""The built-in tables, which have no time."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import MappingProxyType

import numpy as np

from ingest import Table


@dataclass(frozen=True)
class DemoTable:
    title: str
    description: str
    build: Callable[[], Table]


def _iris() -> Table:
    from sklearn.datasets import load_iris

    iris = load_iris()
    species = tuple(iris.target_names[iris.target].tolist())
    return Table(tuple(iris.feature_names), iris.data, {"species": species}, None)


def _tetrahedron() -> Table:
    corners = tuple("ABCD")
    return Table(corners, 1 - np.eye(4), {"corner": corners}, corners)


DEMO_TABLES: Mapping[str, DemoTable] = MappingProxyType(
    {
        "demo-iris": DemoTable(
            "Iris flowers", "150 flowers, measured by Anderson and published by Fisher.", _iris
        ),
        "demo-tetrahedron": DemoTable(
            "Tetrahedron", "Four points, all 1 apart, which no plane can hold.", _tetrahedron
        ),
    }
)
