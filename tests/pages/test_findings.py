import csv
import re
from datetime import date

import pytest
from playwright.sync_api import expect

from ingest import ReadOptions
from pages.findings import ids
from scripts.serving import serving
from tests.logs import daily_rhythm, with_a_long_night
from tests.pages import driving
from workspace import imports, marks
from workspace.demos import FAULTS
from workspace.marks import Mark, Status


def open_findings(page, server, query=""):
    page.goto(f"{server.url}/?{query}")
    page.wait_for_selector(".finding .main-svg")
    driving.settle(page)


def downloaded(page, label):
    with page.expect_download() as download:
        page.get_by_role("link", name=label, exact=True).click()
    return download.value.path().read_text("utf-8-sig")


@pytest.fixture
def site(write_log, workspace_folder):
    columns = with_a_long_night()
    columns = {name.replace("Load", "<img src=x>Load"): v for name, v in columns.items()}
    imports.import_files([write_log(columns)], ReadOptions(), "Site")
    with serving(workspace_folder) as server:
        yield server


def test_the_home_page_names_the_demo_faults_and_leads_to_the_sensor(page, demo_server):
    open_findings(page, demo_server)
    expect(page.locator("h1")).to_contain_text(
        re.compile(r"\d+ findings in \d+ days need attention\. (About )?[\d,]+ kWh wasted")
    )
    last = page.locator(".finding.leading").last.bounding_box()
    assert last["y"] + last["height"] <= 900
    frozen = FAULTS[0]
    broken = page.locator(".finding-list", has_text="Data problems and broken sensors")
    card = broken.locator(".finding-line", has_text=f"{frozen.sensors[0]} stopped moving")
    card.locator("summary").first.click()
    expect(card).to_contain_text("Frozen")
    page.locator(".theme-switch").click()
    expect(card).not_to_have_attribute("open", "")
    card.locator("summary").first.click()

    card.get_by_role("link", name="Open its worst day").click()
    expect(page.locator(".sensor.opened h3")).to_have_text(frozen.sensors[0])
    assert driving.settings_in_url(page)["day"] in (str(frozen.first), str(frozen.last))
    driving.settle(page)
    texts = {text for trace in driving.traces(page, "behavior-chosen") for text in trace["text"]}
    assert all("Day score" in text for text in texts)

    page.goto(f"{demo_server.url}/behavior?day={frozen.last}")
    expect(page.locator(".sensor h3").first).to_have_text(frozen.sensors[0])


def test_a_calendar_day_offers_days_like_it(page, demo_server):
    open_findings(page, demo_server)
    page.locator(f"#{ids.CALENDAR}").scroll_into_view_if_needed()
    driving.click_point(page, ids.CALENDAR, 9, 5)
    driving.wait_for_setting(page, "day", "2025-03-08")
    expect(page.locator(".day-details")).to_contain_text("An ordinary day")
    alike = page.locator(".day-details .chip").all_inner_texts()
    assert len(alike) == 5
    assert all(day.startswith(("Sat", "Sun")) for day in alike)


def test_sensitivity_needs_no_job(page, demo_server):
    open_findings(page, demo_server)
    jobs, counts = driving.record_jobs(page), []
    for label, value in (("Lowest", "1"), ("Highest", "5")):
        page.get_by_role("radio", name=label).click()
        driving.wait_for_setting(page, "sensitivity", value)
        driving.settle(page)
        counts.append(page.locator(".rank").count())
    assert counts[0] < counts[1]
    assert jobs == []


def test_price_marks_and_exports(page, site):
    open_findings(page, site)
    card = page.locator(".finding").first
    expect(card).to_contain_text("Wed 27 Mar 2024, 00:00–06:00")
    expect(card).to_contain_text("<img src=x>Load ran high")

    page.get_by_text("Holidays and price").click()
    page.locator(f"#{ids.HOLIDAYS}").fill("Narnia")
    page.get_by_role("button", name="Apply").click()
    expect(page.locator(f"#{ids.SITE_PROBLEM}")).to_contain_text("'Narnia' is not a date")
    page.locator(f"#{ids.HOLIDAYS}").fill("")
    page.locator(f"#{ids.PRICE}").fill("0.5")
    page.get_by_role("button", name="Apply").click()
    expect(card).to_contain_text("costing")
    page.keyboard.press("Escape")
    driving.settle(page)

    card.get_by_placeholder("Add a note").fill("=cleaners <b>stayed</b>")
    page.keyboard.press("Enter")
    expect(card.get_by_role("status")).to_have_text("Saved")
    card.locator(".dash-dropdown").click()
    page.locator(".dash-dropdown-content").get_by_text("Expected").click()
    expect(page.locator("h1")).to_contain_text("Nothing needs attention")

    jobs = driving.record_jobs(page)
    card.get_by_text("Keep out of the baseline").click()
    page.get_by_text("Expected or dismissed").click()
    assert jobs
    page.locator(".finding-line > summary").click()
    marked = page.locator(".finding.settled")
    expect(marked.get_by_role("checkbox")).to_be_checked()
    expect(marked.get_by_placeholder("Add a note")).to_have_value("=cleaners <b>stayed</b>")

    row = next(csv.DictReader(downloaded(page, "CSV").splitlines()))
    assert (row["status"], row["note"]) == ("expected", "'=cleaners <b>stayed</b>")
    assert float(row["excess_kwh"]) == pytest.approx(60, rel=0.1)
    assert float(row["cost"]) == pytest.approx(30, rel=0.1)
    assert page.locator("img").count() == 0

    report, requests = downloaded(page, "Report"), []
    page.goto("about:blank")
    page.on("request", lambda request: requests.append(request.url))
    page.set_content(report)
    expect(page.locator(".note")).to_have_text("=cleaners <b>stayed</b>")
    assert (page.locator("img, script").count(), requests) == (0, [])


def test_a_lasting_fault_keeps_its_old_marks_and_is_marked_fixed(page, write_log, workspace_folder):
    columns = daily_rhythm(112)
    load = columns["Load (kW)"] = columns.pop("S3")
    load.reshape(-1, 24)[42:70, :6] += 10  # 15 April to 12 May
    saved = imports.import_files([write_log(columns)], ReadOptions(), "Site")
    party = Mark(date(2024, 4, 20), date(2024, 4, 20), "Load", Status.DISMISSED, "Party", id="old")
    marks.put(saved.id, party)
    with serving(workspace_folder) as server:
        open_findings(page, server)
        card, headline = page.locator(".finding").first, page.locator("h1")
        expect(headline).to_contain_text("1 finding in 112 days needs attention")
        expect(card.locator(".dated-mark").get_by_placeholder("Add a note")).to_have_value("Party")

        card.locator(".finding-foot .dash-dropdown").click()
        page.locator(".dash-dropdown-content").get_by_text("Fixed").click()
        expect(card.locator(".standing")).to_contain_text(re.compile("has held.* kWh avoided"))
        expect(headline).to_contain_text("Nothing needs attention")
        for typed, answer in (("soon", "Write the date"), ("2024-04-25", "did not stop until")):
            card.locator(".finding-foot").get_by_placeholder("YYYY-MM-DD").fill(typed)
            page.keyboard.press("Enter")
            expect(card).to_contain_text(answer)
        expect(headline).to_contain_text("1 fix did not hold")
        assert party in marks.listed(saved.id)

        report = downloaded(page, "Report")
        page.goto("about:blank")
        page.set_content(report)
        expect(page.locator(".standing")).to_contain_text("Reopened")
        assert page.locator("article .seen").first.bounding_box()["width"] > 200
