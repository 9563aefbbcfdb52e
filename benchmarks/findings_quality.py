"""How well days are ranked and sensors blamed, on planted faults and on public labels."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np
from sklearn.metrics import roc_auc_score

import ingest
from analytics.arrays import Times
from analytics.findings import DEFAULT_SENSITIVITY, list_findings, threshold
from benchmarks.findings_faults import LISTED, LONG, UNLISTED, assess, plant, plant_long
from benchmarks.findings_logs import (
    LBNL_BUILDINGS,
    labelled_logs,
    lbnl_event,
    lbnl_log,
    shared_days,
)
from benchmarks.findings_peers import Scored, score_with_peers
from benchmarks.measure import reference_file, report
from ingest.dataset import Dataset
from workspace.demos import FAULTS, simulate_building

OURS = "Offbeat"
LIMIT = threshold(DEFAULT_SENSITIVITY)
FIRST_SEED = 100  # the defaults were chosen on seeds below 20
OUTAGE_AND_HOLIDAY = np.array(["2025-04-03", "2025-05-26"], dtype="datetime64[D]")
# Name, file, seeds (more where a log has room for few faults), AUC to reach.
DEVELOPED_ON = (
    ("Appliances", "buildings/energydata_complete.csv.zip", 5, 0.95),
    ("ETTh1", "grid/ETTh1.csv.gz", 5, 0.95),
    ("ROBOD", "buildings/combined_Room1.csv.gz", 30, 0.88),
)
HELD_OUT = (
    ("Carleton trends", "buildings/RECCNTR.AUDIT.TRENDRPT_171016.csv.gz"),
    ("Carleton meters", "grid/Lucid_Data_10-16-17_to_10-16-17.csv.gz"),
    ("Siemens", "exports/siemens-insight.csv"),
    ("Niagara", "exports/niagara-rtu.csv"),
    ("SimBench", "grid/simbench-rural/readings.csv.gz"),
    ("Ausgrid home", "grid/data_2011-2012.csv"),
)


def run() -> None:
    for part in (developed_on, more_faults, labelled, reference_year, demo, held_out):
        part()


def developed_on() -> None:
    for name, file, seeds, target in DEVELOPED_ON:
        if log := _read(file):
            flagged = float(np.mean(assess(log).scores >= LIMIT))
            most = 0.1 if name == "Appliances" else None
            report(f"{name}, untouched: share of days flagged", flagged, at_most=most)
            _planted(name, log, seeds, LISTED, target)
            _planted(f"{name}, other shapes", log, seeds, UNLISTED)
            _long(name, log)


def more_faults() -> None:
    """ROBOD has room for two faults a seed, so its usual 60 leave an error of 5 points."""
    name, file, *_ = DEVELOPED_ON[-1]
    if log := _read(file):
        right = []
        for seed in range(FIRST_SEED, FIRST_SEED + 200):
            faulty, planted = plant(log, seed)
            scored = _ours(faulty)[OURS]
            blamed = dict(zip(scored.dates, scored.blamed, strict=True))
            right += [blamed[fault.day] in fault.sensors for fault in planted]
        first = float(np.mean(right))
        report(f"{name}, {len(right)} faults: right sensor first", first, at_least=0.85)


def held_out() -> None:
    for name, file in HELD_OUT:
        if log := _read(file):
            scores = assess(log).scores
            flagged = float(np.mean(scores >= LIMIT))
            report(f"{name}, untouched: share of {len(scores)} days flagged", flagged)
            _planted(name, log, 2 if len(scores) > 200 else 8, LISTED + UNLISTED)


def labelled() -> None:
    for one in labelled_logs():
        _against_labels(one.name, one.log, one.faulty, 0.9 if "MZVAV" in one.name else None)


def reference_year() -> None:
    """A clean year against the year before, which has other weather."""
    if not (folder := reference_file("")):
        return
    for building in LBNL_BUILDINGS:
        log = lbnl_log(folder, building, "other weather")
        result, event = assess(log, "2016-01-01..2016-12-31"), lbnl_event(folder, building).days
        clean = (result.dates >= np.datetime64("2017")) & np.isfinite(result.seen).all(axis=(1, 2))
        clean &= (result.dates < event[0]) | (result.dates > event[-1])
        flagged = float(np.mean(result.scores[clean] >= LIMIT))
        report(f"{building} against a reference year: share of clean days flagged", flagged)


def demo() -> None:
    for seeds in ((0,), range(FIRST_SEED, FIRST_SEED + 5)):
        found, flagged = demo_figures(seeds)
        name = "Demo building" if len(seeds) == 1 else "Demo building, 5 other seeds"
        report(f"{name}: faults found, a right sensor first", found, at_least=1)
        report(f"{name}: share of clean days flagged", flagged, at_most=0.02)


def demo_figures(seeds: Iterable[int]) -> tuple[float, float]:
    """The share of its dated faults that a finding leads to, and of its clean days flagged."""
    found, flagged = [], []
    for seed in seeds:
        result = assess(simulate_building(seed))
        findings, clean = list_findings(result), ~np.isin(result.dates, OUTAGE_AND_HOLIDAY)
        for fault in FAULTS:
            first, last = np.datetime64(fault.first), np.datetime64(fault.last)
            clean &= (result.dates < first) | (result.dates > last)
            leads = [f.sensors[0].sensor for f in findings if shared_days(f, first, last) >= 0.5]
            found.append(any(result.channels[lead].name in fault.sensors for lead in leads))
        flagged.append(np.mean(result.scores[clean] >= LIMIT))
    return float(np.mean(found)), float(np.mean(flagged))


def _read(file: str) -> Dataset | None:
    path = reference_file(file)
    return ingest.read([path]) if path else None


def _ours(log: Dataset) -> dict[str, Scored]:
    """Also without lasting changes, gaps and checks, whose real finds count as false alarms."""
    result, scored = assess(log), {}
    for name, blame in ((OURS, result.blame), ("its odd days alone", result.brief)):
        names = [result.channels[sensor].name for sensor in blame.argmax(axis=1)]
        scored[name] = Scored(result.dates, blame.max(axis=1), names)
    return scored


def _all_methods(log: Dataset) -> Iterable[tuple[str, Scored]]:
    return (_ours(log) | score_with_peers(log)).items()


def _planted(
    name: str, log: Dataset, seeds: int, shapes: tuple[str, ...], target: float | None = None
) -> None:
    areas, right, flagged = defaultdict(list), defaultdict(list), defaultdict(list)
    for seed in range(FIRST_SEED, FIRST_SEED + seeds):
        faulty, planted = plant(log, seed, shapes)
        for method, scored in _all_methods(faulty):
            truth = np.isin(scored.dates, np.array([fault.day for fault in planted], "M8[D]"))
            if truth.any():
                areas[method].append(roc_auc_score(truth, scored.scores))
            for fault in planted:
                for day in np.flatnonzero(scored.dates == fault.day):
                    right[method].append(scored.blamed[day] in fault.sensors)
                    if method == OURS:
                        flagged[fault.shape].append(scored.scores[day] >= LIMIT)
    for method in areas:
        goal = target if method == OURS else None
        report(f"{name}: AUC, {method}", float(np.mean(areas[method])), at_least=goal)
        first = float(np.mean(right[method]))
        report(f"{name}: right sensor first, {method}", first, at_least=goal and 0.85)
    hits = [hit for shape in flagged.values() for hit in shape]
    report(f"{name}: share of {len(hits)} planted faults flagged", float(np.mean(hits)))
    print("    " + ", ".join(f"{shape} {np.mean(flagged[shape]):.0%}" for shape in sorted(flagged)))


def _long(name: str, log: Dataset) -> None:
    for kind in LONG:
        shares = []
        for seed in range(FIRST_SEED, FIRST_SEED + 5):
            faulty, planted = plant_long(log, seed, kind)
            scored = _ours(faulty)[OURS]
            blamed = np.isin(scored.blamed, planted[0].sensors) & (scored.scores >= LIMIT)
            shares.append(blamed[np.isin(scored.dates, np.array([f.day for f in planted]))].mean())
        report(f"{name}, {kind}: share found at all", float(np.mean(np.array(shares) > 0)))
        report(f"{name}, {kind}: share of its days flagged", float(np.mean(shares)))


def _against_labels(name: str, log: Dataset, faulty: Times, target: float | None = None) -> None:
    for method, scored in _all_methods(log):
        truth = np.isin(scored.dates, faulty.astype("datetime64[D]"))
        if truth.all() or not truth.any():
            continue
        area = float(roc_auc_score(truth, scored.scores))
        report(f"{name}: AUC, {method}", area, at_least=target if method == OURS else None)
        if method == OURS:
            flagged = scored.scores >= LIMIT
            report(f"{name}: flagged of {truth.sum()} labelled days", flagged[truth].sum())
            report(f"{name}: flagged of {(~truth).sum()} other days", flagged[~truth].sum())
