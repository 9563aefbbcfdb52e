import pytest
from playwright.sync_api import expect

from analytics.findings import CheckSettings
from ingest import ReadOptions
from pages.findings import ids
from scripts.serving import serving
from tests.analytics.findings.checks.exports import Dialect
from tests.analytics.findings.checks.simulator import Building
from tests.equipment import ROOMS, log_of, write
from tests.pages import driving
from tests.waiting import until
from workspace import imports, site


@pytest.fixture
def dataset_id(page, write_log, workspace_folder):
    """The page is open on three hunting valves, in a log in °F."""
    log = log_of(Building("radiator hunts", at=(2, 3, 5)), Dialect(imperial=True), ROOMS)
    saved = imports.import_files([write(write_log, log)], ReadOptions(), "Rooms")
    with serving(workspace_folder) as server:
        page.goto(server.url)
        page.wait_for_selector(".proof .main-svg")
        driving.settle(page)
        yield saved.id


def test_a_finding_opens_into_its_parts_and_leads_to_dynamics(page, dataset_id):
    card = page.locator(".finding", has_text="3 valves hunt")
    card.get_by_text("Show all 3 faults").click()
    last = card.locator(".faults label").last
    room = last.inner_text().partition(" Heating")[0].strip()
    last.click()
    expect(card.locator("figcaption")).to_contain_text(room)
    expect(card.locator(".legendtext").first).to_have_text(f"{room} Heating Valve")
    card.get_by_role("link", name="See its cycles on Dynamics").click()
    expect(page.locator("h1")).to_contain_text(f"{room} Heating Valve")
    assert driving.settings_in_url(page)["data"] == dataset_id
    driving.settle(page)


def test_limits_and_switches_are_checked_stored_and_used(page, dataset_id):
    page.locator(f"#{ids.OPEN_CHECKS}").click()
    zones, hunting = (page.locator(".check", has_text=one) for one in ("Zone hot", "Hunting"))
    expect(hunting).to_contain_text("3 failed")
    for row in (zones, hunting):
        row.locator("summary").first.click()
    expect(zones).to_contain_text("Needs a point for zone temperature setpoint: Room 101")
    limit, save = zones.get_by_label("Past the setpoint by"), page.locator(f"#{ids.SAVE_CHECKS}")
    expect(limit).to_have_value("3.6")

    hunting.get_by_text("Run this check").click()
    limit.fill("99")
    save.click()
    expect(page.locator(f"#{ids.CHECKS_PROBLEM}")).to_contain_text("from 0 to 54 °F, not '99'")
    assert site.stored(dataset_id).checks == CheckSettings()

    limit.fill("9")
    save.click()
    expect(hunting.locator(".reach")).to_have_text("Turned off")
    expect(page.locator("h1")).to_contain_text("attention")
    driving.settle(page)
    expect(page.get_by_text("valves hunt")).to_have_count(0)

    page.get_by_text("Holidays and price").click()
    page.locator(f"#{ids.PRICE}").fill("0.5")
    page.get_by_role("button", name="Apply").click()
    until(lambda: site.stored(dataset_id).price, 40)
    changed = CheckSettings(("hunting",), {"zone_off_setpoint": {"beyond": 5}})
    assert site.stored(dataset_id).checks == changed
    driving.settle(page)
