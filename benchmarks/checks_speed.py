"""How much the checks add to the time of Findings, on a log in which every point has a role."""

import time
from unittest.mock import patch

import numpy as np

from analytics.arrays import Floats, Times
from analytics.findings import Channel, CheckSettings, assess_days, list_findings
from analytics.findings.checks.running import Results, run_checks
from analytics.findings.checks.site import Site
from benchmarks.measure import cpu_seconds, report

BOXES_A_HANDLER = 12
# Name, unit, kind, the level with the fan off, and with it on.
HANDLER = (
    ("fan status", "", "state", 0, 1),
    ("fan speed", "%", "position", 0, 60),
    ("supply air temp", "°C", "temperature", 20, 14),
    ("supply air temp setpoint", "°C", "temperature", 16, 14),
    ("mixed air temp", "°C", "temperature", 20, 18),
    ("return air temp", "°C", "temperature", 20, 23),
    ("outdoor damper", "%", "position", 0, 90),
    ("heating valve", "%", "position", 0, 1),
    ("cooling valve", "%", "position", 0, 40),
    ("duct pressure", "Pa", "pressure", 0, 250),
    ("duct pressure setpoint", "Pa", "pressure", 0, 250),
)
BOX = (
    ("zone temp", "°C", "temperature", 19, 22),
    ("zone temp setpoint", "°C", "temperature", 17, 22),
    ("airflow", "L/s", "flow", 0, 200),
    ("airflow setpoint", "L/s", "flow", 0, 200),
    ("damper position", "%", "position", 100, 50),
    ("reheat valve", "%", "position", 0, 25),
    ("discharge air temp", "°C", "temperature", 20, 22),
)


def simulate(handlers: int, days: int, step: int) -> tuple[Times, Floats, int, list[Channel]]:
    rng = np.random.default_rng(0)
    seconds = np.arange(0, days * 86_400, step)
    on = (seconds // 86_400 % 7 < 5) & (np.abs(seconds % 86_400 - 45_000) < 21_600)
    points = [("Outdoor air temp", "°C", "temperature", 8, 14)]
    for handler in range(1, handlers + 1):
        points += [(f"AHU-{handler} {one[0]}", *one[1:]) for one in HANDLER]
        for box in range(BOXES_A_HANDLER):
            points += [(f"AHU-{handler} VAV-{handler}{box:02} {one[0]}", *one[1:]) for one in BOX]
    columns = [
        np.where(on, high, low) + (kind != "state") * rng.normal(0, 0.02 * abs(high - low), len(on))
        for _, _, kind, low, high in points
    ]
    channels = [Channel(*point[:3]) for point in points]
    return np.datetime64("2024-01-01", "s") + seconds, np.transpose(columns).copy(), step, channels


def share_added(clock: Times, values: Floats, step: int, channels: list[Channel]) -> float:
    """Timed within one run, since the difference of two runs is mostly the machine's noise."""
    checking = 0.0

    def timed(site: Site, settings: CheckSettings) -> Results:
        nonlocal checking
        start = time.process_time()
        results = run_checks(site, settings)
        checking = time.process_time() - start
        return results

    with patch("analytics.findings.assessment.run_checks", timed):
        whole = cpu_seconds(lambda: list_findings(assess_days(clock, values, step, channels)), 1)
    return checking / (whole - checking)


def run() -> None:
    share_added(*simulate(1, 14, 900))  # loads the compiled code
    for handlers, days, step in ((3, 365, 900), (10, 30, 300), (2, 30, 60)):
        log = simulate(handlers, days, step)
        share = float(np.median([share_added(*log) for _ in range(3)]))
        label = f"{len(log[3])} points, {days} days at {step // 60} min"
        report(f"{label}: what the checks add, as a share", share, at_most=0.5)
