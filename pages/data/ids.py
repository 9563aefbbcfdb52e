"""The ids of the Data page's components. `assets/upload.js` knows the first three."""

from typing import Any

from pages.framing import url_id

UPLOADED = "data-uploaded"
UPLOAD_STATUS = "data-upload-status"
UPLOAD_BAR = "data-upload-bar"

BODY = "data-body"
PROBLEM = "data-problem"
TITLE = "data-title"

COVERAGE = "data-coverage"
HEATMAP = "data-heatmap"
SENSOR = "data-sensor"
SENSOR_IN_URL = url_id("data-sensor")
SENSORS = "data-sensors"
FIRST_ROWS = "data-first-rows"
TABLE_KIND = "data-table-kind"
TABLES = "data-tables"


def action(name: Any) -> dict[str, str]:
    """A button. Which ones are on the page depends on what is shown."""
    return {"type": "data-action", "name": name}


def answer(value: Any) -> dict[str, str]:
    """A button that answers the reader's open question."""
    return {"type": "data-answer", "name": value}


def option(name: Any) -> dict[str, str]:
    """The control for a field of ReadOptions."""
    return {"type": "data-option", "name": name}
