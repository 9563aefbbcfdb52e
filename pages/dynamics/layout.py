"""The Dynamics page's layout."""

from typing import Any

import dash_cytoscape
from dash import dcc, html

from analytics.errors import AnalysisError
from components import shell
from components.charts import graph
from components.dynamics import graph as drawn
from components.dynamics import sentences
from components.widgets import card, choice, field, menu, notice, popover, range_slider, saver
from pages.dynamics import ids, method
from pages.framing import Content, Query, moment, one_of, setting_id
from workspace import datasets
from workspace.datasets import Entry
from workspace.dynamics import Dynamics

_ENCODINGS = {"modularity": "Modes", "flow": "Flow"}
_TABS = {"rare": "Rare stretches", "modes": "Mode shapes", "compare": "Compare spans"}


def build(entry: Entry, query: Query) -> Content:
    log = datasets.load(entry.id)
    request, days = method.request_for(entry.id, log, query), method.days_of(log)
    sensors = menu(setting_id("sensor"), {name: name for name in log.names}, request["sensor"])
    shown = method.day_range(days, request["from"], request["to"])
    whole = shell.link_to(shell.DYNAMICS, **{**query, "from": None, "to": None, "vertices": None})
    everything = dcc.Link("Whole log", href=whole) if request["from"] or request["to"] else None
    controls = [
        field("Sensor", sensors, kind="inline sensor-picker"),
        html.Div(range_slider("Span", ids.SPAN, days, shown, everything), className="span"),
    ]
    try:
        found = method.result(request)
        main = _views(found, request, query, controls, _comparison(days, shown, query))
    except AnalysisError as error:
        advice = notice("Nothing to draw", f"{error} Choose another sensor or span.")
        main = [html.Div(controls, className="card-head"), advice]
    settings = [
        field(
            label, (choice if len(options) == 3 else menu)(setting_id(name), options, request[name])
        )
        for name, (label, options) in method.SETTINGS.items()
    ]
    return Content(html.Div(main, className="dynamics"), [popover("Method", settings, "settings")])


def _views(
    found: Dynamics, request: Query, query: Query, controls: list[Any], comparison: list[Any]
) -> list[Any]:
    signal = card(
        "Signal",
        graph(ids.SIGNAL),
        tools=controls,
        how_to_read="The ribbon under the signal shows its mode, and rare stretches are warm. Drag "
        "across the signal to select its vertices. A long signal is thinned for drawing, with its "
        "peaks kept.",
        kind="signal",
    )
    field_card = card(
        "Field",
        graph(ids.FIELD),
        how_to_read="The Markov transition field: how likely one step leads from the levels at the "
        "row's time to those at the column's. A block is a time spent in one mode.",
    )
    matrix = card(
        "Transitions",
        graph(ids.MATRIX),
        how_to_read="How likely a reading in the row's bin is followed by one in the column's. "
        "Bins are named by their upper end. Weight far from the diagonal means jumps.",
    )
    parts = enumerate(sentences.summary(found))
    headline = [html.Strong(part) if at % 2 else part for at, part in parts]
    views = [
        _graph(found, query),
        html.Div([field_card, matrix], className="column"),
        _details(found, query, comparison),
    ]
    return [
        dcc.Store(id=ids.REQUEST, data=dict(request)),
        dcc.Store(id=ids.CHOSEN, data=method.chosen_in(query, found)),
        *(dcc.Store(id=one) for one in (ids.VIEW_IN_URL, ids.TAB_IN_URL, ids.OTHER_IN_URL)),
        html.Div(html.H1(headline), className="headline"),
        signal,
        html.Div(views, className="views"),
    ]


def _graph(found: Dynamics, query: Query) -> html.Section:
    drawing = dash_cytoscape.Cytoscape(
        id=ids.GRAPH,
        elements=drawn.elements(found),
        layout={"name": "preset", "padding": 8},
        stylesheet=[],
        style={"position": "absolute", "inset": 0, "width": "100%", "height": "100%"},
        boxSelectionEnabled=True,
        responsive=True,
        autoRefreshLayout=False,
        wheelSensitivity=0.3,
        minZoom=0.1,
        maxZoom=3,
    )
    below = [
        html.Span(id=ids.KEY),
        html.Button("GraphML", id=ids.SAVE, className="link-button", title="Download the graph"),
        dcc.Download(id=ids.DOWNLOAD),
    ]
    return card(
        "Graph",
        [html.Div(drawing, className="canvas"), html.Div(below, className="below quiet")],
        tools=[choice(ids.ENCODING, _ENCODINGS, one_of(_ENCODINGS, query.get("encoding")))],
        how_to_read="A vertex is a short stretch of the signal. Stretches whose levels lead into "
        "each other are linked, and form a mode. Only the closest links are drawn. Click a vertex, "
        "or Shift-drag a box, to see its time.",
        kind="markov",
    )


def _details(found: Dynamics, query: Query, comparison: list[Any]) -> html.Section:
    rare: list[Any] = [
        html.Button(
            [html.Strong(sentences.when(found, one)), sentences.what_is_rare(found, one)],
            id=ids.rare(number),
        )
        for number, one in enumerate(found.rare)
    ]
    selected = [
        html.Div(rare or html.P("None stands out.", className="quiet"), className="rare-list"),
        html.P(id=ids.CAPTION, className="below quiet", role="status"),
        graph(ids.CLOSE_UP),
    ]
    panels = [
        html.Div(selected, className="panel rare"),
        html.Div(id=ids.SHAPES, className="panel modes", tabIndex=0),
        html.Div(comparison, className="panel compare"),
    ]
    tabs = choice(ids.TAB, _TABS, one_of(_TABS, query.get("tab")), "tabs")
    return html.Section(
        [html.Div([tabs, saver()], className="tab-row"), html.Div(panels, id=ids.TABS)],
        className="card details",
    )


def _comparison(days: list[str], shown: list[int], query: Query) -> list[Any]:
    """By default as many days just before the span, or after it, or else the later half."""
    length = shown[1] - shown[0] + 1
    other = [len(days) // 2, len(days) - 1]
    if shown[0]:
        other = [max(shown[0] - length, 0), shown[0] - 1]
    elif length < len(days):
        other = [length, min(2 * length, len(days)) - 1]
    first, _, last = query.get("other", "").partition("/")
    if moment(first) and moment(last):
        other = method.day_range(days, first, last)
    return [range_slider("Other span", ids.OTHER_SPAN, days, other), html.Div(id=ids.COMPARISON)]
