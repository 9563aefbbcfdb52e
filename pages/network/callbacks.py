"""The server's part of the Network page. Hover, lasso, pan and zoom stay in the browser."""

from typing import Any

import numpy as np
from dash import Input, Output, State, callback, clientside_callback, html

from analytics.patterns import quiet_windows
from components.network import rankings, tables
from components.network.graph import network_view
from components.shell import NETWORK, THEME, link_to
from components.theme import theme_named
from components.words import date_label
from pages.framing import QUERY, Query, follow_slider, go_to, in_browser
from pages.gate import Settings
from pages.network import ids, layout
from pages.network.method import GATE, LAYOUT_GATE
from workspace.network import cached_layout

_UNUSUAL_LISTED = 40
_READY = State(GATE.ready, "data")
_SPAN = Input(ids.DATES_IN_URL, "data")

follow_slider(ids.DATES)
clientside_callback(
    in_browser("showNetwork"),
    Output(ids.STATIONS_IN_URL, "data"),
    Input(ids.SCENE, "data"),
    Input(ids.DRAWING, "data"),
    Input(ids.STATION, "value"),
    Input(ids.COMPARE, "value"),
    Input(ids.DATES, "value"),
    Input(THEME, "data"),
)
clientside_callback(
    in_browser("networkDates"),
    Output(ids.DATES_IN_URL, "data"),
    Input(ids.DATES, "value"),
    State(ids.SCENE, "data"),
)


@callback(
    Output(GATE.request, "data"),
    Output(ids.METHOD_IN_URL, "data"),
    Input(ids.DISTANCE, "value"),
    Input(ids.CLUSTERS, "value"),
    Input(ids.REPRESENTATIVE, "value"),
    State(GATE.request, "data"),
    prevent_initial_call=True,
)
def change_method(
    distance: str, clusters: str, representative: str, request: Settings
) -> tuple[Settings, Settings]:
    method = {"distance": distance, "clusters": clusters, "representative": representative}
    return {**request, **method}, method


@callback(Input(ids.YEAR, "value"), State(QUERY, "data"), prevent_initial_call=True)
def change_year(year: str, query: Query) -> None:
    go_to(link_to(NETWORK, **{**query, "year": year, "from": None, "to": None}))


@callback(Output(ids.BODY, "children"), Input(GATE.ready, "data"), State(QUERY, "data"))
def show(ready: Settings | None, query: Query) -> list[Any]:
    return layout.body(GATE.result(ready), ready, query) if ready else []


@callback(
    Output(ids.GRAPH, "children"),
    Output(ids.DRAWING, "data"),
    Output(ids.LAYOUT_IN_URL, "data"),
    Input(ids.LAYOUT, "value"),
    Input(LAYOUT_GATE.ready, "data"),
    Input(THEME, "data"),
    _READY,
)
def draw_graph(
    kind: str, _straightened: Settings | None, theme_name: str, ready: Settings
) -> tuple[Any, str, dict[str, str | None]]:
    network = GATE.result(ready)
    on_the_map = network.geographic if kind == "geographic" else None
    drawn = on_the_map or cached_layout(network) or network.sketch
    view = network_view(network, drawn, theme_named(theme_name))
    return view, view.id, {"layout": kind if on_the_map else None}


@callback(
    Output(ids.HEADLINE, "children"),
    Output(ids.UNUSUAL, "children"),
    Output(ids.BACKFLOW, "children"),
    _SPAN,
    _READY,
)
def draw_rankings(span: dict[str, str], ready: Settings) -> tuple[Any, Any, Any]:
    network = GATE.result(ready)
    wanted = rankings.within(network, *_dates(span))
    unusual = rankings.unusual_days(network, wanted, _UNUSUAL_LISTED)
    backflow = rankings.backflow_stations(network, wanted)
    return (
        tables.headline(unusual, len(backflow), int(network.measured.sum())),
        tables.unusual_table(ready["data"], unusual),
        tables.backflow_table(backflow),
    )


@callback(
    Output(ids.WINDOWS, "children"),
    Input(ids.WORK_STATIONS, "value"),
    Input(ids.WORK_HOURS, "value"),
    _SPAN,
    _READY,
)
def draw_windows(names: list[str], hours: str, span: dict[str, str], ready: Settings) -> Any:
    network = GATE.result(ready)
    stations = [at for at, name in enumerate(network.graph.ids) if name in (names or ())]
    units = {network.units[station] for station in stations}
    if len(units) > 1:
        return html.P(
            "These stations have different units, so they cannot be added.", className="quiet"
        )
    windows = (
        quiet_windows(network.patterns, stations, *_dates(span), int(hours)) if stations else ()
    )
    return tables.windows_table(windows, int(hours), "".join(units))


@callback(
    Output(ids.DAY_LINKS, "children"),
    Input(ids.PICKED_DAY, "data"),
    _READY,
    prevent_initial_call=True,
)
def link_day(picked: dict[str, str], ready: Settings) -> list[Any]:
    label = html.Strong(f"{picked['station']}, {date_label(np.datetime64(picked['date']))}: ")
    return [label, *tables.day_links(ready["data"], picked["station"], picked["date"])]


@callback(
    Output(ids.PANELS, "className"), Output(ids.PANEL_IN_URL, "data"), Input(ids.PANEL, "value")
)
def switch_panel(panel: str) -> tuple[str, dict[str, str | None]]:
    return f"panels shows-{panel}", {"panel": None if panel == "calendars" else panel}


def _dates(span: dict[str, str]) -> tuple[np.datetime64, np.datetime64]:
    return np.datetime64(span["from"]), np.datetime64(span["to"])
