"""What `offbeat inspect` prints."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from analytics.points import Point
from components.printed.points import role_and_equipment
from components.printed.text import columns, one_line
from components.words import count_label
from ingest import Dataset
from workspace.settings import format_duration


def dataset_json(dataset: Dataset, points: Sequence[Point]) -> dict[str, Any]:
    sensors = [
        {"name": s.name, "unit": s.unit, "kind": s.kind.value, "group": s.group}
        | role_and_equipment(point)
        | asdict(figures)
        for s, point, figures in zip(dataset.sensors, points, dataset.statistics, strict=True)
    ]
    return {
        "start": str(dataset.clock[0]),
        "end": str(dataset.clock[-1]),
        "step_seconds": dataset.step_seconds,
        "timezone": dataset.timezone,
        "notes": dataset.notes,
        "sensors": sensors,
    }


def dataset_text(dataset: Dataset) -> str:
    rows = [
        [
            *(sensor.name, sensor.unit, sensor.kind.value, f"{figures.readings:,}"),
            *("" if x is None else f"{x:.5g}" for x in (figures.mean, figures.min, figures.max)),
        ]
        for sensor, figures in zip(dataset.sensors, dataset.statistics, strict=True)
    ]
    summary = (
        f"{count_label(len(rows), 'sensor')} every {format_duration(dataset.step_seconds)}, "
        f"{dataset.clock[0]} to {dataset.clock[-1]} ({dataset.timezone or 'time zone not given'})"
    )
    table = columns(("Sensor", "Unit", "Kind", "Readings", "Mean", "Min", "Max"), rows, range(3, 7))
    notes = "\n".join(f"- {one_line(note)}" for note in dataset.notes)
    return "\n\n".join(filter(None, (summary, table, notes)))
