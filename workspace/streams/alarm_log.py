"""Turns the verdicts on single records into a list of alarms."""

from collections.abc import Sequence

import numpy as np

from analytics.stream import Verdicts
from workspace.errors import WorkspaceError
from workspace.streams.records import Alarm, Record, Schema
from workspace.streams.store import Store

_MOST_ALARMS = 500
_MOST_BLAMED = 20


class AlarmLog:
    def __init__(self, alarms: list[Alarm]) -> None:
        self.alarms = alarms
        self.revision = 0
        self._unsaved: dict[int, Alarm] = {}

    @property
    def open(self) -> Alarm | None:
        return self.alarms[-1] if self.alarms and self.alarms[-1].ended is None else None

    def change(self, number: int) -> Alarm:
        """The alarm with this id, which will be saved."""
        for alarm in reversed(self.alarms):
            if alarm.id == number:
                self._unsaved[number] = alarm
                self.revision += 1
                return alarm
        raise WorkspaceError("That alarm is no longer on the list.")

    def note(self, records: Sequence[Record], verdicts: Verdicts, schema: Schema) -> None:
        if not self.open and not verdicts.alarms.any():
            return
        for at, record in enumerate(records):
            if not verdicts.alarms[at]:
                self.end(record.time or record.received)
                continue
            if not self.open:
                number = self.alarms[-1].id + 1 if self.alarms else 1
                started = record.time or record.received
                self.alarms.append(Alarm(number, started, record.id, record.sequence or 0))
            alarm = self.change(self.alarms[-1].id)
            alarm.records += 1
            alarm.peak = max(alarm.peak, record.score or 0)
            if at in verdicts.blame:
                shares = verdicts.blame[at].reshape(-1, schema.width).sum(axis=1)
                for worst in np.argsort(-shares)[:_MOST_BLAMED].tolist():
                    name = schema.chosen[worst]
                    alarm.blame[name] = alarm.blame.get(name, 0) + float(shares[worst])

    def end(self, when: str | float) -> None:
        if self.open:
            self.change(self.open.id).ended = when

    def save(self, store: Store) -> None:
        if self._unsaved:
            del self.alarms[:-_MOST_ALARMS]
            store.put_alarms(self._unsaved.values(), self.alarms[0].id)
            self._unsaved.clear()
