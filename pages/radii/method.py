"""The Radii page's settings, and the gate that provides its map."""

from analytics.radii import Solver
from pages.framing import Query, one_of
from pages.gate import Gate, Progress, Settings
from workspace import radii
from workspace.datasets import Entry
from workspace.items import Choice
from workspace.radii import Projection, RadiiSettings

ITEMS = {"days": "Days", "sensors": "Sensors"}
LOG_METRICS = {"euclidean": "Euclidean", "curves": "L2 between curves", "dtw": "DTW"}
TABLE_METRICS = {
    "auto": "From the table",
    **LOG_METRICS,
    "eskin": "Eskin, for categories",
    "gower": "Gower, for mixed columns",
    "precomputed": "The table is a distance matrix",
}
SCALES = {"standard": "Standardized", "raw": "As measured"}
ALGORITHMS = {"descent": "Descent", "metropolis": "Metropolis-Hastings"}
SOLVERS = {"assignment": "Assignment", "lp": "Linear program"}
SEEDS = {str(seed): str(seed) for seed in range(10)}


def request_for(entry: Entry, query: Query) -> Settings:
    span = f"{query.get('from', '')}..{query.get('to', '')}"
    return {
        "data": entry.id,
        "items": one_of(ITEMS, query.get("items")),
        "metric": one_of(LOG_METRICS if entry.has_time else TABLE_METRICS, query.get("metric")),
        "scale": one_of(SCALES, query.get("scale"), "standard" if entry.has_time else "raw"),
        "label": query.get("label", ""),
        "days": (query.get("days") or span * (span != "..")) * entry.has_time,
        "algorithm": one_of(ALGORITHMS, query.get("algorithm")),
        "solver": one_of(SOLVERS, query.get("solver")),
        "seed": one_of(SEEDS, query.get("seed")),
    }


def best_so_far(request: Settings) -> Projection | None:
    return radii.best_so_far(request["data"], _settings_of(request))


def _settings_of(request: Settings) -> RadiiSettings:
    choice = Choice(
        request["items"],
        request["metric"].removeprefix("auto"),
        request["scale"] == "standard",
        request["label"],
        tuple(filter(None, request["days"].split(","))),
        int(request["seed"]),
    )
    return RadiiSettings(choice, request["algorithm"], Solver(request["solver"]))


def _lookup(request: Settings) -> Projection | None:
    return radii.cached(request["data"], _settings_of(request))


def _compute(request: Settings, progress: Progress) -> None:
    radii.compute(request["data"], _settings_of(request), progress)


GATE = Gate("radii", _lookup, _compute).register()
