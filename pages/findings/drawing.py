"""The callbacks that draw the Findings page."""

from typing import Any

import numpy as np
from dash import ALL, MATCH, Input, Output, State, callback, ctx, html
from dash.exceptions import PreventUpdate

from analytics.findings import DEFAULT_SENSITIVITY
from components.calendar import calendar_pages
from components.findings import consequences, figures, verdicts
from components.shell import THEME
from components.theme import theme_named
from pages.findings import faults, ids, layout
from pages.findings.cards import finding_card
from pages.findings.scores import GATE, review_of
from pages.findings.sections import Sections
from pages.framing import QUERY, Query
from pages.gate import Settings
from workspace.findings import day_index

_FINDINGS_AT_ONCE = 50
_READY = State(GATE.ready, "data")
_SENSITIVITY = Input(ids.SENSITIVITY, "value")
_THEME = Input(THEME, "data")
_VIEW = (State(ids.SENSITIVITY, "value"), State(THEME, "data"), _READY)


@callback(Output(ids.BODY, "children"), Input(GATE.ready, "data"), State(QUERY, "data"))
def show(ready: Settings | None, query: Query) -> list[Any]:
    return layout.body(GATE.result(ready), query) if ready else []


@callback(
    Output(ids.HEADLINE, "children"),
    Output(ids.EXPORTS, "children"),
    _SENSITIVITY,
    Input(ids.MARKED, "data"),
    _READY,
)
def draw_headline(sensitivity: str, _marked: str, ready: Settings) -> tuple[Any, Any]:
    review = review_of(ready, sensitivity)
    count, total = consequences.headline(review)
    return [html.Strong(count), f" {total}"], layout.export_links(ready["data"], review.sensitivity)


@callback(
    Output(ids.CALENDAR, "figure"),
    Output(ids.DAY_DETAILS, "children"),
    Output(ids.DAY, "value"),
    Output(ids.YEAR, "value"),
    Output(ids.DAY_IN_URL, "data"),
    Input(ids.DAY, "value"),
    Input(ids.YEAR, "value"),
    Input(ids.CALENDAR, "clickData"),
    _SENSITIVITY,
    _THEME,
    _READY,
)
def draw_calendar(
    date: str, year: str, click: dict[str, Any], sensitivity: str, theme_name: str, ready: Settings
) -> tuple[Any, ...]:
    review = review_of(ready, sensitivity)
    assessment, pages = review.assessment, calendar_pages(review.assessment.dates)
    day = day_index(assessment, np.datetime64(date))
    if ctx.triggered_id == ids.CALENDAR:
        day = figures.day_at(review, pages[year], click["points"][0]["x"], click["points"][0]["y"])
    elif ctx.triggered_id == ids.YEAR:
        day = int(pages[year][assessment.scores[pages[year]].argmax()])
    if day is None:
        raise PreventUpdate
    year = next(label for label, days in pages.items() if day in days)
    date = str(assessment.dates[day])
    figure = figures.calendar(review, pages[year], day, theme_named(theme_name))
    in_url = {"day": None if day == assessment.scores.argmax() else date}
    return figure, layout.day_details(ready["data"], review, day), date, year, in_url


@callback(
    Output(ids.LISTS, "children"),
    Output(ids.FOLDS, "children"),
    Output(ids.MORE, "hidden"),
    Output(ids.LIST_IN_URL, "data"),
    _SENSITIVITY,
    Input(ids.MORE, "n_clicks"),
    _THEME,
    _READY,
)
def draw_findings(
    sensitivity: str, clicks: int | None, theme_name: str, ready: Settings
) -> tuple[Any, ...]:
    review, most = review_of(ready, sensitivity), _FINDINGS_AT_ONCE * 2 ** (clicks or 0)
    sections = Sections(ready["data"], review, theme_named(theme_name), most, bool(clicks))
    in_url = {"sensitivity": None if review.sensitivity == DEFAULT_SENSITIVITY else sensitivity}
    return sections.above(), sections.below(), not sections.has_more(), in_url


@callback(
    Output(ids.line("card", MATCH), "children"),
    Input(ids.line("summary", MATCH), "n_clicks"),
    *_VIEW,
    prevent_initial_call=True,
)
def open_line(clicks: int | None, sensitivity: str, theme_name: str, ready: Settings) -> Any:
    if not clicks or clicks % 2 == 0:  # It is being closed.
        raise PreventUpdate
    review = review_of(ready, sensitivity)
    item = review.items[ctx.triggered_id["rank"] - 1]
    return finding_card(ready["data"], review, item, theme_named(theme_name))


@callback(
    Output(ids.fault("proof", MATCH), "children"),
    Output(ids.fault("links", MATCH), "children"),
    Input(ids.fault("choice", MATCH), "value"),
    *_VIEW,
    prevent_initial_call=True,
)
def draw_fault(chosen: str, sensitivity: str, theme_name: str, ready: Settings) -> tuple[Any, Any]:
    review = review_of(ready, sensitivity)
    item = review.items[ctx.triggered_id["rank"] - 1]
    return faults.proof_and_links(ready["data"], review, item, int(chosen), theme_named(theme_name))


@callback(
    Output(ids.standing(ALL), "children"),
    Input(ids.MARKED, "data"),
    State(ids.SENSITIVITY, "value"),
    _READY,
    prevent_initial_call=True,
)
def draw_standings(marked: str | None, sensitivity: str, ready: Settings) -> list[str]:
    """A card that has just been marked stays in its place, and says what follows from the mark."""
    if not marked:
        raise PreventUpdate
    review = review_of(ready, sensitivity)
    said: dict[int | str, str] = {one.rank: verdicts.standing(review, one) for one in review.items}
    said |= {mark.id: verdicts.fix_sentence(review, mark) for mark in review.unlisted_fixes}
    return [said.get(output["id"]["of"], "") for output in ctx.outputs_list]
