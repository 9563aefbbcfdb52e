"""The form for the reader's options, both ways."""

import functools
import zoneinfo
from collections.abc import Mapping
from typing import Any

from dash import dcc, html

from components.widgets import field, menu
from ingest import Dataset, ReadOptions
from pages.data import ids
from workspace.errors import WorkspaceError
from workspace.settings import format_duration, parse_duration

_DATE_ORDERS = {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"}
_DECIMAL_MARKS = {".": "Point: 1.5", ",": "Comma: 1,5"}
_STAMPS = {"start": "Start of the step", "end": "End of the step"}


def options_form(options: ReadOptions, dataset: Dataset | None) -> html.Div:
    def pick(
        name: str, label: str, choices: Mapping[str, str], value: str | None, found: Any
    ) -> Any:
        control = menu(
            ids.option(name), choices, value, clearable=True, placeholder=found or "Detect"
        )
        return field(label, control)

    def write(name: str, label: str, value: Any, found: Any) -> Any:
        control = dcc.Input(
            id=ids.option(name), value=str(value or ""), placeholder=found or "Detect"
        )
        return field(label, control)

    zones = {zone: zone for zone in filter(None, (options.timezone, *_zones()))}
    step = options.step and format_duration(options.step)
    stamps = {None: None, False: "start", True: "end"}[options.interval_end]
    fields = [
        pick("timezone", "Time zone", zones, options.timezone, dataset and dataset.timezone),
        pick("date_order", "Date order", _DATE_ORDERS, options.date_order, None),
        write("step", "Step", step, dataset and format_duration(dataset.step_seconds)),
    ]
    rare = [
        pick("decimal", "Decimal mark", _DECIMAL_MARKS, options.decimal, None),
        pick("interval_end", "A time marks the", _STAMPS, stamps, None),
        write("encoding", "Encoding", options.encoding, None),
        write("year", "Year, if dates have none", options.year, None),
    ]
    more = [html.Summary("More options"), html.Div(rare, className="option-fields")]
    return html.Div([html.Div(fields, className="option-fields"), html.Details(more)])


def options_from(form: Mapping[str, str | None]) -> dict[str, Any]:
    """The fields of ReadOptions that the form holds."""
    given: dict[str, Any] = {name: (text or "").strip() or None for name, text in form.items()}
    if given["year"] and not given["year"].isdecimal():
        raise WorkspaceError(f"The year must be a number, not {given['year']!r}.")
    return given | {
        "step": given["step"] and parse_duration(given["step"]),
        "year": given["year"] and int(given["year"]),
        "interval_end": given["interval_end"] and given["interval_end"] == "end",
    }


@functools.cache
def _zones() -> list[str]:
    named = (zone for zone in zoneinfo.available_timezones() if "/" in zone)
    return [
        "UTC",
        *sorted(zone for zone in named if not zone.startswith(("Etc", "posix", "right"))),
    ]
