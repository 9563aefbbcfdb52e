"""Whether the faults known in real logs lead the list, and their data problems go unpriced."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import ingest
from analytics.findings import Assessment, Category, Check, Finding, list_findings
from benchmarks.findings_faults import assess
from benchmarks.findings_logs import (
    FILES,
    LBNL_BUILDINGS,
    LBNL_INPUTS,
    lbnl_event,
    lbnl_log,
    shared_days,
)
from benchmarks.measure import reference_file, report

FIRST_FINDINGS, FIRST_SENSORS, SHARED = 10, 3, 0.5


@dataclass(frozen=True)
class Known:
    """Something that happened in a log. A sensor matches if its name holds one of `sensors`."""

    log: str
    what: str
    first: str
    last: str
    sensors: tuple[str, ...] = ("",)


FAULTS = (
    Known("Niagara", "fan runs day and night", "2026-01-21", "2026-02-03", ("SF_O", "DA1_P")),
    Known("Niagara", "damper held shut", "2026-01-21", "2026-03-09", ("MAD_O",)),
    Known("Niagara", "overheating", "2026-01-21", "2026-01-22", ("DA_T", "AVGZN_T")),
    Known("Niagara", "no cooling", "2026-03-09", "2026-03-10", ("DA_T", "AVGZN_T")),
    Known("Carleton trends", "humidity reads 0", "2017-08-18", "2017-09-18", ("OAH03",)),
    Known("City library", "no night setback", "2019-07-26", "2019-09-05"),
    Known("Carleton meters", "under-reading", "2016-10-16", "2016-10-28", ("Hulings Hall - Elec",)),
)
NOT_FAULTS = (
    Known("Carleton meters", "catch-up", "2016-12-23T09:00", "2016-12-23T09:15"),
    Known("Carleton meters", "catch-up", "2017-09-19T11:00", "2017-09-19T11:15"),
    Known("Carleton meters", "catch-up", "2017-10-09T07:30", "2017-10-09T07:45"),
    Known("Carleton meters", "false reading", "2017-05-11T00:00", "2017-05-11T00:15"),
    Known("Carleton meters", "false reading", "2017-05-21T00:00", "2017-05-21T00:15"),
    Known("Carleton meters", "under-reading", "2016-10-16", "2016-10-29", ("Hulings Hall - Elec",)),
    Known("Carleton trends", "outage", "2017-09-15T22:15", "2017-09-17T16:00"),
    Known("Carleton trends", "outage", "2017-09-22T22:15", "2017-10-08T01:45"),
    Known("Niagara", "holiday", "2026-01-01", "2026-01-02"),
    Known("Niagara", "holiday", "2026-01-19", "2026-01-20"),
    Known("Niagara", "holiday", "2026-02-16", "2026-02-17"),
    Known("Niagara", "lost Off", "2026-02-07T20:00", "2026-02-09", ("SF_S",)),
    Known("S-7", "a point that starts late", "2022-03-02", "2022-03-06", ("BLDG-P",)),
)


def rank_of(result: Assessment, findings: Sequence[Finding], fault: Known) -> int | None:
    """The rank of the first finding that names the fault's sensor and shares half of the days."""
    first, last = np.datetime64(fault.first), np.datetime64(fault.last)
    for rank, finding in enumerate(findings, 1):
        if _names(result, finding, fault) and shared_days(finding, first, last) >= SHARED:
            return rank
    return None


def misread(result: Assessment, findings: Sequence[Finding], event: Known) -> list[Finding]:
    """The findings that blame equipment for something that is no fault of it.

    A lasting fault that merely spans the event does not count.
    """
    start, end = np.datetime64(event.first), np.datetime64(event.last)
    return [
        finding
        for finding in findings
        if finding.category is Category.BUILDING
        and finding.check is not Check.DAY_OFF
        and _names(result, finding, event)
        and finding.start < end
        and finding.end > start
        and finding.end - finding.start < end - start + np.timedelta64(2, "D")
    ]


def lbnl_result(folder: Path, building: str, form: str) -> tuple[int | None, float, float]:
    """The event's rank, the error of its kWh as a share, and the share of its days flagged."""
    event, result = lbnl_event(folder, building), assess(lbnl_log(folder, building, form))
    findings = list_findings(result)
    rank = rank_of(result, findings, Known(building, "", str(event.days[0]), str(event.days[-1])))
    kwh = (findings[rank - 1].excess_kwh or 0) if rank else 0
    flagged = float(np.mean(result.scores[np.isin(result.dates, event.days)] >= 1))
    return rank, kwh / event.kwh - 1, flagged


def run() -> None:
    if not (folder := reference_file("")):
        return
    results = {name: assess(ingest.read([folder / file])) for name, file in FILES.items()}
    listed = {name: list_findings(result) for name, result in results.items()}
    ranks = []
    for fault in FAULTS:
        ranks.append(rank_of(results[fault.log], listed[fault.log], fault))
        report(f"{fault.log}, {fault.what}: rank", ranks[-1] or np.inf, at_most=FIRST_FINDINGS)
    for building in LBNL_BUILDINGS:
        for form in LBNL_INPUTS:
            rank, error, flagged = lbnl_result(folder, building, form)
            ranks += [rank] * (form == LBNL_INPUTS[0])
            report(f"{building}, {form}: rank", rank or np.inf, at_most=3)
            report(f"{building}, {form}: error of the kWh, as a share", abs(error), at_most=0.3)
            report(f"{building}, {form}: share of the event's days flagged", flagged)
        clean = list_findings(assess(lbnl_log(folder, building, "no event")))
        report(f"{building}, no event: lasting findings", sum(f.lasting for f in clean), at_most=0)
    found = sum(rank is not None and rank <= FIRST_FINDINGS for rank in ranks)
    report(f"Found, of the {len(ranks)} faults that begin or end in their log", found, at_least=10)
    wrong = sum(len(misread(results[one.log], listed[one.log], one)) for one in NOT_FAULTS)
    report(f"Blamed on equipment, of {len(NOT_FAULTS)} events that are no faults", wrong, at_most=0)


def _names(result: Assessment, finding: Finding, known: Known) -> bool:
    names = [result.channels[blame.sensor].name for blame in finding.sensors[:FIRST_SENSORS]]
    return any(part in name for part in known.sensors for name in names)
