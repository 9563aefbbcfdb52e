"""The chart of one fault: a panel for each unit, over a strip of the whole log."""

from typing import Any

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from analytics.periods import DAY
from components.charts import NOT_IN_CSV, figure_of, plain
from components.findings.checks.evidence import Line, Panel, Proof, Stroke, colors_of
from components.theme import Theme
from components.words import date_label

# Shares of the height: the strip, where the panels begin above their own labels, and so on.
_STRIP, _PANELS_FROM, _BETWEEN, _STATE = 0.07, 0.19, 0.055, 0.05


def proof_chart(proof: Proof, theme: Theme) -> go.Figure:
    shown, colors = proof.window, iter(colors_of(proof, theme))
    traces, axes = [], {}
    for at, (panel, domain) in enumerate(zip(proof.panels, _domains(proof), strict=True), 2):
        axes[f"yaxis{at}"] = _axis(panel, alone=len(proof.panels) == 1) | {
            "domain": domain,
            "anchor": "x2",
            "fixedrange": True,
        }
        axes[f"yaxis{at}"] |= {"showline": True, "linecolor": theme.muted, "ticklabelstandoff": 3}
        traces += [_trace(proof, panel, line, next(colors), f"y{at}") for line in panel.lines]
    tint = {"fillcolor": theme.alert, "opacity": 0.11, "line": {"width": 0}, "layer": "below"}
    tall = {"type": "rect", "xref": "x2", "yref": "paper", "y0": _PANELS_FROM, "y1": 1}
    shapes = [
        {"x0": start, "x1": end, **tall, **tint}
        for start, end in (_times(shown.start, spell) for spell in proof.faulty)
    ]
    # The tint would run the panels together.
    blank = {"xref": "paper", "x0": 0, "x1": 1, "fillcolor": theme.surface, "line": {"width": 0}}
    shapes += [tall | blank | {"y0": low - _BETWEEN, "y1": low} for low, _ in _domains(proof)[:-1]]
    whole = _times(proof.calendar[0], [0, len(proof.calendar) * DAY])
    return figure_of(
        theme,
        [*traces, *_strip(proof, theme)],
        xaxis=_time_axis(proof.calendar[0], whole, proof.calendar_ticks) | {"showgrid": False},
        yaxis={"domain": [0, _STRIP], "range": [0, 1], "fixedrange": True, "showgrid": False}
        | {"tickvals": [0.5], "ticktext": ["Whole log"]},
        xaxis2=_time_axis(shown.start, _times(shown.start, [0, shown.length]), shown.ticks)
        | {"anchor": "free", "position": _PANELS_FROM, "hoverformat": "%a %-d %b, %H:%M"},
        **axes,
        shapes=shapes + _strip_marks(proof, theme),
        showlegend=True,
        legend={"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "itemwidth": 30}
        | {"itemclick": False, "itemdoubleclick": False, "tracegroupgap": 0},
        barmode="overlay",
        margin={"l": 4, "r": 12, "t": 4, "b": 4},
        font={"size": 11},
    )


def _times(start: np.datetime64, seconds: ArrayLike) -> list[str]:
    moments = start.astype("datetime64[s]") + np.asarray(seconds).astype("timedelta64[s]")
    return [str(moment) for moment in moments]


def _time_axis(start: np.datetime64, span: list[str], ticks: dict[int, str]) -> dict[str, Any]:
    labels = {"tickvals": _times(start, list(ticks)), "ticktext": list(ticks.values())}
    return {"type": "date", "range": span, "tickangle": 0, "fixedrange": True, **labels}


def _domains(proof: Proof) -> list[list[float]]:
    states = sum(panel.of_state for panel in proof.panels)
    room = 1 - _PANELS_FROM - _BETWEEN * (len(proof.panels) - 1)
    curves = len(proof.panels) - states
    top, domains = 1.0, []
    for panel in proof.panels:
        height = room / len(proof.panels)
        if curves:
            height = _STATE if panel.of_state else (room - states * _STATE) / curves
        domains.append([max(top - height, 0), top])
        top -= height + _BETWEEN
    return domains


def _axis(panel: Panel, *, alone: bool) -> dict[str, Any]:
    least, most = panel.extent
    if panel.of_state:
        room = 1.0 if alone else 0.0  # in which the shading shows around the band
        return {
            "range": [least - room, most + room],
            "tickvals": [0.5],
            "ticktext": ["On"],
            "showgrid": False,
        }
    margin = 0.07 * (most - least)
    ticks = {"tickvals": list(panel.ticks), "ticktext": list(map(plain, panel.ticks.values()))}
    return {"range": [least - margin, most + margin], **ticks}


def _trace(proof: Proof, panel: Panel, line: Line, color: str, axis: str) -> go.Scatter:
    look: dict[str, Any] = {"line": {"color": color, "width": 1.6}}
    if line.stroke is Stroke.SETPOINT:
        look = {"line": {"color": color, "width": 1.3, "dash": "5px,3px"}}
    values = line.values
    if line.stroke is Stroke.STATE:
        look = {"line": {"width": 0, "shape": "hvh"}, "fill": "tozeroy", "fillcolor": color}
        values = np.nan_to_num(values)  # A fill would run on across a gap.
    unit = "" if panel.of_state else plain(panel.unit)
    return go.Scatter(
        x=_times(proof.window.start, line.seconds),
        y=values,
        xaxis="x2",
        yaxis=axis,
        name=plain(line.name),
        mode="lines",
        hovertemplate=f"{plain(line.name)}<br>%{{x}}: %{{y:.4~r}} {unit}<extra></extra>",
        **look,
    )


def _strip(proof: Proof, theme: Theme) -> list[go.Bar]:
    """A day with readings is gray, and its faulty hours fill it in."""
    read = np.isfinite(proof.daily_hours)
    days, hours = proof.calendar[read], proof.daily_hours[read]
    shared = {
        "x": (days + np.timedelta64(DAY // 2, "s")).astype(str).tolist(),
        "width": 1000 * DAY,
        "meta": NOT_IN_CSV,
        "showlegend": False,
    }
    labels = [
        f"{date_label(day)}: {one:.3g} h faulty" for day, one in zip(days, hours, strict=True)
    ]
    return [
        go.Bar(
            y=np.ones(len(days)),
            marker={"color": theme.grid, "line": {"width": 0}},
            hovertext=labels,
            hoverinfo="text",
            **shared,
        ),
        go.Bar(
            y=np.where(hours > 0, proof.daily_shares[read], np.nan),
            # In a log of years, a day is thinner than a pixel.
            marker={"color": theme.alert, "line": {"width": 0.7, "color": theme.alert}},
            hoverinfo="skip",
            **shared,
        ),
    ]


def _strip_marks(proof: Proof, theme: Theme) -> list[dict[str, Any]]:
    start, end = _times(proof.calendar[0], proof.frame)
    tall = {"yref": "paper", "y0": 0, "y1": _STRIP}
    frame = {"type": "rect", "x0": start, "x1": end, "line": {"color": theme.ink, "width": 1.5}}
    if proof.fixed_on is None:
        return [frame | tall]
    label = {"text": " Fixed", "textangle": 0, "xanchor": "left", "yanchor": "middle"}
    line = {"type": "line", "x0": str(proof.fixed_on), "x1": str(proof.fixed_on), "label": label}
    return [frame | tall, line | tall | {"line": {"color": theme.accent, "width": 2}}]
