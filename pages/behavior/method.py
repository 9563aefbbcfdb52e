"""The settings that need a new projection, and the gate that provides it."""

from analytics.cmds import Kernel
from pages.gate import Gate, Progress, Settings
from workspace import behavior
from workspace.behavior import Behavior, BehaviorSettings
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
    return behavior.cached(request["data"], _settings_of(request))


def _compute(request: Settings, progress: Progress) -> None:
    behavior.compute(request["data"], _settings_of(request), progress)


GATE = Gate("behavior", _lookup, _compute).register()
