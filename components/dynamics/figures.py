"""The signal, its close-ups, the field and the transition matrix."""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from analytics.markov.drawing import peaks
from components.charts import NOT_IN_CSV, figure_of, plain, slim_bar
from components.theme import Theme
from components.words import number_label
from workspace.dynamics import Dynamics, Stretch

_MOST_POINTS = 3_000
_MOST_CELLS = 250


def mode_color(theme: Theme, community: int) -> str:
    """Modes past the palette share its last color, and are told apart by number."""
    return theme.categories[min(community, len(theme.categories) - 1)]


def signal_figure(found: Dynamics, theme: Theme) -> go.Figure:
    """Under the line runs a ribbon of modes. The selection is added as `shapes`."""
    community = found.encoding.graph.community
    traces = [_line(found, 0, len(found.values) - 1, theme.muted, found.name)]
    for one in range(community.max() + 1):
        spans = [found.times[[s.first, s.last]] for s in found.stretches(community == one)]
        ribbon = go.Scatter(
            x=[time for span in spans for time in (*span.astype(str), None)],
            y=[0, 0, None] * len(spans),
            mode="lines",
            line={"color": mode_color(theme, one), "width": 9},
            name=f"Mode {one + 1}",
            hoverinfo="name",
            yaxis="y2",
            meta=NOT_IN_CSV,
        )
        traces.append(ribbon)
    for stretch in found.rare:
        traces.append(_line(found, stretch.first, stretch.last, theme.alert, "Rare", 300))
    # Plotly selects only where some trace has markers.
    traces[0].update(mode="lines+markers", marker={"size": 1, "opacity": 0, "maxdisplayed": 2})
    return figure_of(
        theme,
        traces,
        dragmode="select",
        selectdirection="h",
        xaxis={"type": "date", "anchor": "y2", "range": found.times[[0, -1]].astype(str).tolist()},
        yaxis={"domain": [0.1, 1], "title": {"text": plain(found.unit)}},
        yaxis2={"domain": [0, 0.08], "visible": False, "fixedrange": True},
    )


def selection_shapes(found: Dynamics, chosen: list[Stretch], theme: Theme) -> list[dict[str, Any]]:
    look = {"type": "rect", "yref": "paper", "y0": 0, "y1": 1, "layer": "below", "opacity": 0.25}
    look |= {"fillcolor": theme.accent, "line": {"width": 1, "color": theme.accent}}
    times = found.times
    return [{**look, "x0": str(times[one.first]), "x1": str(times[one.last])} for one in chosen]


def close_up(found: Dynamics, stretch: Stretch, theme: Theme) -> go.Figure:
    """With as much again on each side, for comparison."""
    margin = max(stretch.last - stretch.first, 24)
    first, last = max(stretch.first - margin, 0), min(stretch.last + margin, len(found.values) - 1)
    color = theme.alert if found.encoding.rare[stretch.vertices].all() else theme.accent
    traces = [
        _line(found, first, last, theme.muted, found.name),
        _line(found, stretch.first, stretch.last, color, "Selected"),
    ]
    return figure_of(theme, traces, yaxis={"title": {"text": plain(found.unit)}})


def shape_figure(found: Dynamics, community: int, theme: Theme) -> go.Figure:
    """A mode's typical stretch over a few of its others, on the scale of the whole signal."""
    encoding = found.encoding
    members = np.flatnonzero(encoding.graph.community == community)
    traces = []
    for vertex in (*members[:: max(len(members) // 6, 1)], encoding.typical[community]):
        values = found.values[encoding.bounds[vertex] : encoding.bounds[vertex + 1]]
        kept = peaks(values, 120)
        line = {"color": mode_color(theme, community), "width": 1}
        traces.append(go.Scatter(x=kept, y=values[kept], mode="lines", line=line, opacity=0.25))
    traces[-1].update(opacity=1, line_width=2.5)
    low, high = np.quantile(found.values, [0.002, 0.998])
    extent = [low - 0.05 * (high - low), high + 0.05 * (high - low)]
    return figure_of(
        theme,
        traces,
        hovermode=False,
        margin={"l": 2, "r": 2, "t": 2, "b": 2},
        xaxis={"visible": False, "fixedrange": True},
        yaxis={"range": extent, "fixedrange": True, "nticks": 3},
    )


def field_figure(found: Dynamics, theme: Theme) -> go.Figure:
    encoding = found.encoding
    cuts = np.arange(0, len(encoding.field), -(-len(encoding.field) // _MOST_CELLS))
    counts = np.diff(np.r_[cuts, len(encoding.field)])
    sums = np.add.reduceat(np.add.reduceat(encoding.field, cuts), cuts, axis=1)
    times = np.maximum.accumulate(found.times[encoding.bounds[cuts]]).astype(str).tolist()
    days = (found.times[-1] - found.times[0]) / np.timedelta64(1, "D")
    form = "%H:%M" if days < 2 else "%b %-d" if days < 400 else "%m/%y"
    axis = {"type": "date", "nticks": 4, "tickangle": 0, "tickformat": form}
    return _heatmap(sums / counts / counts[:, None], times, axis, theme)


def matrix_figure(found: Dynamics, theme: Theme) -> go.Figure:
    edges = found.encoding.edges
    labels = [f"{at + 1}: to {number_label(top)}" for at, top in enumerate(edges[1:])]
    ticks = range(0, len(labels), -(-len(labels) // 4))
    axis = {
        "tickvals": [labels[at] for at in ticks],
        "ticktext": [number_label(edges[at + 1]) for at in ticks],
        "tickangle": 0,
    }
    return _heatmap(found.encoding.matrix, labels, axis, theme)


def _heatmap(cells: Any, labels: list[str], axis: dict[str, Any], theme: Theme) -> go.Figure:
    trace = go.Heatmap(
        z=cells.astype(np.float32),
        x=labels,
        y=labels,
        zmin=0,
        colorscale=[theme.surface, theme.muted, theme.ink],
        colorbar=slim_bar(""),
        hovertemplate="From %{y}<br>to %{x}<br>%{z:.3f}<extra></extra>",
    )
    return figure_of(theme, [trace], xaxis=axis, yaxis={**axis, "autorange": "reversed"})


def _line(
    found: Dynamics, first: int, last: int, color: str, name: str, most: int = _MOST_POINTS
) -> go.Scatter:
    """Broken at gaps, where those are wide enough to be seen."""
    kept = first + peaks(found.values[first : last + 1], most)
    gaps_before = np.r_[0, np.cumsum(found.breaks)][kept]
    times = found.times[kept]
    wide = np.diff(times) > (times[-1] - times[0]) / most
    cuts = 1 + np.flatnonzero((np.diff(gaps_before) > 0) & wide)
    return go.Scatter(
        x=np.insert(times, cuts, times[cuts]).astype(str).tolist(),
        y=np.insert(found.values[kept], cuts, np.nan),
        mode="lines",
        line={"color": color, "width": 1.2},
        name=plain(name),
        hovertemplate=f"%{{x}}<br>%{{y:.4g}} {plain(found.unit)}<extra></extra>",
    )
