import os

import pytest
from playwright.sync_api import expect, sync_playwright

from scripts import chromium
from scripts.serving import serving
from tests.waiting import until

PATIENCE_MS = 90_000 if os.environ.get("CI") else 40_000
expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="session")
def profile(tmp_path_factory):
    """One for all tests, since with its scripts cached a page loads in half the time."""
    with sync_playwright() as playwright:
        if not chromium.find(playwright):
            (pytest.fail if os.environ.get("CI") else pytest.skip)(chromium.MISSING)
        context = chromium.launch_profile(playwright, tmp_path_factory.mktemp("profile"))
        context.set_default_timeout(PATIENCE_MS)
        yield context


@pytest.fixture
def browser(profile):
    return profile.browser


@pytest.fixture(scope="session")
def demo_server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("workspace")) as served:
        yield served


@pytest.fixture
def page(profile):
    """Every browser test also fails on a console error, or on a request to another host."""
    page, origins = profile.new_page(), set()
    page.problems = []

    def wait_for_function(expression, arg=None):
        """Playwright's own needs `eval`, which the pages' content security policy forbids."""
        until(lambda: page.evaluate(expression, arg), PATIENCE_MS / 1_000)

    page.wait_for_function = wait_for_function

    def check_host(request):
        origins.add("/".join(request.url.split("/")[:3]) if request.url[0] == "h" else "")
        if not request.url.startswith(("http://127.0.0.1:", "data:", "blob:")):
            page.problems.append(f"request to {request.url}")

    page.on("request", check_host)
    page.on("console", lambda said: said.type == "error" and page.problems.append(said.text))
    page.on("pageerror", lambda error: page.problems.append(str(error)))
    yield page
    problems = list(page.problems)
    session = profile.new_cdp_session(page)
    for origin in filter(None, list(origins)):
        session.send(
            "Storage.clearDataForOrigin", {"origin": origin, "storageTypes": "local_storage"}
        )
    page.close()
    profile.clear_cookies()
    assert problems == []
