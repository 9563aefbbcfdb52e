"""How fast days are scored, beside IsolationForest on the same rows."""

from functools import partial

import numpy as np

from analytics.arrays import Floats, Times
from analytics.findings import Assessment, Channel, assess_days, list_findings
from benchmarks.measure import MEGABYTE, cpu_seconds, peak_bytes, report

SENSORS, SLOTS, CAUSES = 250, 96, 12


def simulate(days: int, sensors: int = SENSORS) -> tuple[Times, Floats]:
    """Sensors that mix a daily rhythm and a few wandering causes, with noise and lost readings.

    One in fifty has a lasting fault.
    """
    rng = np.random.default_rng(0)
    rows = np.arange(days * SLOTS)
    causes = np.cumsum(rng.normal(0, 0.02, (len(rows), CAUSES)), axis=0)
    causes[:, 0] = 3 * np.sin(2 * np.pi * rows / SLOTS) * (rows // SLOTS % 7 < 5)
    values = causes @ rng.normal(size=(CAUSES, sensors))
    for day in values.reshape(days, SLOTS, sensors):
        day += rng.normal(0, 0.3, day.shape)
    for sensor in range(10, sensors, 50):
        start = rng.integers(len(rows))
        values[start : start + 30 * SLOTS, sensor] += 2 * values[:, sensor].std()
    values[rng.integers(len(rows), size=days), rng.integers(sensors, size=days)] = np.nan
    return np.datetime64("2024-01-01", "s") + 900 * rows, values


def score(clock: Times, values: Floats) -> Assessment:
    kinds = ["weather"] * 4 + ["other"] * (values.shape[1] - 4)
    channels = [Channel(f"s{index}", kind=kind) for index, kind in enumerate(kinds)]
    return assess_days(clock, values, 900, channels)


def score_and_list(clock: Times, values: Floats) -> None:
    list_findings(score(clock, values))


def score_a_year(sensors: int) -> None:
    score_and_list(*simulate(365, sensors))


def run() -> None:
    from sklearn.ensemble import IsolationForest  # here, to stay out of the memory measured

    clock, values = simulate(365)
    rows = np.nan_to_num(values)
    ours = cpu_seconds(partial(score_and_list, clock, values))
    peer = cpu_seconds(lambda: IsolationForest(random_state=0).fit(rows).score_samples(rows))
    report("A year of 250 sensors at 15 minutes, seconds", ours)
    report("IsolationForest fits and scores the same rows, seconds", peer)
    report("Time over IsolationForest's", ours / peer, at_most=3)
    longer = cpu_seconds(partial(score_and_list, *simulate(730)), repeats=2)
    report("Time for two years over that for one", longer / ours, at_most=2.5)
    wider = cpu_seconds(partial(score_and_list, *simulate(365, 10 * SENSORS)), repeats=2)
    report("Time for 2,500 sensors over that for 250", wider / ours, at_most=10)
    for sensors, most in ((SENSORS, 1000), (10 * SENSORS, 2500)):
        megabytes = peak_bytes(score_a_year, sensors) / MEGABYTE
        report(f"Peak memory for a year of {sensors:,} sensors, MB", megabytes, at_most=most)
    listing = cpu_seconds(partial(list_findings, score(clock, values), 5))
    report("Listing the findings, milliseconds", 1000 * listing)
