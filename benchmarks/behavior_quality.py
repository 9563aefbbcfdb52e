"""Our version of the paper's Fig. 11, and how close each factor comes to its dense kernel."""

import numpy as np

import ingest
from analytics.arrays import Floats
from analytics.cmds import Kernel, assess, extend, project
from analytics.cmds.neighbors import neighborhood_size
from analytics.cmds.synthetic import synthetic_signal
from analytics.periods import fold, prepare
from benchmarks.measure import reference_file, report
from tests.analytics.cmds import dense


def run() -> None:
    _measure("Synthetic signal", synthetic_signal(), synthetic_signal(30, 24, 50))
    if path := reference_file("buildings/energydata_complete.csv.zip"):
        log = ingest.read([path])
        names = [sensor.name for sensor in log.sensors]
        cube = prepare(fold(log.clock, log.values, log.step_seconds), names).cube
        _measure("Appliances log", cube, cube[:30, :: cube.shape[1] // 24])


def _measure(name: str, cube: Floats, small: Floats) -> None:
    print(f"\n{name}, {' × '.join(map(str, cube.shape))}: unconstrained / constrained / random\n")
    print("| Kernel | Embedding error | Added distortion | Trustworthiness | Continuity |")
    print("| --- | --- | --- | --- | --- |")
    for kernel in Kernel:
        print(_table_row(cube, kernel))
    print()
    periods, slots, _ = small.shape
    neighbors = neighborhood_size(periods * slots, periods, slots)
    for kernel in Kernel:
        _, exact = dense.best_of_both_starts(dense.kernel_matrix(small, kernel, neighbors), slots)
        agreement = _agreement(project(small, kernel).profiles, exact)
        report(f"{kernel}, {periods} × {slots}: |r| with the dense W", agreement, at_least=0.98)
    for kernel in list(Kernel)[1:]:
        _report_stability(cube, kernel)


def _report_stability(cube: Floats, kernel: Kernel) -> None:
    first, second = (project(cube, kernel, seed=seed).profiles for seed in (0, 1))
    report(f"{kernel}, all rows: |r| between two seeds", _agreement(first, second))
    cut = 3 * len(cube) // 4
    grown = extend(project(cube[:cut], kernel), cube[cut:]).profiles
    report(f"{kernel}, last quarter by extension: |r| with a new fit", _agreement(first, grown))


def _table_row(cube: Floats, kernel: Kernel) -> str:
    quality = assess(cube, project(cube, kernel))
    three = (quality.unconstrained, quality.constrained, quality.random)
    cells = [
        kernel,
        " / ".join(f"{scores.embedding_error:.1f}" for scores in three),
        f"{quality.added_distortion:.3f}",
        " / ".join(f"{scores.trustworthiness:.1f}" for scores in three),
        " / ".join(f"{scores.continuity:.1f}" for scores in three),
    ]
    return f"| {' | '.join(cells)} |"


def _agreement(first: Floats, second: Floats) -> float:
    return float(abs(np.corrcoef(first.ravel(), second.ravel())[0, 1]))
