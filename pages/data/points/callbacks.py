"""The callbacks that draw the points and correct them."""

import time
from typing import Any

from dash import ALL, Input, Output, State, callback, ctx, html, no_update
from dash.exceptions import PreventUpdate

from analytics.points import Role
from components.data.points import EVERYTHING, point_rows, summary, tree_rows
from components.words import count_label
from pages.data.ids import UPLOADED
from pages.data.points import ids, layout
from pages.data.shown import GATE
from pages.gate import Settings
from workspace import datasets, point_corrections, point_editing
from workspace.errors import REFUSALS
from workspace.originals import Original
from workspace.point_corrections import Scope

Rows = list[dict[str, Any]]
Outcome = tuple[Any, Any]

_READY = State(GATE.ready, "data")
_CHANGED = Input(ids.CHANGED, "data")


def _outcome() -> list[Output]:
    return [
        Output(ids.CHANGED, "data", allow_duplicate=True),
        Output(ids.OUTCOME, "children", allow_duplicate=True),
    ]


@callback(
    Output(ids.TREE, "rowData"),
    Output(ids.TREE, "selectedRows"),
    Output(ids.SUMMARY, "children"),
    Output(ids.CORRECTIONS, "children"),
    _CHANGED,
    State(ids.TREE, "selectedRows"),
    _READY,
)
def draw_tree(_: float, selected: Rows | None, ready: Settings) -> tuple[Rows, Rows, Any, Any]:
    by_subject = point_editing.by_subject(ready["data"])
    points = list(by_subject.values())
    listed = layout.corrections_list(point_corrections.listed(ready["data"]), by_subject)
    rows = tree_rows(points)
    return rows, _still_selected(rows, _id_of(selected)), summary(points), listed


@callback(
    Output(ids.TABLE, "rowData"),
    Output(ids.TABLE, "selectedRows"),
    Input(ids.TREE, "selectedRows"),
    Input(ids.SEARCH, "value"),
    _CHANGED,
    State(ids.SUBJECT, "data"),
    _READY,
)
def draw_table(
    branch: Rows | None, search: str | None, _: float, subject: str | None, ready: Settings
) -> tuple[Rows, Rows]:
    points = point_editing.by_subject(ready["data"])
    rows = point_rows(points, _id_of(branch) or EVERYTHING, search or "")
    return rows, _still_selected(rows, subject)


@callback(
    Output(ids.FORM, "children"),
    Output(ids.SUBJECT, "data"),
    Input(ids.TABLE, "selectedRows"),
    _CHANGED,
    _READY,
)
def draw_form(selected: Rows | None, _: float, ready: Settings) -> tuple[Any, str | None]:
    points, subject = point_editing.by_subject(ready["data"]), _id_of(selected)
    if subject is None or subject not in points:
        return html.P("Click a point to see more of it.", className="quiet"), None
    dataset, point = datasets.load(ready["data"]), points[subject]
    at = list(points).index(subject)
    alike = [one for one in points.values() if one.pattern == point.pattern]
    return layout.form(point, dataset.sensors[at], dataset.statistics[at], alike), subject


@callback(
    _outcome(),
    Input(ids.APPLY, "n_clicks"),
    State(ids.SUBJECT, "data"),
    State(ids.SCOPE, "value"),
    State(ids.ROLE, "value"),
    State(ids.EQUIPMENT, "value"),
    _READY,
    prevent_initial_call=True,
)
def apply(
    clicks: int | None, subject: str, scope: str, role: str, equipment: str | None, ready: Settings
) -> Outcome:
    if not clicks:
        raise PreventUpdate
    chosen = None if role == layout.UNKNOWN else Role(role)
    try:
        count = point_editing.correct(ready["data"], subject, Scope(scope), chosen, equipment or "")
    except REFUSALS as error:
        return _refused(str(error))
    return _done(f"Corrected {count_label(count, 'point')}.")


@callback(_outcome(), Input(ids.undo(ALL), "n_clicks"), _READY, prevent_initial_call=True)
def undo(clicks: list[int | None], ready: Settings) -> Outcome:
    if not ctx.triggered_id or not any(clicks):
        raise PreventUpdate  # New buttons on the page trigger this too.
    name, stored = ctx.triggered_id["name"], point_corrections.listed(ready["data"])
    meant = [one for one in stored if name in (layout.undo_name(one), layout.ALL_CORRECTIONS)]
    try:
        point_editing.undo(ready["data"], meant)
    except REFUSALS as error:
        return _refused(str(error))
    return _done(f"Undid {count_label(len(meant), 'correction')}.")


@callback(_outcome(), Input(UPLOADED, "data"), _READY, prevent_initial_call=True)
def take_mapping(uploaded: dict[str, Any] | None, ready: Settings) -> Outcome:
    if not (ctx.triggered_id and uploaded) or uploaded.get("purpose") != "points":
        raise PreventUpdate
    if len(uploaded["files"]) > 1:
        return _refused("Import one mapping at a time.")
    file = Original(uploaded["files"][0]["digest"], uploaded["files"][0]["name"])
    try:
        imported = point_editing.import_mapping(ready["data"], file.source())
    except REFUSALS as error:
        return _refused(f"{error} Nothing was changed.")
    return _done(layout.import_sentence(file.name, imported))


def _done(sentence: str) -> Outcome:
    return time.time(), html.Span(sentence, className="done")


def _refused(sentence: str) -> Outcome:
    return no_update, html.Span(sentence, className="problem")


def _id_of(selected: Rows | None) -> str | None:
    return selected[0]["id"] if selected else None


def _still_selected(rows: Rows, wanted: str | None) -> Rows:
    return [row for row in rows if row["id"] == wanted] or rows[:1]
