"""A stream as JSON, for pages and for programs."""

import time
from typing import Any

import numpy as np

from workspace.streams.stream import Stream

_LISTED_ALARMS, _DRAWN_BLAMED = 50, 3
_STALE_SECONDS, _STALE_WHILE_UNKNOWN = 10, 3_600
_ENOUGH_GAPS = 3


def status(stream: Stream) -> dict[str, Any]:
    with stream.lock:
        state, monitor = stream.state, stream.monitor
        age = time.time() - state.heard if state.heard else None
        phase = "ended" if stream.ended else "paused" if state.paused else "running"
        return {
            "name": stream.definition.name,
            "kind": stream.definition.kind,
            "state": "error" if stream.problem else phase,
            "message": stream.problem,
            "age_seconds": age,
            "stale": age is not None and age > _patience(stream),
            "count": monitor.count,
            "warming_up": monitor.warming_up,
            "in_alarm": stream.log.open is not None,
            "refused": state.refused,
            "last_refusal": state.last_refusal,
            "explained": monitor.explained,
            "beta": monitor.balance.beta if monitor.settings.estimate == "paper" else None,
        }


def alarms(stream: Stream) -> list[dict[str, Any]]:
    with stream.lock:
        return [alarm.to_json() for alarm in stream.log.alarms[: -_LISTED_ALARMS - 1 : -1]]


def records(stream: Stream, count: int) -> list[dict[str, Any]]:
    """The latest, as they were stored."""
    with stream.lock:
        names, stored = stream.schema.names, stream.latest(count)
    return [
        {
            "id": one.id,
            "group": one.group,
            "time": one.time,
            "features": {names[at]: one.values[at] for at in np.flatnonzero(~np.isnan(one.values))},
            "finished": bool(one.sequence),
            "score": one.score,
            "alarm": one.alarm,
        }
        for one in stored
    ]


def changes(stream: Stream, cursor: str) -> dict[str, Any]:
    """What a viewer who was last given `cursor` lacks."""
    with stream.lock:
        window = stream.window
        latest = [
            one["feature"] for alarm in stream.log.alarms[-1:] for one in alarm.to_json()["blame"]
        ]
        window.choose_columns(latest[:_DRAWN_BLAMED])
        epoch, *numbers = cursor.split("-")
        sound = len(numbers) == 3 and all(one.isdecimal() and len(one) < 20 for one in numbers)
        reset = epoch != window.epoch or not sound
        revision, version, listed = (-1, -1, -1) if reset else map(int, numbers)
        now = (window.epoch, window.revision, stream.monitor.version, stream.log.revision)
        return {
            "cursor": "-".join(map(str, now)),
            "reset": reset,
            **window.since(revision, version),
            "alarms": alarms(stream) if listed != stream.log.revision else None,
            "status": status(stream),
        }


def _patience(stream: Stream) -> float:
    """Twice the longest usual wait. The very longest may have been an outage."""
    if stream.definition.stale_seconds:
        return stream.definition.stale_seconds
    gaps = sorted(stream.state.gaps)
    return max(2 * gaps[-2], _STALE_SECONDS) if len(gaps) >= _ENOUGH_GAPS else _STALE_WHILE_UNKNOWN
