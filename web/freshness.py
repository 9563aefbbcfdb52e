"""What an open page asks now and then, to follow appended data and to outlive a restart."""

import os
from datetime import UTC, datetime
from typing import Any

import flask

from workspace import datasets
from workspace.errors import REFUSALS

freshness = flask.Blueprint("freshness", __name__)
_STARTED = f"{os.getpid()}-{datetime.now(UTC).timestamp()}"


@freshness.get("/api/freshness")
def of_dataset() -> dict[str, Any]:
    """`version` changes with the data. `newest` ends in Z where the log's zone is known."""
    answer: dict[str, Any] = {"started": _STARTED, "version": "", "newest": None}
    try:
        offered = datasets.entries(flask.current_app.config[datasets.OPENED_FILES])
        entry = datasets.find(flask.request.args.get("data"), offered)
        answer["version"] = datasets.version(entry)
        if entry.has_time and "newest" in flask.request.args:
            answer["newest"] = datasets.newest(entry.id)
    except REFUSALS:
        pass  # The page, built anew, will say what is wrong.
    return answer
