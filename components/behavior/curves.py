"""Every period's curve, the chosen ones around their nominal curve, and the raw projection."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go
from plotly.colors import sample_colorscale

from analytics.arrays import Floats, Ints
from analytics.findings import DEFAULT_SENSITIVITY, threshold
from components.charts import SCORE_LABELS, color_bar, figure_of, period_axis
from components.findings.series import score_shades
from components.theme import Theme
from components.words import date_label, number_label, offset_label, period_label, period_noun
from workspace.behavior import Behavior
from workspace.behavior_focus import Focus

# Curves of like color share a trace, which draws twice as fast as a trace each.
_SHADES = 24
_MOST_RAW_POINTS = 5_000
_BEHAVIOR_AXIS = {"title": {"text": "Behavior (no unit)"}, "showticklabels": False}


def all_curves(behavior: Behavior, theme: Theme) -> go.Figure:
    everything = np.arange(len(behavior.starts))
    labels = [period_label(start, behavior.period_seconds) for start in behavior.starts]
    shades = _date_shades(behavior)
    lines = _bundles(behavior, everything, slice(None), shades, theme.date_scale, labels)
    return figure_of(
        theme,
        [*lines, _date_bar(behavior, theme)],
        xaxis=period_axis(0, behavior.period_seconds, behavior.period_seconds),
        yaxis=_BEHAVIOR_AXIS,
        hoverdistance=40,
        meta={"seconds_from": ""},
    )


def overview_marks(
    behavior: Behavior, slots: slice, opened: int | None, theme: Theme
) -> list[dict[str, Any]]:
    """Shapes for `all_curves`, which change without drawing it again: hours and the open period."""
    start, end = span_seconds(behavior, slots)
    veil = {"type": "rect", "yref": "paper", "y0": 0, "y1": 1, "line": {"width": 0}}
    marks: list[dict[str, Any]] = [
        {**veil, "x0": left, "x1": right, "fillcolor": theme.surface, "opacity": 0.72}
        for left, right in ((0, start), (end, behavior.period_seconds))
        if right > left
    ]
    if opened is not None:
        points = zip(slot_middles(behavior), behavior.profiles[opened], strict=True)
        path = "M" + "L".join(f"{x:.0f},{y:.9f}" for x, y in points)
        marks.append({"type": "path", "path": path, "line": {"color": theme.ink, "width": 2}})
    return marks


def chosen_curves(
    behavior: Behavior, focus: Focus, opened: int | None, theme: Theme, scores: Floats | None = None
) -> go.Figure:
    """Colored by outlierness, or by `scores` (one for every period) where they are given."""
    periods, degrees = focus.periods[focus.shown], focus.nominal.outlierness[focus.shown]
    measure, shades, ticks = "Outlierness", degrees, ("0", "0.5", "1")
    if scores is not None:
        measure, degrees, ticks = "Day score", scores[periods], SCORE_LABELS
        shades = score_shades(np.nan_to_num(degrees), threshold(DEFAULT_SENSITIVITY))
    labels = [
        f"{period_label(behavior.starts[period], behavior.period_seconds)}"
        f"<br>{measure} {number_label(round(degree, 2))}"
        for period, degree in zip(periods, degrees, strict=True)
    ]
    traces = _bundles(behavior, periods, focus.slots, shades, theme.unusual_scale, labels)
    seconds = slot_middles(behavior)[focus.slots]

    def named_line(name: str, values: Floats, **line: Any) -> go.Scatter:
        style = {"mode": "lines", "line": line, "hoverinfo": "skip", "showlegend": True}
        return go.Scatter(x=seconds, y=values, name=name, **style)

    noun = period_noun(behavior.period_seconds)
    traces.append(
        named_line(f"Nominal {noun}", focus.nominal.curve, color=theme.ink, width=2.5, dash="dot")
    )
    if opened is not None:
        (color,) = sample_colorscale(theme.unusual_scale, shades[periods == opened])
        name = period_label(behavior.starts[opened], behavior.period_seconds)
        traces.append(
            named_line(name, behavior.profiles[opened, focus.slots], color=color, width=4)
        )
    return figure_of(
        theme,
        [*traces, color_bar(theme.unusual_scale, ticks, measure)],
        xaxis=period_axis(*span_seconds(behavior, focus.slots), behavior.period_seconds),
        yaxis=_BEHAVIOR_AXIS,
        hoverdistance=40,
        meta={"seconds_from": ""},
        showlegend=True,
        legend={"orientation": "h", "y": 1, "yanchor": "bottom", "x": 0, "itemclick": False},
    ).update_traces(showlegend=False, selector=lambda trace: trace.name is None)


def raw_projection(behavior: Behavior, theme: Theme) -> go.Figure:
    """The projection before it is unfolded: each slot is a vertical line of points."""
    count, slots = behavior.profiles.shape
    drawn = np.random.default_rng(0).permutation(count * slots)[:_MOST_RAW_POINTS]
    periods, columns = np.divmod(drawn, slots)
    length = behavior.period_seconds
    dates = [period_label(start, length) for start in behavior.starts]
    times = [offset_label(slot * behavior.slot_seconds, length) for slot in range(slots)]
    points = go.Scatter(
        x=behavior.projection.slot_positions[columns].astype(np.float32),
        y=behavior.profiles[periods, columns].astype(np.float32),
        mode="markers",
        marker={"color": columns / slots, "colorscale": theme.date_scale, "size": 4},
        text=[f"{dates[row]}, {times[slot]}" for row, slot in zip(periods, columns, strict=True)],
        customdata=periods.tolist(),
        hoverinfo="text",
    )
    quarters = [offset_label(length * quarter // 4, length) for quarter in range(5)]
    sampled = f" ({len(drawn):,} of {count * slots:,} points)" * (len(drawn) < count * slots)
    noun = period_noun(length)
    return figure_of(
        theme,
        [points, color_bar(theme.date_scale, quarters, f"Time of {noun}")],
        xaxis={"title": {"text": f"Place of the time of {noun}{sampled}"}, "showticklabels": False},
        yaxis=_BEHAVIOR_AXIS,
    )


def slot_middles(behavior: Behavior) -> Floats:
    return (np.arange(behavior.profiles.shape[1]) + 0.5) * behavior.slot_seconds


def span_seconds(behavior: Behavior, slots: slice) -> tuple[int, int]:
    return slots.start * behavior.slot_seconds, slots.stop * behavior.slot_seconds


def _bundles(
    behavior: Behavior,
    periods: Ints,
    slots: slice,
    shades: Floats,
    scale: Sequence[str],
    labels: Sequence[str],
) -> list[go.Scatter]:
    """Lines colored by `shades` from 0 to 1. A point's `customdata` is its period."""
    seconds = np.append(slot_middles(behavior)[slots], np.nan).astype(np.float32)
    curves = np.pad(behavior.profiles[periods, slots], ((0, 0), (0, 1)), constant_values=np.nan)
    levels = np.round(shades * (_SHADES - 1)).astype(int)
    colors = sample_colorscale(scale, _SHADES)
    crowded = len(periods) > 60
    traces = []
    for level in np.unique(levels):
        members = np.flatnonzero(levels == level)
        traces.append(
            go.Scatter(
                x=np.tile(seconds, len(members)),
                y=curves[members].ravel().astype(np.float32),
                customdata=np.repeat(periods[members], len(seconds)).astype(object),
                text=np.repeat([labels[member] for member in members.tolist()], len(seconds)),
                mode="lines",
                line={"color": colors[level], "width": 1 if crowded else 1.5},
                opacity=0.75 if crowded else 0.9,
                hoverinfo="text",
            )
        )
    return traces


def _date_shades(behavior: Behavior) -> Floats:
    """By rank, so that a log with long gaps still uses the whole scale."""
    return np.linspace(0, 1, len(behavior.starts))


def _date_bar(behavior: Behavior, theme: Theme) -> go.Scatter:
    count = len(behavior.starts)
    marked = np.linspace(0, count - 1, min(count, 4)).round().astype(int)
    years = len(np.unique(behavior.starts.astype("datetime64[Y]"))) > 1
    labels = [date_label(start, weekday=False, year=years) for start in behavior.starts[marked]]
    return color_bar(theme.date_scale, labels, "")
