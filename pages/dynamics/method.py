"""The Dynamics page's settings, to and from the URL."""

import re
from typing import Any

import numpy as np

from analytics.markov import MarkovSettings
from ingest import Dataset
from pages.framing import Query, moment, one_of
from workspace import dynamics
from workspace.dynamics import Dynamics, Span
from workspace.errors import WorkspaceError

# By name in the URL: the label, and the options with the default first.
SETTINGS = {
    "scheme": ("Bins", {"gaussian": "Gaussian", "quantile": "Quantile", "uniform": "Uniform"}),
    "bins": ("Number of bins", {str(n): str(n) for n in (10, 4, 6, 20, 50)}),
    "reduction": ("Reduction", {"gaussian": "Gaussian blur", "flat": "Flat blur", "paa": "PAA"}),
    "size": ("Vertices", {"0": "Automatic", **{str(n): str(n) for n in (32, 64, 100, 200, 400)}}),
    "resolution": ("Resolution of modes", {f"{n:g}": f"{n:g}" for n in (1, 0.5, 0.75, 1.5, 2)}),
    "seed": ("Seed", {str(n): str(n) for n in range(5)}),
}


def request_for(dataset_id: str, log: Dataset, query: Query) -> dict[str, str]:
    sensor = query.get("sensor") or dynamics.default_sensor(log.names, log.values)
    span = {name: moment(query.get(name)) for name in ("from", "to")}
    chosen = {name: one_of(options, query.get(name)) for name, (_, options) in SETTINGS.items()}
    return {"data": dataset_id, "sensor": sensor, **span, **chosen}


def result(request: Query, span: Span | None = None) -> Dynamics:
    own: Any = {name: one_of(options, request[name]) for name, (_, options) in SETTINGS.items()}
    settings = MarkovSettings(
        int(own["bins"]),
        int(own["size"]) or None,
        own["scheme"],
        own["reduction"],
        float(own["resolution"]),
        int(own["seed"]),
    )
    span = span or Span(request["from"], request["to"])
    return dynamics.of_stored(request["data"], request["sensor"], span, settings)


def days_of(log: Dataset) -> list[str]:
    return list(np.unique(log.clock.astype("datetime64[D]")).astype(str).tolist())


def day_range(days: list[str], first: str, last: str) -> list[int]:
    low = min(int(np.searchsorted(days, first[:10])), len(days) - 1)
    return [low, max(int(np.searchsorted(days, last[:10] or days[-1], "right")) - 1, low)]


def chosen_in(query: Query, found: Dynamics) -> list[int]:
    """The vertices that a link names, by number or by time; or else the rarest stretch."""
    size = len(found.encoding.field)
    if runs := re.findall(r"(\d{1,4})-(\d{1,4})", query.get("vertices", "")):
        return sorted({at for a, b in runs for at in range(int(a), min(int(b) + 1, size))})
    first, _, last = query.get("at", "").partition("/")
    if not first and (day := moment(query.get("day"))[:10]):
        first, last = day, f"{day}T23:59:59"
    if moment(first) and moment(last):
        try:
            return list(found.vertices_between(np.datetime64(first), np.datetime64(last)).tolist())
        except ValueError as error:
            raise WorkspaceError("The link holds a date that does not exist.") from error
    return list(found.rare[0].vertices) if found.rare else []
