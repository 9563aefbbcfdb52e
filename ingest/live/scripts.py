"""A log or a table as the messages in which it would have arrived."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import pandas as pd

from ingest.dataset import Dataset
from ingest.errors import ReadError
from ingest.live.messages import Message, known_part
from ingest.table import Table

Per = Literal["step", "day"]
_HOUR_MARK = " @"
_WEEK_SECONDS = 7 * 86_400
_MOST_GROUPS = 20


@dataclass(frozen=True)
class Script:
    """Attributes:
    message: the message with a number below `length`.
    warm_up: how many records it takes to see the usual rhythm, where the source tells.
    per_record: about how many messages make one record.
    """

    length: int
    message: Callable[[int], Message]
    warm_up: int | None = None
    per_record: int = 1


def hours_of(sensor: str) -> list[str]:
    """A sensor's features in a record that is a day."""
    return [f"{sensor}{_HOUR_MARK}{hour:02d}" for hour in range(24)]


def sensor_of(feature: str) -> str:
    return feature.rpartition(_HOUR_MARK)[0]


def of_log(log: Dataset, per: Per) -> Script:
    return _by_day(log) if per == "day" else _by_step(log)


def of_table(table: Table, left_out: Collection[str] = ()) -> Script:
    if unknown := set(left_out) - {*table.names, *table.text}:
        raise ReadError(f"There is no column {min(unknown)!r}.")
    used = [at for at, name in enumerate(table.names) if name not in left_out]
    names, values = tuple(table.names[at] for at in used), table.values[:, used]
    if not names:
        raise ReadError("No column has numbers, so there is nothing to stream.")
    rows = len(table.values)
    groups = next(
        (cells for cells in table.text.values() if len(set(cells)) <= min(_MOST_GROUPS, rows // 2)),
        None,
    )

    def message(at: int) -> Message:
        name = table.labels[at] if table.labels else f"Row {at + 1}"
        group = groups[at] if groups else None
        return Message(name, names, values[at], group, final=True)

    return Script(rows, message)


def for_replay(script: Script) -> Script:
    """A short log must not spend all of itself on warming up."""
    if script.warm_up is None:
        return script
    records = script.length // script.per_record
    return replace(script, warm_up=min(script.warm_up, max(records // 3, 14)))


def _by_step(log: Dataset) -> Script:
    names = tuple(log.names)
    again = np.r_[False, log.clock[1:] <= np.maximum.accumulate(log.clock)[:-1]]

    def message(at: int) -> Message:
        time = str(log.clock[at])
        name = time + " (again)" * bool(again[at])
        return Message(name, names, log.values[at], _day_type(log.clock[at]), time, final=True)

    return Script(len(log.clock), message, max(_WEEK_SECONDS // log.step_seconds, 50))


def _by_day(log: Dataset) -> Script:
    """An hour is left out until its last step has come."""
    if log.step_seconds > 3_600:
        raise ReadError("A record a day needs readings at least hourly. Stream by time step.")
    means = pd.DataFrame(log.values).groupby(log.clock.astype("datetime64[h]")).mean()
    hours, values = means.index.to_numpy().astype("datetime64[h]"), means.to_numpy()
    days = hours.astype("datetime64[D]")
    of_day = (hours - days).astype(int)
    closes = np.r_[days[1:] != days[:-1], of_day[-1] == 23]
    names = list(zip(*map(hours_of, log.names), strict=True))

    def message(at: int) -> Message:
        day = str(days[at])
        whole = Message(day, names[of_day[at]], values[at], _day_type(days[at]), day)
        return known_part(whole)._replace(final=bool(closes[at]))

    ended = hours + 1 <= log.clock[-1] + np.timedelta64(log.step_seconds, "s")
    return Script(int(ended.sum()), message, 28, 24)


def _day_type(moment: np.datetime64) -> str:
    return "Weekday" if np.is_busday(moment.astype("datetime64[D]")) else "Weekend"
