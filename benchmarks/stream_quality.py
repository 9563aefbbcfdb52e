"""How well unfinished records are placed, and how well faults raise alarms, on public data."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.stats import spearmanr

from analytics.arrays import Floats, Ints
from analytics.stream import Monitor, MonitorSettings
from benchmarks.measure import reference_file, report
from ingest import read

_FAULT_STARTS = 160
_SKAB_TRAINING = 400


@dataclass(frozen=True)
class Placing:
    """The mean distance from the final position, and its rank correlation with the uncertainty."""

    error: float
    correlation: float


def run() -> None:
    folder = reference_file("")
    if folder is None:
        return
    days, sensors = appliance_days(folder)
    cases = {
        "Bus trips": (bus_trips(folder), 1),
        "Appliances days, their energy": (days[:, ::sensors], 1),
        "Appliances days, all sensors": (days, sensors),
    }
    for name, (rows, width) in cases.items():
        ours, papers = (placing(rows, width, paper=paper) for paper in (False, True))
        report(f"{name}: error over that of equation 2", ours.error / papers.error, at_most=0.5)
        report(f"{name}: rank correlation of uncertainty and error", ours.correlation, at_least=0)
        report(f"{name}: the same for equation 2 and W", papers.correlation)
    for fault in ("01", "04"):
        found, false = tennessee(folder, fault)
        report(f"Tennessee Eastman fault {fault}: faulty rows in alarm", found, at_least=0.95)
        report(f"Tennessee Eastman fault {fault}: false alarms before", false, at_most=0.05)
    for path in sorted(folder.glob("streams/skab-*")):
        table = pd.read_csv(path, sep=";", index_col=0)
        values, faulty = table.iloc[:, :-2].to_numpy(), table["anomaly"].to_numpy() > 0
        monitor = Monitor(values.shape[1], MonitorSettings(warm_up=_SKAB_TRAINING))
        alarms, first = monitor.observe(values).alarms, faulty.argmax()
        report(f"{path.stem}: labelled rows in alarm", alarms[faulty].mean())
        report(f"{path.stem}: false alarms before", alarms[_SKAB_TRAINING:first].mean())
        report(f"{path.stem}: false alarms after", alarms[first:][~faulty[first:]].mean())


def bus_trips(folder: Path) -> Floats:
    """Seconds from stop to stop, for the whole trips in the commoner direction."""
    stops = pd.read_csv(folder / "streams/bus_stop_times.csv")
    stops = stops[stops["direction"] == stops["direction"].mode()[0]]
    stops["seconds"] = pd.to_timedelta(stops["arrival_time"]).dt.total_seconds()
    times = stops.pivot_table("seconds", "trip_id", "bus_stop").dropna().to_numpy()
    return np.asarray(np.diff(times[:, np.argsort(times[0])], axis=1))


def appliance_days(folder: Path) -> tuple[Floats, int]:
    """A row a day, hour after hour, and the number of sensors."""
    log = read([folder / "buildings/energydata_complete.csv.zip"])
    hours = pd.DataFrame(log.values, log.clock).resample("1h").mean()
    days = [day.to_numpy().ravel() for _, day in hours.groupby(hours.index.date) if len(day) == 24]
    return np.array(days), len(log.sensors)


def placing(rows: Floats, width: int, *, paper: bool) -> Placing:
    """After the first third, each row arrives `width` features at a time, and is then learned."""
    features = rows.shape[1]
    families: Ints | None = np.arange(features) % width if width > 1 else None
    settings = MonitorSettings(estimate="paper" if paper else "conditional")
    monitor = Monitor(features, settings, families)
    monitor.observe(rows[: len(rows) // 3])
    stages = [np.arange(features) < known for known in range(width, features, width)]
    outcomes = []
    for row in rows[len(rows) // 3 :]:
        for known in stages:
            found = monitor.estimate(np.where(known, row, np.nan))
            assert found is not None
            error = np.linalg.norm(found.position - monitor.plane.place(row))
            outcomes.append((error, found.uncertainty))
        monitor.review(row, stages)
        monitor.observe(row[None])
    errors, doubts = np.array(outcomes).T
    return Placing(float(errors.mean()), float(spearmanr(errors, doubts).statistic))


def tennessee(folder: Path, fault: str) -> tuple[float, float]:
    """With default settings: the share of faulty rows in alarm, and of the rows before them."""
    usual, faulty = (np.loadtxt(folder / f"streams/d{name}_te.dat") for name in ("00", fault))
    alarms = Monitor(usual.shape[1]).observe(np.vstack([usual, faulty])).alarms[len(usual) :]
    return float(alarms[_FAULT_STARTS:].mean()), float(alarms[:_FAULT_STARTS].mean())
