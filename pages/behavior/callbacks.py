"""Controls write the view into the URL; the charts are drawn from the view."""

from dataclasses import replace
from typing import Any

from dash import Input, Output, Patch, State, callback, ctx, no_update
from dash.exceptions import PreventUpdate

from components.behavior import curves, summary
from components.charts import message_figure
from components.shell import THEME
from components.theme import theme_named
from components.widgets import options_of
from components.words import period_label
from pages.behavior import ids, layout
from pages.behavior.method import CUSTOM, GATE, scores_for
from pages.behavior.view import InUrl, View, view_from_url, view_to_url, window_around
from pages.framing import QUERY, Query, follow_slider
from pages.gate import Settings
from workspace.behavior import Behavior
from workspace.behavior_focus import Choice, DayType, Focus, day_scores, focus_on

_READY = State(GATE.ready, "data")
_VIEW = Input(ids.VIEW_IN_URL, "data")
_THEME = Input(THEME, "data")

for _slider in (ids.DATES, ids.HOURS, ids.OUTLIERNESS):
    follow_slider(_slider)


@callback(
    Output(GATE.request, "data"),
    Output(ids.METHOD_IN_URL, "data"),
    Output(ids.PERIOD, "value"),
    Input(ids.KERNEL, "value"),
    Input(ids.PERIOD, "value"),
    Input(ids.LENGTH, "value"),
    Input(ids.STEP, "value"),
    State(GATE.request, "data"),
    prevent_initial_call=True,
)
def change_method(
    kernel: str, period: str, length: str | None, step: str | None, request: Settings
) -> tuple[Settings, InUrl, str]:
    if ctx.triggered_id == ids.LENGTH and length:
        period = CUSTOM
    if period == CUSTOM and not length:
        raise PreventUpdate
    method = {
        "kernel": kernel or request["kernel"],  # The menu drops a link's unknown kernel.
        "period": length if period == CUSTOM else period,
        "step": step,
    }
    in_url = {name: value or None for name, value in method.items()}
    return {"data": request["data"], **method}, in_url, period


@callback(
    Output(ids.BODY, "children"),
    Output(ids.SUGGESTION, "children"),
    Input(GATE.ready, "data"),
    State(QUERY, "data"),
)
def show_result(ready: Settings | None, query: Query) -> tuple[list[Any], str]:
    if not ready:
        return [], ""
    behavior = GATE.result(ready)
    scored = scores_for(ready, behavior) is not None
    return layout.body(behavior, query, scored=scored), layout.suggestion(behavior)


_CONTROLS = (ids.DATES, ids.HOURS, ids.OUTLIERNESS, ids.DAY_TYPE, ids.MODE, ids.DAY)


@callback(
    output={
        "url": Output(ids.VIEW_IN_URL, "data"),
        "values": {control: Output(control, "value") for control in _CONTROLS},
        "modes": Output(ids.MODE, "options"),
        "one_mode": Output(ids.MODES, "hidden"),
        "days": Output(ids.DAY, "options"),
        "headline": Output(ids.HEADLINE, "children"),
    },
    inputs={
        "values": {control: Input(control, "value") for control in _CONTROLS},
        "clicks": {chart: Input(chart, "clickData") for chart in (ids.OVERVIEW, ids.CHOSEN)},
        "_all_dates": Input(ids.ALL_DATES, "n_clicks"),
    },
    state={"url": State(ids.VIEW_IN_URL, "data"), "ready": _READY},
)
def change_view(
    values: dict[str, Any], clicks: dict[str, Any], _all_dates: int, url: InUrl, ready: Settings
) -> dict[str, Any]:
    behavior = GATE.result(ready)
    view = view_from_url(behavior, url)
    # Dash joins a click to a change of a control that is still waiting for its answer.
    if ctx.triggered_id and ctx.triggered_id not in clicks:
        view = _after_control(behavior, view, values)
    for chart in clicks.keys() & ctx.triggered_prop_ids.values():
        view = _opening(behavior, view, clicks[chart]["points"][0]["customdata"])
    choice, focus = view.choice, focus_on(behavior, view.choice)
    opened = view.open_period(focus)
    modes = summary.mode_labels(behavior, focus)
    wanted = {
        ids.DATES: [choice.first, choice.last],
        ids.HOURS: list(choice.slots),
        ids.OUTLIERNESS: [round(end * layout.OUTLIERNESS_STEPS) for end in choice.outlierness],
        ids.DAY_TYPE: choice.day_type.value,
        ids.MODE: str(choice.mode) if str(choice.mode) in modes else summary.ALL_MODES,
        ids.DAY: None if opened is None else str(opened),
    }
    return {
        "url": view_to_url(behavior, view),
        "values": {key: no_update if to == values[key] else to for key, to in wanted.items()},
        "modes": options_of(modes),
        "one_mode": not modes,
        "days": options_of(_ranked_labels(behavior, focus)),
        "headline": summary.headline(behavior, focus, opened),
    }


@callback(
    Output(ids.OVERVIEW, "figure"),
    Output(ids.OVERVIEW_BOX, "className"),
    Output(ids.OVERVIEW_IN_URL, "data"),
    Input(ids.OVERVIEW_KIND, "value"),
    _THEME,
    _VIEW,
    State(ids.OVERVIEW_BOX, "className"),
    _READY,
)
def draw_overview(
    kind: str, theme_name: str, url: InUrl, drawn: str, ready: Settings
) -> tuple[Any, str, InUrl]:
    behavior, theme = GATE.result(ready), theme_named(theme_name)
    style = f"overview shows-{kind} in-{theme_name}"
    figure: Any = no_update
    if kind == "curves":
        view = view_from_url(behavior, url)
        opened = view.open_period(focus_on(behavior, view.choice))
        figure = Patch() if style == drawn else curves.all_curves(behavior, theme)
        marks = curves.overview_marks(behavior, slice(*view.choice.slots), opened, theme)
        figure["layout"]["shapes"] = marks
    elif kind == "raw" and style != drawn:
        figure = curves.raw_projection(behavior, theme)
    return figure, style, {"overview": None if kind == "curves" else kind}


@callback(
    Output(ids.CHOSEN, "figure"),
    Output(ids.COLOR_IN_URL, "data"),
    _VIEW,
    _THEME,
    Input(ids.COLOR, "value"),
    _READY,
)
def draw_chosen(url: InUrl, theme_name: str, color: str, ready: Settings) -> tuple[Any, InUrl]:
    behavior, theme = GATE.result(ready), theme_named(theme_name)
    view = view_from_url(behavior, url)
    focus = focus_on(behavior, view.choice)
    assessment = scores_for(ready, behavior) if color == "score" else None
    in_url = {"color": color if assessment else None}
    if focus is None:
        return message_figure(theme, "Nothing matches these filters."), in_url
    scores = day_scores(assessment, behavior.starts) if assessment else None
    return curves.chosen_curves(behavior, focus, view.open_period(focus), theme, scores), in_url


def _after_control(behavior: Behavior, view: View, values: dict[str, Any]) -> View:
    """The view that the controls now show. Other dates, hours or day types have other modes."""
    if ctx.triggered_id == ids.DAY:
        return replace(view, opened=int(values[ids.DAY]) if values[ids.DAY] else None)
    everything = ctx.triggered_id == ids.ALL_DATES
    first, last = (0, len(behavior.starts) - 1) if everything else sorted(values[ids.DATES])
    low, high = sorted(values[ids.HOURS])
    low = max(min(low, high - 2), 0)  # A curve needs two points.
    least, most = (end / layout.OUTLIERNESS_STEPS for end in sorted(values[ids.OUTLIERNESS]))
    same_modes = ctx.triggered_id in (ids.MODE, ids.OUTLIERNESS)
    mode = int(values[ids.MODE]) if same_modes and values[ids.MODE].isdecimal() else None
    slots = (low, max(high, low + 2))
    return View(Choice(first, last, slots, (least, most), DayType(values[ids.DAY_TYPE]), mode))


def _opening(behavior: Behavior, view: View, period: int) -> View:
    """The view with a clicked period open. Filters that hide it give way."""
    wanted = replace(view, opened=period)
    if wanted.open_period(focus_on(behavior, view.choice)) == period:
        return wanted
    first, last = view.choice.first, view.choice.last
    if not first <= period <= last:
        first, last = window_around(behavior, period)
    return View(Choice(first, last, view.choice.slots), period)


def _ranked_labels(behavior: Behavior, focus: Focus | None) -> dict[str, str]:
    if focus is None:
        return {}
    ranked = zip(focus.periods[focus.ranked], focus.nominal.outlierness[focus.ranked], strict=True)
    return {
        str(period): f"{period_label(behavior.starts[period], behavior.period_seconds)}"
        f" · outlierness {degree:.2f}"
        for period, degree in ranked
    }
