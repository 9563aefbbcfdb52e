"""What all pages do alike: find the link's dataset, and keep their settings in the URL."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

import flask
from dash import ALL, ClientsideFunction, Input, Output, State, clientside_callback, dcc, set_props

from components import shell
from components.widgets import labels_of, notice, readout_of
from workspace import callers, datasets, settings
from workspace.datasets import Entry
from workspace.errors import REFUSALS

# A store that always holds the URL's settings, for parts of a page that are built later.
QUERY = "query"

Query = Mapping[str, str]


@dataclass(frozen=True)
class Content:
    """A page's own part of the screen. `tools` go into the top bar.

    `title` names what it shows, where that is not the dataset.
    """

    main: Any
    tools: list[Any] = field(default_factory=list)
    title: str = ""


def offered() -> list[Entry]:
    return datasets.entries(flask.current_app.config[datasets.OPENED_FILES])


def go_to(address: str) -> None:
    """From inside a callback, send the browser to another address of the app."""
    set_props(shell.DESTINATION, {"data": address})


def framed(place: shell.Place | None, build: Callable[[Entry, Query], Content]) -> Any:
    """A layout function for Dash, which calls it with the URL's settings."""

    def layout(**given: str | list[str]) -> Any:
        query = {name: value for name, value in given.items() if isinstance(value, str)}
        entries: list[Entry] = []
        current = None
        try:
            entries = offered()
            current = datasets.find(query.get("data"), entries)
            content = build(current, query)
        except REFUSALS as error:
            content = Content(notice("This link cannot be shown", str(error)))
        main = [
            dcc.Store(id=QUERY, data=query),
            dcc.Store(id=shell.DESTINATION),
            dcc.Store(id=url_id("data"), data={"data": current.id} if current else {}),
            content.main,
        ]
        title = content.title or (current.title if current else "")
        return shell.frame(place, entries, current, main, content.tools, _standing(), title)

    return layout


def _standing() -> shell.Standing:
    caller, hosting = callers.current.get(), flask.current_app.config[settings.HOSTING]
    return shell.Standing(caller.may_store, not caller.refusal, hosting.view_token)


def one_of(options: Collection[str], wanted: str | None, default: str | None = None) -> str:
    """A setting from the URL if it is on offer; otherwise the default, or the first option."""
    return wanted if wanted is not None and wanted in options else default or next(iter(options))


def moment(text: str | None) -> str:
    """A setting from the URL if it has the form of an ISO date or time; otherwise empty."""
    return text if text and re.fullmatch(r"\d{4}-\d\d-\d\d(T\d\d:\d\d(:\d\d)?)?", text) else ""


def follow_slider(slider: str) -> None:
    """Keep a range slider's readout in step with it while it is dragged."""
    clientside_callback(
        in_browser("readRange"),
        Output(readout_of(slider), "children"),
        Input(slider, "drag_value"),
        Input(slider, "value"),
        State(labels_of(slider), "data"),
    )


def url_id(name: str) -> dict[str, str]:
    """The id of a store whose settings are copied into the URL. None takes one out of it."""
    return {"type": "url-settings", "name": name}


def setting_id(name: str) -> dict[str, str]:
    """The id of a control whose change builds the page anew, with its value in the URL."""
    return {"type": "page-setting", "name": name}


def in_browser(name: str) -> ClientsideFunction:
    """A function that a file in `assets/` defines."""
    return ClientsideFunction("offbeat", name)


clientside_callback(
    in_browser("writeUrl"),
    Output(QUERY, "data"),
    Input({"type": "url-settings", "name": ALL}, "data"),
)
clientside_callback(
    in_browser("openDataset"), Input(shell.DATASET_PICKER, "value"), prevent_initial_call=True
)
clientside_callback(
    in_browser("switchTheme"), Output(shell.THEME, "data"), Input(shell.THEME_SWITCH, "n_clicks")
)
clientside_callback(
    in_browser("changeSetting"),
    Input({"type": "page-setting", "name": ALL}, "value"),
    prevent_initial_call=True,
)
clientside_callback(in_browser("go"), Input(shell.DESTINATION, "data"), prevent_initial_call=True)
