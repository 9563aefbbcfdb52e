"""One live stream: stores each batch, learns from it, and resumes from its file after a kill."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import numpy as np

from analytics.stream import Monitor
from ingest.live.messages import Batch, Message, Refusal
from workspace.streams.alarm_log import AlarmLog
from workspace.streams.definitions import Definition
from workspace.streams.merging import Receipt, is_whole, merge, screen
from workspace.streams.records import Record, Schema
from workspace.streams.store import Store
from workspace.streams.window import Window

_MOST_UNFINISHED = 500
_MOST_RELEARNED_VALUES = 5_000_000
_CHECKPOINT_RECORDS, _CHECKPOINT_SECONDS = 10_000, 60
_KEPT_GAPS = 50


@dataclass
class State:
    """Stored with every batch.

    Attributes:
        settled: the first warm-up is over, so new features no longer go into use by themselves.
        position: how far the source has been read, in the source's own terms.
        gaps: the latest waits between batches, in seconds.
    """

    families: list[str] = field(default_factory=list)
    discovered: list[str] = field(default_factory=list)
    settled: bool = False
    warm_up: int | None = None
    keys: int = 0
    finished: int = 0
    position: Any = None
    paused: bool = False
    speed: float = 1.0
    heard: float | None = None
    gaps: list[float] = field(default_factory=list)
    refused: int = 0
    last_refusal: str = ""


class Stream:
    """Read its attributes only while holding `lock`."""

    def __init__(self, definition: Definition) -> None:
        self.definition = definition
        self.lock = threading.RLock()
        self.problem = ""
        self.ended = False
        self._store = Store(definition.name)
        self._loaded = False
        with self.writing():
            pass

    def close(self) -> None:
        with self.lock:
            self._store.close()

    @contextmanager
    def writing(self) -> Iterator[None]:
        """A change that is stored whole. If it fails, memory is read back from the file."""
        with self.lock:
            try:
                with self._store.transaction():
                    if not self._loaded:
                        self._load()
                    yield
                    self.log.save(self._store)
                    self._store.put_state(vars(self.state))
            except BaseException:
                self._loaded = False
                raise

    def take(self, batch: Batch, position: Any = None, warm_up: int | None = None) -> Receipt:
        """When this returns, the batch and the source's `position` are on the disk."""
        receipt, now = Receipt(refused=list(batch.refusals)), time.time()
        with self.writing():
            state = self.state
            state.position, state.warm_up = position or state.position, state.warm_up or warm_up
            messages, new = screen(batch.messages, self.schema, receipt)
            if new:
                self._add_features(new)
            self._absorb(messages, receipt, now)
            if receipt.accepted:
                waited = [round(now - state.heard, 2)] if state.heard else []
                state.heard, state.gaps = now, [*state.gaps, *waited][-_KEPT_GAPS:]
            if receipt.refused:
                state.refused += len(receipt.refused)
                state.last_refusal = ": ".join(receipt.refused[-1])
            overdue = now - self._checkpointed[1] > _CHECKPOINT_SECONDS
            many = min(_CHECKPOINT_RECORDS, self.definition.keep // 10)
            if overdue or state.finished - self._checkpointed[0] > many:
                self._checkpoint()
        return receipt

    def redefine(self, definition: Definition) -> None:
        with self.writing():
            before, self.definition = self._recipe(), definition
            self.schema = self._new_schema()
            self.window.schema = self.schema
            if self._recipe() != before:
                self._relearn()

    def accept(self, number: int) -> None:
        """Take an open alarm's records as the new normal."""
        with self.writing():
            alarm = self.log.change(number)
            alarm.acknowledged = True
            if alarm.ended is None:
                records = self._store.finished_after(alarm.first_sequence - 1, 1_000)
                self.monitor.accept(self.monitor.fill(self.schema.rows(records)))
                self.log.end((records and records[-1].time) or time.time())
                self._store.clear_alarm_marks(alarm.first_sequence)
                self._checkpoint()
                self._show_anew()

    def latest(self, count: int) -> list[Record]:
        with self.writing():
            return self._store.latest(count)

    def _load(self) -> None:
        self.state = State(**self._store.state())
        self.log = AlarmLog(self._store.alarms())
        self._unfinished = {record.id: record for record in self._store.unfinished()}
        self.schema, arrays = self._new_schema(), self._store.checkpoint()
        self.monitor = self._new_monitor()
        fits = arrays.keys() >= self.monitor.to_arrays().keys()
        if fits and arrays["recipe"] == self._recipe():
            self.monitor.restore(arrays)
            self._checkpointed = (int(arrays["finished"]), time.time())
            self.monitor.observe(self._rows(self._store.finished_after(self._checkpointed[0])))
            self._show_anew()
        else:
            self._relearn()
        self._loaded = True

    def _new_schema(self) -> Schema:
        families = self.state.families
        declared = [name for name in self.definition.features or () if name not in families]
        families += declared
        return Schema(
            self.definition.per, families, self.definition.features or self.state.discovered
        )

    def _new_monitor(self) -> Monitor:
        settings, schema = self.definition.settings, self.schema
        settings = replace(settings, warm_up=settings.warm_up or self.state.warm_up)
        return Monitor(len(schema.in_use) or 1, settings, schema.scale_families)

    def _recipe(self) -> str:
        """All that the monitor's arrays depend on, besides the records."""
        return repr((self.schema.chosen, asdict(self.definition.settings), self.state.warm_up))

    def _rows(self, records: list[Record]) -> Any:
        return self.schema.rows(records) if self.schema.chosen else np.zeros((0, 1))

    def _add_features(self, new: list[str]) -> None:
        self.state.families += new
        if not self.state.settled and not self.definition.features:
            self.state.discovered += new
        before, self.schema = self.schema.chosen, self._new_schema()
        if self.schema.chosen == before:
            self.window.schema = self.schema
            return
        # A record that looked whole had only its first part.
        for record in self._store.finished_after(0):
            if not record.final and not is_whole(record, self.schema):
                record.sequence, self._unfinished[record.id] = None, record
        self._store.put(self._unfinished.values())
        self._relearn()

    def _relearn(self) -> None:
        self.monitor = self._new_monitor()
        most = _MOST_RELEARNED_VALUES // max(self.schema.size, 100)
        records = self._store.finished_after(0, most)
        self.monitor.observe(self._rows(records), ~np.array([one.alarm for one in records], bool))
        self.monitor.latch.on = self.log.open is not None
        for record in self._unfinished.values():
            record.forget_estimates()
        self._show_anew()
        waiting = self._unfinished.values()
        if whole := [record for record in waiting if is_whole(record, self.schema)]:
            self._finish(whole)
            self._store.put(whole)
        self._checkpoint()

    def _show_anew(self) -> None:
        self.window = Window(self.schema, self.monitor)
        stored = {record.id: record for record in self._store.latest(self.window.capacity)}
        self.window.show(sorted((stored | self._unfinished).values(), key=lambda one: one.key))

    def _absorb(self, messages: list[Message], receipt: Receipt, now: float) -> None:
        schema, state = self.schema, self.state
        known = {one.id: one for one in self._store.with_ids([one.id for one in messages])}
        known.update(self._unfinished)
        touched: dict[int, Record] = {}
        ready: dict[int, Record] = {}
        names = None
        for message in messages:
            if message.names is not names:
                columns, covers = schema.columns_of(names := message.names)
            if (record := known.get(message.id)) is None and not message.names:
                if message.final and self.definition.kind in ("http", "mqtt"):
                    receipt.refused.append(Refusal(message.id, "It has no features."))
                continue
            if record is None:
                values = message.values
                if columns is not None:
                    values = np.full(schema.size, np.nan)
                    values[columns] = message.values
                state.keys += 1
                record = known[message.id] = Record(
                    state.keys, message.id, message.group, message.time, now, values, message.final
                )
            elif not self._has_news(record, message, receipt):
                continue
            receipt.accepted += 1
            touched[record.key] = record
            if record.sequence is None and (covers or record.final or is_whole(record, schema)):
                record.sequence, ready[record.key] = -1, record
            elif record.sequence is None:
                self._unfinished[record.id] = record
        for record in self._overdue():
            record.final, ready[record.key], touched[record.key] = True, record, record
        self._finish(list(ready.values()), show=False)
        self._store.put(touched.values())
        self.window.show(list(touched.values()))

    def _overdue(self) -> list[Record]:
        waiting = [record for record in self._unfinished.values() if record.sequence is None]
        return waiting[:-_MOST_UNFINISHED]

    def _has_news(self, record: Record, message: Message, receipt: Receipt) -> bool:
        try:
            news = merge(record, message, self.schema)
        except ValueError as error:
            # A file is read again with each new line, and its last step may come out otherwise.
            if self.definition.kind != "csv" or not message.final:
                receipt.refused.append(Refusal(message.id, str(error)))
            return False
        receipt.repeated += not news
        return news

    def _finish(self, records: list[Record], *, show: bool = True) -> None:
        if not records:
            return
        verdicts = self.monitor.observe(self.schema.rows(records))
        judged = zip(
            records,
            verdicts.filled,
            verdicts.scores.tolist(),
            verdicts.alarms.tolist(),
            strict=True,
        )
        for record, filled, score, alarm in judged:
            self.state.finished += 1
            record.sequence, record.filled, record.alarm = self.state.finished, filled, alarm
            record.score = score if score == score else None
            if self._unfinished.pop(record.id, None):
                self.monitor.review(filled, record.stages)
                record.forget_estimates()
        self.log.note(records, verdicts, self.schema)
        self.state.settled |= not self.monitor.warming_up
        if show:
            self.window.show(records)

    def _checkpoint(self) -> None:
        extra = {"recipe": np.array(self._recipe()), "finished": np.array(self.state.finished)}
        self._store.put_checkpoint(self.monitor.to_arrays() | extra)
        self._checkpointed = (self.state.finished, now := time.time())
        oldest = now - (self.definition.keep_seconds or now)
        self.window.drop_below(
            self._store.drop_old(self.state.keys - self.definition.keep + 1, oldest)
        )
