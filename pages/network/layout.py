"""The Network page's layout. The canvases are drawn by `assets/network/`."""

from typing import Any

import dash
import numpy as np
from dash import dcc, html

from components.calendar import calendar_pages
from components.network.rankings import unusual_days, within
from components.network.scene import scene
from components.widgets import (
    canvas,
    card,
    choice,
    field,
    marked_button,
    menu,
    notes_list,
    popover,
    range_slider,
)
from components.words import count_label, date_label
from pages.framing import Content, Query, one_of
from pages.gate import Settings
from pages.network import ids
from pages.network.method import (
    CLUSTER_COUNTS,
    DISTANCES,
    GATE,
    LAYOUT_GATE,
    REPRESENTATIVES,
    request_for,
)
from workspace.datasets import Entry
from workspace.network import Network

PANELS = {
    "calendars": "Calendars",
    "unusual": "Unusual days",
    "backflow": "Backflow",
    "maintenance": "Maintenance",
}
_LAYOUTS = {"schematic": "Schematic", "geographic": "Geographic"}
_HOURS = {str(hours): count_label(hours, "hour") for hours in (1, 2, 4, 6, 8, 12)}


def build(entry: Entry, query: Query) -> Content:
    method = request_for(entry, query)
    fields = [
        field("Distance between days", choice(ids.DISTANCE, DISTANCES, method["distance"])),
        field("Clusters", menu(ids.CLUSTERS, CLUSTER_COUNTS, method["clusters"])),
        field(
            "A cluster's shape",
            choice(ids.REPRESENTATIVE, REPRESENTATIVES, method["representative"]),
        ),
    ]
    main = [
        dcc.Store(id=ids.METHOD_IN_URL),
        GATE.layout("Mapping every station's days", method),
        html.Div(id=ids.BODY, className="stack network"),
    ]
    return Content(html.Div(main), [popover("Method", fields, "settings")])


def body(network: Network, request: Settings, query: Query) -> list[Any]:
    years = calendar_pages(network.patterns.dates)
    year = one_of(years, query.get("year"), max(years, key=lambda y: (len(years[y]), y)))
    first, last = network.patterns.dates[years[year][[0, -1]]]
    curve_url = dash.get_relative_path(f"/api/datasets/{request['data']}/curves")
    stores = (
        ids.PICK_IN_URL,
        ids.DATES_IN_URL,
        ids.STATIONS_IN_URL,
        ids.LAYOUT_IN_URL,
        ids.PANEL_IN_URL,
    )
    left = [_similarity(network, years, year, query), _panels(network, first, last, query)]
    return [
        *(dcc.Store(id=store) for store in (*stores, ids.PICKED_DAY, ids.DRAWING)),
        dcc.Store(id=ids.SCENE, data=scene(network, years[year], curve_url)),
        html.Div([html.H1(id=ids.HEADLINE), notes_list(network.graph.notes)], className="headline"),
        html.Div(
            [html.Div(left, className="left"), _topology(network, request, query)],
            className="views",
        ),
    ]


def _select_button(label: str, what: str) -> html.Button:
    return marked_button(label, "select", what, "link-button")


def _similarity(network: Network, years: dict[str, Any], year: str, query: Query) -> html.Section:
    first, last = network.patterns.dates[years[year][[0, -1]]]
    dates = np.arange(first, last + 1)
    stamps = {str(date): at for at, date in enumerate(dates)}
    span = stamps.get(query.get("from", ""), 0), stamps.get(query.get("to", ""), len(dates) - 1)
    labels = [date_label(date, weekday=False) for date in dates]
    fitted = network.mapped.fitted
    quality = html.Span(f"Keeps {fitted.quality:.0%} of neighbors", className="quiet")
    controls = [
        range_slider("Dates", ids.DATES, labels, sorted(span)),
        html.Div(menu(ids.YEAR, {y: y for y in years}, year), hidden=len(years) == 1, title="Year"),
    ]
    selection = [
        html.Span(className="selection-count", role="status"),
        _select_button("To Radii", "radii"),
        _select_button("Select backflow", "backflow") if network.backflow.mask.any() else None,
        _select_button("Clear", "nothing"),
    ]
    return card(
        "Similarity",
        [
            canvas("similarity", "Every day of every station, placed by similarity"),
            html.Div(selection, className="selection"),
            html.Div(controls, className="control-row"),
        ],
        tools=[quality],
        how_to_read="A dot is one day at one station, and days that look alike lie close together. "
        "Each numbered cluster shows its typical day. Drag to lasso dots and see where they are in "
        "the network; click one for its day. Scroll to zoom, Shift-drag to pan, double-click to "
        "reset. The line follows the chosen station through time. The percentage says how many of "
        f"a day's {fitted.neighbors} nearest neighbors stay nearest on the map.",
    )


def _panels(network: Network, first: Any, last: Any, query: Query) -> html.Section:
    names = {name: name for name, on in zip(network.graph.ids, network.measured, strict=True) if on}
    oddest = unusual_days(network, within(network, first, last), 1)
    station = one_of(names, query.get("sensor"), oddest[0].station if oddest else None)
    other = query["compare"] if query.get("compare") in names else None
    pickers = [
        menu(ids.STATION, names, station),
        menu(ids.COMPARE, names, other, clearable=True, placeholder="Compare with…"),
    ]
    calendars = [
        html.Div(pickers, className="pickers"),
        canvas("calendars", "The chosen stations' days, colored by cluster"),
        html.P("Click a day to follow it to other pages.", id=ids.DAY_LINKS, className="quiet"),
    ]
    work = [
        menu(ids.WORK_STATIONS, names, [station], multi=True, placeholder="Stations to work on"),
        menu(ids.WORK_HOURS, _HOURS, "4"),
    ]
    contents: dict[str, Any] = {
        "calendars": calendars,
        "unusual": html.Div(id=ids.UNUSUAL),
        "backflow": html.Div(id=ids.BACKFLOW),
        "maintenance": [html.Div(work, className="pickers"), html.Div(id=ids.WINDOWS)],
    }
    shown = one_of(PANELS, query.get("panel"))
    panels = [html.Div(content, className=f"panel {name}") for name, content in contents.items()]
    return card(
        "Stations",
        html.Div(panels, id=ids.PANELS, className=f"panels shows-{shown}"),
        tools=[choice(ids.PANEL, PANELS, shown)],
        how_to_read="In a calendar a column is a week from Monday, and a color is a cluster. "
        "Unselected days are small and missing days blank. Unusual days are scored against the "
        "station's own similar days, and against its neighbors and its like. Backflow is a "
        "reading below zero. Maintenance finds the hours when the chosen stations carry least.",
        kind="stations",
    )


def _topology(network: Network, request: Settings, query: Query) -> html.Section:
    layouts = _LAYOUTS if network.geographic else {"schematic": "Schematic"}
    switch = choice(ids.LAYOUT, layouts, one_of(layouts, query.get("layout")))
    return card(
        "Network, linked by similarity" if network.graph.by_similarity else "Network",
        [
            html.Div(
                LAYOUT_GATE.layout("Straightening the layout", request), className="in-corner"
            ),
            html.Div(id=ids.GRAPH, className="graph"),
            html.Div(className="legend", role="group", title="Clusters"),
        ],
        tools=[html.Div(switch, hidden=len(layouts) == 1), _select_button("Fit", "view")],
        how_to_read="A box is a station, and its bar is the share of its days that are selected. "
        "Scroll to zoom in on each station's calendar and its part of the similarity map. "
        "Click a station to select its days, and Shift-click another to compare them. A "
        "dashed line is an open switch, and a dashed box has no readings. Below are the clusters' "
        "typical days; click one to select it.",
        kind="topology",
    )
