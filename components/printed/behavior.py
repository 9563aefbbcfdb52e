"""What `offbeat behavior` prints."""

from dataclasses import asdict
from typing import Any

import numpy as np

from analytics.nominal import nominal_behavior
from components.printed.text import columns, left_out_json, left_out_text
from components.words import count_label, iso_label, period_noun
from workspace.behavior import Behavior
from workspace.settings import format_duration


def behavior_json(behavior: Behavior) -> dict[str, Any]:
    nominal = nominal_behavior(behavior.profiles)
    days = zip(behavior.starts, nominal.outlierness, behavior.profiles, strict=True)
    quality = behavior.quality
    return {
        "kernel": behavior.projection.kernel.value,
        "period_seconds": behavior.period_seconds,
        "step_seconds": behavior.slot_seconds,
        "objective": behavior.projection.objective,
        "nominal": nominal.curve.tolist(),
        "days": [
            {"date": iso_label(start), "outlierness": degree, "profile": profile.tolist()}
            for start, degree, profile in days
        ],
        **left_out_json(behavior.left_out_periods, behavior.left_out_sensors),
        "quality": {
            "constrained": asdict(quality.constrained),
            "unconstrained": asdict(quality.unconstrained),
            "random": asdict(quality.random),
            "added_distortion": quality.added_distortion,
        },
    }


def behavior_text(behavior: Behavior) -> str:
    outlierness = nominal_behavior(behavior.profiles).outlierness
    noun = period_noun(behavior.period_seconds)
    rows = [
        (
            iso_label(behavior.starts[period]),
            f"{behavior.starts[period].item():%a}",
            f"{degree:.2f}",
        )
        for period, degree in zip(np.argsort(-outlierness), -np.sort(-outlierness), strict=True)
    ]
    summary = (
        f"{count_label(len(rows), noun)} of {count_label(len(behavior.sensors), 'sensor')} at "
        f"{format_duration(behavior.slot_seconds)}, {behavior.projection.kernel.value} kernel, "
        f"objective {behavior.projection.objective:.6g}. The most unusual comes first."
    )
    notes = left_out_text(
        behavior.left_out_periods, behavior.left_out_sensors, behavior.period_seconds
    )
    table = columns(("Date", "Day", "Outlierness"), rows, right=[2])
    return "\n\n".join(filter(None, (summary, table, notes)))
