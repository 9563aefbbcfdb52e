"""One station's readings on one day, for the Network page's tooltips."""

from typing import Any

import flask
import numpy as np

from analytics.periods import DAY, fold
from workspace import datasets
from workspace.errors import REFUSALS

curves = flask.Blueprint("curves", __name__)


@curves.get("/api/datasets/<dataset_id>/curves/<int:station>/<date>")
def day_curve(dataset_id: str, station: int, date: str) -> tuple[dict[str, Any], int]:
    try:
        dataset, start = datasets.load(dataset_id), np.datetime64(date, "D")
        rows = np.flatnonzero((dataset.clock >= start) & (dataset.clock < start + 1))
        day = fold(
            dataset.clock[rows], dataset.values[rows, station, None], dataset.step_seconds, DAY
        )
    except (*REFUSALS, ValueError, IndexError):
        return {"error": "There is no such curve."}, 404
    values = [None if np.isnan(value) else float(f"{value:.4g}") for value in day.cube[0, :, 0]]
    return {"unit": dataset.sensors[station].unit, "values": values}, 200
