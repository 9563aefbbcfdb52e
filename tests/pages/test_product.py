"""What holds across the pages: links, downloads and accessibility."""

import csv
import io
import json

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.pages.driving import drag_slider, settings_in_url, settle, wait_for_setting
from workspace import datasets

DRAWN = {
    "/findings": ".finding .main-svg",
    "/behavior": ".sensor .main-svg",
    "/network?data=demo-grid": ".graph canvas",
    "/radii": ".totals-charts .main-svg",
    "/stream": ".keys span",
    "/dynamics?data=demo-signals": "#dynamics-close-up .main-svg",
    "/data": "#data-heatmap .main-svg",
    "/data?view=points": "#points-apply",
}


def visit(page, name):
    page.locator("nav").get_by_role("link", name=name).click()
    expect(page.locator("nav [aria-current]")).to_have_text(name)
    expect(page.locator("main h1")).not_to_be_empty()
    settle(page)


def test_choices_follow_the_user_and_defaults_do_not(page, demo_server, browser):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.goto(f"{demo_server.url}/behavior?sensor=Chiller+power&day=2025-06-10")
    page.wait_for_selector(".sensor.opened")
    assert "from" in settings_in_url(page)
    visit(page, "Dynamics")
    expect(page.locator("h1")).to_contain_text("Chiller power")
    expect(page.locator("#dynamics-caption")).to_contain_text("Jun")
    assert "from" not in settings_in_url(page)

    drag_slider(page, "dynamics-span", 0, 0.8)
    expect(page.get_by_role("link", name="Whole log")).to_be_visible()
    first = settings_in_url(page)["from"]
    visit(page, "Findings")
    expect(page.locator("#findings-day")).to_contain_text("10 Jun")
    visit(page, "Behavior")
    assert settings_in_url(page)["from"] == first
    expect(page.locator(".sensor.opened")).to_contain_text("Chiller power")

    page.get_by_role("button", name="Copy link").click()
    with browser.new_page() as other:
        other.goto(page.evaluate("navigator.clipboard.readText()"))
        expect(other.locator("h1")).to_have_text(page.locator("h1").inner_text())
    for shown in ("need attention", "Chiller power has", "Chiller power has"):
        page.go_back()
        expect(page.locator("h1")).to_contain_text(shown)
    expect(page.get_by_role("link", name="Whole log")).to_have_count(0)


def test_a_lasso_is_restored_from_the_link(page, demo_server):
    page.goto(f"{demo_server.url}/network?data=demo-grid")
    page.wait_for_selector(".graph canvas")
    box = page.locator(".similarity").bounding_box()
    for at, (x, y) in enumerate([(0.3, 0.1), (0.7, 0.1), (0.7, 0.4), (0.3, 0.4)]):
        page.mouse.move(box["x"] + x * box["width"], box["y"] + y * box["height"])
        if not at:
            page.mouse.down()
    page.mouse.up()
    page.wait_for_function("location.search.includes('days=')")
    count = page.locator(".selection-count").inner_text()
    page.set_viewport_size({"width": 1920, "height": 1080})
    page.reload()
    expect(page.locator(".selection-count")).to_have_text(count)
    assert count.startswith("Selected")


def test_a_link_to_something_deleted_says_so_and_leads_on(page, demo_server):
    for address in ("/stream?stream=gone", "/radii?data=0123456789ab"):
        page.goto(demo_server.url + address)
        expect(page.locator("main")).to_contain_text("may have been")
    visit(page, "Data")
    wait_for_setting(page, "data", "demo-building")


@pytest.mark.parametrize("address", DRAWN)
def test_every_chart_downloads_and_nothing_is_inaccessible(page, demo_server, address):
    page.goto(demo_server.url + address)
    page.wait_for_selector(DRAWN[address])
    expect(page.locator(".gate.working")).to_have_count(0)
    settle(page)
    orphans = """[...document.querySelectorAll("main :is(.js-plotly-plot, canvas)")]
        .filter((one) => one.checkVisibility() && !one.closest(".card").querySelector(".saver"))"""
    assert page.evaluate(f"{orphans}.length") == 0
    for saver in page.locator(".saver:visible").all()[:5]:
        files = []
        for form in ("png", "csv"):
            with page.expect_download() as download:
                saver.locator(f"[data-save={form}]").dispatch_event("click")
            files.append(download.value.path().read_bytes())
        assert files[0].startswith(b"\x89PNG")
        assert len(files[0]) > 8_000
        header, *rows = csv.reader(io.StringIO(files[1].decode("utf-8-sig")))
        assert len(rows) > 3
        assert {len(row) for row in rows} == {len(header)}
    for theme in ("light", "dark"):
        page.evaluate("(theme) => (document.documentElement.dataset.theme = theme)", theme)
        found = Axe().run(page).response["violations"]
        serious = {
            one["id"]: [node["html"][:150] for node in one["nodes"][:3]]
            for one in found
            if one["impact"] in ("serious", "critical")
        }
        assert not serious, json.dumps(serious, indent=1)


def test_a_charts_csv_holds_the_readings_with_their_times(page, demo_server):
    log = datasets.load("demo-building")
    readings = dict(
        zip(log.clock.astype(str), log.values[:, log.names.index("Chiller power")], strict=True)
    )
    for address, card, wanted, moment in (
        (
            "behavior?day=2025-06-10&",
            ".detail",
            {"chart": "Chiller power", "series": "Seen"},
            "{time}",
        ),
        ("data?", ".card:has(#data-heatmap)", {}, "{x:.10}T{y}:00"),
    ):
        page.goto(f"{demo_server.url}/{address}sensor=Chiller+power")
        page.wait_for_selector(f"{card} .main-svg")
        settle(page)
        page.locator(f"{card} .saver > summary").click()
        with page.expect_download() as download:
            page.locator(card).get_by_role("button", name="Data as CSV").click()
        rows = csv.DictReader(io.StringIO(download.value.path().read_text("utf-8-sig")))
        rows = [row for row in rows if row.items() >= wanted.items()]
        saved = {moment.format(**row): row.get("value", row["y"]) for row in rows}
        day = {time: float(value) for time, value in saved.items() if "06-10" in time}
        assert len(day) == 96
        assert day == pytest.approx({time: readings[time] for time in day}, rel=1e-6)
