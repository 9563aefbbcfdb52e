"""The Stream page's callbacks. Every change here is for all who watch the stream."""

import functools
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from dash import Input, Output, State, callback, clientside_callback, ctx, set_props

from components import shell
from pages.framing import QUERY, Query, go_to, in_browser, offered
from pages.stream import ids
from pages.stream.layout import SPEEDS
from workspace import callers, datasets
from workspace.errors import REFUSALS, WorkspaceError
from workspace.streams import hub

clientside_callback(
    in_browser("pollStream"), Input(ids.TICK, "n_intervals"), State(ids.ADDRESS, "data")
)
clientside_callback(
    in_browser("showStream"),
    Output(ids.VIEW_IN_URL, "data"),
    Input(ids.TRACK, "value"),
    Input(ids.SCALE, "value"),
    Input(shell.THEME, "data"),
    State(ids.ADDRESS, "data"),
)


def _on(*inputs: Any) -> Callable[[Callable[..., None]], None]:
    """A callback that gets the URL's settings and the stream's name last, and may be refused."""

    def register(change: Callable[..., None]) -> None:
        @functools.wraps(change)
        def reporting(*arguments: Any) -> None:
            try:
                callers.check_may_change(shared=True)
                change(*arguments)
                set_props(ids.PROBLEM, {"children": ""})
            except REFUSALS as error:
                set_props(ids.PROBLEM, {"children": str(error)})

        states = (State(QUERY, "data"), State(ids.NAME, "data"))
        callback(*inputs, *states, prevent_initial_call=True)(reporting)

    return register


def _show(query: Query, name: str | None) -> None:
    go_to(shell.link_to(shell.STREAM, **{**query, "stream": name}))


@_on(Input(ids.METHOD, "n_clicks"))
def _list_features(_clicks: int, _query: Query, name: str) -> None:
    """When asked for, since features may have come after the page was built."""
    schema = hub().stream(name).schema
    set_props(ids.FEATURES, {"options": schema.families, "value": schema.chosen})


@_on(Input(ids.PAUSE, "n_clicks"))
def _pause(_clicks: int, _query: Query, name: str) -> None:
    stream = hub().stream(name)
    with stream.writing():
        stream.state.paused = stream.definition.kind == "replay" and not stream.state.paused


@_on(Input(ids.SPEED, "value"))
def _set_speed(speed: str, _query: Query, name: str) -> None:
    stream = hub().stream(name)
    with stream.writing():
        stream.state.speed = SPEEDS.get(speed, 1.0)


@_on(Input(ids.ACTION, "data"))
def _answer_alarm(answer: dict[str, Any], _query: Query, name: str) -> None:
    stream = hub().stream(name)
    if answer["action"] == "accept":
        stream.accept(answer["alarm"])
    else:
        with stream.writing():
            stream.log.change(answer["alarm"]).acknowledged = True


@_on(Input(ids.REPLAY_DAYS, "n_clicks"), Input(ids.REPLAY_STEPS, "n_clicks"))
def _replay(_days: int, _steps: int, query: Query, _name: str) -> None:
    entry = datasets.find(query.get("data"), offered())
    by_day = ctx.triggered_id == ids.REPLAY_DAYS and entry.has_time
    _show(query, hub().replay(entry.id, entry.title, "day" if by_day else "step"))


@_on(
    Input(ids.APPLY, "n_clicks"),
    State(ids.FEATURES, "value"),
    State(ids.STANDARDIZE, "value"),
    State(ids.ESTIMATE, "value"),
    State(ids.MEMORY, "value"),
)
def _configure(
    _clicks: int, chosen: list[str], scaled: str, estimate: Any, memory: str, *where: Any
) -> None:
    query, name = where
    stream = hub().stream(name)
    features = tuple(one for one in stream.schema.families if one in chosen)
    if not features:
        raise WorkspaceError("Choose at least one feature.")
    settings = replace(
        stream.definition.settings,
        forgetting=float(memory),
        standardize=scaled == "yes",
        estimate=estimate,
    )
    hub().define(replace(stream.definition, features=features, settings=settings))
    _show(query, name)


@_on(Input(ids.RESTART, "n_clicks"), Input(ids.REMOVE, "n_clicks"))
def _restart_or_remove(_restarts: int, _removals: int, query: Query, name: str) -> None:
    if hub().stream(name).definition.kind != "replay":
        raise WorkspaceError("A live feed is removed with `offbeat feed --remove`.")
    removing = ctx.triggered_id == ids.REMOVE
    (hub().remove if removing else hub().clear)(name)
    _show(query, None if removing else name)
