import pytest
from playwright.sync_api import expect

from ingest import ReadOptions
from pages.data.points import ids
from scripts.serving import serving
from tests.pages import driving
from tests.pages.test_data import upload
from workspace import imports

NAMES = ("AHU1_SAT", "AHU1_MAT", "VAV-1_XQ", "VAV-2_XQ", "VAV-1_ZN-SP", "<b>OAT</b>")


@pytest.fixture
def plant(write_log):
    log = write_log({name: [70, 71, 72, 70.5] * 12 for name in NAMES})
    return imports.import_files([log], ReadOptions(), "Plant").id


def test_points_are_corrected_exported_undone_and_imported(page, plant, workspace_folder, tmp_path):
    with serving(workspace_folder) as server:
        page.goto(f"{server.url}/data?data={plant}")
        expect(page.locator("h1")).to_contain_text("6 sensors")
        driving.settle(page)
        page.get_by_role("radio", name="Equipment and points").click()
        expect(page.locator("h1")).to_contain_text("2 unsure")
        expect(page.locator(f"#{ids.TABLE}")).to_contain_text("<b>OAT</b>")
        expect(page.locator(f"#{ids.FORM} h2")).to_have_text("VAV-1_XQ")
        driving.settle(page)
        page.locator(f"#{ids.TREE}").get_by_text("VAV-2").click()
        expect(page.locator(f"#{ids.FORM} h2")).to_have_text("VAV-2_XQ")
        driving.settle(page)

        driving.choose(page, ids.ROLE, "Zone temperature")
        page.get_by_role("radio", name="All 2 like it").click()
        page.get_by_role("button", name="Apply").click()
        expect(page.locator("h1")).to_contain_text("none unsure")
        expect(page.locator(f"#{ids.TABLE} .ag-row")).to_contain_text("Set by you")
        with page.expect_download() as download:
            page.get_by_role("link", name="Export mapping").click()
        mapping = download.value.path().read_text("utf-8-sig")
        assert "VAV-1_XQ,,zone_temp,Zone_Air_Temperature_Sensor,VAV-1,AHU1,VAV-1_ZN-SP" in mapping

        page.get_by_role("button", name="Undo VAV-#_XQ").click()
        expect(page.locator("h1")).to_contain_text("2 unsure")
        edited = tmp_path / "edited.csv"
        edited.write_text(mapping + "Gone,,warmth\n")
        upload(page, "Import mapping", edited)
        expect(page.locator(f"#{ids.OUTCOME}")).to_contain_text('row 8 has "warmth"')
        edited.write_text(mapping + "Gone,,co2\n")
        upload(page, "Import mapping", edited)
        expect(page.locator(f"#{ids.OUTCOME}")).to_have_text(
            "edited.csv changed 2 points. Not in this dataset: Gone."
        )
        expect(page.locator("h1")).to_contain_text("none unsure")
        driving.settle(page)
        page.goto("about:blank")


def test_a_viewer_sees_the_points_and_no_way_to_change_them(page, plant, workspace_folder):
    with serving(workspace_folder, environment={"OFFBEAT_VIEW_TOKEN": "view-secret"}) as server:
        page.goto(f"{server.url}/data?data={plant}&view=points&token=view-secret")
        expect(page.locator(f"#{ids.FORM}")).to_contain_text("VAV-1_XQRoleUnknown")
        expect(page.get_by_role("link", name="Export mapping")).to_be_visible()
        expect(page.get_by_role("button", name="Import mapping")).to_be_hidden()
        expect(page.get_by_role("button", name="Apply")).to_have_count(0)
        driving.settle(page)
        page.goto("about:blank")
