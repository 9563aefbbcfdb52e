"""What a sensor did, drawn over what was expected of it."""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from analytics.arrays import Floats
from components.charts import NOT_IN_CSV, figure_of, plain
from components.theme import Theme


def band_chart(
    theme: Theme,
    *,
    seen: tuple[Floats, Floats],
    expected: tuple[Floats, Floats, Floats, Floats],
    unit: str,
    xaxis: dict[str, Any],
    start: np.datetime64 | None,
) -> go.Figure:
    """`seen` is (x, values); `expected` is (x, low, center, high). A NaN is drawn as a gap.

    An x is in seconds from `start`, or without one, into any day.
    """
    x, low, center, high = expected
    origin = "" if start is None else str(start.astype("datetime64[s]"))
    outline_x, outline_y = _outline(x, low, high)
    value = f"%{{y:.4~r}} {plain(unit)}<extra></extra>"
    known = np.pad(np.isfinite(seen[1]), 1)
    alone = known[1:-1] & ~known[:-2] & ~known[2:]
    traces = [
        go.Scatter(
            x=outline_x,
            y=outline_y,
            name="Edge of the band",
            mode="none",
            fill="toself",
            fillcolor=theme.band,
            hoverinfo="skip",
        ),
        go.Scatter(
            x=x,
            y=center,
            name="Expected",
            mode="lines",
            line={"color": theme.muted, "width": 1.2, "dash": "dot"},
            hovertemplate=f"Expected {value}",
        ),
        go.Scatter(
            x=seen[0],
            y=seen[1],
            name="Seen",
            mode="lines",
            line={"color": theme.alert, "width": 1.8},
            hovertemplate=f"Seen {value}",
        ),
        # A reading with no neighbor has no line to show it.
        go.Scatter(
            x=seen[0][alone],
            y=seen[1][alone],
            meta=NOT_IN_CSV,
            mode="markers",
            marker={"color": theme.alert, "size": 3},
            hoverinfo="skip",
        ),
    ]
    return figure_of(
        theme,
        traces,
        xaxis={**xaxis, "fixedrange": True},
        yaxis={"nticks": 5, "fixedrange": True},
        margin={"l": 4, "r": 16, "t": 4, "b": 4},
        font={"size": 11},
        hovermode="closest",
        meta={"seconds_from": origin, "unit": unit},
    )


def _outline(x: Floats, low: Floats, high: Floats) -> tuple[list[float], list[float]]:
    """One closed shape for each stretch in which the band is known."""
    known = np.pad(np.isfinite(low) & np.isfinite(high), 1)
    xs: list[float] = []
    ys: list[float] = []
    for start, end in np.flatnonzero(np.diff(known)).reshape(-1, 2):
        xs += [*x[start:end], *x[start:end][::-1], np.nan]
        ys += [*low[start:end], *high[start:end][::-1], np.nan]
    return xs, ys
