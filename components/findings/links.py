"""Where a finding or a day leads."""

from typing import Any

import numpy as np
from dash import dcc

from analytics.findings import Assessment, Finding, similar_days
from components import shell
from components.words import date_label


def behavior_link(dataset_id: str, assessment: Assessment, day: int, sensor: str | None) -> str:
    date = str(assessment.dates[day])
    return shell.link_to(shell.BEHAVIOR, data=dataset_id, day=date, sensor=sensor, color="score")


def dynamics_link(dataset_id: str, finding: Finding, sensor: str) -> str:
    """The finding's hours, among enough days around them to show what is usual."""
    margin = max(np.timedelta64(7, "D"), 6 * (finding.end - finding.start))
    first, last = (str(end)[:10] for end in (finding.start - margin, finding.end + margin))
    span = {"from": first, "to": last, "at": f"{finding.start}/{finding.end}"}
    return shell.link_to(shell.DYNAMICS, data=dataset_id, sensor=sensor, **span)


def window_link(dataset_id: str, start: np.datetime64, end: np.datetime64, sensor: str) -> str:
    """Only those hours, since in a longer span the single cycles would be averaged away."""
    span = {"from": str(start), "to": str(end)}
    return shell.link_to(shell.DYNAMICS, data=dataset_id, sensor=sensor, **span)


def similar_day_links(dataset_id: str, assessment: Assessment, day: int) -> list[Any]:
    one_year = assessment.dates[0].item().year == assessment.dates[-1].item().year
    return [
        dcc.Link(
            date_label(assessment.dates[other], year=not one_year),
            href=behavior_link(dataset_id, assessment, int(other), None),
            className="chip",
        )
        for other in similar_days(assessment, day)
    ]
