"""What `offbeat stream` and `offbeat feed` print."""

from collections.abc import Iterable
from typing import Any
from urllib.parse import urlsplit

import numpy as np

from components.printed.text import columns
from components.words import count_label
from workspace.streams import Definition
from workspace.streams.offline import Played


def stream_json(played: Played) -> dict[str, Any]:
    return {
        "ids": played.ids,
        "features": played.features,
        "points": played.points.tolist(),
        "scores": played.scores.tolist(),
        "alarms": played.alarms.tolist(),
        "episodes": [alarm.to_json() for alarm in played.episodes],
        "explained": played.explained,
    }


def stream_text(played: Played) -> str:
    summary = (
        f"{count_label(len(played.ids), 'record')}, {count_label(len(played.features), 'feature')}"
        f"; {np.isfinite(played.scores).sum():,} records judged. The map holds "
        f"{played.explained:.0%} of the variance. {count_label(len(played.episodes), 'alarm')}."
    )
    rows = [
        [
            str(alarm.started),
            str(alarm.ended or "not ended"),
            f"{alarm.records:,}",
            f"{alarm.peak:.3g}",
            ", ".join(blamed["feature"] for blamed in alarm.to_json()["blame"][:3]),
        ]
        for alarm in played.episodes
    ]
    header = ["From", "Until", "Records", "Peak", "Most to blame"]
    return f"{summary}\n\n{columns(header, rows, right=(2, 3))}" if rows else summary


def feeds_text(feeds: Iterable[Definition]) -> str:
    def source(feed: Definition) -> str:
        if feed.kind == "mqtt":  # Its URL may hold a password.
            return f"{feed.topic} on {urlsplit(feed.source).hostname}"
        return feed.source

    return columns(["Name", "Kind", "Source"], [[one.name, one.kind, source(one)] for one in feeds])
