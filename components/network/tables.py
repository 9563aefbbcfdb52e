"""The Network page's sentence and tables."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from dash import dcc, html

from analytics.patterns import Window
from analytics.periods import DAY
from components import shell
from components.network.rankings import BackflowStation, UnusualDay
from components.widgets import table
from components.words import WEEKDAYS, count_label, date_label, number_label, offset_label


def headline(worst: Sequence[UnusualDay], feeding_back: int, stations: int) -> list[Any]:
    if not worst:
        return ["No station has readings on these dates. Widen them."]
    backflow = f" {feeding_back} of {count_label(stations, 'station')} went below zero."
    return [
        "The oddest day is at ",
        html.Strong(worst[0].station),
        f" on {date_label(worst[0].date)}." + backflow * bool(feeding_back),
    ]


def day_links(dataset_id: str, station: str, date: str) -> list[Any]:
    behavior = shell.link_to(shell.BEHAVIOR, data=dataset_id, day=date, sensor=station)
    findings = shell.link_to(shell.FINDINGS, data=dataset_id, day=date)
    return [dcc.Link("Behavior", href=behavior), " · ", dcc.Link("Findings", href=findings)]


def unusual_table(dataset_id: str, days: Sequence[UnusualDay]) -> html.Table:
    rows = [
        (
            _station_button(day.station),
            date_label(day.date, year=False),
            number_label(day.own, digits=2),
            number_label(day.against_neighbors, digits=2),
            day_links(dataset_id, day.station, str(day.date)),
        )
        for day in days
    ]
    return table(("Station", "Day", "Itself", "Neighbors", ""), rows)


def backflow_table(stations: Sequence[BackflowStation]) -> Any:
    if not stations:
        return html.P("No station went below zero on these dates.", className="quiet")
    rows = [
        (
            _station_button(one.station),
            html.Details([html.Summary(count_label(len(one.dates), "day")), _runs(one.dates)]),
            number_label(one.hours),
            number_label(one.peak, one.unit),
        )
        for one in stations
    ]
    return table(("Station", "Days", "Hours", "Lowest reading"), rows)


def windows_table(windows: Sequence[Window], hours: int, unit: str) -> Any:
    if not windows:
        return html.P("Choose stations that have readings on these dates.", className="quiet")
    rows = [
        (
            f"{WEEKDAYS[one.weekday]} {offset_label(one.start_seconds)}–"
            f"{offset_label((one.start_seconds + hours * 3600 - 1) % DAY + 1)}",
            number_label(one.typical_load, unit),
            number_label(one.high_load, unit),
            f"{one.share_of_peak:.0%}",
        )
        for one in windows
    ]
    return table(("Quietest hours", "Typical load", "On a busy day", "Of the peak"), rows)


def _station_button(name: str) -> html.Button:
    marked: dict[str, Any] = {"data-station": name}
    return html.Button(name, className="link-button", title=name, **marked)


def _runs(dates: np.ndarray) -> str:
    """`3 Mar – 9 Mar, 12 Mar`."""
    runs = np.split(dates, np.flatnonzero(np.diff(dates).astype(int) > 1) + 1)
    ends = (dict.fromkeys(run[[0, -1]]) for run in runs)
    return ", ".join(" – ".join(date_label(d, weekday=False, year=False) for d in e) for e in ends)
