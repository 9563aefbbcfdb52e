"""Runs background callbacks in their own processes, a set number at once."""

import contextlib
import functools
import os
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import diskcache
import multiprocess
import psutil
from dash import DiskcacheManager
from threadpoolctl import threadpool_limits

_QUEUE = "queue"
_TURN_POLL_SECONDS = 0.1
_MOST_WAITING = 32
_KEEP_SECONDS = 3_600


class JobManager(DiskcacheManager):
    """A job is named by its process id and start time, since process ids are used again."""

    def __init__(self, folder: Path, most_at_once: int, preload: Sequence[str] = ()) -> None:
        self._most_at_once = most_at_once
        self._processes = _process_context(preload)
        super().__init__(diskcache.Cache(folder))

    def warm_up(self) -> None:
        """Load the preloaded modules now, so that the first job starts as fast as the rest."""
        process = self._processes.Process(target=int, daemon=True)
        process.start()
        process.join()

    def call_job_fn(self, key: str, job_fn: Callable[..., None], args: Any, context: Any) -> str:
        if len(_living(self.handle.get(_QUEUE, []))) >= self._most_at_once + _MOST_WAITING:
            self.handle.set(key, _failure("too many jobs are waiting"), expire=_KEEP_SECONDS)
            return "0:0"
        work = functools.partial(
            job_fn, key, self._make_progress_key(key), args, context, expire=_KEEP_SECONDS
        )
        process = self._processes.Process(
            target=_run_in_turn, args=(self.handle, self._most_at_once, work), daemon=True
        )
        process.start()
        return _name_of(process.pid)

    def job_running(self, job: str) -> bool:
        """Whether the page should ask again: until a result, or a death, has been reported.

        Dash asks this after `get_result`. Looking at the process here would lose a job that
        ends between the two calls.
        """
        return _stopped_key(job) not in self.handle

    def get_result(self, key: str, job: str | None) -> Any:
        # Life is sampled first: a process that had ended by then has written all it ever will.
        ended = job is not None and _process_of(job) is None
        result = super().get_result(key, job)
        if result is self.UNDEFINED and job and ended and self.job_running(job):
            self.terminate_job(job)
            return _failure("its process ended early, perhaps for lack of memory")
        return result

    def terminate_job(self, job: str | None) -> None:
        if job is None:
            return
        self.handle.set(_stopped_key(job), True, expire=_KEEP_SECONDS, retry=True)
        if process := _process_of(job):
            with contextlib.suppress(psutil.NoSuchProcess):
                process.kill()


def _process_context(preload: Sequence[str]) -> Any:
    """Never a bare fork, which hangs once the server has used OpenMP."""
    # Otherwise a `pages` or `web` folder in the current directory would be imported for ours.
    os.environ["PYTHONSAFEPATH"] = "1"
    if "forkserver" not in multiprocess.get_all_start_methods():
        return multiprocess.get_context("spawn")
    context = multiprocess.get_context("forkserver")
    context.set_forkserver_preload(list(preload))
    return context


def _run_in_turn(shared: diskcache.Cache, most_at_once: int, work: Callable[[], None]) -> None:
    """First come, first served. A job holds its place by being alive, so none can leak one."""
    me = _name_of(os.getpid())
    with shared.transact(retry=True):
        shared.set(_QUEUE, [*_living(shared.get(_QUEUE, [])), me])
    while me in _living(shared.get(_QUEUE, []))[most_at_once:]:
        time.sleep(_TURN_POLL_SECONDS)
    # Jobs that each took every core would spend their time waiting on each other's threads.
    with threadpool_limits(max(1, (os.cpu_count() or 1) // most_at_once)):
        work()


def _name_of(pid: int) -> str:
    try:
        return f"{pid}:{psutil.Process(pid).create_time():.2f}"
    except psutil.NoSuchProcess:
        return f"{pid}:0"


def _process_of(job: str) -> psutil.Process | None:
    pid, _, started = job.partition(":")
    try:
        process = psutil.Process(int(pid))
        # Start times are derived from the clock, which may be slewed a little between calls.
        same = abs(process.create_time() - float(started)) < 5
        return process if same and process.status() != psutil.STATUS_ZOMBIE else None
    except psutil.Error:
        return None


def _living(jobs: list[str]) -> list[str]:
    return [job for job in jobs if _process_of(job)]


def _stopped_key(job: str) -> str:
    return f"stopped-{job}"


def _failure(reason: str) -> dict[str, dict[str, str]]:
    """The form in which Dash passes an error to a callback's `on_error`."""
    return {"background_callback_error": {"msg": reason, "tb": ""}}
