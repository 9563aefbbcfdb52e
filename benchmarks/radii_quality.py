"""The totals and bounds on the paper's data."""

from dataclasses import replace

import numpy as np

from analytics.radii import metropolis
from benchmarks.measure import reference_file, report
from ingest import read_table
from workspace import datasets
from workspace.items import Choice, of_table
from workspace.radii import RadiiSettings, project


def run() -> None:
    cases = [
        ("Tetrahedron", datasets.load_table("demo-tetrahedron"), Choice(), 0.344),
        ("Iris", datasets.load_table("demo-iris"), Choice(), 16.0),
    ]
    if folder := reference_file("papers"):
        train, test = (read_table(folder / f"Coffee_{part}.txt") for part in ("TRAIN", "TEST"))
        coffee = replace(train, values=np.vstack([train.values, test.values]))
        cases += [
            ("Cars", read_table(folder / "cars.tsv"), Choice(standardize=True), 3.28),
            ("Coffee", coffee, Choice(label="Column 1"), 21.41),
            ("Soybean", read_table(folder / "soybean-small.csv"), Choice(metric="eskin"), 3.54),
        ]
    for name, table, choice, target in cases:
        found = project(of_table(table, choice), RadiiSettings(choice))
        report(f"{name}: total", found.circles.total, at_most=target)
        report(f"{name}: Metropolis-Hastings", metropolis(found.items.distances)[0].total)
        report(f"{name}: lower bound", found.lower_bound)
