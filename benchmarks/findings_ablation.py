"""What each detector adds: the score with it left out, less the score with all of them."""

from contextlib import AbstractContextManager
from functools import partial
from unittest.mock import patch

import numpy as np
from sklearn.metrics import roc_auc_score

import ingest
from analytics.findings import detectors, list_findings
from benchmarks.findings_faults import LISTED, LONG, UNLISTED, assess, plant, plant_long
from benchmarks.findings_logs import FILES, Labelled, first_sensors, labelled_logs, lbnl_log
from benchmarks.findings_quality import DEVELOPED_ON, FIRST_SEED, demo_figures
from benchmarks.findings_real import FAULTS, FIRST_FINDINGS, NOT_FAULTS, misread, rank_of
from benchmarks.measure import reference_file
from ingest.dataset import Dataset

COLUMNS = [
    "AUC",
    "right first",
    "flagged",
    "long days",
    "labelled",
    "demo",
    "real found",
    "misread",
    "findings",
]
# What the detectors share, each with the value that turns it off.
MECHANISMS: dict[str, tuple[str, object]] = {
    "weather slopes": ("departures.weather_effect", lambda cleaned, *_: 0 * cleaned),
    "turmoil": ("departures._turmoil", np.ones_like),
    "doubt": ("departures.DOUBT", 0.0),
    "switching": ("departures.SWITCHING", 0.0),
    "same weekday": ("comparable.OTHER_WEEKDAY", 0.0),
    "first day back": ("comparable.FIRST_DAY_BACK", 0.0),
    "suspects": ("scoring.SUSPECT", np.inf),
    "lone days": ("scoring.ALONE_WEIGHT", 1.0),
    "odd weather": ("detectors.course.WEATHER_WEIGHT", 1.0),
    "jumps at edges": ("lasting.stretches.JUMPED", 1.0),
}


def without(name: str) -> AbstractContextManager[object]:
    """Turn off a detector or a mechanism."""
    if name in MECHANISMS:
        target, value = MECHANISMS[name]
        return patch(f"analytics.findings.{target}", value)
    rest = tuple(one for one in detectors.DETECTORS if one.name != name)
    return patch.object(detectors, "DETECTORS", rest)


def run(*names: str) -> None:
    if not (folder := reference_file("")):
        return
    planted = [(ingest.read([folder / file]), seeds) for _, file, seeds, _ in DEVELOPED_ON]
    real = {name: ingest.read([folder / file]) for name, file in FILES.items()}
    for school in ("PS_2", "PS_4"):
        log = lbnl_log(folder, school, "other weather")
        real[f"{school} without its vacation flag"] = first_sensors(log, 2)
    score = partial(_score, planted, list(labelled_logs()), real)
    print(f"{'Left out':<16}" + "".join(f"{column:>12}" for column in COLUMNS))
    whole = score()
    print(f"{'Nothing':<16}" + "".join(f"{figure:>12.3f}" for figure in whole), flush=True)
    for name in names or (*(one.name for one in detectors.DETECTORS), *MECHANISMS):
        with without(name):
            changes = np.subtract(score(), whole)
        print(f"{name:<16}" + "".join(f"{one:>+12.3f}" for one in changes), flush=True)


def _score(
    planted: list[tuple[Dataset, int]], labelled: list[Labelled], real: dict[str, Dataset]
) -> list[float]:
    means = np.mean([_on_planted(log, seeds) for log, seeds in planted], axis=0)
    scored = [(assess(one.log), one.faulty.astype("datetime64[D]")) for one in labelled]
    areas = [roc_auc_score(np.isin(one.dates, faulty), one.scores) for one, faulty in scored]
    results = {name: assess(log) for name, log in real.items()}
    listed = {name: list_findings(result) for name, result in results.items()}
    ranks = [rank_of(results[one.log], listed[one.log][:FIRST_FINDINGS], one) for one in FAULTS]
    wrong = sum(len(misread(results[one.log], listed[one.log], one)) for one in NOT_FAULTS)
    found, count = sum(rank is not None for rank in ranks), sum(map(len, listed.values()))
    return [*means.tolist(), float(np.mean(areas)), demo_figures(range(3))[0], found, wrong, count]


def _on_planted(log: Dataset, seeds: int) -> list[float]:
    areas, right, flagged, long = [], [], [], []
    for seed in range(FIRST_SEED, FIRST_SEED + seeds):
        faulty, faults = plant(log, seed, LISTED + UNLISTED)
        result = assess(faulty)
        days = np.searchsorted(result.dates, [fault.day for fault in faults])
        areas.append(roc_auc_score(np.isin(np.arange(len(result.dates)), days), result.scores))
        flagged += (result.scores[days] >= 1).tolist()
        for day, fault in zip(days, faults, strict=True):
            right.append(result.channels[int(result.blame[day].argmax())].name in fault.sensors)
    for seed in range(FIRST_SEED, FIRST_SEED + 2 * len(LONG)):
        faulty, faults = plant_long(log, seed, LONG[seed % len(LONG)])
        result = assess(faulty)
        sensor = [channel.name for channel in result.channels].index(faults[0].sensors[0])
        during = np.isin(result.dates, np.array([fault.day for fault in faults]))
        long.append(np.mean(result.blame[during, sensor] >= 1))
    return [float(np.mean(figures)) for figures in (areas, right, flagged, long)]
