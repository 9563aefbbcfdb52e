import re

import numpy as np
import pytest
from playwright.sync_api import expect

from pages.data import ids
from scripts.serving import serving
from tests.logs import daily_rhythm
from tests.pages import driving


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    limit = {"OFFBEAT_MAX_FILE_BYTES": "500000"}
    with serving(tmp_path_factory.mktemp("workspace"), environment=limit) as served:
        yield served


def upload(page, button, *paths):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name=button).click()
    chooser.value.set_files(paths)


def add(page, server, *paths):
    page.goto(f"{server.url}/data?data=demo-building")
    upload(page, "Add files", *paths)


def save(page, button="Save"):
    visits = page.evaluate("history.length")
    page.get_by_role("button", name=button, exact=True).click()
    page.wait_for_function(f"history.length > {visits}")
    expect(page.get_by_role("button", name="Append")).to_be_visible()
    driving.settle(page)


def cell(page, row, column):
    return page.locator(f"#{ids.SENSORS} [row-index='{row}'] [col-id='{column}']")


def heatmap(page, chart):
    page.wait_for_selector(f"#{chart} .heatmaplayer image")
    driving.settle(page)
    plot = f"document.querySelector('#{chart} .js-plotly-plot')"
    return np.array(page.evaluate(f"{plot}.calcdata[0][0].z.map((row) => Array.from(row))"), float)


def test_from_upload_to_deletion(page, server, write_log):
    columns = daily_rhythm(20, sensors=3)
    older = write_log({k: v[: 14 * 24] for k, v in columns.items()}, "march.csv")
    newer = write_log({k: v[14 * 24 :] for k, v in columns.items()}, "more.csv", "2024-03-18")
    add(page, server, older)
    expect(page.locator("h1")).to_contain_text("Not saved yet3 sensors every 1 h, 4 Mar – 17 Mar")

    cell(page, 0, "name").click()
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.type("Hall\n")
    cell(page, 2, "use").locator("input").click()
    page.locator(".reading").get_by_role("textbox").first.fill("2h")
    page.get_by_role("button", name="Preview corrections").click()
    expect(page.locator("h1")).to_contain_text("2 sensors every 2 h")
    page.locator(f"#{ids.TITLE}").fill("Town hall")
    save(page)
    expect(page.locator("#dataset-picker")).to_contain_text("Town hall")

    upload(page, "Append", newer)
    expect(page.locator("h1")).to_contain_text("Not saved yet2 sensors every 2 h, 4 Mar – 23 Mar")
    save(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="Download").click()
    lines = download.value.path().read_text("utf-8-sig").splitlines()
    assert (lines[0], len(lines)) == ("time,Hall,S1", 1 + 20 * 12)

    cell(page, 2, "use").locator("input").click()
    save(page, "Save corrections")
    expect(page.locator("h1")).to_contain_text("3 sensors")

    page.get_by_text("Rename", exact=True).click()
    page.locator(f"#{ids.TITLE}").fill("City hall")
    page.get_by_role("button", name="Save the name").click()
    expect(page.locator("#dataset-picker")).to_contain_text("City hall")

    page.get_by_role("link", name="Behavior").click()
    expect(page.locator("h1")).to_contain_text("Of these 20 days")
    link = page.url
    page.get_by_role("link", name="Data").click()
    page.get_by_text("Delete", exact=True).click()
    page.get_by_role("button", name="Delete for good").click()
    expect(page.locator("#dataset-picker")).not_to_contain_text("City hall")
    page.goto(link)
    expect(page.locator(".notice")).to_contain_text("It may have been deleted")


def test_an_ambiguous_date_is_a_question(page, server, tmp_path):
    log = tmp_path / "one-day.csv"
    log.write_text("time,T\n" + "".join(f"01/02/2024 {h:02}:00,{h % 5}\n" for h in range(24)))
    add(page, server, log)
    expect(page.locator("h1")).to_have_text("One choice is open")
    page.get_by_role("button", name=re.compile("day first", re.IGNORECASE)).click()
    expect(page.locator("h1")).to_contain_text("Thu 1 Feb 2024")


def test_dropped_files_that_cannot_be_read_say_why(page, server, tmp_path):
    page.goto(f"{server.url}/data?data=demo-building")
    page.wait_for_selector(".drop-zone")
    drop = """(size) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([new Uint8Array(size)], "zeros.csv"));
        dispatchEvent(new DragEvent("drop", { dataTransfer }));
    }"""
    page.evaluate(drop, 600_000)
    expect(page.locator("#data-problem")).to_contain_text(
        "zeros.csv: it is over the limit of 500,000"
    )
    page.evaluate(drop, 100)
    expect(page.locator(".refusal")).to_contain_text("This could not be readzeros.csv: ")
    page.get_by_role("button", name="Discard").click()
    expect(page.locator("h1")).to_contain_text("74 sensors")


def test_an_outage_stays_a_gap_in_every_chart(page, server, write_log):
    columns = daily_rhythm(8, sensors=5)
    columns["S1"][3 * 24 + 5 : 3 * 24 + 18] = np.nan
    add(page, server, write_log(columns, "outage.csv"))
    expect(page.locator("h1")).to_contain_text("Not saved yet")
    save(page)
    assert heatmap(page, ids.COVERAGE)[1].tolist() == [100, 100, 100, 45, 100, 100, 100, 100]

    box = page.locator(f"#{ids.COVERAGE} .nsewdrag").bounding_box()
    page.mouse.move(box["x"] + 40, box["y"] + 0.3 * box["height"])
    page.wait_for_selector(f"#{ids.COVERAGE} .hovertext")
    page.mouse.down()
    page.mouse.up()
    driving.wait_for_setting(page, "sensor", "S1")
    hours, days = np.nonzero(np.isnan(heatmap(page, ids.HEATMAP)))
    assert (hours.tolist(), set(days)) == (list(range(5, 18)), {3})

    dataset_id = driving.settings_in_url(page)["data"]
    page.goto(f"{server.url}/behavior?data={dataset_id}&day=2024-03-07")
    plot = page.locator(".sensor", has_text="S1").locator(".js-plotly-plot:has(.js-line)")
    seen = plot.evaluate("(plot) => Array.from(plot._fullData[2].y)")
    assert np.flatnonzero(np.isnan(seen)).tolist() == list(range(5, 18))


def test_names_stay_text(page, server, write_log):
    names = ["<img src=x>", "=1+1", "../x", "<a href='/x'>%{y}</a>"]
    log = write_log(dict(zip(names, daily_rhythm(6).values(), strict=True)), "names.csv")
    add(page, server, log)
    expect(page.locator("h1")).to_contain_text("Not saved yet")
    page.locator(f"#{ids.TITLE}").fill("../<img src=x>")
    save(page)
    expect(page.locator(f"#{ids.COVERAGE} .ytick text")).to_have_text(names)
    expect(cell(page, 0, "name")).to_have_text(names[0])
    expect(page.locator("#dataset-picker")).to_contain_text("../<img src=x>")
    with page.expect_download() as download:
        page.get_by_role("link", name="Download").click()
    assert not set("/<>") & set(download.value.suggested_filename)
    assert ",'=1+1," in download.value.path().read_text("utf-8-sig")
    assert page.locator("img").count() == 0

    page.get_by_role("link", name="Behavior").click()
    page.wait_for_selector(".sensor .main-svg")
    assert sorted(page.locator(".sensor h3").all_inner_texts()) == sorted(names)
    assert page.locator("img").count() == 0


def test_a_table_with_no_time_is_kept(page, server, tmp_path):
    table = tmp_path / "pumps.csv"
    table.write_text("pump,flow,head\nA,1.5,20\nB,2.5,18\nC,3.5,11\n")
    add(page, server, table)
    expect(page.locator("h1")).to_contain_text("A table of 3 rows with no dates")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator("#dataset-picker")).to_contain_text("pumps")
    page.get_by_role("link", name="Behavior").click()
    expect(page.locator(".when-stopped")).to_contain_text("is a table with no dates")
