"""The settings that need a new projection, and the gate that provides it."""

from analytics.cmds import Kernel
from analytics.findings import Assessment
from analytics.periods import DAY
from pages.framing import Query
from pages.gate import Gate, Progress, Settings
from workspace import behavior, findings
from workspace.behavior import Behavior, BehaviorSettings
from workspace.datasets import Entry
from workspace.errors import WorkspaceError
from workspace.settings import parse_duration

KERNELS = {
    Kernel.LINEAR.value: "Linear",
    Kernel.RBF.value: "RBF",
    Kernel.ISOMAP.value: "Isomap",
    Kernel.LLE.value: "LLE",
    Kernel.LAPLACIAN.value: "Laplacian eigenmaps",
}
CUSTOM = "custom"
PERIODS = {"day": "Day", "week": "Week", CUSTOM: "Other"}


def request_for(entry: Entry, query: Query) -> Settings:
    return {
        "data": entry.id,
        "kernel": query.get("kernel") or next(iter(KERNELS)),
        "period": query.get("period") or "day",
        "step": query.get("step") or "",
    }


def _settings_of(request: Settings) -> BehaviorSettings:
    if request["kernel"] not in KERNELS:
        raise WorkspaceError(f"There is no kernel called {request['kernel']!r}.")
    step = request["step"]
    return BehaviorSettings(
        Kernel(request["kernel"]),
        parse_duration(request["period"]),
        parse_duration(step) if step else None,
    )


def _lookup(request: Settings) -> Behavior | None:
    settings = _settings_of(request)
    if settings.period_seconds == DAY and findings.cached(request["data"]) is None:
        return None
    return behavior.cached(request["data"], settings)


def _compute(request: Settings, progress: Progress) -> None:
    settings = _settings_of(request)
    behavior.compute(request["data"], settings, lambda done, step: progress(done / 2, step))
    if settings.period_seconds == DAY:
        findings.compute(request["data"], lambda done, step: progress((1 + done) / 2, step))


def scores_for(request: Settings, result: Behavior) -> Assessment | None:
    """The day scores of the Findings page, where the periods are days and could be scored."""
    found = findings.cached(request["data"]) if result.period_seconds == DAY else None
    return found if isinstance(found, Assessment) else None


GATE = Gate("behavior", _lookup, _compute).register()
