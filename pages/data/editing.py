"""The callbacks that make a draft, change it, and save it."""

from dataclasses import replace
from typing import Any

from dash import ALL, Input, Output, State, callback, ctx, no_update
from dash.exceptions import PreventUpdate

from components import shell
from components.data.tables import corrections
from ingest import AmbiguousError, Dataset, ReadOptions
from ingest.topology import read_topology
from pages.data import ids
from pages.data.options import options_from
from pages.data.shown import GATE, Shown
from pages.framing import go_to
from pages.gate import Settings
from workspace import catalog, imports, topology
from workspace.catalog import Recipe
from workspace.errors import REFUSALS
from workspace.originals import Original

_REQUEST = Output(GATE.request, "data", allow_duplicate=True)
_PROBLEM = Output(ids.PROBLEM, "children", allow_duplicate=True)


@callback(
    _REQUEST,
    _PROBLEM,
    Input(ids.UPLOADED, "data"),
    State(GATE.request, "data"),
    prevent_initial_call=True,
)
def take_upload(uploaded: dict[str, Any], request: Settings) -> tuple[Any, str]:
    if "error" in uploaded:
        return no_update, uploaded["error"]
    if uploaded["purpose"] == "points":
        return no_update, ""  # The view of points has a callback of its own for these.
    files = [Original(file["digest"], file["name"]) for file in uploaded["files"]]
    if uploaded["purpose"] == "new":
        recipe = Recipe(()).with_files(files)
        draft = {"recipe": recipe.to_json(), "title": imports.default_title(recipe)}
        return {"data": request["data"], **draft}, ""
    try:
        if uploaded["purpose"] == "topology":
            topology.attach(request["data"], read_topology([file.source() for file in files]))
            return {"data": request["data"]}, ""
        saved = catalog.get(request["data"])
        return _draft({"data": saved.id}, saved.recipe.with_files(files), saved.title), ""
    except REFUSALS as error:
        return no_update, str(error)


@callback(
    _REQUEST,
    _PROBLEM,
    Input(ids.action(ALL), "n_clicks"),
    Input(ids.answer(ALL), "n_clicks"),
    State(ids.option(ALL), "value"),
    State(ids.SENSORS, "rowData", allow_optional=True),
    State(ids.TITLE, "value", allow_optional=True),
    State(GATE.ready, "data"),
    prevent_initial_call=True,
)
def act(
    actions: list[int | None],
    answers: list[int | None],
    _options: list[str | None],
    rows: list[dict[str, Any]] | None,
    title: str | None,
    ready: Settings,
) -> tuple[Any, str]:
    if not ctx.triggered_id or not ctx.triggered[0]["value"] or not any([*actions, *answers]):
        raise PreventUpdate  # New buttons on the page trigger this too.
    name, shown = ctx.triggered_id["name"], GATE.result(ready)
    title = shown.title if title is None else title
    try:
        if ctx.triggered_id == ids.answer(name):
            return _draft(ready, _answered(shown, name), title), ""
        if name in ("preview", "save"):
            form = {state["id"]["name"]: state.get("value") for state in ctx.states_list[0]}
            draft = _draft(ready, _corrected(shown, form, rows), title)
            return {**draft, "save": ctx.triggered[0]["value"] if name == "save" else None}, ""
        if name == "detach":
            topology.detach(ready["data"])
        if name in ("detach", "discard"):
            return {"data": ready["data"]}, ""
        if name == "rename":
            catalog.rename(ready["data"], title)
            go_to(shell.link_to(shell.DATA, data=ready["data"]))
        elif name == "delete":
            catalog.delete(ready["data"])
            go_to(shell.link_to(shell.DATA))
    except REFUSALS as error:
        return no_update, str(error)
    return no_update, ""


@callback(_PROBLEM, Input(GATE.ready, "data"), prevent_initial_call=True)
def save_when_read(ready: Settings | None) -> str:
    """Saving waits for the read, since the last corrections may not have been previewed."""
    if not ready or not ready.get("save"):
        raise PreventUpdate
    try:
        recipe = Recipe.from_json(ready["recipe"])
        preview = imports.cached_preview(recipe)
        if preview is None or preview.refusal:
            raise PreventUpdate
        replacing = None
        if "replaces" in ready:
            replacing = replace(catalog.get(ready["data"]), updated=ready["replaces"])
        saved = imports.save(recipe, preview, ready["title"], replacing)
    except REFUSALS as error:
        return str(error)
    go_to(shell.link_to(shell.DATA, data=saved.id))
    return ""


def _draft(request: Settings, recipe: Recipe, title: str) -> Settings:
    """A draft that follows `request`. One made from a saved dataset will replace it."""
    origin = {} if "recipe" in request else {"replaces": catalog.get(request["data"]).updated}
    return {**request, **origin, "recipe": recipe.to_json(), "title": title, "save": None}


def _answered(shown: Shown, value: str) -> Recipe:
    if shown.recipe is None or not isinstance(shown.content, AmbiguousError):
        raise PreventUpdate
    options = {**shown.recipe.options.to_json(), shown.content.option: value}
    return replace(shown.recipe, options=ReadOptions.from_json(options))


def _corrected(
    shown: Shown, form: dict[str, str | None], rows: list[dict[str, Any]] | None
) -> Recipe:
    if shown.recipe is None:
        raise PreventUpdate
    options = shown.recipe.options
    sensors = options.sensors
    if rows and isinstance(shown.content, Dataset):
        sensors = corrections(shown.content, options, rows)
    return replace(shown.recipe, options=ReadOptions(**options_from(form), sensors=sensors))
