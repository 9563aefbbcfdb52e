"""The Behavior page's layout: first its frame, then its body once there is a result."""

from typing import Any

from dash import dcc, html

from analytics.periods import DAY, WEEK
from components.behavior.sensors import ALL_SENSORS, GROUPINGS
from components.behavior.summary import ALL_MODES, quality_table
from components.charts import graph
from components.widgets import card, choice, field, left_out_list, menu, popover, range_slider
from components.words import date_label, offset_label, period_noun
from pages.behavior import ids
from pages.behavior.method import CUSTOM, GATE, KERNELS, PERIODS, request_for
from pages.behavior.view import View, view_from_url, view_to_url
from pages.framing import Content, Query, one_of
from workspace.behavior import Behavior
from workspace.datasets import Entry
from workspace.settings import format_duration

OVERVIEWS = {"curves": "Curves", "raw": "Raw projection", "quality": "Quality"}
OUTLIERNESS_STEPS = 20
_COLORS = {"outlierness": "Outlierness", "score": "Day score"}
_ORDERS = {"blame": "Most to blame", "deviation": "Most deviant"}
_DAY_TYPES = {"all": "All", "workdays": "Workdays", "weekends": "Weekends"}


def build(entry: Entry, query: Query) -> Content:
    method = request_for(entry, query)
    main = [
        dcc.Store(id=ids.METHOD_IN_URL),
        GATE.layout("Projecting the daily behaviors", method),
        html.Div(id=ids.BODY, className="stack behavior"),
    ]
    return Content(html.Div(main), [_method_settings(method)])


def body(behavior: Behavior, shown: Query, *, scored: bool) -> list[Any]:
    view = view_from_url(behavior, shown)
    noun = period_noun(behavior.period_seconds)
    omitted = left_out_list(
        behavior.left_out_periods, behavior.left_out_sensors, behavior.period_seconds
    )
    modes = html.Div(
        [html.Span(f"These {noun}s have several modes:"), _mode_choice(view)],
        id=ids.MODES,
        className="modes",
        hidden=True,
    )
    chosen = card(
        f"Chosen {noun}s",
        graph(ids.CHOSEN),
        tools=[_if_scored(ids.COLOR, _COLORS, shown.get("color"), scored=scored)],
        how_to_read=f"The dotted line is the nominal {noun}: an average that gives odd {noun}s "
        f"little weight. Outlierness is a {noun}'s distance from it over the chosen hours. It is "
        f"1 for the furthest {noun} of any selection, so it ranks {noun}s and does not prove a "
        "fault. The day score is that of the Findings page. Click a curve to see its sensors.",
    )
    return [
        dcc.Store(id=ids.VIEW_IN_URL, data=view_to_url(behavior, view)),
        dcc.Store(id=ids.OVERVIEW_IN_URL),
        dcc.Store(id=ids.TABS_IN_URL),
        dcc.Store(id=ids.COLOR_IN_URL),
        html.Div(
            [html.H1(id=ids.HEADLINE), omitted],
            className="headline",
        ),
        html.P(_unknown_day(view, shown), className="problem"),
        html.Div([_controls(behavior, view), modes], className="card controls"),
        html.Div([_overview(behavior, shown), chosen], className="pair"),
        _sensors(behavior, shown, scored=scored),
    ]


def suggestion(behavior: Behavior) -> str:
    seconds = behavior.suggested_period_seconds
    rhythm = {DAY: "a day", WEEK: "a week"}.get(seconds, format_duration(seconds))
    return f"The data suggests {rhythm}. The step is now {format_duration(behavior.slot_seconds)}."


def _method_settings(method: dict[str, str]) -> html.Details:
    custom = method["period"] not in ("day", "week")

    def duration(component_id: str, value: str, example: str) -> dcc.Input:
        return dcc.Input(id=component_id, value=value, placeholder=example, debounce=True)

    fields = [
        field("Kernel", menu(ids.KERNEL, KERNELS, method["kernel"])),
        field("Period", choice(ids.PERIOD, PERIODS, CUSTOM if custom else method["period"])),
        field("Other period", duration(ids.LENGTH, method["period"] * custom, "For example 8h")),
        field("Step", duration(ids.STEP, method["step"], "Automatic, or for example 30min")),
        html.P(id=ids.SUGGESTION, className="quiet"),
    ]
    return popover("Method", fields, "settings")


def _controls(behavior: Behavior, view: View) -> html.Div:
    chosen, length = view.choice, behavior.period_seconds
    dates = [date_label(start, weekday=False) for start in behavior.starts]
    hours = [offset_label(at, length) for at in range(0, length + 1, behavior.slot_seconds)]
    degrees = [f"{step / OUTLIERNESS_STEPS:g}" for step in range(OUTLIERNESS_STEPS + 1)]
    steps = [min(round(end * OUTLIERNESS_STEPS), OUTLIERNESS_STEPS) for end in chosen.outlierness]
    everything = html.Button("All dates", id=ids.ALL_DATES, className="link-button")
    day_type = choice(ids.DAY_TYPE, _DAY_TYPES, chosen.day_type.value)
    return html.Div(
        [
            range_slider("Dates", ids.DATES, dates, (chosen.first, chosen.last), everything),
            range_slider("Hours", ids.HOURS, hours, chosen.slots),
            range_slider("Outlierness", ids.OUTLIERNESS, degrees, steps),
            html.Div(field("Day type", day_type), hidden=length != DAY),
        ],
        className="control-row",
    )


def _if_scored(
    component_id: str, options: dict[str, str], wanted: str | None, *, scored: bool
) -> html.Div:
    value = one_of(options, wanted)
    return html.Div(choice(component_id, options, value), hidden=not scored)


def _unknown_day(view: View, shown: Query) -> str:
    if view.opened is None and shown.get("day"):
        return f"{shown['day']} has no curve: it is not in the log, or had too little data."
    return ""


def _mode_choice(view: View) -> dcc.RadioItems:
    mode = view.choice.mode
    return choice(ids.MODE, {}, ALL_MODES if mode is None else str(mode), "chips")


def _overview(behavior: Behavior, shown: Query) -> html.Section:
    noun = period_noun(behavior.period_seconds)
    kind = one_of(OVERVIEWS, shown.get("overview"))
    views = [graph(ids.OVERVIEW), html.Div(quality_table(behavior), className="quality")]
    return card(
        f"All {len(behavior.starts):,} {noun}s",
        html.Div(views, id=ids.OVERVIEW_BOX, className="overview"),
        tools=[choice(ids.OVERVIEW_KIND, OVERVIEWS, kind)],
        how_to_read=f"Each curve is one {noun}, with all its sensors folded into one height at "
        "each time. Height has no unit: curves that run together behaved alike. Color is the "
        f"date, and the bold curve is the {noun} opened below. The raw projection shows the same "
        "points before the times are put in order.",
    )


def _sensors(behavior: Behavior, shown: Query, *, scored: bool) -> html.Section:
    noun = period_noun(behavior.period_seconds)
    grouping = one_of(GROUPINGS, shown.get("by"))
    day = menu(ids.DAY, {}, None, searchable=True, placeholder=f"No {noun} to show")
    alike = popover("Days like this one", html.Div(id=ids.ALIKE, className="chip-row"))
    contents = [
        choice(ids.TAB, {}, shown.get("tab") or ALL_SENSORS, "tabs"),
        html.Div(id=ids.SENSORS, className="sensors"),
        html.Button("Show more sensors", id=ids.MORE, className="button more", hidden=True),
    ]
    return card(
        html.Label("Sensors on", htmlFor=ids.DAY),
        contents,
        tools=[
            html.Div(day, className="card-menu"),
            choice(ids.GROUPING, GROUPINGS, grouping),
            _if_scored(ids.ORDER, _ORDERS, shown.get("order"), scored=scored),
            html.Div(alike, hidden=not scored),
        ],
        how_to_read=f"The solid line is what the sensor read. The band holds 80% of the other "
        f"chosen {noun}s of its mode, and the dotted line is their middle. Deviation is how far "
        "the readings leave the band, with no unit. Blame is that of the Findings page. One "
        "sensor off alone may be broken. Several related ones off together point to the building.",
        kind="detail",
    )
