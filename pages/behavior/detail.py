"""The callback that draws the open period's sensors."""

from typing import Any

from dash import Input, Output, State, callback, ctx, no_update

from components.behavior import sensors
from components.findings.links import similar_day_links
from components.shell import THEME
from components.theme import theme_named
from components.widgets import options_of
from pages.behavior import ids
from pages.behavior.method import GATE, scores_for
from pages.behavior.view import InUrl, view_from_url
from pages.framing import QUERY, Query
from pages.gate import Settings
from workspace import datasets, points
from workspace.behavior_focus import by_blame, focus_on, sensor_bands
from workspace.findings import day_index

_SENSORS_AT_ONCE = 8


@callback(
    output=[
        Output(ids.SENSORS, "children"),
        Output(ids.ALIKE, "children"),
        Output(ids.TAB, "options"),
        Output(ids.TAB, "value"),
        Output(ids.MORE, "hidden"),
        Output(ids.MORE, "n_clicks"),
        Output(ids.TABS_IN_URL, "data"),
    ],
    inputs={
        "url": Input(ids.VIEW_IN_URL, "data"),
        "theme_name": Input(THEME, "data"),
        "chosen": {
            "by": Input(ids.GROUPING, "value"),
            "order": Input(ids.ORDER, "value"),
            "tab": Input(ids.TAB, "value"),
        },
        "more": Input(ids.MORE, "n_clicks"),
    },
    state={"query": State(QUERY, "data"), "ready": State(GATE.ready, "data")},
)
def draw_sensors(
    url: InUrl,
    theme_name: str,
    chosen: dict[str, str],
    more: int | None,
    query: Query,
    ready: Settings,
) -> list[Any]:
    behavior, theme = GATE.result(ready), theme_named(theme_name)
    view = view_from_url(behavior, url)
    focus = focus_on(behavior, view.choice)
    period = view.open_period(focus)
    if focus is None or period is None:
        return [[], [], [], no_update, True, 0, no_update]
    bands, alike = sensor_bands(behavior, focus, period), []
    assessment = scores_for(ready, behavior)
    if assessment and (day := day_index(assessment, behavior.starts[period])) is not None:
        alike = similar_day_links(ready["data"], assessment, day)
        if chosen["order"] == "blame":
            bands = by_blame(bands, assessment, day)
    linked = query.get("sensor")
    bands.sort(key=lambda band: band.sensor.name != linked)
    by_name = {point.name: point for point in points.stored(ready["data"])}
    own_tabs = [sensors.tab_of(one.sensor, by_name[one.sensor.name], chosen["by"]) for one in bands]
    tabs = sensors.sensor_tabs(own_tabs)
    tab = chosen["tab"] if chosen["tab"] in tabs else sensors.ALL_SENSORS
    if tab != sensors.ALL_SENSORS:
        bands = [band for band, own in zip(bands, own_tabs, strict=True) if own == tab]
    more = (more or 0) if ctx.triggered_id == ids.MORE else 0
    count, dataset = _SENSORS_AT_ONCE * 2**more, datasets.load(ready["data"])
    cards = [
        sensors.sensor_card(
            behavior, dataset, period, focus.slots, band, theme, opened=band.sensor.name == linked
        )
        for band in bands[:count]
    ]
    defaults = {"by": "kind", "order": "blame", "tab": sensors.ALL_SENSORS}
    in_url = {k: None if v == defaults[k] else v for k, v in {**chosen, "tab": tab}.items()}
    return [cards, alike, options_of(tabs), tab, len(bands) <= count, more, in_url]
