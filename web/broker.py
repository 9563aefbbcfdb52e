"""Runs the same background callbacks on Celery workers, through Redis."""

import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from dash import CeleryManager

from web.jobs import failure
from workspace.errors import WorkspaceError

_UNSENT = "unsent"
_KEEP_SECONDS = 3_600
# A running job renews a key this often. Four missed renewals mean that its worker has gone.
_PULSE_SECONDS = 15


class BrokerJobs(CeleryManager):
    def __init__(self, url: str) -> None:
        if not url.startswith(("redis://", "rediss://")):
            raise WorkspaceError("Give the broker as redis://HOST:PORT/0 or rediss://….")
        try:
            import celery
            import redis
        except ImportError:
            raise WorkspaceError(
                "A broker needs the extra: install Offbeat with [celery]."
            ) from None
        self._redis = redis.Redis.from_url(url, socket_connect_timeout=5)
        self._lost = redis.RedisError
        try:
            self._redis.ping()
        except redis.RedisError as error:
            raise WorkspaceError(f"The broker cannot be reached: {error}") from error
        app = celery.Celery("offbeat", broker=url, backend=url)
        app.conf.update(result_expires=_KEEP_SECONDS, worker_prefetch_multiplier=1)
        celery.signals.task_prerun.connect(self._start_pulse, weak=False)
        celery.signals.task_postrun.connect(self._stop_pulse, weak=False)
        self._done = threading.Event()
        super().__init__(app)

    def work(self, at_once: int) -> None:
        options = [f"--concurrency={at_once}", "--loglevel=INFO", "--without-mingle"]
        self.handle.worker_main(["worker", *options, "--without-gossip"])

    def warm_up(self) -> None:
        """Workers have loaded everything already."""

    def call_job_fn(self, key: str, job_fn: Callable[..., None], args: Any, context: Any) -> str:
        try:
            self._redis.ping()
            return str(super().call_job_fn(key, job_fn, args, context))
        except self._lost:
            return _UNSENT

    def get_progress(self, key: str) -> Any:
        with suppress(self._lost):
            return super().get_progress(key)

    def get_updated_props(self, key: str) -> Any:
        return {}  # No job sets any.

    def job_running(self, job: str) -> bool:
        """Until it has been reported or canceled; see `JobManager.job_running`."""
        with suppress(self._lost):
            return job != _UNSENT and not self._redis.exists(f"offbeat-stopped-{job}")
        return False

    def get_result(self, key: str, job: str | None) -> Any:
        try:
            began, alive = self._redis.mget(f"offbeat-began-{job}", f"offbeat-pulse-{job}")
            result = super().get_result(key, None)
            if result is not self.UNDEFINED or not job:
                return result
            if job != _UNSENT:
                died = (began and not alive) or self.get_task(job).status == "FAILURE"
                return (
                    failure("its worker ended early") if died and self.job_running(job) else result
                )
        except self._lost:
            pass
        return failure("the broker cannot be reached")

    def terminate_job(self, job: str | None) -> None:
        if job and job != _UNSENT:
            with suppress(self._lost):
                self._redis.set(f"offbeat-stopped-{job}", 1, _KEEP_SECONDS)
                self.handle.control.terminate(job, signal="SIGKILL")

    def _start_pulse(self, task_id: str, **_rest: Any) -> None:
        def pulse(done: threading.Event) -> None:
            while not done.is_set():
                with suppress(self._lost):
                    self._redis.set(f"offbeat-pulse-{task_id}", 1, 4 * _PULSE_SECONDS)
                    self._redis.set(f"offbeat-began-{task_id}", 1, _KEEP_SECONDS)
                done.wait(_PULSE_SECONDS)

        self._done = threading.Event()
        threading.Thread(target=pulse, args=(self._done,), daemon=True).start()

    def _stop_pulse(self, **_rest: Any) -> None:
        self._done.set()
