"""The app on a wall, behind a proxy, in public, on workers, and in trouble."""

import hashlib
import os
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from pathlib import Path

import numpy as np
import psutil
import pytest
from playwright.sync_api import expect

import cli
from scripts.browsing import Client
from scripts.services import free_port
from scripts.serving import serving
from tests.pages.driving import record_jobs, settings_in_url
from tests.waiting import until
from workspace import visitors

CHECKOUT = Path(cli.__file__).parent


def rhythm(days, seed=0):
    hours, rng = np.arange(24 * days), np.random.default_rng(seed)
    return {name: np.sin(hours / 3.82) + rng.normal(0, 0.1, len(hours)) for name in ("A", "B")}


def upload(page, path):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Add files").click()
    chooser.value.set_files(path)
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator("#dataset-picker")).to_contain_text(path.stem)


def without_connection_errors(page):
    page.goto("about:blank")
    page.problems[:] = [one for one in page.problems if "ERR_" not in one]


def test_a_wall_follows_a_watched_folder_outlives_a_restart_and_turns(page, tmp_path, write_log):
    (folder := tmp_path / "Plant").mkdir()
    write_log(rhythm(14), "Plant/a.csv")
    arguments = (tmp_path / "ws", "--port", str(free_port()), "--watch", folder)
    tokens = {"OFFBEAT_VIEW_TOKEN": "view-secret"}
    with serving(*arguments, environment=tokens) as server:
        page.goto(f"{server.url}/findings?kiosk&token=view-secret")
        expect(page.locator("h1")).to_contain_text("14")
        expect(page.locator(".wall-title")).to_have_text("Findings · Plant")
        expect(page.locator(".wall-age")).to_contain_text("days ago")
        expect(page.locator("nav")).to_be_hidden()
        expect(page.locator("html")).to_have_attribute("data-theme", "dark")
        write_log(rhythm(7, 1), "Plant/b.csv", "2024-03-18")
        expect(page.locator("h1")).to_contain_text("21")
    expect(page.locator(".wall-warning")).to_contain_text("Server unreachable")
    write_log(rhythm(7, 2), "Plant/c.csv", "2024-03-25")
    with serving(*arguments, environment=tokens) as server:
        expect(page.locator("h1")).to_contain_text("28")
        expect(page.locator(".wall-warning")).to_be_empty()

        page.goto(f"{server.url}/behavior")
        expect(page.locator("h1")).to_contain_text("28 days")
        write_log(rhythm(2, 3), "Plant/d.csv", "2024-04-01")
        expect(page.locator("h1")).to_contain_text("30 days")
        for place in ("Findings", "Dynamics"):
            page.locator("nav").get_by_role("link", name=place).click()
            expect(page.locator("nav [aria-current]")).to_have_text(place)
            page.get_by_text("Share", exact=True).click()
            page.get_by_role("button", name="Add", exact=True).click()
        page.get_by_role("button", name="Play", exact=True).click()
        expect(page.locator(".wall-title")).to_be_visible()
        page.goto(page.url.replace("every=30", "every=1"))
        for title in ("Dynamics", "Findings"):
            expect(page.locator(".wall-title")).to_contain_text(title)
        without_connection_errors(page)


def test_it_works_under_a_prefix_behind_nginx(page, service, tmp_path, write_log):
    port, token = free_port(), {"OFFBEAT_TOKEN": "full-secret"}
    with serving(tmp_path / "ws", "--prefix", "/offbeat", environment=token) as server:
        shipped = (CHECKOUT / "deploy/nginx.conf").read_text()
        location = shipped.replace("http://127.0.0.1:8050", server.url.removesuffix("/offbeat"))
        kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        spools = "".join(f"{kind}_temp_path {tmp_path};" for kind in kinds)
        (settings := tmp_path / "nginx.conf").write_text(
            f"daemon off; master_process off; pid {tmp_path}/pid; events {{}} http {{ {spools} "
            f"access_log off; server {{ listen 127.0.0.1:{port}; location / {{ return 404; }}\n"
            f"{location} }} }}"
        )
        with service("nginx", port, "-e", "stderr", "-c", settings):
            page.goto(f"http://127.0.0.1:{port}/offbeat/data")
            page.problems.clear()  # The 401.
            page.get_by_label("Token").fill("full-secret")
            page.get_by_role("button", name="Sign in").click()
            upload(page, write_log(rhythm(14), "plant.csv"))
            for name in ("Findings", "Stream"):
                page.locator("nav").get_by_role("link", name=name).click()
                expect(page.locator("nav [aria-current]")).to_have_text(name)
                expect(page.locator("main h1")).not_to_be_empty()
            assert "/offbeat/stream" in page.url
            page.goto("about:blank")


def test_a_public_demo_keeps_visitors_apart_and_changes_nothing(page, tmp_path, write_log):
    owned, mine = write_log(rhythm(14), "owners.csv"), write_log(rhythm(14, 1), "mine.csv")
    assert cli.run(["import", str(owned)]) == 0
    workspace = Path(os.environ["OFFBEAT_WORKSPACE"])
    with serving(workspace, "--demo") as server:
        stranger = Client(server.url)
        until(lambda: stranger.get("/api/datasets/demo-building/findings.csv").status == 200)
        jobs = record_jobs(page)
        page.goto(server.url)
        page.wait_for_selector(".finding")
        assert (jobs, page.locator(".mark").count()) == ([], 0)
        page.goto(f"{server.url}/data")
        upload(page, mine)
        dataset = settings_in_url(page)["data"]
        table = f"/api/datasets/{dataset}/table.csv"
        assert page.request.get(server.url + table).ok

        assert stranger.send("POST", "/api/uploads", bytes(5_000_001)).status == 413
        assert stranger.send("POST", "/api/streams/a/records", b'{"id":1,"x":1}').status == 403
        for visitor in (False, True):
            if visitor:
                assert stranger.send("POST", "/api/uploads", b"a,b\n").status == 201
            assert stranger.get(table).status == 404
            shown = stranger.callback(
                {"_pages_location.pathname": "/data", "_pages_location.search": ""},
                "_pages_content",
            )
            assert (b"Office" in shown.body, b"owners" in shown.body, b"mine" in shown.body) == (
                1,
                0,
                0,
            )
            pause = {"stream-pause.n_clicks": 1, "stream-name.data": "assembly-line"}
            assert b"cannot be changed" in stranger.callback(pause).body
            for digest in (hashlib.sha256(mine.read_bytes()).hexdigest(), str(mine), "../../token"):
                recipe = {"files": [{"digest": digest, "name": "mine.csv"}], "options": {}}
                draft = {"data": dataset, "recipe": recipe, "title": "x"}
                with pytest.raises(ValueError, match="no longer in the workspace"):
                    stranger.job("data", draft)

        for marker in workspace.glob("public-demo/visitors/*/arrived"):
            os.utime(marker, (0, 0))
        assert page.request.get(server.url + table).status == 404
        visitors.sweep(workspace / "public-demo" / "visitors")
        assert not list(workspace.glob("public-demo/visitors/*"))
        page.goto("about:blank")


@contextmanager
def worker(environment):
    command = [sys.executable, CHECKOUT / "cli.py", "worker"]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, env={**os.environ, **environment}, **quiet) as started:
        process = psutil.Process(started.pid)
        try:
            yield process
        finally:
            for member in (*process.children(recursive=True), process):
                member.kill()


def test_jobs_run_on_a_celery_worker_through_redis(page, service, workspace_folder, write_log):
    port = free_port()
    broker = {"OFFBEAT_BROKER": f"redis://127.0.0.1:{port}/0", "OFFBEAT_JOBS": "1"}
    assert cli.run(["import", str(write_log(rhythm(14)))]) == 0
    with ExitStack() as redis:
        redis.enter_context(
            service("redis-server", port, "--port", str(port), "--bind", "127.0.0.1", "--save", "")
        )
        with serving(workspace_folder, environment=broker) as server:
            page.goto(server.url)
            expect(page.locator(".when-working")).to_contain_text("Waiting to start")
            with worker(broker) as working:
                expect(page.locator("h1")).to_contain_text("14")
                page.goto(f"{server.url}/radii?data=demo-grid")
                expect(page.locator("#radii-step")).not_to_have_text("Waiting to start")
                working.children()[-1].kill()
                expect(page.locator(".when-stopped")).to_contain_text("worker ended early")
            assert not (workspace_folder / "cache").exists()
            redis.close()
            page.get_by_role("button", name="Try again").click()
            expect(page.locator(".when-stopped")).to_contain_text("broker cannot be reached")
            page.goto("about:blank")


@pytest.mark.skipif(sys.platform != "linux", reason="It limits another process's writes")
def test_a_corrupt_cache_and_a_full_disk_lose_nothing(page, workspace_folder, write_log):
    """A limit on file sizes stands in for the full disk."""
    assert cli.run(["import", str(write_log(rhythm(14)))]) == 0
    for name in ("cache", "jobs"):
        (workspace_folder / name).mkdir(exist_ok=True)
        (workspace_folder / name / "cache.db").write_bytes(b"damaged" * 999)
    with serving(workspace_folder) as server:
        page.goto(server.url)
        expect(page.locator("h1")).to_contain_text("14")
        client, dataset = Client(server.url), settings_in_url(page)["data"]
        stored = client.get(f"/api/datasets/{dataset}/table.csv").body
        assert client.send("POST", "/api/streams/a/records", b'{"id":0,"x":1}').status == 200

        server.process.rlimit(psutil.RLIMIT_FSIZE, (33_000, psutil.RLIM_INFINITY))
        refused = client.send("POST", "/api/uploads", bytes(100_000))
        assert (refused.status, "Writing to the workspace" in refused.json["error"]) == (507, True)
        assert client.send("POST", "/api/streams/a/records", b'{"id":1,"x":1}').status == 503
        page.goto(f"{server.url}/radii")
        expect(page.locator("main")).to_contain_text("disk may be full")

        server.process.rlimit(psutil.RLIMIT_FSIZE, (psutil.RLIM_INFINITY,) * 2)
        assert client.get(f"/api/datasets/{dataset}/table.csv").body == stored
        assert (
            client.send("POST", "/api/streams/a/records", b'{"id":1,"x":1}').json["accepted"] == 1
        )
        assert len(client.get("/api/streams/a/records").json["records"]) == 2
        page.goto("about:blank")
