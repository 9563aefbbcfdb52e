"""Runs background callbacks in their own processes, a set number at once."""

import contextlib
import functools
import os
import shutil
import sqlite3
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import astuple, dataclass
from pathlib import Path
from typing import Any, Self

import diskcache
import multiprocess
import psutil
from dash import DiskcacheManager
from threadpoolctl import threadpool_limits

from ingest import LimitError
from workspace import callers, visitors
from workspace.callers import Caller
from workspace.settings import positive_setting

_QUEUE = "queue"
_TURN_POLL_SECONDS = 0.1
_CHECK_SECONDS = 0.25
_KEEP_SECONDS = 3_600
_MOST_REMEMBERED = 5_000
_NOT_STARTED = "0:"


@dataclass(frozen=True)
class JobLimits:
    """`seconds` is processor time, so that waiting does not count. Zero is no limit."""

    at_once: int = 2
    waiting: int = 32
    seconds: int = 0
    megabytes: int = 0

    @classmethod
    def from_environment(cls) -> Self:
        names = ("JOBS", "JOBS_WAITING", "JOB_SECONDS", "JOB_MB")
        defaults = zip(names, astuple(cls()), strict=True)
        return cls(*(positive_setting(f"OFFBEAT_{name}", default) for name, default in defaults))


class JobManager(DiskcacheManager):
    """A job is named by its process id and start time, since process ids are used again."""

    def __init__(self, folder: Path, limits: JobLimits, preload: Sequence[str] = ()) -> None:
        self._limits = limits
        self._processes = _process_context(preload)
        self._started: list[str] = []
        self._starting = threading.Lock()
        # Kept in memory, so that a job can be reported on while the disk is full.
        self._stopped: dict[str, str] = {}
        try:
            handle = diskcache.Cache(folder)
        except sqlite3.DatabaseError:  # It holds nothing that outlives a server.
            shutil.rmtree(folder, ignore_errors=True)
            handle = diskcache.Cache(folder)
        super().__init__(handle)

    def warm_up(self) -> None:
        """Load the preloaded modules now, so that the first job starts as fast as the rest."""
        process = self._processes.Process(target=int, daemon=True)
        process.start()
        process.join()

    def call_job_fn(self, key: str, job_fn: Callable[..., None], args: Any, context: Any) -> str:
        limits, caller = self._limits, callers.current.get()
        work = functools.partial(
            job_fn, key, self._make_progress_key(key), args, context, expire=_KEEP_SECONDS
        )
        with self._starting:
            self._started = _living(self._started)
            if len(self._started) >= limits.at_once + limits.waiting:
                return f"{_NOT_STARTED}too many jobs are waiting"
            try:
                if caller.visitor:
                    visitors.check_room()
                self.handle.set("writable", os.urandom(20_000), retry=True)
            except LimitError as error:
                return f"{_NOT_STARTED}{error}".rstrip(".")
            except (OSError, sqlite3.Error):
                return f"{_NOT_STARTED}the workspace cannot be written to; the disk may be full"
            arguments = (self.handle, limits.at_once, caller, work)
            process = self._processes.Process(target=_run_in_turn, args=arguments, daemon=True)
            process.start()
            self._started.append(job := _name_of(process.pid))
        if limits.seconds or limits.megabytes:
            threading.Thread(target=self._enforce_limits, args=(job,), daemon=True).start()
        return job

    def job_running(self, job: str) -> bool:
        """Whether the page should ask again: until a result, or a death, has been reported.

        Dash asks this after `get_result`. Looking at the process here would lose a job that
        ends between the two calls.
        """
        return self._stopped.get(job) != ""

    def get_result(self, key: str, job: str | None) -> Any:
        if job and job.startswith(_NOT_STARTED):
            return failure(job.removeprefix(_NOT_STARTED))
        # Life is sampled first: a process that had ended by then has written all it ever will.
        ended = job is not None and _process_of(job) is None
        result = super().get_result(key, job)
        if result is self.UNDEFINED and job and ended and self.job_running(job):
            reason = self._stopped.get(job, "its process ended early, perhaps for lack of memory")
            self.terminate_job(job)
            return failure(reason)
        return result

    def terminate_job(self, job: str | None, reason: str = "") -> None:
        """With a `reason`, the page is told. Without, the job counts as canceled."""
        if job is None:
            return
        with self._starting:
            self._stopped[job] = reason
            if len(self._stopped) > _MOST_REMEMBERED:
                del self._stopped[next(iter(self._stopped))]
        if process := _process_of(job):
            with contextlib.suppress(psutil.NoSuchProcess):
                process.kill()

    def _enforce_limits(self, job: str) -> None:
        seconds, megabytes = self._limits.seconds, self._limits.megabytes
        with contextlib.suppress(psutil.Error):
            while process := _process_of(job):
                if 0 < seconds < sum(process.cpu_times()[:2]):
                    self.terminate_job(job, f"it took over the {seconds} seconds allowed here")
                elif 0 < megabytes < process.memory_info().rss / 1e6:
                    self.terminate_job(job, f"it needed over the {megabytes:,} MB allowed here")
                time.sleep(_CHECK_SECONDS)


def _process_context(preload: Sequence[str]) -> Any:
    """Never a bare fork, which hangs once the server has used OpenMP."""
    # Otherwise a `pages` or `web` folder in the current directory would be imported for ours.
    os.environ["PYTHONSAFEPATH"] = "1"
    if "forkserver" not in multiprocess.get_all_start_methods():
        return multiprocess.get_context("spawn")
    context = multiprocess.get_context("forkserver")
    context.set_forkserver_preload(list(preload))
    return context


def _run_in_turn(
    shared: diskcache.Cache, most_at_once: int, caller: Caller, work: Callable[[], None]
) -> None:
    """First come, first served. A job holds its place by being alive, so none can leak one."""
    callers.current.set(caller)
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
    except (psutil.Error, ValueError):
        return None


def _living(jobs: list[str]) -> list[str]:
    return [job for job in jobs if _process_of(job)]


def failure(reason: str) -> dict[str, dict[str, str]]:
    """The form in which Dash passes an error to a callback's `on_error`."""
    return {"background_callback_error": {"msg": reason, "tb": ""}}
