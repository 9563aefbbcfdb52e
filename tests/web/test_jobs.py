import os
import time

import pytest

from web.jobs import JobLimits, JobManager


def finish(manager, key, job):
    """Polls as Dash does: the result first, and then whether the job runs."""
    for _ in range(6_000):
        result = manager.get_result(key, job)
        if result is not manager.UNDEFINED:
            return result
        assert manager.job_running(job), "the job was lost"
        time.sleep(0.01)
    raise AssertionError("the job never ended")


@pytest.fixture
def manager(tmp_path):
    return JobManager(tmp_path / "jobs", JobLimits(), preload=["web.jobs"])


def start(manager, key, work, *arguments):
    return manager.call_job_fn(key, manager.make_job_fn(work, progress=False), arguments, {})


def test_no_quick_job_is_lost(manager):
    results = [finish(manager, f"k{n}", start(manager, f"k{n}", abs, -n)) for n in range(1, 41)]
    assert results == list(range(1, 41))


def test_at_most_the_set_number_run_at_once(manager):
    def timed():
        began = time.time()
        time.sleep(0.4)
        return began, time.time()

    started = {f"k{n}": start(manager, f"k{n}", timed) for n in range(6)}
    spans = [finish(manager, key, job) for key, job in started.items()]
    assert max(sum(a <= began < b for a, b in spans) for began, _ in spans) <= 2


def test_a_crash_is_reported_and_frees_its_place(manager):
    for key in "abc":
        result = finish(manager, key, start(manager, key, os._exit, 1))
        assert "ended early" in result["background_callback_error"]["msg"]
    assert finish(manager, "d", start(manager, "d", abs, -1)) == 1


def test_a_canceled_job_is_not_an_error(manager):
    job = start(manager, "k", time.sleep, 60)
    manager.terminate_job(job)
    assert manager.get_result("k", job) is manager.UNDEFINED
    assert not manager.job_running(job)


def test_a_reused_process_id_is_not_killed(manager):
    manager.terminate_job(f"{os.getpid()}:1000.00")
    assert not manager.job_running(f"{os.getpid()}:1000.00")


def spin():
    while True:
        pass


def hoard():
    held = b"x" * 700_000_000
    time.sleep(60)
    return len(held)


def test_jobs_are_capped_in_time_size_and_number(tmp_path):
    manager = JobManager(tmp_path / "jobs", JobLimits(2, 0, 2, 600), ["web.jobs"])
    causes = {"2 seconds": spin, "600 MB": hoard, "too many": spin}
    jobs = {cause: start(manager, cause, work) for cause, work in causes.items()}
    for cause, job in jobs.items():
        assert cause in finish(manager, cause, job)["background_callback_error"]["msg"]
