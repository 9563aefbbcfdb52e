"""Jobs as a user meets them. The one place for a job is held, so that the page's job waits."""

import shutil
from contextlib import contextmanager

import diskcache
import psutil
import pytest
from playwright.sync_api import expect

from scripts.serving import serving
from tests.logs import daily_rhythm
from web import jobs


@pytest.fixture
def server(write_log, workspace_folder, tmp_path):
    # The current folder holds a package with one of our names, which no job may import.
    (tmp_path / "pages").mkdir()
    (tmp_path / "pages/__init__.py").write_text("raise SystemExit('the wrong pages')")
    log = write_log(daily_rhythm(10))
    one_job = {"OFFBEAT_JOBS": "1"}
    with serving(workspace_folder, log, environment=one_job, directory=tmp_path) as served:
        yield served


@contextmanager
def waiting_job(page, server):
    with diskcache.Cache(server.workspace / "jobs") as shared:
        shared.set(jobs._QUEUE, [jobs._name_of(psutil.Process().pid)])
        page.goto(f"{server.url}/behavior")
        expect(page.locator(".when-working")).to_be_visible()
        for _ in range(900):
            if len(shared[jobs._QUEUE]) == 2:
                break
            page.wait_for_timeout(100)
        yield jobs._process_of(shared[jobs._QUEUE][1])
        shared.set(jobs._QUEUE, [])


def test_a_killed_job_shows_an_error_and_a_retry_works(page, server):
    with waiting_job(page, server) as job:
        job.kill()
        expect(page.locator(".when-stopped")).to_contain_text("its process ended early")
    page.get_by_text("Try again").click()
    expect(page.locator("h1")).to_contain_text("Of these 10 days")


def test_cancel_ends_the_process(page, server):
    with waiting_job(page, server) as job:
        page.wait_for_event("request", lambda request: "job=" in request.url)
        page.get_by_role("button", name="Cancel").click()
        expect(page.locator(".when-stopped")).to_contain_text("You canceled the job")
        job.wait(60)
    page.get_by_text("Try again").click()
    expect(page.locator("h1")).to_contain_text("Of these 10 days")


def test_the_cache_can_be_deleted_while_serving(page, server):
    page.goto(f"{server.url}/behavior")
    expect(page.locator("h1")).to_contain_text("Of these 10 days")
    shutil.rmtree(server.workspace / "cache")
    page.goto(f"{server.url}/behavior?step=2h")
    expect(page.locator("h1")).to_contain_text("Of these 10 days")
