import re

import numpy as np
import pandas as pd
from playwright.sync_api import expect
from scipy.spatial import ConvexHull

from ingest import ReadOptions
from ingest.topology import read_topology
from pages.network import ids
from scripts.serving import serving
from tests.logs import daily_rhythm
from tests.pages import driving
from workspace import imports, topology

PAGE = "offbeatNetwork.page"


def wait_for_graph(page):
    page.wait_for_function(f"window.offbeatNetwork?.page?.cy && {PAGE}.cy.container().isConnected")


def open_network(page, server, query=""):
    """Returns once the straightened layout has replaced the quick one."""
    page.goto(f"{server.url}/network?{query}")
    wait_for_graph(page)
    expect(page.locator(".in-corner .gate.working")).to_have_count(0)
    driving.settle(page)
    wait_for_graph(page)


def stations(page):
    return page.evaluate(
        f"""{PAGE}.cy.nodes('.station').map((node) => ({{
            name: {PAGE}.model.stations[node.data('station')],
            share: node.data('share'),
            type: node.numericStyle('font-size') * node.cy().zoom(),
            ...node.renderedPosition(),
            size: node.renderedOuterWidth(),
        }}))"""
    )


def point_in(page, selector, x, y):
    box = page.locator(selector).bounding_box()
    return box["x"] + x, box["y"] + y


def click_station(page, name):
    node = next(node for node in stations(page) if node["name"] == name)
    page.mouse.click(*point_in(page, ".graph", node["x"], node["y"]))


def test_the_rural_grid_from_a_lasso_to_its_stations(page, reference, workspace_folder):
    grid = reference / "grid/simbench-rural"
    saved = imports.import_files([grid / "readings.csv.gz"], ReadOptions(), None)
    topology.attach(saved.id, read_topology([grid / "nodes.csv", grid / "edges.csv"]))
    readings = pd.read_csv(grid / "readings.csv.gz", index_col=0)
    feeding_back = set(readings.columns[(readings < 0).any()])
    finished = []
    page.on("requestfinished", lambda request: finished.append(request))
    with serving(workspace_folder) as server:
        open_network(page, server)
        assert sum(request.sizes()["responseBodySize"] for request in finished) <= 2_000_000

        nodes = pd.DataFrame(stations(page))
        apart = np.abs(nodes[["x", "y"]].to_numpy()[:, None] - nodes[["x", "y"]].to_numpy()).max(2)
        assert len(nodes) == 95
        assert apart[np.triu_indices(95, 1)].min() > nodes["size"].max()
        assert nodes["type"].median() >= 7.5
        ends = "(edge) => [edge.source().position(), edge.target().position()]"
        for start, end in page.evaluate(f"{PAGE}.cy.edges().map({ends})"):
            across, up = sorted(abs(end[axis] - start[axis]) for axis in "xy")
            assert across < 0.01 or up - across < 0.01

        # The lasso goes round the clusters that are nearly all backflow.
        finished.clear()
        dots = pd.DataFrame(
            page.evaluate(
                f"""{PAGE}.similarity.places.map(([x, y], at) => [
                    x, y, ...['cluster', 'backflow', 'station'].map((k) => {PAGE}.model[k][at])
                ])"""
            ),
            columns=["x", "y", "cluster", "backflow", "station"],
        )
        most = dots.groupby("cluster").backflow.mean().idxmax()
        inside = dots[dots.cluster == most]
        corners = inside[["x", "y"]].to_numpy()[ConvexHull(inside[["x", "y"]]).vertices]
        page.mouse.move(*point_in(page, ".similarity", *corners[0]))
        page.mouse.down()
        for corner in corners[1:]:
            page.mouse.move(*point_in(page, ".similarity", *corner))
        page.mouse.up()
        expect(page.locator(".selection-count")).to_contain_text("Selected")
        shares = pd.DataFrame(stations(page)).share
        expected = (inside.groupby("station").size() / 366).reindex(range(95), fill_value=0)
        np.testing.assert_allclose(shares, expected, atol=0.05)
        assert set(nodes.name[shares > 0.05]) <= feeding_back
        assert (shares > 0.05).any()

        page.get_by_role("button", name="Select backflow").click()
        assert {node["name"] for node in stations(page) if node["share"]} == feeding_back

        page.mouse.move(*point_in(page, ".graph", 300, 300))
        page.mouse.wheel(0, -600)
        page.mouse.down()
        page.mouse.move(*point_in(page, ".graph", 380, 340), steps=3)
        page.mouse.up()
        driving.settle(page)
        assert [request.url for request in finished if "_dash-update" in request.url] == []


def test_a_station_its_calendar_and_a_day(page, demo_server):
    open_network(page, demo_server, "data=demo-grid")
    expect(page.locator("h1")).to_contain_text("The oddest day is at")
    assert page.evaluate("document.documentElement.scrollHeight") <= 900
    first, second = (node["name"] for node in stations(page)[3:5])

    click_station(page, first)
    driving.wait_for_setting(page, "sensor", first)
    expect(page.locator(".selection-count")).to_contain_text(re.compile(r"3\d\d days at 1 station"))
    page.keyboard.down("Shift")
    click_station(page, second)
    page.keyboard.up("Shift")
    driving.wait_for_setting(page, "compare", second)
    driving.drag_slider(page, ids.DATES, 1, 0.25)
    expect(page.locator(".selection-count")).to_contain_text(re.compile(r": [89]\d days at 1"))

    cell = page.evaluate(f"{PAGE}.calendars.cell")
    day = point_in(page, ".canvas.calendars", 28 + 5.5 * cell, 14 + 2.5 * cell)
    page.mouse.move(*day)
    expect(page.locator(".tooltip")).to_contain_text(re.compile(f"{first}Wed .* cluster \\d+"))
    page.wait_for_selector(".tooltip canvas[data-drawn]")

    page.evaluate(f"void {PAGE}.cy.zoom(3).center({PAGE}.cy.$('#n3'))")
    page.wait_for_function(f"{PAGE}.cy.$('#n3').hasClass('detailed')")
    node = stations(page)[3]
    page.mouse.move(*point_in(page, ".graph", node["x"], node["y"] - 0.31 * node["size"]), steps=2)
    expect(page.locator(".tooltip")).to_contain_text(re.compile(f"{first}... \\d+ Ju"))

    page.get_by_role("radio", name="Maintenance").click()
    expect(page.locator(f"#{ids.WINDOWS} tbody th").first).to_have_text(re.compile(r"\w{3} \d\d:"))
    page.get_by_role("radio", name="Calendars").click()
    page.wait_for_function(f"{PAGE}.calendars.cell === {cell}")
    page.mouse.click(*day)
    page.locator(f"#{ids.DAY_LINKS}").get_by_role("link", name="Behavior").click()
    expect(page.locator(".sensor.opened h3")).to_have_text(first)


def test_attaching_edges_years_and_changing_dataset(page, write_log, workspace_folder, tmp_path):
    small = imports.import_files([write_log(daily_rhythm(9, 2), "a.csv")], ReadOptions(), "Small")
    columns = dict(zip(["<b>A</b>", "B", "C"], daily_rhythm(800, 3).values(), strict=True))
    imports.import_files([write_log(columns)], ReadOptions(), "Long")
    edges = tmp_path / "edges.csv"
    edges.write_text("source,target\nS0,Hub\nHub,S1\n")
    with serving(workspace_folder) as server:
        open_network(page, server)
        expect(page.locator(".topology h2").first).to_have_text("Network, linked by similarity")
        expect(page.locator(".selection-count")).to_have_text("1,095 days at 3 stations")
        driving.choose(page, ids.YEAR, "2024")
        expect(page.locator(".selection-count")).to_have_text("909 days at 3 stations")
        assert page.locator(".network b").count() == 0

        driving.choose(page, "dataset-picker", "Small")
        expect(page.locator(".selection-count")).to_have_text("18 days at 2 stations")
        wait_for_graph(page)
        assert [node["name"] for node in stations(page)] == ["S0", "S1"]

        page.get_by_role("link", name="Data").click()
        page.get_by_text("Nodes and edges").click()
        with page.expect_file_chooser() as chooser:
            page.get_by_role("button", name="Attach files").click()
        chooser.value.set_files(edges)
        expect(page.get_by_text("0 nodes, 2 edges")).to_be_visible()
        open_network(page, server, f"data={small.id}")
        assert [node["name"] for node in stations(page)] == ["S0", "S1", "Hub"]
