"""The Stream page's layout. The views are drawn by `assets/stream/`."""

from collections.abc import Iterable
from typing import Any
from urllib.parse import quote

import dash
from dash import dcc, html

from components.widgets import canvas, card, choice, field, menu, popover
from pages.framing import Content, Query, one_of, setting_id
from pages.stream import ids
from workspace.datasets import Entry
from workspace.streams import Definition, definitions, hub
from workspace.streams.stream import Stream

_POLL_MILLISECONDS = 1_000
_TRACKING = {"all": "All", "new": "New", "selected": "Selected", "both": "Both"}
_SCALES = {"scaled": "Scaled", "original": "Original"}
SPEEDS = {"0.25": 0.25, "1": 1.0, "4": 4.0, "16": 16.0, "100": 100.0}
_ESTIMATES = {"conditional": "Conditional mean", "paper": "By distances"}
_UNITS = {"yes": "Standardized", "no": "As measured"}


def build(entry: Entry, query: Query) -> Content:
    streams = definitions.stored()
    stream = hub().stream(query.get("stream") or _default(streams.values(), entry).name)
    shown = stream.definition
    address = dash.get_relative_path(f"/api/streams/{quote(shown.name)}/changes")
    titles = {name: one.title or name for name, one in streams.items()}
    picker = menu(setting_id("stream"), titles, shown.name)
    controls = [
        field("Stream", html.Div(picker, className="stream-picker"), kind="unlabelled"),
        html.Div(_playback(stream), hidden=shown.kind != "replay", className="actions changes"),
    ]
    main = [
        dcc.Store(id=ids.NAME, data=shown.name),
        dcc.Store(id=ids.NAME_IN_URL, data={"stream": shown.name}),
        dcc.Store(id=ids.ADDRESS, data=address),
        dcc.Store(id=ids.ACTION),
        dcc.Store(id=ids.VIEW_IN_URL),
        dcc.Interval(id=ids.TICK, interval=_POLL_MILLISECONDS),
        html.Div(className="warning", role="alert"),
        html.P(id=ids.PROBLEM, className="problem", role="alert"),
        html.Div([html.H1(), html.Div(controls, className="actions")], className="headline"),
        _views(query),
    ]
    method = popover("Method", _method_fields(stream), "settings changes", ids.METHOD)
    tools = [_replays(entry), method]
    return Content(html.Div(main, className="stream"), tools, shown.title or shown.name)


def _default(streams: Iterable[Definition], entry: Entry) -> Definition:
    """The chosen dataset's replay, else a real feed, else the demo."""
    return min(
        streams,
        key=lambda one: (one.dataset_id != entry.id, one.kind == "replay", bool(one.dataset_id)),
    )


def _playback(stream: Stream) -> list[Any]:
    speeds = {speed: f"{speed}×" for speed in SPEEDS}
    speed = menu(ids.SPEED, speeds, f"{stream.state.speed:g}")
    return [
        html.Button("Pause", id=ids.PAUSE, className="button"),
        field("Speed", html.Div(speed, className="speed"), kind="unlabelled"),
    ]


def _replays(entry: Entry) -> html.Details:
    by_step = "One record a time step" if entry.has_time else "Row by row"
    options = [
        html.P(f"Play {entry.title} as if it were arriving now.", className="quiet"),
        html.Button(
            "One record a day, filling hour by hour",
            id=ids.REPLAY_DAYS,
            className="button",
            hidden=not entry.has_time,
        ),
        html.Button(by_step, id=ids.REPLAY_STEPS, className="button"),
    ]
    return popover("Replay this dataset", options, "settings changes")


def _method_fields(stream: Stream) -> list[Any]:
    shown, settings = stream.definition, stream.definition.settings
    factors = sorted({1.0, 0.9999, 0.999, 0.99, settings.forgetting}, reverse=True)
    memories = {repr(one): "None" if one == 1 else repr(one) for one in factors}
    replay = shown.kind == "replay"
    buttons = [
        html.Button("Apply", id=ids.APPLY, className="button primary"),
        html.Button("Restart", id=ids.RESTART, className="button", hidden=not replay),
        html.Button("Remove", id=ids.REMOVE, className="button", hidden=not shown.dataset_id),
    ]
    return [
        field("Features in use", menu(ids.FEATURES, {}, [], multi=True, searchable=True)),
        field("Values", choice(ids.STANDARDIZE, _UNITS, "yes" if settings.standardize else "no")),
        field("Placing unfinished records", choice(ids.ESTIMATE, _ESTIMATES, settings.estimate)),
        field("Forgetting factor", menu(ids.MEMORY, memories, repr(settings.forgetting))),
        html.P("These apply to everyone who watches this stream.", className="quiet"),
        html.Div(buttons, className="actions"),
    ]


def _views(query: Query) -> html.Div:
    tracking = choice(ids.TRACK, _TRACKING, one_of(_TRACKING, query.get("track")))
    below = [html.Span(className="keys"), html.Span(className="counts")]
    projection = card(
        "Map",
        [canvas("projection", "Records by similarity"), html.Div(below, className="below quiet")],
        tools=[field("Follow", tracking, kind="inline")],
        how_to_read="A dot is a record, and similar records lie close together; older ones are "
        "fainter. A ringed record is still arriving: the redder its ring, the less sure its place, "
        "and the ellipse is where it will likely end. Drag to lasso. Scroll to zoom, Shift-drag to "
        "pan, and double-click to follow again. The small map shows what is in view.",
    )
    values = card(
        "Values",
        canvas("parallel", "Each record as a line across its features"),
        tools=[choice(ids.SCALE, _SCALES, one_of(_SCALES, query.get("values")))],
        how_to_read="A line is one of the latest records, across up to twelve features: those last "
        "blamed, and the first others that move. "
        "Drag across lines to select them. Click a name to add it to Pairs. For days, a value is "
        "the sensor's mean so far.",
    )
    alarms = card(
        "Alarms",
        html.Ul(tabIndex=0),
        how_to_read="An alarm starts when records lie far out, or break the usual relations "
        "between features, and names the features most to blame. Its records are not learned. If "
        "the change is meant to stay, accept it as normal.",
        kind="alarms",
    )
    pairs = card(
        "Pairs",
        canvas("matrix", "Scatterplots of pairs of features"),
        how_to_read="Green pairs rise together and pink ones move against each other; r is their "
        "correlation. Drag to lasso.",
    )
    columns = ([projection, values], [alarms, pairs])
    return html.Div([html.Div(cards, className="column") for cards in columns], className="views")
