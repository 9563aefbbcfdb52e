"""The reader against pandas.read_csv with date parsing, on simulated logs of 100 MB."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv

from benchmarks.measure import MEGABYTE, best_seconds, peak_bytes, report
from ingest import read

FILE_BYTES = 100 * MEGABYTE
ROUNDS = 4
BYTES_PER_STAMP, BYTES_PER_VALUE = 20, 5.9


def write_log(path: Path, size: float, sensors: int) -> None:
    """One row a minute, with two decimals."""
    rows = int(size / (BYTES_PER_STAMP + BYTES_PER_VALUE * sensors))
    random = np.random.default_rng(0)
    columns: dict[str, object] = {
        "time": np.datetime64("2020-01-01T00:00:00") + 60 * np.arange(rows)
    }
    columns |= {f"Room {n} temp": random.normal(21, 2, rows).round(2) for n in range(sensors)}
    pyarrow.csv.write_csv(pa.table(columns), path)


def load(path: Path) -> None:
    read([path])


def run() -> None:
    with tempfile.TemporaryDirectory() as folder:
        large, small = Path(folder, "large.csv"), Path(folder, "small.csv")
        for sensors in (5, 30, 300):
            write_log(large, FILE_BYTES, sensors)
            write_log(small, FILE_BYTES / 10, sensors)
            size = large.stat().st_size
            works = (
                partial(load, large),
                partial(pd.read_csv, large, parse_dates=["time"]),
                partial(load, small),
            )
            # In turns, so that a busy moment of the machine does not fall on one of them alone.
            rounds = [[best_seconds(work, 1) for work in works] for _ in range(ROUNDS)]
            ours, peer, tenth = np.min(rounds, axis=0)
            label = f"{size / MEGABYTE:.0f} MB, {sensors} sensors:"
            report(f"{label} seconds", ours)
            report(f"{label} time over pandas.read_csv", ours / peer, at_most=2)
            report(f"{label} peak memory over file size", peak_bytes(load, large) / size, at_most=5)
            report(f"{label} time over that of a tenth of the rows", ours / tenth, at_most=12)
