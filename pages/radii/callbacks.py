"""The Radii page's callbacks. They draw the best map so far, which in the end is the result."""

from typing import Any

from dash import Input, Output, State, callback, html
from dash.exceptions import PreventUpdate

from components.charts import graph
from components.printed.radii import radii_csv
from components.radii import figures, sentences
from components.shell import THEME
from components.theme import theme_named
from pages.framing import QUERY, Query
from pages.gate import Settings
from pages.radii import ids, layout
from pages.radii.method import GATE, best_so_far
from workspace.errors import REFUSALS
from workspace.radii import Projection, groupings_of

_REQUEST = State(GATE.request, "data")


@callback(
    Output(ids.BODY, "children"),
    Output(ids.DRAFT, "data"),
    Input(GATE.ready, "data"),
    Input(GATE.step, "children"),
    State(ids.DRAFT, "data"),
    _REQUEST,
    State(QUERY, "data"),
)
def show(
    _ready: Settings | None, _step: str, shown: str | None, request: Settings, query: Query
) -> tuple[list[Any], str]:
    found = _latest(request)
    version = f"{found.circles.total} {len(found.classics)} {found.scree is None}"
    if version == shown:
        raise PreventUpdate
    return layout.body(found, request, query), version


@callback(
    Output(ids.MAP, "figure"),
    Output(ids.PAIR, "children"),
    Output(ids.VIEW_IN_URL, "data"),
    Input(ids.FIRST, "value"),
    Input(ids.SECOND, "value"),
    Input(ids.COLOR, "value"),
    Input(THEME, "data"),
    _REQUEST,
)
def draw_map(
    first: str, second: str, color: str | None, theme: str, request: Settings
) -> tuple[Any, Any, dict[str, str | None]]:
    found = _latest(request)
    picks = [found.items.names.index(name) for name in (first, second)]
    names, groups = sentences.names_of(found.items), _groups(found, request, color)
    moved = tuple(picks) != sentences.first_pair(found)
    return (
        figures.circles_figure(theme_named(theme), found.circles, names, groups, picks),
        sentences.pair_facts(request["data"], found, *picks),
        {"color": color, "first": first if moved else None, "second": second if moved else None},
    )


@callback(
    Output(ids.FIRST, "value"),
    Output(ids.SECOND, "value"),
    Input(ids.MAP, "clickData"),
    State(ids.SECOND, "value"),
    _REQUEST,
    prevent_initial_call=True,
)
def pick(click: dict[str, Any], latest: str, request: Settings) -> tuple[str, str]:
    """The last two clicks are the pair."""
    return latest, _latest(request).items.names[click["points"][0]["customdata"]]


@callback(
    Output(ids.CLASSICS, "children"),
    Output(ids.TOTALS, "children"),
    Output(ids.APART, "children"),
    Input(ids.COLOR, "value"),
    Input(THEME, "data"),
    _REQUEST,
)
def draw_side(color: str | None, theme_name: str, request: Settings) -> tuple[Any, Any, Any]:
    found, theme = _latest(request), theme_named(theme_name)
    names, groups = sentences.names_of(found.items), _groups(found, request, color)
    classics = [
        html.Figure(
            [
                graph(figure=figures.classic_figure(theme, one, names, groups), name=one.name),
                html.Figcaption(sentences.classic_caption(one)),
            ]
        )
        for one in found.classics
    ]
    charts = (
        [graph(figure=figures.scree_figure(theme, found.scree), name="scree")]
        if found.scree
        else []
    )
    if found.trace is not None:
        charts.append(graph(figure=figures.trace_figure(theme, found.trace), name="chain"))
    later = html.P("This comes once the search has finished.", className="quiet")
    return classics or later, charts or later, sentences.apart(found, groups)


@callback(
    Output(ids.DOWNLOAD, "data"),
    Input(ids.SAVE, "n_clicks"),
    State(ids.DIMENSIONS, "value"),
    _REQUEST,
    prevent_initial_call=True,
)
def download(_clicks: int, dimensions: str, request: Settings) -> dict[str, str]:
    found = _latest(request)
    circles = found.scree.maps[int(dimensions) - 1] if found.scree else found.circles
    return {"content": radii_csv(found.items, circles), "filename": "radii.csv", "type": "text/csv"}


def _latest(request: Settings) -> Projection:
    try:
        found = best_so_far(request)
    except REFUSALS:
        found = None  # The gate says why.
    if found is None:
        raise PreventUpdate
    return found


def _groups(found: Projection, request: Settings, color: str | None) -> tuple[str, ...]:
    alone = ("",) * len(found.items.names)
    return groupings_of(request["data"], found.items).get(color or "", alone)
