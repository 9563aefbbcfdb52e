"""The frame around every page: navigation, the dataset picker and the theme switch."""

import uuid
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

import dash
from dash import dcc, html

from components.widgets import menu
from workspace.datasets import Entry

DATASET_PICKER = "dataset-picker"
# Writing an address to this store goes there, and builds the page anew even if it is the same.
DESTINATION = "destination"
THEME = "theme"
THEME_SWITCH = "theme-switch"
VISIT = "visit"


@dataclass(frozen=True)
class Place:
    """A page, as the navigation shows it. The stylesheet draws its icon from its name."""

    name: str
    path: str


FINDINGS = Place("Findings", "/findings")
BEHAVIOR = Place("Behavior", "/behavior")
NETWORK = Place("Network", "/network")
RADII = Place("Radii", "/radii")
STREAM = Place("Stream", "/stream")
DYNAMICS = Place("Dynamics", "/dynamics")
DATA = Place("Data", "/data")
PLACES = (FINDINGS, BEHAVIOR, NETWORK, RADII, STREAM, DYNAMICS, DATA)


def link_to(place: Place, **query: str | None) -> str:
    settings = urlencode({name: value for name, value in query.items() if value})
    return str(dash.get_relative_path(place.path)) + (f"?{settings}" if settings else "")


def frame(
    here: Place | None,
    entries: Sequence[Entry],
    current: Entry | None,
    content: Any,
    tools: Sequence[Any] = (),
) -> html.Div:
    page = html.Div([_top_bar(entries, current, tools), html.Main(content)], className="page")
    # A new id each time, or React would keep the last page's stores and replay their data.
    return html.Div([_navigation(here, current), page], id=uuid.uuid4().hex, className="frame")


def _navigation(here: Place | None, current: Entry | None) -> html.Nav:
    marked: dict[str, Any] = {"aria-current": "page"}
    items: list[Any] = [html.Div("Offbeat", className="brand")]
    for place in PLACES:
        style = f"place place-{place.name.lower()}"
        target = link_to(place, data=current.id if current else None)
        items.append(
            html.Span(place.name, className=style, **marked)
            if place == here
            else dcc.Link(place.name, href=target, className=style)
        )
    return html.Nav(items)


def _top_bar(entries: Sequence[Entry], current: Entry | None, tools: Sequence[Any]) -> html.Header:
    titles = {entry.id: entry.title for entry in entries}
    picker = menu(
        DATASET_PICKER, titles, current.id if current else None, placeholder="Choose a dataset"
    )
    about = current.description if current else ""
    return html.Header(
        [
            html.Label("Dataset", htmlFor=DATASET_PICKER, className="field-label"),
            html.Div(picker, className="picker"),
            html.Span("Simulated", className="badge") if current and current.simulated else None,
            html.Span(about, className="about", title=about),
            *tools,
            html.Button("Theme", id=THEME_SWITCH, className="theme-switch", title="Light or dark"),
        ],
        className="top-bar",
    )
