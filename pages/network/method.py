"""The gates that provide the analysis and, after it, the straightened layout."""

from analytics.layout import Layout
from analytics.patterns import Distance
from pages.framing import Query, one_of
from pages.gate import Gate, Progress, Settings
from workspace import network
from workspace.datasets import Entry
from workspace.network import Network, NetworkSettings

DISTANCES = {"euclidean": "Euclidean", "correlation": "Correlation", "dtw": "DTW"}
CLUSTER_COUNTS = {str(count): str(count) for count in range(2, 31)}
REPRESENTATIVES = {"mean": "Mean", "medoid": "Medoid"}


def request_for(entry: Entry, query: Query) -> Settings:
    return {
        "data": entry.id,
        "distance": one_of(DISTANCES, query.get("distance")),
        "clusters": one_of(CLUSTER_COUNTS, query.get("clusters"), str(NetworkSettings().clusters)),
        "representative": one_of(REPRESENTATIVES, query.get("representative")),
    }


def _settings_of(request: Settings) -> NetworkSettings:
    distance, count = Distance(request["distance"]), int(CLUSTER_COUNTS[request["clusters"]])
    return NetworkSettings(distance, count, request["representative"])


def _lookup(request: Settings) -> Network | None:
    return network.cached(request["data"], _settings_of(request))


def _compute(request: Settings, progress: Progress) -> Network:
    return network.compute(request["data"], _settings_of(request), progress)


def _lookup_layout(request: Settings) -> Layout | None:
    found = _lookup(request)
    return network.cached_layout(found) if found else None


def _compute_layout(request: Settings, progress: Progress) -> None:
    network.compute_layout(_compute(request, progress))


GATE = Gate("network", _lookup, _compute).register()
LAYOUT_GATE = Gate("straightened", _lookup_layout, _compute_layout).register()
