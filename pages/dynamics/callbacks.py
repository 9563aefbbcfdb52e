"""The Dynamics page's callbacks."""

from typing import Any

import numpy as np
from dash import ALL, Input, Output, Patch, State, callback, ctx, dcc, html
from dash.exceptions import PreventUpdate

from analytics.errors import AnalysisError
from components import shell
from components.charts import graph, message_figure
from components.dynamics import figures, sentences
from components.dynamics import graph as drawn
from components.dynamics.graphml import graphml
from components.theme import theme_named
from components.widgets import labels_of, table
from components.words import count_label, span_label
from pages.dynamics import ids, method
from pages.framing import QUERY, Query, follow_slider, go_to
from workspace.dynamics import Dynamics, Span, Stretch

_REQUEST = State(ids.REQUEST, "data")
_THEME = Input(shell.THEME, "data")
_MOST_SHAPES = 12

follow_slider(ids.SPAN)
follow_slider(ids.OTHER_SPAN)


@callback(
    Input(ids.SPAN, "value"),
    State(labels_of(ids.SPAN), "data"),
    State(QUERY, "data"),
    prevent_initial_call=True,
)
def _change_span(shown: list[int], days: list[str], query: Query) -> None:
    span = {"from": days[shown[0]], "to": days[shown[1]], "vertices": None, "at": None}
    go_to(shell.link_to(shell.DYNAMICS, **{**query, **span}))


@callback(
    Output(ids.SIGNAL, "figure"),
    Output(ids.FIELD, "figure"),
    Output(ids.MATRIX, "figure"),
    Input(ids.REQUEST, "data"),
    _THEME,
    State(ids.CHOSEN, "data"),
)
def _draw(request: Query, theme_name: str, chosen: list[int]) -> list[Any]:
    found, theme = method.result(request), theme_named(theme_name)
    signal = figures.signal_figure(found, theme)
    signal.update_layout(shapes=figures.selection_shapes(found, _stretches(found, chosen), theme))
    return [signal, figures.field_figure(found, theme), figures.matrix_figure(found, theme)]


@callback(
    Output(ids.CHOSEN, "data"),
    Input(ids.GRAPH, "selectedNodeData"),
    Input(ids.SIGNAL, "selectedData"),
    Input(ids.rare(ALL), "n_clicks"),
    _REQUEST,
    prevent_initial_call=True,
)
def _choose(nodes: Any, brush: Any, clicks: list[int | None], request: Query) -> list[int]:
    found = method.result(request)
    if ctx.triggered_id == ids.GRAPH and nodes:
        return sorted(node["vertex"] for node in nodes)
    if ctx.triggered_id == ids.SIGNAL and (times := (brush or {}).get("range", {}).get("x")):
        return list(found.vertices_between(*sorted(map(np.datetime64, times))).tolist())
    if isinstance(ctx.triggered_id, dict) and any(clicks):
        return list(found.rare[ctx.triggered_id["number"]].vertices)
    raise PreventUpdate


@callback(
    Output(ids.SIGNAL, "figure", allow_duplicate=True),
    Input(ids.CHOSEN, "data"),
    State(shell.THEME, "data"),
    _REQUEST,
    prevent_initial_call=True,
)
def _mark_signal(chosen: list[int], theme: str, request: Query) -> Patch:
    found, patch = method.result(request), Patch()
    shapes = figures.selection_shapes(found, _stretches(found, chosen), theme_named(theme))
    patch["layout"].update({"shapes": shapes, "selections": []})
    return patch


@callback(
    Output(ids.GRAPH, "stylesheet"),
    Output(ids.KEY, "children"),
    Output(ids.CLOSE_UP, "figure"),
    Output(ids.CAPTION, "children"),
    Output(ids.VIEW_IN_URL, "data"),
    Input(ids.CHOSEN, "data"),
    Input(ids.ENCODING, "value"),
    _THEME,
    _REQUEST,
)
def _show_chosen(chosen: list[int], encoding: str, theme_name: str, request: Query) -> list[Any]:
    found, theme = method.result(request), theme_named(theme_name)
    stretches = _stretches(found, chosen)
    caption: list[Any] = []
    close_up = message_figure(theme, "Click a vertex, or drag across the signal.")
    if stretches:
        first, more = stretches[0], len(stretches) - 1
        ends = {"from": str(found.times[first.first]), "to": str(found.times[first.last])}
        words = sentences.when(found, first) + f" and {count_label(more, 'other')}" * (more > 0)
        zoom = shell.link_to(shell.DYNAMICS, **{**request, **ends})
        caption = [html.Span(f"Selected: {words}"), dcc.Link("Analyze only this", href=zoom)]
        close_up = figures.close_up(found, first, theme)
    by_default = chosen == method.chosen_in({}, found)
    runs = ".".join(f"{one.vertices[0]}-{one.vertices[-1]}" for one in stretches)
    in_url = {
        "sensor": found.name,
        "vertices": None if by_default else runs or None,
        "at": None,
        "encoding": "flow" if encoding == "flow" else None,
    }
    styles = drawn.stylesheet(theme, encoding, chosen, len(found.encoding.field))
    return [styles, drawn.key(theme, encoding), close_up, caption, in_url]


@callback(
    Output(ids.TABS, "className"),
    Output(ids.SHAPES, "children"),
    Output(ids.TAB_IN_URL, "data"),
    Input(ids.TAB, "value"),
    _THEME,
    _REQUEST,
)
def _show_tab(tab: str, theme: str, request: Query) -> list[Any]:
    found = method.result(request)
    sizes = np.bincount(found.encoding.graph.community)
    largest = sorted(np.argsort(-sizes)[:_MOST_SHAPES].tolist()) if tab == "modes" else []
    shapes = [
        html.Figure(
            [
                html.Figcaption(
                    [html.Strong(f"Mode {one + 1} "), sentences.mode_range(found, one)]
                ),
                graph(figure=figures.shape_figure(found, one, theme_named(theme))),
            ]
        )
        for one in largest
    ]
    return [f"panels show-{tab}", shapes, {"tab": None if tab == "rare" else tab}]


@callback(
    Output(ids.COMPARISON, "children"),
    Output(ids.OTHER_IN_URL, "data"),
    Input(ids.OTHER_SPAN, "value"),
    Input(ids.TAB, "value"),
    State(labels_of(ids.OTHER_SPAN), "data"),
    _REQUEST,
)
def _compare(other: list[int], tab: str, days: list[str], request: Query) -> list[Any]:
    if tab != "compare":
        return [None, {"other": None}]
    span = Span(days[other[0]], days[other[1]])
    in_url = {"other": f"{span.first}/{span.last}"}
    try:
        both = [method.result(request), method.result(request, span)]
    except AnalysisError as error:
        return [html.P(str(error), className="problem"), in_url]
    header = ["Statistic", *(span_label(*one.times[[0, -1]]) for one in both)]
    rows = list(zip(sentences.STATISTICS, *map(sentences.statistics_of, both), strict=True))
    return [table(header, [*rows, ("Rare stretches", *(len(one.rare) for one in both))]), in_url]


@callback(
    Output(ids.DOWNLOAD, "data"), Input(ids.SAVE, "n_clicks"), _REQUEST, prevent_initial_call=True
)
def _download(_clicks: int, request: Query) -> dict[str, str]:
    return {"content": graphml(method.result(request)), "filename": "markov-graph.graphml"}


def _stretches(found: Dynamics, chosen: list[int]) -> list[Stretch]:
    return found.stretches(np.isin(np.arange(len(found.encoding.field)), chosen))
