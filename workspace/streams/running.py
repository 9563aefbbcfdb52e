"""The streams that this process runs, kept in step with the catalog."""

import functools
import logging
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ingest.live.scripts import Per
from workspace import folders
from workspace.errors import REFUSALS, WorkspaceError
from workspace.streams import definitions, sources, store
from workspace.streams.definitions import DEMO, Definition
from workspace.streams.stream import Stream

_SYNC_SECONDS = 2
_log = logging.getLogger(__name__)


class NoSuchStreamError(WorkspaceError):
    def __init__(self, name: str) -> None:
        super().__init__(f"There is no stream {name!r}. It may have been removed.")


@dataclass(frozen=True)
class _Running:
    stream: Stream
    stop: threading.Event


class Hub:
    def __init__(self) -> None:
        self._running: dict[str, _Running] = {}
        self._lock = threading.RLock()

    def stream(self, name: str, *, create: bool = False) -> Stream:
        """The stream, started if it was not. With `create`, an unknown name makes one."""
        if found := self._running.get(name):
            return found.stream
        with self._lock:
            if name not in self._running:
                if (definition := definitions.stored().get(name)) is None:
                    if not create:
                        raise NoSuchStreamError(name)
                    definitions.save(definition := Definition(name))
                self._start(Stream(definition))
            return self._running[name].stream

    def define(self, definition: Definition) -> None:
        with self._lock:
            definitions.save(definition)
            self.sync()

    def replay(self, dataset_id: str, title: str, per: Per) -> str:
        """Start playing a dataset, unless it is playing, and return the stream's name."""
        name = f"{dataset_id}-by-{per}"
        if name not in definitions.stored():
            title = f"{title}, by day" if per == "day" else title
            definition = Definition(name, "replay", title, dataset_id, per=per)
            sources.script_of(definition)  # A dataset that cannot be played is refused here.
            self.define(definition)
        return name

    def clear(self, name: str) -> None:
        """Drop the stream's records and alarms. Its source starts over."""
        with self._lock:
            if running := self._running.pop(name, None):
                running.stop.set()
                running.stream.close()
            else:
                store.check_unused(name)
            for path in (own := store.path_of(name)).parent.glob(f"{own.name}*"):
                path.unlink()

    def remove(self, name: str) -> None:
        with self._lock:
            if name not in definitions.stored():
                raise NoSuchStreamError(name)
            definitions.remove(name)
            with suppress(store.InUseError):  # The server that runs it will clear it.
                self.clear(name)

    def sync(self) -> None:
        """Start, change and remove streams as the catalog says. The demo waits for a viewer."""
        with self._lock:
            wanted = definitions.stored()
            for name in self._running.keys() - wanted.keys():
                self.clear(name)
            for name, definition in wanted.items():
                running = self._running.get(name)
                if running and running.stream.definition != definition:
                    running.stop.set()
                    running.stream.redefine(definition)
                    self._start(running.stream)
                elif not running and name != DEMO.name:
                    try:
                        self.stream(name)
                    except WorkspaceError as error:
                        _log.debug("%s", error)  # Its page says so.

    def watch_catalog(self) -> None:
        """Runs for as long as the server does, so that `offbeat feed` needs no restart."""
        while True:
            try:
                self.sync()
            except REFUSALS as error:
                _log.warning("%s", error)
            time.sleep(_SYNC_SECONDS)

    def close(self) -> None:
        with self._lock:
            while self._running:
                _, running = self._running.popitem()
                running.stop.set()
                running.stream.close()

    def _start(self, stream: Stream) -> None:
        stop, stream.problem = threading.Event(), ""
        self._running[stream.definition.name] = _Running(stream, stop)
        for loop in sources.loops_of(stream.definition):
            arguments = (loop, stream, stop)
            threading.Thread(target=sources.keep_running, args=arguments, daemon=True).start()


def hub() -> Hub:
    return _hub_of(folders.root(shared=True))


@functools.cache
def _hub_of(_workspace: Path) -> Hub:
    return Hub()
