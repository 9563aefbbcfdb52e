"""What every chart shares: its frame, its clock axis, and text that stays text."""

import html
from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go
from dash import dcc

from analytics.periods import DAY
from components.theme import Theme, template
from components.words import offset_label

# `assets/downloads.js` makes a chart's CSV from its traces, but for those with this `meta`.
# The layout's `meta` may give a whole `table` instead, or say that x is in `seconds_from` a time.
NOT_IN_CSV = "drawn only"
SCORE_LABELS = ("Usual", "Flagged", "Far off")
_TICK_SECONDS = (1, 5, 15, 60, 300, 900, 1_800, 3_600, 7_200, 10_800, 21_600, 43_200, DAY, 7 * DAY)


def graph(
    component_id: str | None = None, figure: go.Figure | None = None, name: str = "chart"
) -> dcc.Graph:
    """A chart that fills its parent. Its downloads are called by its id, or else by `name`."""
    config: Any = {
        "displaylogo": False,
        "showSendToCloud": False,
        "displayModeBar": "hover" if component_id else False,
        "modeBarButtons": [["resetScale2d", "toImage"]],
        "toImageButtonOptions": {"filename": component_id or name, "scale": 2},
    }
    named: dict[str, Any] = {"id": component_id} if component_id else {}
    return dcc.Graph(
        **named,
        figure=_placeholder() if figure is None else figure,
        config=config,
        responsive=True,
        className="chart",
    )


def figure_of(theme: Theme, traces: Sequence[Any] = (), **layout: Any) -> go.Figure:
    return go.Figure(data=list(traces), layout={"template": template(theme), **layout})


def message_figure(theme: Theme, message: str) -> go.Figure:
    """Stands in for a chart that has nothing to draw, and says what to do."""
    note = {"text": plain(message), "showarrow": False, "font": {"size": 14}}
    hidden = {"visible": False}
    return figure_of(theme, annotations=[note], xaxis=hidden, yaxis=hidden)


def plain(text: str) -> str:
    """Plotly reads tags in its labels and `%{…}` in its templates; a user's text has neither."""
    return html.escape(text, quote=False).replace("%{", "&#37;{")


def period_axis(start: int, end: int, period_seconds: int, most_ticks: int = 8) -> dict[str, Any]:
    """An axis of seconds into the period, from `start` to `end`, labelled with clock times."""
    spacing = next(
        (size for size in _TICK_SECONDS if (end - start) / size <= most_ticks),
        DAY * -((start - end) // (DAY * most_ticks)),
    )
    ticks = np.arange(-(-start // spacing) * spacing, end + 1, spacing).tolist()
    labels = [offset_label(tick, period_seconds) for tick in ticks]
    if spacing >= DAY:
        labels = [label.removesuffix(" 00:00") for label in labels]
    return {"range": [start, end], "tickvals": ticks, "ticktext": labels, "tickangle": 0}


def slim_bar(title: str) -> dict[str, Any]:
    label = {"text": title, "side": "right", "font": {"size": 12}}
    return {"title": label, "thickness": 9, "outlinewidth": 0, "xpad": 0, "x": 1.01}


def score_bar() -> dict[str, Any]:
    return slim_bar("") | {"tickvals": [0, 0.5, 1], "ticktext": SCORE_LABELS}


def color_bar(scale: Sequence[str], labels: Sequence[str], title: str) -> go.Scatter:
    """A legend for lines colored along `scale`, with evenly spaced labels."""
    ticks = {"tickvals": np.linspace(0, 1, len(labels)).tolist(), "ticktext": list(labels)}
    bar = slim_bar(title) | ticks
    marker = {"color": [0], "colorscale": scale, "cmin": 0, "cmax": 1, "colorbar": bar}
    return go.Scatter(x=[None], y=[None], mode="markers", marker=marker, hoverinfo="skip")


def _placeholder() -> dict[str, Any]:
    hidden, clear = {"visible": False}, "rgba(0, 0, 0, 0)"
    return {
        "layout": {"xaxis": hidden, "yaxis": hidden, "paper_bgcolor": clear, "plot_bgcolor": clear}
    }
