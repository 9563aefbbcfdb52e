import re

from playwright.sync_api import expect

from tests.pages.driving import choose, drag_slider, settings_in_url, settle, wait_for_setting

CY = "document.getElementById('dynamics-graph')._cyreg.cy"
PLOT = "document.querySelector('#dynamics-signal .js-plotly-plot')"
MARKED = f"{CY}.$('.vertex').filter(v => v.numericStyle('border-width')).map(v => v.data('vertex'))"


def test_from_a_vertex_to_its_time_and_back(page, demo_server):
    page.goto(f"{demo_server.url}/dynamics?data=demo-signals")
    expect(page.locator("h1")).to_contain_text("Hunting valve has 3 operating modes")
    expect(page.locator("#dynamics-caption")).to_contain_text("Tue 14 Jan")
    settle(page)
    assert 200 <= page.evaluate(f"{CY}.edges().length") < 2_000
    spot = page.evaluate(f"{CY}.$id('v50').renderedPosition()")
    page.locator("#dynamics-graph").click(position=spot)
    expect(page.locator("#dynamics-caption")).to_contain_text("Thu 9 Jan, 12:00–13:35")
    page.wait_for_function(f"{PLOT}.layout.shapes[0].x0 === '2025-01-09T12:00:00'")

    page.get_by_role("button", name="Tue 14 Jan").click()
    page.wait_for_function(f"!{MARKED}.includes(50)")
    settle(page)
    left, right, top = page.evaluate(
        f"""() => {{
            const {{ xaxis }} = {PLOT}._fullLayout, box = {PLOT}.getBoundingClientRect();
            const at = (time) => box.x + xaxis._offset + xaxis.d2p(time);
            return [at("2025-01-09 12:45"), at("2025-01-09 17:50"), box.y + 50];
        }}"""
    )
    page.mouse.move(left, top)
    page.mouse.down()
    page.mouse.move(right, top, steps=5)
    page.mouse.up()
    wait_for_setting(page, "vertices", "50-53")
    assert page.evaluate(MARKED) == [50, 51, 52, 53]
    page.reload()
    expect(page.locator("#dynamics-caption")).to_contain_text("Thu 9 Jan, 12:00–")


def test_sensor_span_shapes_comparison_and_export(page, demo_server):
    page.goto(f"{demo_server.url}/dynamics?data=demo-signals&encoding=flow")
    page.locator(".sensor-picker button").click()
    page.locator(".dash-dropdown-content").get_by_text("Lorenz").click()
    expect(page.locator("h1")).to_contain_text("Lorenz")
    settle(page)
    drag_slider(page, "dynamics-span", 1, 6 / 13)
    wait_for_setting(page, "to", "2025-01-12")
    expect(page.get_by_role("link", name="Whole log")).to_be_visible()
    page.get_by_label("Mode shapes").click()
    expect(page.locator(".modes figure").first).to_contain_text("Mode 1")
    page.get_by_label("Compare spans").click()
    expect(page.locator(".compare thead")).to_contain_text("13 Jan – 19 Jan")
    expect(page.locator(".compare tbody tr")).to_have_count(9)
    assert settings_in_url(page)["encoding"] == "flow"
    with page.expect_download() as download:
        page.get_by_role("button", name="GraphML").click()
    assert download.value.path().read_text().count("<node ") == 200
    choose(page, "dataset-picker", "Iris")
    expect(page.locator("main")).to_contain_text("no dates")


def test_a_finding_opens_with_its_sensor_and_hours(page, demo_server):
    page.goto(f"{demo_server.url}/findings")
    card = page.locator(".finding-line", has_text="against an expected").first
    card.locator("summary").first.click()
    sensor = card.locator("p[title]").get_attribute("title").removeprefix("To blame: ")
    month = re.search(r"\d ([A-Z][a-z]{2})", card.locator(".line-when").inner_text())[1]
    card.get_by_role("link", name="Dynamics").click()
    expect(page.locator("h1")).to_contain_text(f"{sensor.split(', ')[0]} has")
    expect(page.locator("#dynamics-caption")).to_contain_text(month)
