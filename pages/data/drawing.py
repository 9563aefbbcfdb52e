"""The callbacks that draw the Data page."""

from typing import Any

from dash import Input, Output, State, callback, ctx
from dash.exceptions import PreventUpdate

from analytics.coverage import daily_coverage
from components.data import maps
from components.shell import THEME
from components.theme import theme_named
from ingest import Dataset
from pages.data import ids, layout
from pages.data.shown import GATE
from pages.framing import QUERY, Query
from pages.gate import Settings

_READY = State(GATE.ready, "data")


@callback(Output(ids.BODY, "children"), Input(GATE.ready, "data"), State(QUERY, "data"))
def show(ready: Settings | None, query: Query) -> list[Any]:
    return layout.body(GATE.result(ready), ready, query) if ready else []


@callback(Output(ids.COVERAGE, "figure"), Input(THEME, "data"), _READY)
def draw_coverage(theme_name: str, ready: Settings) -> Any:
    log = _dataset(ready)
    coverage = daily_coverage(log.instants, log.clock, log.values, log.step_seconds)
    return maps.coverage_map(coverage, log.names, theme_named(theme_name))


@callback(
    Output(ids.HEATMAP, "figure"),
    Output(ids.SENSOR, "value"),
    Output(ids.SENSOR_IN_URL, "data"),
    Input(ids.SENSOR, "value"),
    Input(ids.COVERAGE, "clickData"),
    Input(THEME, "data"),
    _READY,
)
def draw_heatmap(
    name: str, click: dict[str, Any], theme_name: str, ready: Settings
) -> tuple[Any, str, dict[str, str]]:
    dataset = _dataset(ready)
    if ctx.triggered_id == ids.COVERAGE:
        name = dataset.names[maps.sensor_at(click["points"][0]["y"])]
    if name not in dataset.names:
        raise PreventUpdate
    figure = maps.day_by_hour(dataset, dataset.names.index(name), theme_named(theme_name))
    return figure, name, {"sensor": name}


@callback(
    Output(ids.TABLES, "className"), Input(ids.TABLE_KIND, "value"), prevent_initial_call=True
)
def switch_table(kind: str) -> str:
    return f"tables shows-{kind}"


def _dataset(ready: Settings) -> Dataset:
    content = GATE.result(ready).content
    if not isinstance(content, Dataset):
        raise PreventUpdate
    return content
