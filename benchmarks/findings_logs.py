"""The public logs with faults that can be checked, and what is known to be wrong in them.

The faults of the measured logs are model-labelled from the readings alone. LBNL's buildings and
their events are simulated, by its authors.
"""

import json
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

import ingest
from analytics.arrays import Times
from analytics.findings import Finding
from benchmarks.measure import reference_file
from ingest.dataset import Dataset

FILES = {
    "Niagara": "exports/niagara-rtu.csv",
    "Siemens": "exports/siemens-insight.csv",
    "Carleton trends": "buildings/RECCNTR.AUDIT.TRENDRPT_171016.csv.gz",
    "Carleton meters": "grid/Lucid_Data_10-16-17_to_10-16-17.csv.gz",
    "S-7": "real-faults/S-7-and-VAV.zip",
    "City library": "real-faults/City_Library_2019.csv.gz",
}
LBNL_BUILDINGS = ("LO_1", "LO_3", "PS_2", "PS_4")
LBNL_INPUTS = ("same weather", "other weather")
EVENT_SHARE = 0.05  # of a day's use, from which LBNL's event counts as under way


@dataclass(frozen=True, eq=False)
class Event:
    """The days on which a building of LBNL's differs from its twin, and by how much in all."""

    days: Times
    kwh: float


@dataclass(frozen=True, eq=False)
class Labelled:
    """A log, and the times that its publishers call faulty."""

    name: str
    log: Dataset
    faulty: Times


def labelled_logs() -> Iterator[Labelled]:
    if not (folder := reference_file("faults")):
        return
    for name, file in (
        ("LBNL MZVAV-2-2", "MZVAV-2-2"),
        ("LBNL SZCAV", "SZCAV"),
        ("UBC boiler", "CEC_compiled_data_4b_updated"),
    ):
        log = ingest.read([folder / f"{file}.csv.gz"])
        yield Labelled(name, first_sensors(log, -1), log.clock[log.values[:, -1] > 0])
    windows = json.loads((folder / "nab-windows.json").read_text(encoding="utf-8"))
    for name in ("ambient_temperature_system_failure", "nyc_taxi"):
        spans = windows[f"realKnownCause/{name}.csv"]
        times = np.concatenate([pd.date_range(*span, freq="h").to_numpy() for span in spans])
        yield Labelled(f"NAB {name[:19]}", ingest.read([folder / f"{name}.csv"]), times)


def first_sensors(log: Dataset, end: int) -> Dataset:
    return replace(log, values=log.values[:, :end], sensors=log.sensors[:end])


def shared_days(finding: Finding, first: np.datetime64, last: np.datetime64) -> float:
    """The days that a finding shares with a fault, over those that either has."""
    start, end = (moment.astype("datetime64[D]") for moment in (finding.start, finding.end - 1))
    shared, joint = min(end, last) - max(start, first) + 1, max(end, last) - min(start, first) + 1
    return max(float(shared / joint), 0.0)


def lbnl_log(folder: Path, building: str, form: str) -> Dataset:
    """A year without the event and then one with it, or for "no event" the first alone."""
    post, twin = (_lbnl_year(folder, building, year) for year in ("post", "post_no_nre"))
    if form == "same weather":
        years = [twin.loc["2017-01-02":].shift(-364, freq="D"), post]
    elif form == "other weather":
        plain = _lbnl_year(folder, building, "post_no_ret_no_nre")
        event_only = post.assign(eload=post.eload - twin.eload + plain.eload)
        years = [_lbnl_year(folder, building, "pre").shift(3654, freq="D"), event_only]
    else:
        years = [twin]
    with TemporaryDirectory() as scratch:
        file = Path(scratch) / "log.csv"
        table = pd.concat(years).rename(columns={"eload": "eload [kWh]", "Temp": "Temp [°C]"})
        table[~table.index.duplicated(keep="last")].to_csv(file)
        return ingest.read([file])


def lbnl_event(folder: Path, building: str) -> Event:
    years = [_lbnl_year(folder, building, year).eload for year in ("post", "post_no_nre")]
    daily = pd.concat(years, axis=1, sort=True).dropna().resample("D").sum()
    excess = daily.iloc[:, 0] - daily.iloc[:, 1]
    excess = excess[excess.abs() > EVENT_SHARE * daily.iloc[:, 1]]
    return Event(excess.index.to_numpy().astype(np.dtype("M8[D]")), float(excess.sum()))


def _lbnl_year(folder: Path, building: str, year: str) -> pd.DataFrame:
    file = folder / "real-faults" / "lbnl-nre" / f"{building}_{year}.csv.gz"
    return pd.read_csv(file, index_col="time", parse_dates=True, date_format="%m/%d/%y %H:%M")
