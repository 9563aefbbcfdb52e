import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from pages.radii import ids
from tests.pages import driving


def wait_for_result(page):
    page.wait_for_selector(".totals-charts .main-svg")
    driving.settle(page)


def test_iris_from_two_clicks_to_a_download(page, demo_server):
    page.goto(f"{demo_server.url}/radii?data=demo-iris")
    wait_for_result(page)
    assert page.evaluate("document.documentElement.scrollHeight") <= 900
    expect(page.locator(f"#{ids.APART} li")).to_have_count(2)
    scales = page.evaluate(
        f"""['xaxis', 'yaxis'].map((axis) => Math.abs(
            document.querySelector('#{ids.MAP} .js-plotly-plot')._fullLayout[axis]._m))"""
    )
    assert scales[0] == pytest.approx(scales[1])
    with page.expect_download() as download:
        page.get_by_role("button", name="Points", exact=True).click()
    rows = pd.read_csv(download.value.path(), index_col="row")
    ends = rows.loc[[rows.x1.idxmin(), rows.x1.idxmax()]]
    for name, row in ends.iterrows():
        driving.click_point(page, ids.MAP, row.x1, row.x2)
        driving.wait_for_setting(page, "second", name)
        driving.settle(page)
    drawn, reach = np.linalg.norm(ends[["x1", "x2"]].diff().iloc[1]), ends.radius.sum()
    expect(page.locator(f"#{ids.PAIR}")).to_contain_text(
        f"{drawn - reach:.3g} to {drawn + reach:.3g}"
    )


def test_a_canceled_search_keeps_its_best_map(page, demo_server):
    page.goto(f"{demo_server.url}/radii?data=demo-building&algorithm=metropolis")
    expect(page.locator("h1")).to_contain_text("least like the rest")
    page.get_by_role("button", name="Cancel").click()
    expect(page.locator(".when-stopped")).to_contain_text("canceled")
    expect(page.locator(".totals")).to_contain_text("no map has under")


def test_chosen_days_lead_to_behavior_and_back(page, demo_server):
    page.goto(f"{demo_server.url}/radii?data=demo-building&from=2025-02-01&to=2025-02-14")
    wait_for_result(page)
    expect(page.locator("h1")).to_contain_text("Of 14 days")
    driving.choose(page, ids.COLOR, "Finding score")
    expect(page.locator(f"#{ids.MAP} .legend")).to_contain_text("Usual days")
    page.get_by_role("radio", name="Sensors").click()
    expect(page.locator("h1")).to_contain_text("sensors")
    page.go_back()
    expect(page.locator("h1")).to_contain_text("Of 14 days")
    page.locator(".facts a").first.click()
    page.wait_for_url("**/behavior?*day=2025-02-*")
