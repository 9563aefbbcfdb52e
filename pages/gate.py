"""Stands between a page and its heavy work: a cached result passes, anything else is a job."""

import logging
import uuid
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from dash import Input, Output, State, callback, dcc, html, no_update, set_props
from dash.exceptions import PreventUpdate

from workspace.errors import REFUSALS

Settings = dict[str, Any]
Progress = Callable[[float, str], None]
Result = TypeVar("Result")

_POLL_MILLISECONDS = 200
_WAITING = "Waiting to start"
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Gate(Generic[Result]):
    """A page writes settings to `request`, and draws once the same settings appear in `ready`.

    Attributes:
        lookup: the cached result for the settings, or None. It must not compute.
        compute: computes the result and caches it. It runs in a process of its own.
    """

    name: str
    lookup: Callable[[Settings], Result | None]
    compute: Callable[[Settings, Progress], object]

    @property
    def request(self) -> str:
        return self._id("request")

    @property
    def ready(self) -> str:
        return self._id("ready")

    @property
    def step(self) -> str:
        """Its `children` change as the job goes on."""
        return self._id("step")

    def layout(self, title: str, settings: Settings | None) -> html.Div:
        working = [
            html.H2(title),
            html.Progress(id=self._id("bar"), value="0", max="1", title="Progress"),
            html.P(_WAITING, id=self._id("step")),
            html.Button("Cancel", id=self._id("cancel"), className="button"),
        ]
        stopped = [
            html.H2("Stopped"),
            html.P(id=self._id("reason")),
            html.Button("Try again", id=self._id("retry"), className="button primary"),
        ]
        return html.Div(
            [
                dcc.Store(id=self.request, data=settings),
                *(dcc.Store(id=self._id(part)) for part in ("ready", "job", "outcome")),
                html.Div(working, className="notice when-working", role="status"),
                html.Div(stopped, className="notice when-stopped", role="alert"),
            ],
            id=self._id("gate"),
            className="gate",
        )

    def result(self, settings: Settings | None) -> Result:
        """For callbacks that draw. If the cache has lost the result, it is computed again."""
        if not settings:
            raise PreventUpdate
        try:
            found = self.lookup(settings)
        except REFUSALS:
            found = None
        if found is None:
            self.ask_again(settings)
            raise PreventUpdate
        return found

    def ask_again(self, settings: Settings) -> None:
        """From inside a callback, for when something stored has changed what the settings mean."""
        set_props(self.request, {"data": {**settings, "attempt": uuid.uuid4().hex}})

    def register(self) -> "Gate[Result]":
        def shown(*, again: bool) -> list[Output]:
            parts = (("ready", "data"), ("gate", "className"), ("reason", "children"))
            return [Output(self._id(part), prop, allow_duplicate=again) for part, prop in parts]

        job, outcome = self._id("job"), self._id("outcome")
        cancel = Input(self._id("cancel"), "n_clicks")
        callback(
            [*shown(again=False), Output(job, "data")],
            Input(self.request, "data"),
            Input(self._id("retry"), "n_clicks"),
        )(self._check)
        callback(
            Output(outcome, "data"),
            Input(job, "data"),
            background=True,
            interval=_POLL_MILLISECONDS,
            progress=[Output(self._id("bar"), "value"), Output(self._id("step"), "children")],
            progress_default=["0", _WAITING],
            cancel=[cancel],
            on_error=_died,
            prevent_initial_call=True,
        )(self._work)
        callback(
            shown(again=True),
            Input(outcome, "data"),
            State(self.request, "data"),
            prevent_initial_call=True,
        )(self._finish)
        callback(shown(again=True), cancel, prevent_initial_call=True)(_canceled)
        return self

    def _check(self, settings: Settings | None, _retries: int | None) -> list[Any]:
        try:
            if not settings or self.lookup(settings) is not None:
                return [settings, "gate", "", no_update]
        except REFUSALS as error:
            return [*_stopped(str(error)), no_update]
        return [None, "gate working", "", {"settings": settings, "attempt": uuid.uuid4().hex}]

    def _work(self, set_progress: Callable[[list[str]], None], job: Settings) -> Settings:
        def progress(fraction: float, step: str) -> None:
            set_progress([f"{fraction:.3f}", step])

        try:
            self.compute(job["settings"], progress)
        except REFUSALS as error:
            return {**job, "error": str(error)}
        except MemoryError:
            return {**job, "error": "The job ran out of memory. Try a longer step or less data."}
        return job

    def _finish(self, outcome: Settings, wanted: Settings | None) -> list[Any]:
        if not wanted or outcome.get("settings", wanted) != wanted:
            raise PreventUpdate  # The user has asked for something else meanwhile.
        try:
            if self.lookup(wanted) is not None:
                return [wanted, "gate", ""]
        except REFUSALS as error:
            return _stopped(str(error))
        return _stopped(
            outcome.get("error", "The result did not fit in the cache. Raise OFFBEAT_CACHE_MB.")
        )

    def _id(self, part: str) -> str:
        return f"{self.name}-{part}"


def _stopped(reason: str) -> list[Any]:
    return [None, "gate stopped", reason]


def _canceled(_clicks: int) -> list[Any]:
    return _stopped("You canceled the job.")


def _died(error: Exception) -> Settings:
    _log.error("%s", error)
    reason = str(error).splitlines()[0].partition("background callback: ")[2]
    return {"error": f"The job failed: {reason or 'see the log'}.", "attempt": uuid.uuid4().hex}
