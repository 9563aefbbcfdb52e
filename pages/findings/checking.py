"""The callbacks of the Checks panel."""

from dataclasses import replace
from typing import Any

from dash import ALL, Input, Output, State, callback, ctx
from dash.exceptions import PreventUpdate

from analytics.findings import DEFAULT_SENSITIVITY
from components.findings.checks import coverage
from pages.findings import checks, ids
from pages.findings.scores import GATE, review_of
from pages.gate import Settings
from workspace import limits, site
from workspace.errors import REFUSALS

_READY = Input(GATE.ready, "data")
_ANY_SENSITIVITY = str(DEFAULT_SENSITIVITY)


@callback(
    Output(ids.CHECKS, "children"),
    Output(ids.CHECKS_UNITS, "data"),
    Input(ids.OPEN_CHECKS, "n_clicks"),
    _READY,
    State(ids.CHECKS_UNITS, "data"),
    prevent_initial_call=True,
)
def fill_in(clicks: int | None, ready: Settings | None, drawn: Settings | None) -> tuple[Any, Any]:
    """Only once, so that what is typed or unfolded stays while the findings are made again."""
    if not (clicks and ready) or drawn:
        raise PreventUpdate
    review = review_of(ready, _ANY_SENSITIVITY)
    return checks.content(ready["data"], review), vars(limits.units_in(review.assessment))


@callback(
    Output(ids.CHECKS_OVERVIEW, "children"),
    Output(ids.check("status", ALL), "children"),
    Output(ids.check("where", ALL), "children"),
    Input(ids.CHECKED_EQUIPMENT, "value"),
    _READY,
)
def draw_coverage(place: str, ready: Settings | None) -> tuple[Any, ...]:
    if not ready:
        raise PreventUpdate
    review = review_of(ready, _ANY_SENSITIVITY)
    reaches = coverage.reaches(review.assessment, None if place == checks.EVERYWHERE else place[1:])
    return (
        coverage.overview(review.assessment),
        [checks.status(review, reach) for reach in reaches],
        [checks.whereabouts(reach) for reach in reaches],
    )


@callback(
    Output(ids.CHECKS_PROBLEM, "children"),
    Output(ids.CHECKS_SAVED, "children"),
    Input(ids.SAVE_CHECKS, "n_clicks"),
    State(ids.check("on", ALL), "value"),
    State(ids.limit(ALL, ALL), "value"),
    State(ids.CHECKS_UNITS, "data"),
    State(GATE.request, "data"),
    prevent_initial_call=True,
)
def store_checks(
    _clicks: int, _on: Any, _typed: Any, units: Settings, request: Settings
) -> tuple[str, str]:
    switches, entries = ctx.states_list[:2]
    off = [one["id"]["check"] for one in switches if not one.get("value")]
    typed = {(one["id"]["check"], one["id"]["name"]): one.get("value") or "" for one in entries}
    try:
        settings = limits.settings_from(off, typed, limits.Units(**units))
        site.store(request["data"], replace(site.stored(request["data"]), checks=settings))
    except REFUSALS as error:
        return f"Not saved. {error}", ""
    GATE.ask_again(request)
    return "", "Saved"
