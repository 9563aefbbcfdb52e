"""Whether the checks find the faults that were always there, and spare the healthy days."""

import numpy as np

import ingest
from analytics.arrays import Mask
from analytics.findings import Check, list_findings
from benchmarks.findings_faults import assess
from benchmarks.findings_logs import FILES, Labelled, labelled_logs
from benchmarks.findings_real import FIRST_FINDINGS, Known, rank_of
from benchmarks.measure import reference_file, report

HUNTING = tuple(
    f".{room}.V"
    for room in ("CUH2", *(f"RM{number}" for number in (
        "106", "107", "109", "112", "120", "202", "205", "212", "214", "300", "302", "303", "304",
        "311", "312", "403", "405", "413", "G04", "G05", "G11", "G17",
    )))
)  # fmt: skip
PINNED = tuple(f".RM{number}.V" for number in ("102", "116", "G10", "G18", "108"))
CHRONIC = (
    Known("Siemens", "23 valves hunt", "2017-12-26", "2018-01-02", HUNTING),
    Known("Siemens", "5 valves pinned open", "2017-12-26", "2018-01-02", PINNED),
    Known("Carleton trends", "dead CO2 sensor", "2017-08-18", "2017-10-16", ("AH1.CO2",)),
    Known("S-7", "dead box", "2022-05-07", "2022-06-06", ("VAV-3-SUPFLOW", "VAV-3_DPR")),
    Known("S-7", "starved box", "2022-05-07", "2022-06-06", ("VAV-7-SUPFLOW", "VAV-7_DPR")),
    Known("S-7", "open sensors", "2022-05-22", "2022-06-06", ("DA-T",)),
    Known("S-7", "90 °F every night", "2022-05-07", "2022-06-06", ("oat",)),
    Known("S-7", "nothing cools", "2022-05-09", "2022-05-31", ("cooling_sig",)),
)


def days_touched(labelled: Labelled) -> Mask:
    """(3, days): LBNL's label, whether a check holds, and whether one does in occupied hours.

    The test rig's fan runs day and night, on every day, so that finding is left out.
    """
    result = assess(labelled.log)
    labels = np.isin(result.dates, labelled.faulty.astype("datetime64[D]"))
    faulty = np.any(
        [one.faulty for one in result.violations if one.check is not Check.NO_SETBACK], axis=0
    )
    occupancy = [channel.name for channel in result.channels].index("Occupancy Mode Indicator")
    occupied = faulty & (result.seen[:, :, occupancy] > 0.5)
    return np.array([labels, faulty.any(axis=1), occupied.any(axis=1)])


def run() -> None:
    if not (folder := reference_file("")):
        return
    results = {
        name: assess(ingest.read([folder / FILES[name]])) for name in {f.log for f in CHRONIC}
    }
    listed = {name: list_findings(result) for name, result in results.items()}
    ranks = [rank_of(results[one.log], listed[one.log], one) or np.inf for one in CHRONIC]
    for fault, rank in zip(CHRONIC, ranks, strict=True):
        report(f"{fault.log}, {fault.what}: rank", rank, at_most=FIRST_FINDINGS)
    report("Found, of those 8", sum(rank <= FIRST_FINDINGS for rank in ranks), at_least=7)
    for check, known in ((Check.HUNTING, HUNTING), (Check.PINNED_VALVE, PINNED)):
        named = [
            results["Siemens"].channels[one.sensors[0]].name
            for one in results["Siemens"].violations
            if one.check is check
        ]
        right = sum(name.endswith(known) for name in named)
        report(f"Siemens, {check}: named of the {len(known)} known", right)
        report(f"Siemens, {check}: others named", len(named) - right)

    days = [days_touched(one) for one in labelled_logs() if one.name.startswith("LBNL")]
    labels, *touched = np.concatenate(days, axis=1)
    for hours, mask in zip(("any hour", "occupied hours"), touched, strict=True):
        report(
            f"LBNL, {hours}: share of {labels.sum()} faulty days", mask[labels].mean(), at_least=0.7
        )
        report(
            f"LBNL, {hours}: share of {(~labels).sum()} others", mask[~labels].mean(), at_most=0.15
        )
