"""The circles, the maps beside them, and the totals by dimension and by iteration."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go
from scipy.spatial.distance import cdist

from analytics.arrays import Floats
from analytics.radii import Circles, Classic, Scree
from components.charts import figure_of, plain
from components.theme import SYMBOLS, Theme
from workspace.radii import SCORE_GROUPS

_SHADES = 5
_MOST_NAMED = 24
_NO_AXIS = {"visible": False}


def circles_figure(
    theme: Theme,
    circles: Circles,
    names: Sequence[str],
    groups: Sequence[str],
    picks: Sequence[int],
) -> go.Figure:
    """The circles are polygons in the data's own units, so they stay true under any zoom."""
    points, radii = circles.points, circles.radii
    large = np.percentile(radii, 95) or 1
    shade = np.minimum(radii / large * _SHADES, _SHADES - 1).astype(int)
    # Many layers of faint circles would add up to a dark one, and hide the centers.
    layers = max(1, np.median((cdist(points, points) < radii).sum(axis=1)) / 2)
    fills, centers = [], []
    for group, color, symbol in _looks(theme, groups):
        own = np.array(groups) == group
        for level in np.unique(shade[own])[::-1]:
            chosen = own & (shade == level)
            opacity = (0.8, 0.55, 0.35, 0.2, 0.1)[level] / layers
            outline = _outlines(points[chosen], radii[chosen])
            look = {
                "fillcolor": _faded(color, opacity),
                "line_color": _faded(color, opacity + 0.12),
            }
            fills.append(go.Scatter(**outline, **look, legendgroup=group, line_width=0.8))
        labels = [plain(name) for name in np.array(names)[own]]
        centers.append(
            go.Scatter(
                x=points[own, 0].tolist(),
                y=points[own, 1].tolist(),
                customdata=np.flatnonzero(own).tolist(),
                text=labels,
                hovertext=[f"radius {radius:.3g}" for radius in radii[own]],
                hovertemplate="<b>%{text}</b><br>%{hovertext}<extra></extra>",
                mode="markers+text" if len(names) <= _MOST_NAMED else "markers",
                textposition="top center",
                marker={"color": color, "symbol": symbol, "size": 6 if len(names) < 600 else 4},
                name=plain(group),
                legendgroup=group,
                showlegend=bool(group),
            )
        )
    columns = dict(zip(("x", "y", "radius"), np.c_[points[:, :2], radii].T.tolist(), strict=True))
    return figure_of(
        theme,
        [*fills, *centers, *_picked(theme, circles, picks)],
        yaxis={"scaleanchor": "x"},
        showlegend=True,
        legend={"orientation": "h", "y": 1, "yanchor": "bottom", "itemsizing": "constant"},
        dragmode="pan",
        uirevision=circles.total,
        meta={"table": {"name": list(names), "group": list(groups), **columns}},
    )


def classic_figure(
    theme: Theme, classic: Classic, names: Sequence[str], groups: Sequence[str]
) -> go.Figure:
    """A larger dot is placed worse, as a larger circle is."""
    points, quality = classic.circles.points, classic.quality
    doubt, hover = np.zeros(len(points)), [plain(name) for name in names]
    if quality is not None:
        doubt = 1 - quality if classic.measure == "cos²" else quality / (quality.max() or 1)
        hover = [f"{n}<br>{classic.measure} {q:.2f}" for n, q in zip(hover, quality, strict=True)]
    colors = {group: color for group, color, _ in _looks(theme, groups)}
    marker = {
        "color": [colors[group] for group in groups],
        "size": (3 + (9 if len(points) < 200 else 4) * doubt).round(1),
        "opacity": 0.7,
        "line_width": 0,
    }
    dots = go.Scatter(
        x=points[:, 0], y=points[:, 1], mode="markers", marker=marker, text=hover, hoverinfo="text"
    )
    return figure_of(theme, [dots], xaxis=_NO_AXIS, yaxis=_NO_AXIS | {"scaleanchor": "x"})


def scree_figure(theme: Theme, scree: Scree) -> go.Figure:
    dimensions = list(range(1, len(scree.maps) + 1))
    line = go.Scatter(
        x=dimensions,
        y=[one.total for one in scree.maps],
        mode="lines+markers+text",
        marker_size=[13 if count == scree.suggested else 6 for count in dimensions],
        text=[" suggested" * (count == scree.suggested) for count in dimensions],
        textposition="top right",
        cliponaxis=False,
        line_color=theme.muted,
        hovertemplate="%{x} dimensions: %{y:.4g}<extra></extra>",
    )
    xaxis = {"title": "Dimensions", "dtick": 1}
    return figure_of(theme, [line], xaxis=xaxis, yaxis={"title": "Total", "rangemode": "tozero"})


def trace_figure(theme: Theme, trace: Floats) -> go.Figure:
    line = go.Scatter(
        y=trace, mode="lines", line={"color": theme.muted, "width": 1}, hoverinfo="x+y"
    )
    return figure_of(theme, [line], xaxis_title="Iteration", yaxis_title="Total")


def _looks(theme: Theme, groups: Sequence[str]) -> list[tuple[str, str, str]]:
    if set(groups) <= set(SCORE_GROUPS):
        colors = (theme.muted, theme.unusual_scale[1], theme.alert)
        return [
            look for look in zip(SCORE_GROUPS, colors, SYMBOLS, strict=False) if look[0] in groups
        ]
    return [
        (group, theme.categories[at % len(theme.categories)], SYMBOLS[at % len(SYMBOLS)])
        for at, group in enumerate(sorted(set(groups)))
    ]


def _outlines(
    points: Floats,
    radii: Floats,
) -> dict[str, Any]:
    corners = 90 if len(points) < 20 else 36
    angles = np.append(np.linspace(0, 2 * np.pi, corners + 1), np.nan)
    x, y = (
        (points[:, axis, None] + radii[:, None] * turn(angles)).ravel().astype("f4")
        for axis, turn in enumerate((np.cos, np.sin))
    )
    quiet = {"hoverinfo": "skip", "showlegend": False}
    return {"x": x, "y": y, "mode": "lines", "fill": "toself", **quiet}


def _picked(theme: Theme, circles: Circles, picks: Sequence[int]) -> list[go.Scatter]:
    points, ink = circles.points[list(picks)], {"color": theme.ink, "width": 1.5}
    rings = _outlines(points, circles.radii[list(picks)]) | {"fill": "none"}
    link = {"x": points[:, 0], "y": points[:, 1], "mode": "lines+markers", "marker_size": 8}
    return [go.Scatter(**rings, line=ink), go.Scatter(**rings | link, line=ink | {"dash": "dot"})]


def _faded(color: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(color[1:])
    return f"rgba({red}, {green}, {blue}, {opacity:.3f})"
