"""The time to identify 10,000 points, against the time to load one day of their log."""

import string
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import ingest
from analytics.points import identify
from analytics.points.words import split_run
from benchmarks.measure import cpu_seconds, report

POINTS = 10_000
ROWS = 96  # a day at 15 minutes
SUFFIXES = ("ZN-T", "ACTCLGSP", "ACTHTGSP", "DA-T", "SUPFLOW", "SUPFLOSP", "DPR-O", "HTG-O")


def numbered_names() -> list[str]:
    boxes = range(POINTS // len(SUFFIXES))
    return [f"Campus/AHU-{box // 40}/VAV-{box}_{suffix}" for box in boxes for suffix in SUFFIXES]


def unlike_names() -> list[str]:
    """Each room is named by a word of its own, so that no two names share a pattern."""
    letters = np.random.default_rng(0).choice(list(string.ascii_uppercase), (POINTS, 7))
    rooms = ["".join(word) for word in letters[: POINTS // len(SUFFIXES)]]
    return [f"Campus/{room}/{suffix}" for room in rooms for suffix in SUFFIXES]


def identify_afresh(log: ingest.Dataset) -> None:
    split_run.cache_clear()
    units, groups = [one.unit for one in log.sensors], [one.group for one in log.sensors]
    identify(log.names, units, clock=log.clock, values=log.values, groups=groups)


def run() -> None:
    times = pd.date_range("2025-01-06", periods=ROWS, freq="15min", name="time")
    values = np.random.default_rng(0).normal(70, 2, (ROWS, POINTS)).round(1)
    for title, names in (("numbered", numbered_names()), ("all unlike", unlike_names())):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "day.csv"
            pd.DataFrame(values, times, names).to_csv(path)
            load = partial(ingest.read, [path], limits=ingest.Limits(columns=POINTS + 1))
            loading = cpu_seconds(load, repeats=2)
            log = load()
        identifying = cpu_seconds(partial(identify_afresh, log))
        report(f"{POINTS:,} names, {title}: seconds to identify", identifying)
        report(
            f"{POINTS:,} names, {title}: over the time to load", identifying / loading, at_most=1
        )
