"""The Behavior page in words: its headline, its modes, its quality and what was left out."""

from typing import Any

import numpy as np
from dash import html

from analytics.arrays import Ints
from analytics.periods import DAY
from components.behavior.curves import span_seconds
from components.widgets import table
from components.words import (
    count_label,
    number_label,
    offset_label,
    period_label,
    period_noun,
    span_label,
)
from workspace.behavior import Behavior
from workspace.behavior_focus import Focus, is_weekend, sensor_bands

ALL_MODES = "all"
_FEWEST_TO_COMPARE = 3
_MOSTLY = 0.8


def headline(behavior: Behavior, focus: Focus | None, opened: int | None) -> list[Any]:
    noun = period_noun(behavior.period_seconds)
    if focus is None:
        return [f"No {noun} matches these filters. Widen the dates, or choose every day type."]
    if len(focus.periods) < _FEWEST_TO_COMPARE:
        return [
            f"With only {count_label(len(focus.periods), noun)}, none can stand out. Add dates."
        ]
    if not focus.shown.any():
        return [f"No {noun} is in this range of outlierness. Widen it."]
    if not focus.nominal.outlierness.any():
        return [f"These {count_label(len(focus.periods), noun)} all follow the same curve."]
    if opened is not None and opened != focus.standout:
        day = html.Strong(period_label(behavior.starts[opened], behavior.period_seconds))
        degree = focus.nominal.outlierness[focus.periods == opened][0]
        return [
            day,
            f" has an outlierness of {degree:.2f} among these {len(focus.periods)} {noun}s.",
        ]
    worst = focus.standout
    start, end = span_seconds(behavior, focus.slots)
    length = behavior.period_seconds
    hours = f", {offset_label(start, length)}–{offset_label(end, length)}" * (end - start < length)
    sentence = [
        f"Of these {count_label(int(focus.shown.sum()), noun)}{hours}, ",
        html.Strong(period_label(behavior.starts[worst], length)),
        " is least like the rest of its mode"
        if focus.modes
        else " is furthest from the usual rhythm",
    ]
    band = sensor_bands(behavior, focus, worst)[0]
    if band.deviation > 0 and len(behavior.sensors) > 1:
        sentence += ["; ", html.Strong(band.sensor.name), " deviates most"]
    return [*sentence, "."]


def mode_labels(behavior: Behavior, focus: Focus | None) -> dict[str, str]:
    if focus is None or not focus.modes:
        return {}
    labels = {str(mode): _describe(behavior, focus, own) for mode, own in enumerate(focus.modes)}
    return {ALL_MODES: "All together", **labels}


def quality_table(behavior: Behavior) -> html.Div:
    quality = behavior.quality
    projections = {
        "Constrained (shown)": quality.constrained,
        "Unconstrained": quality.unconstrained,
        "Random": quality.random,
    }
    rows = [
        (
            name,
            number_label(scores.embedding_error),
            f"{scores.trustworthiness:.1f}",
            f"{scores.continuity:.1f}",
        )
        for name, scores in projections.items()
    ]
    explanation = (
        "All are errors, so lower is better. Trustworthiness counts false neighbors and "
        f"continuity counts lost ones, among {quality.neighbors} neighbors of "
        f"{quality.sampled_points:,} points. Lining the times up adds a distortion of "
        f"{quality.added_distortion:.1%}."
    )
    header = ("Projection", "Embedding error", "Trustworthiness", "Continuity")
    return html.Div([table(header, rows), html.P(explanation, className="quiet")])


def _describe(behavior: Behavior, focus: Focus, periods: Ints) -> str:
    """A mode by its day type where that sets it apart, and otherwise by its dates."""
    size = count_label(len(periods), period_noun(behavior.period_seconds))
    if behavior.period_seconds == DAY:
        own = is_weekend(behavior.starts[periods])
        everyone = is_weekend(behavior.starts[np.concatenate(focus.modes)])
        for name, weekend in (("weekends", True), ("workdays", False)):
            share = (own == weekend).mean()
            if share >= _MOSTLY and (everyone == weekend).mean() < _MOSTLY:
                return f"{size}, {'mostly ' * bool(share < 1)}{name}"
    return f"{size}, {span_label(behavior.starts[periods[0]], behavior.starts[periods[-1]])}"
