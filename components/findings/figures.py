"""The calendar of day scores, and a finding's expected-against-seen charts."""

import numpy as np
import plotly.graph_objects as go

from analytics.arrays import Ints
from analytics.periods import DAY
from components.band_chart import band_chart
from components.calendar import calendar_cells, month_starts
from components.charts import figure_of, plain, score_bar
from components.findings.series import Series, score_shades
from components.theme import Theme
from components.words import WEEKDAYS, date_label
from workspace.review import Review

_FEWEST_WEEKS = 20


def calendar(review: Review, days: Ints, chosen: int, theme: Theme) -> go.Figure:
    """A flagged day carries the rank of its finding. Days that were not scored are blank."""
    assessment = review.assessment
    weeks, weekdays = calendar_cells(assessment.dates[days])
    shape = (7, max(weeks[-1] + 1, _FEWEST_WEEKS))
    shades, labels = np.full(shape, np.nan), np.full(shape, "", dtype=object)
    shades[weekdays, weeks] = score_shades(assessment.scores[days], review.threshold)
    ranks = review.rank_of_day
    narrow = shape[1] > 2 * _FEWEST_WEEKS  # Such a cell holds two small digits.
    numbers = np.full(shape, "", dtype=object)
    numbers[weekdays, weeks] = [
        str(ranks[day]) if day in ranks and (ranks[day] < 100 or not narrow) else ""
        for day in days.tolist()
    ]
    labels[weekdays, weeks] = [
        f"{date_label(assessment.dates[day])}<br>Score {assessment.scores[day]:.1f}"
        + (f"<br>{plain(review.blamed_on(day)[0])}" if day in ranks else "")
        for day in days.tolist()
    ]
    cells = go.Heatmap(
        z=shades,
        zmin=0,
        zmax=1,
        colorscale=theme.score_scale,
        colorbar=score_bar(),
        xgap=3,
        ygap=3,
        text=numbers.tolist(),
        texttemplate="%{text}",
        textfont={"size": 9 if narrow else 11},
        hovertext=labels.tolist(),
        hoverinfo="text",
        hoverongaps=False,
    )
    outlines = [
        {"type": "rect", "x0": x - 0.5, "x1": x + 0.5, "y0": y - 0.5, "y1": y + 0.5}
        | {"line": {"color": theme.ink, "width": 2}}
        for x, y in zip(weeks[days == chosen], weekdays[days == chosen], strict=True)
    ]
    month_weeks, months = zip(*month_starts(assessment.dates[days]), strict=True)
    table = {
        "date": assessment.dates[days].astype(str).tolist(),
        "score": assessment.scores[days].round(3).tolist(),
        "finding": [ranks.get(day) for day in days.tolist()],
    }
    axis = {"showgrid": False, "fixedrange": True, "ticks": ""}
    return figure_of(
        theme,
        [cells],
        xaxis={**axis, "tickvals": month_weeks, "ticktext": months, "tickangle": 0},
        yaxis={**axis, "tickvals": list(range(7)), "ticktext": WEEKDAYS, "autorange": "reversed"},
        shapes=outlines,
        meta={"table": table},
    )


def day_at(review: Review, days: Ints, week: int, weekday: int) -> int | None:
    """The day in a clicked cell of the calendar."""
    weeks, weekdays = calendar_cells(review.assessment.dates[days])
    found = days[(weeks == week) & (weekdays == weekday)]
    return int(found[0]) if len(found) else None


def series_chart(series: Series, theme: Theme) -> go.Figure:
    figure = band_chart(
        theme,
        seen=(series.seconds, series.seen),
        expected=(series.seconds, series.low, series.expected, series.high),
        unit=series.unit,
        xaxis={
            "range": [0, series.length],
            "tickvals": list(series.ticks),
            "ticktext": list(series.ticks.values()),
            "tickangle": 0,
        },
        start=series.start,
    )
    tall = {"yref": "paper", "y0": 0, "y1": 1}
    look = {"fillcolor": theme.alert, "opacity": 0.08, "line": {"width": 0}, "layer": "below"}
    shapes = [{"type": "rect", "x0": start, "x1": end, **tall, **look} for start, end in series.off]
    if series.fixed is not None:
        label = {"text": " Fixed", "textposition": "end", "textangle": 0}
        label |= {"xanchor": "left", "yanchor": "top"}
        line = {"type": "line", "x0": series.fixed, "x1": series.fixed, **tall}
        shapes.append(line | {"line": {"color": theme.accent, "width": 1.5}, "label": label})
    if series.start is not None and series.length > DAY:
        moments = series.start + series.seconds.astype("timedelta64[s]")
        figure.update_traces(
            text=[date_label(moment) for moment in moments],
            hovertemplate=f"%{{text}}: %{{y:.4~r}} {plain(series.unit)}<extra></extra>",
            selector={"name": "Seen"},
        )
    return figure.update_layout(shapes=shapes)
