"""The gate that provides a dataset's day scores."""

from analytics.errors import AnalysisError
from analytics.findings import Assessment
from pages.gate import Gate, Progress, Settings
from workspace import findings
from workspace.review import Review

SENSITIVITIES = {"1": "Lowest", "2": "Low", "3": "Normal", "4": "High", "5": "Highest"}


def _lookup(request: Settings) -> Assessment | None:
    found = findings.cached(request["data"])
    if isinstance(found, AnalysisError):
        raise AnalysisError(str(found))
    return found


def _compute(request: Settings, progress: Progress) -> None:
    findings.compute(request["data"], progress)


GATE = Gate("findings", _lookup, _compute).register()


def review_of(ready: Settings, sensitivity: str) -> Review:
    return findings.stored_review(ready["data"], GATE.result(ready), int(sensitivity))
