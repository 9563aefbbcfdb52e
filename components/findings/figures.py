"""The calendar of day scores, and a finding's expected-against-seen chart."""

import numpy as np
import plotly.graph_objects as go

from analytics.arrays import Ints
from analytics.findings import Finding
from components.band_chart import band_chart
from components.calendar import calendar_cells, month_starts
from components.charts import figure_of, plain, score_bar
from components.findings.series import score_shades, series_of
from components.theme import Theme
from components.words import WEEKDAYS, date_label
from workspace.findings import Review

_FEWEST_WEEKS = 20


def calendar(review: Review, days: Ints, chosen: int, theme: Theme) -> go.Figure:
    """A flagged day carries the rank of its finding. Days that were not scored are blank."""
    assessment = review.assessment
    weeks, weekdays = calendar_cells(assessment.dates[days])
    shape = (7, max(weeks[-1] + 1, _FEWEST_WEEKS))
    shades, labels = np.full(shape, np.nan), np.full(shape, "", dtype=object)
    shades[weekdays, weeks] = score_shades(assessment.scores[days], review.threshold)
    ranks = review.rank_of_day
    numbers = np.full(shape, "", dtype=object)
    numbers[weekdays, weeks] = [str(ranks.get(day, "")) for day in days.tolist()]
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
        textfont={"size": 11},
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


def finding_chart(review: Review, finding: Finding, theme: Theme) -> go.Figure:
    series = series_of(review.assessment, finding)
    x = series.seconds
    figure = band_chart(
        theme,
        seen=(x, series.seen),
        expected=(
            x,
            series.expected - series.spread,
            series.expected,
            series.expected + series.spread,
        ),
        unit=review.assessment.channels[finding.sensors[0].sensor].unit,
        xaxis={
            "range": [0, x[0] + x[-1]],
            "tickvals": list(series.ticks),
            "ticktext": list(series.ticks.values()),
            "tickangle": 0,
        },
        start=series.start,
    )
    start, end = series.off
    shade = {"type": "rect", "x0": start, "x1": end, "yref": "paper", "y0": 0, "y1": 1}
    look = {"fillcolor": theme.alert, "opacity": 0.08, "line": {"width": 0}, "layer": "below"}
    return figure.update_layout(shapes=[shade | look])
