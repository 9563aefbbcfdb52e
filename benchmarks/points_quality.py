"""Recall and precision of roles, by distinct name pattern, on labeled names of real buildings."""

import csv
import gzip
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from analytics.points import Role, identify
from benchmarks.measure import reference_file, report

IN_VIEW = ("sdh", "soda", "haystack_alpha")
# Their errors have been read since, so only the first score, in docs/methods/points.md, was blind.
SET_ASIDE = ("ghc", "ibm_b3", "mortar")
# The labels know fewer roles.
AS_LABELED: Mapping[Role | None, Role] = {
    Role.OUTDOOR_HUMIDITY: Role.HUMIDITY,
    Role.OUTDOOR_WEATHER: Role.OTHER,
    Role.CALENDAR: Role.OTHER,
    Role.VALVE: Role.OTHER,
    Role.PUMP_SPEED: Role.OTHER,
    Role.STAGE_STATUS: Role.OTHER,
    Role.CO2_SETPOINT: Role.OTHER,
    Role.SUPPLY_WATER_TEMP_SETPOINT: Role.OTHER,
    None: Role.OTHER,
}

Answer = tuple[str, str, str]  # a name, its label and the role found


def answers(folder: Path, building: str) -> list[Answer]:
    """Each file of a naming scheme is read on its own, from its names and units alone."""
    found = []
    for path in sorted(folder.glob(f"{building}*.csv.gz")):
        with gzip.open(path, "rt", encoding="utf-8") as file:
            rows = list(csv.DictReader(file))
        points = identify([row["name"] for row in rows], [row["unit"] for row in rows])
        found += [
            (row["name"], row["role"], str(AS_LABELED.get(point.role, point.role)))
            for row, point in zip(rows, points, strict=True)
        ]
    return found


def score(found: Sequence[Answer]) -> tuple[float, float, int]:
    """Recall and precision of the roles but `other`, and the number of patterns.

    A pattern is a name without its digits, with its label. Its names share one vote.
    """
    patterns = [(re.sub(r"\d+", "#", name), label) for name, label, _ in found]
    sizes = Counter(patterns)
    votes = np.array([1 / sizes[pattern] for pattern in patterns])
    _, labels, roles = np.array(found).T
    right = votes[(labels == roles) & (labels != "other")].sum()
    return right / votes[labels != "other"].sum(), right / votes[roles != "other"].sum(), len(sizes)


def run() -> None:
    if not (folder := reference_file("points")):
        return
    for title, buildings in (("In view", IN_VIEW), ("Once set aside", SET_ASIDE)):
        scores = [score(answers(folder, building)) for building in buildings]
        for building, (recall, precision, patterns) in zip(buildings, scores, strict=True):
            report(f"{title}: {building}, {patterns} patterns, recall", recall)
            report(f"{title}: {building}, precision", precision)
        recall, precision, _ = np.mean(scores, axis=0)
        report(f"{title}: mean recall", recall, at_least=0.85)
        report(f"{title}: mean precision", precision, at_least=0.9)
