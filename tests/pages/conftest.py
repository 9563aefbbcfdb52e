import os

import pytest
from playwright.sync_api import expect, sync_playwright

from scripts import chromium
from scripts.serving import serving
from tests.waiting import until

PATIENCE_MS = 90_000 if os.environ.get("CI") else 40_000
expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        if not chromium.find(playwright):
            (pytest.fail if os.environ.get("CI") else pytest.skip)(chromium.MISSING)
        yield chromium.launch(playwright)


@pytest.fixture(scope="session")
def demo_server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("workspace")) as served:
        yield served


@pytest.fixture
def page(browser):
    """Every browser test also fails on a console error, or on a request to another host."""
    context = browser.new_context(viewport={"width": 1440, "height": 900})
    context.set_default_timeout(PATIENCE_MS)
    page = context.new_page()
    page.problems = []

    def wait_for_function(expression, arg=None):
        """Playwright's own needs `eval`, which the pages' content security policy forbids."""
        until(lambda: page.evaluate(expression, arg), PATIENCE_MS / 1_000)

    page.wait_for_function = wait_for_function

    def check_host(request):
        if not request.url.startswith(("http://127.0.0.1:", "data:", "blob:")):
            page.problems.append(f"request to {request.url}")

    page.on("request", check_host)
    page.on("console", lambda said: said.type == "error" and page.problems.append(said.text))
    page.on("pageerror", lambda error: page.problems.append(str(error)))
    yield page
    problems = list(page.problems)
    context.close()
    assert problems == []
