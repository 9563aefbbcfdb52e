import threading

import numpy as np
import pytest
from playwright.sync_api import expect

from scripts.services import free_port
from scripts.serving import serving
from tests.pages.driving import wait_for_setting
from tests.waiting import call, until

ROWS = np.random.default_rng(0).normal(size=(50_000, 4)).cumsum(axis=1)
MODEL = "offbeatStream.page.model"


def post(server, name, first, last, shift=0):
    records = [
        {"id": at, "group": "<b>A</b>", **dict(zip("abcd", ROWS[at], strict=True))}
        for at in range(first, last)
    ]
    records = [{**record, "c": record["c"] + shift} for record in records]
    return call(f"{server.url}/api/streams/{name}/records", records)


def watch(page, server, name, records):
    post(server, name, 0, records)
    page.goto(f"{server.url}/stream?stream={name}")
    expect(page.locator(".counts")).to_contain_text(f"{min(records, 1_500):,} records")


def drag(page, selector, *shares):
    box = page.locator(selector).bounding_box()
    spots = [(box["x"] + x * box["width"], box["y"] + y * box["height"]) for x, y in shares]
    page.mouse.move(*spots[0])
    page.mouse.down()
    for spot in spots[1:]:
        page.mouse.move(*spot, steps=3)
    page.mouse.up()


def test_an_alarm_shows_and_can_be_answered(page, demo_server):
    watch(page, demo_server, "alarms", 200)
    expect(page.locator(".keys")).to_contain_text("<b>A</b>")
    post(demo_server, "alarms", 200, 210, shift=30)
    expect(page.locator("h1")).to_contain_text("Alarm for 10 records: c")
    page.get_by_role("button", name="Acknowledge").first.click()
    expect(page.locator(".alarms .open")).to_contain_text("Acknowledged")
    page.get_by_role("button", name="Accept as normal").click()
    expect(page.locator(".alarms .open")).to_have_count(0)
    assert call(f"{demo_server.url}/api/streams/alarms")[1]["in_alarm"] is False


def test_each_view_selects_for_all_and_tracking_follows(page, demo_server):
    watch(page, demo_server, "linked", 200)
    chosen = []
    for view, shares in (
        (".parallel", [(0.125, 0.05), (0.125, 0.3)]),
        (".matrix", [(0.2, 0.02), (0.34, 0.02), (0.34, 0.15), (0.2, 0.15)]),
        (".projection", [(0.4, 0.4), (0.5, 0.4), (0.5, 0.6), (0.4, 0.6)]),
    ):
        drag(page, view, *shares)
        chosen.append(frozenset(page.evaluate(f"[...{MODEL}.selected]")))
        expect(page.locator(".counts")).to_contain_text(f"{len(chosen[-1])} of 200 selected")
    assert len(set(chosen)) == 3
    before = page.evaluate("offbeatStream.page.projection.view.scale")
    page.locator("#stream-track").get_by_label("Selected").click()
    wait_for_setting(page, "track", "selected")
    assert page.evaluate("offbeatStream.page.projection.view.scale") > 2 * before
    stages = (
        "([a, b, n]) => offbeatStream.stagesOf({scale: a}, {scale: b}, {gone: [1], arrived: n})"
    )
    assert page.evaluate(stages, [1, 2, 1]) == ["pan", "zoom", "fadeOut", "move", "fadeIn"]
    assert page.evaluate(stages, [2, 1, 1])[:2] == ["zoom", "pan"]
    assert page.evaluate(stages, [2, 1, 500]) == []


def test_a_dataset_replays_by_day_and_its_features_can_be_chosen(page, demo_server):
    page.goto(f"{demo_server.url}/stream?data=demo-building")
    page.get_by_text("Replay this dataset").click()
    page.get_by_role("button", name="One record a day").click()
    wait_for_setting(page, "stream", "demo-building-by-day")
    page.wait_for_function(f"offbeatStream.page?.isShown && {MODEL}.records.at(-1)?.covariance")
    page.get_by_role("button", name="Pause").click()
    expect(page.locator("h1")).to_contain_text("Paused")
    page.get_by_text("Method", exact=True).click()
    page.get_by_label("By distances").click()
    expect(page.locator("#stream-features")).to_contain_text("selected")
    page.locator("#stream-features").click()
    first = page.evaluate(f"{MODEL}.columns[0]")
    page.locator(".dash-dropdown-content").get_by_text(first, exact=True).click()
    page.locator("#stream-features").click()
    page.get_by_role("button", name="Apply").click()
    # A poll can bring the new model before the page is built again, which closes the popover.
    expect(page.locator(".popover[open]")).to_have_count(0)
    expect(page.locator(".counts")).to_contain_text("β")
    assert first not in page.evaluate(f"{MODEL}.columns")
    page.get_by_text("Method", exact=True).click()
    page.get_by_role("button", name="Remove").click()
    until(lambda: call(f"{demo_server.url}/api/streams/demo-building-by-day")[0] == 404)
    page.problems.clear()  # A poll may have met the removed stream.


def test_a_reply_slower_than_the_interval_still_updates(page, demo_server):
    page.add_init_script(
        """const quick = fetch;
        window.fetch = async (url, ...rest) => {
            const reply = await quick(url, ...rest);
            if (String(url).includes("/changes")) await new Promise((go) => setTimeout(go, 2500));
            return reply;
        }"""
    )
    watch(page, demo_server, "slow", 60)
    post(demo_server, "slow", 60, 70)
    expect(page.locator(".counts")).to_contain_text("70 records")


def test_3_000_ticks_leave_the_heap_flat(page, demo_server):
    """Through the page's own callback. Every 200th tick brings records, and the oldest leave."""
    watch(page, demo_server, "long", 1_600)
    page.evaluate("dash_clientside.set_props('stream-tick', {disabled: true})")
    debugger, heaps = page.context.new_cdp_session(page), []
    for lap in range(16):
        post(demo_server, "long", 1_600 + 400 * lap, 2_000 + 400 * lap)
        page.evaluate(
            """async (first) => {
                for (let tick = first; tick < first + 200; tick++) {
                    dash_clientside.set_props("stream-tick", { n_intervals: tick });
                    await new Promise((go) => setTimeout(go));
                }
            }""",
            1_000 + 200 * lap,
        )
        if lap in (0, 15):
            debugger.send("HeapProfiler.collectGarbage")
            heaps.append(debugger.send("Runtime.getHeapUsage")["usedSize"])
    assert page.evaluate(f"{MODEL}.records.at(-1).key") >= 7_600
    assert heaps[1] - heaps[0] < 2e6


def test_a_kill_shows_a_warning_and_a_restart_clears_it_with_nothing_lost(page, tmp_path):
    port, acknowledged = str(free_port()), [100]

    def keep_posting(server):
        with pytest.raises(Exception, match=r"(?i)connection|closed|read"):
            while post(server, "line", acknowledged[0], acknowledged[0] + 7)[0] == 200:
                acknowledged[0] += 7

    with serving(tmp_path, "--port", port) as server:
        watch(page, server, "line", 100)
        poster = threading.Thread(target=keep_posting, args=(server,))
        poster.start()
        until(lambda: acknowledged[0] > 300)
    poster.join()
    expect(page.locator(".warning")).to_contain_text("Server unreachable")
    with serving(tmp_path, "--port", port) as server:
        stored = call(f"{server.url}/api/streams/line/records?last=10000")[1]["records"]
        assert [one["id"] for one in stored][: acknowledged[0]] == list(
            map(str, range(acknowledged[0]))
        )
        assert post(server, "line", 0, 100)[1] == {"accepted": 0, "repeated": 100, "refused": []}
        post(server, "line", 40_000, 40_001)
        expect(page.locator(".warning")).to_be_hidden()
        page.wait_for_function(f"{MODEL}.records.at(-1).id === '40000'")
        expect(page.locator(".warning")).to_contain_text("No new data")
        page.goto("about:blank")
    page.problems[:] = [one for one in page.problems if "ERR_" not in one]
