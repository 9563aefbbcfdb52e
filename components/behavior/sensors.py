"""One period's raw sensors against their nominal bands."""

from collections.abc import Sequence

import numpy as np
from dash import html

from analytics.arrays import Floats
from analytics.points import Point
from components.band_chart import band_chart
from components.bands import readable_range
from components.behavior.curves import slot_middles, span_seconds
from components.charts import graph, period_axis
from components.theme import Theme
from components.words import number_label
from ingest.dataset import Dataset, Kind, Sensor
from workspace.behavior import Behavior
from workspace.behavior_focus import SensorBand, raw_readings
from workspace.points import kind_of

ALL_SENSORS = "all"
GROUPINGS = {"kind": "By kind", "room": "By room"}


def tab_of(sensor: Sensor, point: Point, grouping: str) -> str:
    kind = Kind.WEATHER if point.is_weather else kind_of(sensor, point)
    label = (point.equipment or "no room") if grouping == "room" else kind.value
    return f":{label}"  # No room's name can then be taken for ALL_SENSORS.


def sensor_tabs(tabs: Sequence[str]) -> dict[str, str]:
    """Labels by tab, in the order in which each first comes among the sensors' tabs."""
    named = {tab: f"{tab[1].upper()}{tab[2:]} ({tabs.count(tab)})" for tab in dict.fromkeys(tabs)}
    return {ALL_SENSORS: f"All ({len(tabs)})", **named}


def sensor_card(
    behavior: Behavior,
    dataset: Dataset,
    period: int,
    slots: slice,
    band: SensorBand,
    theme: Theme,
    *,
    opened: bool,
) -> html.Article:
    sensor, span = band.sensor, span_seconds(behavior, slots)
    seconds, values = raw_readings(dataset, sensor.name, behavior.starts[period], span)
    column = dataset.values[:, dataset.names.index(sensor.name)]
    limits = readable_range(column, sensor.unit, sensor.kind)
    low, center, high = np.clip([band.low, band.center, band.high], *limits)
    figure = band_chart(
        theme,
        seen=(seconds, values),
        expected=(slot_middles(behavior)[slots], low, center, high),
        unit=sensor.unit,
        xaxis=period_axis(*span, behavior.period_seconds, most_ticks=4),
        start=behavior.starts[period],
    )
    head = [html.H3(sensor.name, title=sensor.name), html.Span(sensor.unit, className="unit")]
    return html.Article(
        [
            html.Div(head, className="sensor-head"),
            html.Div(graph(figure=figure), className="sensor-chart"),
            _statistics(values, band),
        ],
        className="sensor" + " opened" * opened,
    )


def _statistics(values: Floats, band: SensorBand) -> html.Dl:
    seen, usual = values[np.isfinite(values)], band.center[np.isfinite(band.center)]
    figures = {
        "Mean": seen.mean() if len(seen) else np.nan,
        "Nominal": usual.mean() if len(usual) else np.nan,
        "Min": seen.min() if len(seen) else np.nan,
        "Max": seen.max() if len(seen) else np.nan,
        "Deviation": np.round(band.deviation, 1),
    }
    pairs = [
        html.Div([html.Dt(name), html.Dd(number_label(value))]) for name, value in figures.items()
    ]
    return html.Dl(pairs, className="statistics")
