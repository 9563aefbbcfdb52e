"""Plant lasting changes of 10 to 30% in meters that have none, and see what is made of them."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

import ingest
from analytics.arrays import Floats, Times
from analytics.findings import Category, list_findings
from benchmarks.findings_faults import assess
from benchmarks.findings_logs import LBNL_BUILDINGS, lbnl_log, shared_days
from benchmarks.measure import reference_file, report
from ingest.dataset import Dataset

SHAPES = ("all hours", "working hours", "nights", "weekends")
MEASURED = ("exports/metasys.csv.gz", "exports/lastgang.csv", "grid/data_2011-2012.csv")
FIRST_SEED, SEEDS = 100, 16  # the defaults were chosen on seeds below 20


def plant_change(log: Dataset, seed: int, share: float) -> tuple[Dataset, Times, Floats]:
    """For 2 to 12 weeks, change the first sensor's mean by `share`. Also gives when and how."""
    rng = np.random.default_rng(seed)
    dates = log.clock.astype("datetime64[D]")
    length = int(rng.integers(14, 85))
    # One in four still goes on.
    first = dates[-1] + 1 - length - (seed // 4 % 4 > 0) * int(rng.integers(14, 240))
    days = np.arange(first, first + length)
    hour, weekend = (log.clock - dates).astype("m8[h]").astype(int), ~np.is_busday(dates)
    shape = SHAPES[seed % len(SHAPES)]
    hours = {
        "all hours": hour >= 0,
        "working hours": ~weekend & (hour >= 8) & (hour < 18),
        "nights": (hour < 6) | (hour >= 21),
        "weekends": weekend,
    }[shape]
    during, values = np.isin(dates, days), log.values.copy()
    sign = rng.choice((-1, 1)) if shape in SHAPES[:2] else 1
    change = sign * share * np.nanmean(values[during, 0]) * (during & hours) / hours[during].mean()
    values[:, 0] += change
    return replace(log, values=values), days, change


def run(first_seed: int = FIRST_SEED) -> None:
    if not (folder := reference_file("")):
        return
    kinds = {
        "LBNL, with temperature": [lbnl_log(folder, one, "no event") for one in LBNL_BUILDINGS],
        "Measured, without": [ingest.read([folder / file]) for file in MEASURED],
    }
    for name, logs in kinds.items():
        for share in (0.1, 0.15, 0.3):
            found, errors = defaultdict(list), []
            for log in logs:
                for seed in range(first_seed, first_seed + SEEDS):
                    error = _error(*plant_change(log, seed, share))
                    found[SHAPES[seed % len(SHAPES)]].append(error is not None)
                    errors += [] if error is None else [error]
            label = f"{name}, {share:.0%}"
            report(f"{label}: share among the first three", float(np.mean(list(found.values()))))
            report(f"{label}: of those, size within 30%", float(np.mean(np.array(errors) < 0.3)))
            print("    " + ", ".join(f"{shape} {np.mean(found[shape]):.0%}" for shape in SHAPES))


def _error(log: Dataset, days: Times, change: Floats) -> float | None:
    """How far off the size of the finding is, as a share. None if there is no such finding."""
    # As kW, whatever the file says, so that every log is priced alike.
    log = replace(
        log, sensors=(replace(log.sensors[0], unit="kW", kind=ingest.Kind.POWER), *log.sensors[1:])
    )
    result = assess(log)
    for finding in list_findings(result)[:3]:
        if shared_days(finding, days[0], days[-1]) >= 0.5 and finding.category is Category.BUILDING:
            kwh = change.sum() * log.step_seconds / 3600
            return float(abs((finding.excess_kwh or 0) / kwh - 1))
    return None
