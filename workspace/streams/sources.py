"""The loops that feed a stream from its source, and tell its webhook of alarms."""

import hashlib
import http.client
import logging
import socket
import threading
import time
import urllib.request
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path

import orjson

from ingest import AmbiguousError, ReadOptions
from ingest.live import growing, mqtt, scripts
from ingest.live.messages import Batch
from workspace import datasets, folders
from workspace.demos.assembly import assembly_line
from workspace.errors import REFUSALS
from workspace.streams.definitions import Definition
from workspace.streams.stream import Stream

_BEAT_SECONDS = 0.25
_RETRY_SECONDS, _LONGEST_RETRY_SECONDS = 0.5, 10
_MESSAGES_A_SECOND = 3
_HEAD_START_RECORDS = 100
_log = logging.getLogger(__name__)

Loop = Callable[[Stream, threading.Event], None]


def loops_of(definition: Definition) -> list[Loop]:
    feeding: dict[str, Loop] = {"replay": _replay, "csv": _follow_file, "mqtt": _subscribe}
    loops = [feeding[definition.kind]] if definition.kind in feeding else []
    return loops + [_tell_webhook] * bool(definition.webhook)


def keep_running(loop: Loop, stream: Stream, stop: threading.Event) -> None:
    """Whatever goes wrong is shown on the page, and tried again."""
    wait = _RETRY_SECONDS
    while not stop.is_set():
        started = time.monotonic()
        try:
            loop(stream, stop)
            return
        except AmbiguousError as error:
            flag = error.option.replace("_", "-")
            stream.problem = f"{error} Set --{flag} with `offbeat feed`."
        except REFUSALS as error:
            stream.problem = str(error)
        except Exception:
            _log.exception("The stream %s failed.", stream.definition.name)
            stream.problem = "its source failed. See the server's log."
        lasted = time.monotonic() - started > _LONGEST_RETRY_SECONDS
        wait = _RETRY_SECONDS if lasted else min(1.5 * wait, _LONGEST_RETRY_SECONDS)
        stop.wait(wait)


def script_of(definition: Definition) -> scripts.Script:
    if not definition.source:
        return assembly_line()
    if not datasets.has_time(definition.source):
        return scripts.for_replay(scripts.of_table(datasets.load_table(definition.source)))
    return scripts.for_replay(scripts.of_log(datasets.load(definition.source), definition.per))


def _replay(stream: Stream, stop: threading.Event) -> None:
    script = script_of(stream.definition)
    at = stream.state.position or 0
    # It starts past the warm-up, so that the page opens on a result.
    ahead = 1.3 * (script.warm_up or _HEAD_START_RECORDS)
    due = 0.0 if at else min(ahead * script.per_record, script.length // 3)
    while at < script.length:
        if due >= 1:
            until = min(at + int(due), script.length)
            stream.take(Batch(list(map(script.message, range(at, until)))), until, script.warm_up)
            at, due, stream.problem = until, due % 1, ""
        if stop.wait(_BEAT_SECONDS):
            return
        if not stream.state.paused:
            due += _BEAT_SECONDS * _MESSAGES_A_SECOND * stream.state.speed
    stream.ended = True


def _follow_file(stream: Stream, stop: threading.Event) -> None:
    definition = stream.definition
    options = ReadOptions.from_json(definition.options)
    at = growing.Position(**(stream.state.position or {}))
    while True:
        started = time.monotonic()
        if found := growing.read_on(Path(definition.source), at, definition.per, options):
            stream.take(found.batch, asdict(found.position), found.warm_up)
            at = found.position
        stream.problem = ""
        if stop.wait(max(2 * _BEAT_SECONDS, 2 * (time.monotonic() - started))):
            return


def _subscribe(stream: Stream, stop: threading.Event) -> None:
    def store(batch: Batch) -> None:
        stream.take(batch)
        stream.problem = ""

    definition = stream.definition
    whose = repr((socket.gethostname(), folders.root(), definition.name, definition.topic))
    session = "offbeat" + hashlib.sha256(whose.encode()).hexdigest()[:16]
    mqtt.subscribe(definition.source, definition.topic, session, store, lambda: not stop.is_set())


def _tell_webhook(stream: Stream, stop: threading.Event) -> None:
    """Each start and end is sent, in order, until the receiver has taken it."""
    # Without the handler for redirects, so that alarms go only where the user sent them.
    opener = urllib.request.OpenerDirector()
    opener.add_handler(urllib.request.HTTPHandler())
    opener.add_handler(urllib.request.HTTPSHandler())
    wait = _BEAT_SECONDS
    while not stop.wait(wait):
        with stream.lock:
            untold = (one for one in stream.log.alarms if one.told < 1 + (one.ended is not None))
            if (alarm := next(untold, None)) is None:
                continue
            event = ("started", "ended")[alarm.told]
            body = {"stream": stream.definition.name, "event": event, "alarm": alarm.to_json()}
        headers = {"Content-Type": "application/json"}
        request = urllib.request.Request(stream.definition.webhook, orjson.dumps(body), headers)
        try:
            with opener.open(request, timeout=10) as reply:
                failure = "" if reply.status // 100 == 2 else f"it answered {reply.status}"
        except (OSError, http.client.HTTPException) as error:
            failure = str(error)
        if failure:
            _log.warning("The webhook of %s failed: %s", stream.definition.name, failure)
        else:
            with stream.writing():
                stream.log.change(alarm.id).told += 1
        wait = min(2 * wait, 60) if failure else _BEAT_SECONDS
