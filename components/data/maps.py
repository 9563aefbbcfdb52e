"""The coverage of sensors by days, and one sensor by day and hour."""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from analytics.coverage import Coverage
from analytics.errors import AnalysisError
from analytics.periods import DAY, fold
from components.charts import figure_of, message_figure, period_axis, plain, slim_bar
from components.theme import Theme
from components.words import offset_label
from ingest import Dataset

_MOST_CELLS = 400_000
_MOST_NAMES = 16
_LONGEST_NAME = 26
_DATE_AXIS = {"type": "date", "showgrid": False, "hoverformat": "%a %-d %b %Y"}


def coverage_map(coverage: Coverage, names: list[str], theme: Theme) -> go.Figure:
    """A row's `y` is its sensor's index and name. Past a size, several days share a column."""
    days_a_column = -(-coverage.shares.size // _MOST_CELLS)
    firsts = np.arange(0, len(coverage.days), days_a_column)
    widths = np.diff(firsts, append=len(coverage.days))
    percent = 100 * np.add.reduceat(coverage.shares, firsts) / widths[:, None]
    rows = [f"{index + 1}. {plain(name)}" for index, name in enumerate(names)]
    labelled = slice(None, None, -(-len(names) // _MOST_NAMES))
    cells = go.Heatmap(
        z=percent.T.astype(np.uint8),
        **_days(coverage.days[0], days_a_column),
        y=rows,
        zmin=0,
        zmax=100,
        colorscale=[theme.alert, theme.calm],
        colorbar={**slim_bar("Readings present"), "ticksuffix": "%"},
        hovertemplate="%{y}<br>%{x}: %{z}% present<extra></extra>",
    )
    yaxis = {
        "type": "category",
        "autorange": "reversed",
        "showgrid": False,
        "tickvals": rows[labelled],
        "ticktext": [plain(_shortened(name)) for name in names[labelled]],
        "tickfont": {"size": 11},
    }
    return figure_of(theme, [cells], xaxis=_DATE_AXIS, yaxis=yaxis)


def sensor_at(row_label: str) -> int:
    """The sensor behind a clicked row of the coverage map."""
    return int(row_label.partition(".")[0]) - 1


def day_by_hour(dataset: Dataset, sensor: int, theme: Theme) -> go.Figure:
    values, unit = dataset.values[:, [sensor]], plain(dataset.sensors[sensor].unit)
    if np.isnan(values).all():
        return message_figure(theme, "This sensor has no readings. Choose another.")
    try:
        folded = fold(dataset.clock, values, dataset.step_seconds)
    except AnalysisError:
        return message_figure(theme, "The readings are too far apart to show hours of the day.")
    dates = folded.starts.astype("datetime64[D]")
    day_numbers = (dates - dates[0]).astype(np.int64)
    cells = np.full((folded.cube.shape[1], day_numbers[-1] + 1), np.nan, dtype=np.float32)
    cells[:, day_numbers] = folded.cube[:, :, 0].T
    low, high = np.nanpercentile(cells, [0.5, 99.5])  # One spike would flatten the scale.
    clock = [offset_label(slot * folded.slot_seconds) for slot in range(len(cells))]
    heat = go.Heatmap(
        z=cells,
        **_days(dates[0], 1),
        y=clock,
        **({"zmin": low, "zmax": high} if low < high else {}),
        colorscale="Viridis",
        colorbar=slim_bar(unit),
        hoverongaps=False,
        hovertemplate=f"%{{x}}, %{{y}}<br>%{{z:.4~r}} {unit}<extra></extra>",
    )
    hours = period_axis(0, DAY, DAY)
    yaxis = {
        "type": "category",
        "showgrid": False,
        "tickvals": [tick / folded.slot_seconds - 0.5 for tick in hours["tickvals"]],
        "ticktext": hours["ticktext"],
    }
    return figure_of(theme, [heat], xaxis=_DATE_AXIS, yaxis=yaxis)


def _days(first: np.datetime64, days_a_column: int) -> dict[str, Any]:
    return {"x0": f"{first} 12:00", "dx": days_a_column * DAY * 1000}


def _shortened(name: str) -> str:
    """Both ends stay, since either may be what tells one point from the next."""
    half = _LONGEST_NAME // 2
    return name if len(name) <= _LONGEST_NAME else f"{name[:half]}…{name[1 - half :]}"
