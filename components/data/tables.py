"""The table in which sensors are corrected, and a look at the first rows."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from analytics.points import Point
from components.grid import grid
from components.words import number_label
from ingest import Correction, Dataset, Kind, ReadOptions, Sensor, Statistics, Table

_FIRST_ROWS = 50
_MOST_COLUMNS = 200
_TEXT_FIELDS = ("name", "unit", "group")


def sensor_grid(
    component_id: str,
    dataset: Dataset,
    options: ReadOptions | None,
    points: Sequence[Point],
    settled: Collection[str],
) -> Any:
    """Editable where there are `options` to correct.

    `settled` are the sensors whose equipment was set among the points, which has the last word.
    """
    edit = {"editable": options is not None}
    text = {**edit, "cellDataType": "text"}
    tick = {**edit, "cellDataType": "boolean", "flex": 0, "minWidth": 60, "sortable": False}
    figure = {"type": "rightAligned", "sortable": False, "minWidth": 92}
    kinds = {"cellEditor": "agSelectCellEditor", "cellEditorParams": {"values": list(Kind)}}
    name_width = min(max(36 + 8 * max(map(len, dataset.names)), 120), 340)
    columns = [
        {"field": "use", "width": 60, "pinned": "left", **tick},
        {
            "field": "name",
            "width": name_width,
            "flex": 0,
            "pinned": "left",
            "tooltipField": "key",
            **text,
        },
        {"field": "unit", "minWidth": 70, **text},
        {"field": "kind", "minWidth": 116, **text, **kinds},
        {"field": "group", "headerName": "Equipment", "minWidth": 110, **text}
        | {"editable": options is not None and {"function": "!params.data.settled"}},
        *({"field": name, **figure} for name in ("readings", "mean", "min", "max")),
        {"field": "counter", "width": 84, "headerTooltip": "A running total, shown as use", **tick},
        {"field": "held", "width": 64, "headerTooltip": "Holds its value between readings", **tick},
    ]
    rows = sensor_rows(dataset, options or ReadOptions())
    for row, point in zip(rows, points, strict=False):  # Those left out come last, and have none.
        row.update(
            group=point.equipment, drawn_group=point.equipment, settled=row["key"] in settled
        )
    if any(row["masked"] or not row["mask"] for row in rows):
        tip = "Take error codes such as -9999 for missing"
        columns += [{"field": "mask", "width": 68, "headerTooltip": tip, **tick}]
        columns += [{"field": "masked", **figure}]
    return grid(component_id, columns, rows)


def sensor_rows(dataset: Dataset, options: ReadOptions) -> list[dict[str, Any]]:
    used = zip(dataset.sensors, dataset.statistics, strict=True)
    return [
        *(_row(sensor, figures, options) for sensor, figures in used),
        *(_row(sensor, None, options) for sensor in dataset.left_out),
    ]


def corrections(
    dataset: Dataset, options: ReadOptions, edited: Iterable[Mapping[str, Any]]
) -> dict[str, Correction]:
    """The options' corrections, with those that the edited rows add. An emptied name is undone."""
    drawn = {row["key"]: row for row in sensor_rows(dataset, options)}
    found = dict(options.sensors)
    for row in edited:
        key = row["key"]
        before = drawn[key] | {"group": row.get("drawn_group", drawn[key]["group"])}
        changed = {name for name in before if row.get(name) != before[name]}
        fields: dict[str, Any] = {
            name: (row[name] or "").strip() for name in changed & {*_TEXT_FIELDS}
        }
        fields |= {name: bool(row[name]) for name in changed & {"counter", "held"}}
        if "kind" in changed:
            fields["kind"] = Kind(row["kind"])
        if fields.get("name") == "":
            fields["name"] = None
        found[key] = replace(
            found.get(key, Correction()),
            **fields,
            leave_out=not row["use"],
            keep_masked=not row["mask"],
        )
    return {key: change for key, change in found.items() if change != Correction()}


def first_rows(component_id: str, data: Dataset | Table) -> Any:
    if isinstance(data, Table):
        text, names = data.text, list(data.names)
    else:
        stamps = np.char.replace(data.clock[:_FIRST_ROWS].astype(str), "T", " ")
        text, names = {"Time": tuple(stamps.tolist())}, data.names
    numbers = [
        ["" if np.isnan(value) else f"{value:.6g}" for value in column]
        for column in data.values[:_FIRST_ROWS, :_MOST_COLUMNS].T
    ]
    cells: list[Sequence[str]] = [*(column[:_FIRST_ROWS] for column in text.values()), *numbers]
    columns = [
        {"field": f"c{index}", "headerName": name, "headerTooltip": name, "sortable": False}
        | ({"minWidth": 175} if index < len(text) else {"minWidth": 130, "type": "rightAligned"})
        for index, name in enumerate([*text, *names[:_MOST_COLUMNS]])
    ]
    rows = [{f"c{at}": cell for at, cell in enumerate(row)} for row in zip(*cells, strict=True)]
    return grid(component_id, columns, rows)


def _row(sensor: Sensor, figures: Statistics | None, options: ReadOptions) -> dict[str, Any]:
    key = sensor.detected_name or sensor.name
    numbers = {name: getattr(figures, name, None) for name in ("mean", "min", "max")}
    return {
        "key": key,
        "use": figures is not None,
        **{name: getattr(sensor, name) for name in (*_TEXT_FIELDS, "counter", "held", "masked")},
        "kind": sensor.kind.value,
        "mask": not options.sensors.get(key, Correction()).keep_masked,
        "readings": f"{figures.readings:,}" if figures else "",
        **{name: "" if value is None else number_label(value) for name, value in numbers.items()},
    }
