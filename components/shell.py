"""The frame around every page: navigation, the dataset picker and the theme switch."""

import uuid
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

import dash
from dash import html

from components.widgets import marked_button, menu, popover
from workspace import datasets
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


@dataclass(frozen=True)
class Standing:
    """What the caller may do, and the token for links that only view."""

    may_store: bool = True
    may_change_shared: bool = True
    view_token: str = ""


def frame(
    here: Place | None,
    entries: Sequence[Entry],
    current: Entry | None,
    content: Any,
    tools: Sequence[Any],
    standing: Standing,
    title: str,
) -> html.Div:
    bars = [_top_bar(entries, current, tools, standing), _wall_bar(here, title)]
    warning = None
    if current and current.warning:
        warning = html.P(current.warning, className="problem dataset-warning")
    page = html.Div([*bars, html.Main([warning, *content])], className="page")
    facts: dict[str, Any] = {
        "data-dataset": current.id if current else "",
        "data-version": datasets.version(current) if current else "",
        "data-freshness": dash.get_relative_path("/api/freshness"),
    }
    style = (
        "frame"
        + " cannot-store" * (not standing.may_store)
        + " cannot-change" * (not standing.may_change_shared)
    )
    # A new id each time, or React would keep the last page's stores and replay their data.
    return html.Div(
        [_navigation(here, current), page], id=uuid.uuid4().hex, className=style, **facts
    )


def _navigation(here: Place | None, current: Entry | None) -> html.Nav:
    marked: dict[str, Any] = {"aria-current": "page"}
    items: list[Any] = [html.Div("Offbeat", className="brand")]
    for place in PLACES:
        style = f"place place-{place.name.lower()}"
        target = link_to(place, data=current.id if current else None)
        items.append(
            html.Span(place.name, className=style, **marked)
            if place == here
            else html.A(place.name, href=target, className=style)
        )
    return html.Nav(items)


def _top_bar(
    entries: Sequence[Entry], current: Entry | None, tools: Sequence[Any], standing: Standing
) -> html.Header:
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
            html.Span("View only", className="badge") if not standing.may_store else None,
            *tools,
            marked_button("Copy link", "copy", "", "plain-button"),
            _share(standing.view_token),
            html.Button(
                "Theme",
                id=THEME_SWITCH,
                className="plain-button theme-switch",
                title="Light or dark",
            ),
        ],
        className="top-bar",
    )


def _share(view_token: str) -> html.Details:
    playlist = [marked_button(word, "wall", word.lower()) for word in ("Add", "Play", "Clear")]
    parts = [
        marked_button("Show this view as a wall display", "wall", "open"),
        html.P("A playlist turns through several views.", className="quiet"),
        html.Div([*playlist, html.Span(className="playlist-count quiet")], className="actions"),
        marked_button("Copy a view-only link", "copy", view_token) if view_token else None,
    ]
    return popover("Share" if view_token else "Wall", parts, "settings share")


def _wall_bar(here: Place | None, title: str) -> html.Div:
    """`assets/wall.js` fills it in."""
    names = [here.name if here else "", title]
    heading = html.Span(" · ".join(filter(None, names)), className="wall-title")
    parts = [html.Span(className=f"wall-{name}") for name in ("warning", "age", "clock")]
    return html.Div([heading, *parts], className="wall-bar")
