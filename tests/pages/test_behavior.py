import re

import numpy as np
import pytest
from playwright.sync_api import expect

from pages.behavior import ids
from scripts.serving import serving
from tests.logs import daily_rhythm
from tests.pages import driving
from workspace.demos import FAULTS


def open_behavior(page, server, query=""):
    page.goto(f"{server.url}/behavior?{query}")
    page.wait_for_selector(".sensor .main-svg")
    driving.settle(page)


def chosen_days(page):
    labels = {text for trace in driving.traces(page, ids.CHOSEN) for text in trace["text"]}
    return {day: float(degree) for day, degree in (x.split("<br>Outlierness") for x in labels)}


def point_of(page, chart, day, slot):
    for trace in driving.traces(page, chart):
        for index, text in enumerate(trace["text"]):
            if text.startswith(day):
                return trace["x"][index + slot], trace["y"][index + slot]
    raise AssertionError(f"{day} is not drawn")


def test_first_use_case_narrowing_until_a_nominal_day_appears(page, demo_server):
    open_behavior(page, demo_server)
    jobs = driving.record_jobs(page)
    expect(page.locator(".badge")).to_have_text("Simulated")

    page.get_by_text("All dates").click()
    expect(page.locator("h1")).to_contain_text(re.compile(r"Of these 1\d\d days"))
    driving.drag_slider(page, ids.DATES, 1, 0.5)
    driving.drag_slider(page, ids.DATES, 0, 0.3)
    narrowed = chosen_days(page)
    assert 30 < len(narrowed) < 42

    page.locator(f"#{ids.MODE} label", has_text="workdays").click()
    driving.settle(page)
    workdays = chosen_days(page)
    assert 20 < len(workdays) < len(narrowed)
    assert not any(day.startswith(("Sat", "Sun")) for day in workdays)

    driving.drag_slider(page, ids.OUTLIERNESS, 1, 0.8)
    # A degree is shown rounded, so one that reads 0.8 may be on either side.
    below = {day: degree for day, degree in workdays.items() if degree < 0.8}
    assert {day: degree for day, degree in chosen_days(page).items() if degree != 0.8} == below
    assert "Nominal day" in [trace["name"] for trace in driving.traces(page, ids.CHOSEN)]

    most_typical = min(workdays, key=workdays.get)
    driving.choose(page, ids.DAY, most_typical)
    driving.settle(page)
    assert driving.traces(page, ids.CHOSEN)[-2]["name"] == most_typical
    expect(page.locator(".statistics").first).to_contain_text(re.compile(r"Mean[\d.,]+Nominal"))
    assert jobs == [], "a control must never project again"


def test_second_use_case_from_a_deviant_curve_to_its_sensors(page, demo_server):
    fault = next(fault for fault in FAULTS if np.datetime64(fault.first).item().weekday() == 5)
    saturday = np.datetime64(fault.first)
    label = f"Sat {saturday.item().day} {saturday.item():%b %Y}"
    open_behavior(page, demo_server, f"from={saturday - 21}&to={saturday + 22}&order=deviation")

    page.locator(f"#{ids.DAY_TYPE} label", has_text="Weekends").click()
    driving.settle(page)
    driving.drag_slider(page, ids.HOURS, 0, 4 / 24)
    driving.drag_slider(page, ids.HOURS, 1, 20 / 24)
    first, last = map(float, driving.settings_in_url(page)["hours"].split("-"))
    assert (first, last) == pytest.approx((4, 20), abs=0.7)
    assert chosen_days(page)[label] > 0.9

    driving.click_point(page, ids.CHOSEN, *point_of(page, ids.CHOSEN, label, 30))
    page.wait_for_function("new URL(location).searchParams.has('day')")
    driving.settle(page)
    assert driving.settings_in_url(page)["day"] in (str(saturday), str(saturday + 1))
    assert set(page.locator(".sensor h3").all_inner_texts()[:4]) & set(fault.sensors)
    deviations = [float(x) for x in page.locator(".statistics div:last-child dd").all_inner_texts()]
    assert deviations == sorted(deviations, reverse=True)

    page.get_by_role("radio", name="By room").click()
    page.locator(f"#{ids.TAB} label", has_text="Lobby").click()
    driving.settle(page)
    assert all(name.startswith("Lobby") for name in page.locator(".sensor h3").all_inner_texts())


def test_a_click_is_not_lost_behind_a_control_that_has_just_changed(page, demo_server):
    open_behavior(page, demo_server, "from=2025-02-01&to=2025-03-01")
    page.evaluate(
        """([control, chart]) => {
            const period = document.querySelector(`#${chart} .js-plotly-plot`)._fullData
                .find((trace) => trace.customdata?.length).customdata[0];
            dash_clientside.set_props(control, { value: [16, 80] });
            dash_clientside.set_props(chart, { clickData: { points: [{ customdata: period }] } });
        }""",
        [ids.HOURS, ids.CHOSEN],
    )
    driving.wait_for_setting(page, "hours", "4-20")
    driving.settle(page)
    assert "day" in driving.settings_in_url(page)


def test_the_url_restores_the_view_from_the_cache_with_no_job(page, demo_server):
    open_behavior(page, demo_server, "hours=6-18&type=workdays&day=2025-03-12&by=room")
    before = (page.locator("h1").inner_text(), chosen_days(page), driving.settings_in_url(page))
    expect(page.locator(f"#{ids.HOURS}-readout")).to_have_text("06:00 – 18:00")
    expect(page.locator(f"#{ids.DAY}")).to_contain_text("Wed 12 Mar 2025")

    jobs = driving.record_jobs(page)
    page.reload()
    page.wait_for_selector(".sensor .main-svg")
    driving.settle(page)
    after = (page.locator("h1").inner_text(), chosen_days(page), driving.settings_in_url(page))
    assert after == before
    assert jobs == []


def test_a_click_on_the_left_moves_the_dates_to_that_day(page, demo_server):
    open_behavior(page, demo_server)
    driving.click_point(page, ids.OVERVIEW, *point_of(page, ids.OVERVIEW, "Wed 15 Jan", 60))
    page.wait_for_function("new URL(location).searchParams.has('day')")
    url = driving.settings_in_url(page)
    assert url["from"] <= url["day"] <= url["to"]


def test_main_views_fit_the_screen_and_the_other_views_open(page, demo_server):
    open_behavior(page, demo_server)
    statistics = page.locator(".statistics").first.bounding_box()
    assert statistics["y"] + statistics["height"] <= 900

    page.get_by_role("radio", name="Raw projection").click()
    page.wait_for_selector(f"#{ids.OVERVIEW} .point")
    page.get_by_role("radio", name="Quality", exact=True).click()
    expect(page.locator(".quality tbody th")).to_have_text(
        ["Constrained (shown)", "Unconstrained", "Random"]
    )
    page.get_by_text("Left out:").click()
    expect(page.locator(".popover.list li").first).to_be_visible()

    page.set_viewport_size({"width": 768, "height": 1024})
    page.wait_for_function("document.documentElement.scrollWidth <= 768")


def test_another_method_runs_a_job_and_keeps_the_dates(page, demo_server):
    open_behavior(page, demo_server, "from=2025-02-03&to=2025-04-27")
    jobs = driving.record_jobs(page)
    page.get_by_text("Method", exact=True).click()
    expect(page.locator(f"#{ids.SUGGESTION}")).to_contain_text("The data suggests a")
    page.locator(f"#{ids.PERIOD} label", has_text="Week").click()
    expect(page.locator("h1")).to_contain_text("Of these 12 weeks")
    assert jobs
    assert driving.settings_in_url(page)["period"] == "week"


def test_theme_and_dataset_switch(page, demo_server):
    open_behavior(page, demo_server)
    paper = f"document.querySelector('#{ids.OVERVIEW} .js-plotly-plot')?._fullLayout?.paper_bgcolor"
    page.get_by_role("button", name="Theme").click()
    page.wait_for_function(f"{paper} === '#161c27'")

    driving.choose(page, "dataset-picker", "Periodic")
    driving.wait_for_setting(page, "data", "demo-synthetic")
    expect(page.locator(".card-head h2").first).to_have_text("All 300 days")
    page.wait_for_function(f"{paper} === '#161c27'")
    page.go_back()
    expect(page.locator(".card-head h2").first).to_have_text(re.compile(r"All 1\d\d days"))


@pytest.mark.parametrize(
    ("address", "message"),
    [
        ("behavior?data=<b>gone</b>", "There is no dataset '<b>gone</b>'"),
        ("behavior?kernel=cubic", "There is no kernel called 'cubic'"),
        ("behavior?period=soon", "'soon' is not a length of time"),
        ("nowhere", "There is no such page"),
    ],
)
def test_a_bad_link_names_its_fault(page, demo_server, address, message):
    page.goto(f"{demo_server.url}/{address}")
    expect(page.locator(".notice:visible")).to_contain_text(message)


def test_too_few_days_is_a_message(page, write_log, workspace_folder):
    with serving(workspace_folder, write_log(daily_rhythm(2))) as server:
        page.goto(f"{server.url}/behavior")
        expect(page.locator(".when-stopped")).to_contain_text("needs 3, and the log has 2")


def test_the_appliances_house_opens_from_the_command_line(page, reference, workspace_folder):
    with serving(workspace_folder, reference / "buildings/energydata_complete.csv.zip") as server:
        open_behavior(page, server)
        expect(page.locator("#dataset-picker")).to_contain_text("energydata_complete")
        expect(page.locator(f"#{ids.TAB}")).to_contain_text("All (28)")
