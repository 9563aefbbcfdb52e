"""A file played through a monitor at once, with nothing stored."""

from dataclasses import dataclass, replace

import numpy as np

from analytics.arrays import Floats, Mask
from analytics.errors import AnalysisError
from analytics.stream import Monitor, MonitorSettings
from ingest.live.messages import LARGEST_VALUE
from ingest.live.scripts import Per, Script, for_replay, sensor_of
from workspace.streams.alarm_log import AlarmLog
from workspace.streams.records import Alarm, Record, Schema


@dataclass(frozen=True, eq=False)
class Played:
    """`points` are the final positions; `scores` and `alarms` are as each record arrived."""

    ids: list[str]
    features: list[str]
    points: Floats
    scores: Floats
    alarms: Mask
    episodes: list[Alarm]
    explained: float


def play(script: Script, per: Per, settings: MonitorSettings) -> Played:
    script = for_replay(script)
    messages = list(map(script.message, range(script.length)))
    names = [name for some in dict.fromkeys(one.names for one in messages) for name in some]
    families = list(dict.fromkeys(map(sensor_of, names) if per == "day" else names))
    schema, by_id = Schema(per, families, families), dict[str, Record]()
    for one in messages:
        blank = np.full(schema.size, np.nan)
        record = by_id.setdefault(one.id, Record(len(by_id), one.id, None, one.time, 0, blank))
        record.values[schema.columns_of(one.names)[0]] = one.values
    records = list(by_id.values())
    if len(records) < 3:
        raise AnalysisError(f"A stream needs at least 3 records, and this has {len(records)}.")
    rows = schema.rows(records)
    if (huge := np.abs(rows) > LARGEST_VALUE).any():
        name = records[huge.any(axis=1).argmax()].id
        raise AnalysisError(f"{name} has a value beyond ±{LARGEST_VALUE:g}.")
    settings = replace(settings, warm_up=settings.warm_up or script.warm_up)
    monitor = Monitor(rows.shape[1], settings, schema.scale_families)
    verdicts = monitor.observe(rows)
    monitor.flush()
    if not monitor.count:
        raise AnalysisError("Every record lacks more than half of the features. Leave some out.")
    for record, score in zip(records, np.nan_to_num(verdicts.scores).tolist(), strict=True):
        record.score, record.time = score, record.time or record.id
    log = AlarmLog([])
    log.note(records, verdicts, schema)
    points = monitor.plane.place(monitor.fill(rows))
    return Played(
        list(by_id),
        schema.chosen,
        points,
        verdicts.scores,
        verdicts.alarms,
        log.alarms,
        monitor.explained,
    )
