import numpy as np

from analytics.patterns import Distance
from components.network.rankings import unusual_days
from ingest import ReadOptions, Sensor
from ingest.topology import Edge, Node, Topology
from tests.logs import daily_rhythm, dataset_of
from workspace import catalog, imports, network, topology
from workspace.demos.grid import GRID_FAULTS
from workspace.network import NetworkSettings


def topology_of(nodes=(), edges=()):
    return Topology(
        tuple(Node(name, float(at), 0.0) for at, name in enumerate(nodes)),
        tuple(Edge(*edge, False) if len(edge) == 2 else Edge(*edge) for edge in edges),
        (),
    )


def test_ids_are_matched_and_what_matches_nothing_is_named():
    sensors = [Sensor("Mill", detected_name="Bus 1"), Sensor("Bus 2"), Sensor("Spare")]
    given = topology_of(["bus  1", "Bus 2", "Hub"], [("Bus 1", "HUB"), ("Bus 2", "Nowhere")])
    graph = topology.graph_of(sensors, given)
    assert graph.ids == ("Mill", "Bus 2", "Spare", "Hub")
    assert graph.edges.tolist() == [[0, 3]]
    assert graph.notes == (
        "Left out the edges to unknown nodes: Nowhere.",
        "Nodes that match no sensor: Hub.",
        "Sensors that match no node: Spare.",
    )


def test_neighbors_reach_through_junctions_but_not_open_switches():
    edges = [("A", "J1"), ("J1", "J2"), ("J2", "B"), ("B", "C"), ("C", "A", True)]
    graph = topology.graph_of([Sensor(name) for name in "ABC"], topology_of(edges=edges))
    pairs = topology.neighbors_of(graph, np.array([True, True, True, False, False]))
    assert sorted(pairs.tolist()) == [[0, 1], [1, 2]]


def test_nodes_and_edges_can_be_attached_one_by_one(write_log):
    saved = imports.import_files([write_log(daily_rhythm(3))], ReadOptions(), None)
    topology.attach(saved.id, topology_of(nodes=["S0", "S1"]))
    topology.attach(saved.id, topology_of(edges=[("S0", "S1", True)]))
    assert topology.stored(saved.id) == topology_of(["S0", "S1"], [("S0", "S1", True)])
    catalog.delete(saved.id)
    assert topology.stored(saved.id) is None


def test_appended_days_move_no_old_day_and_change_no_cluster(write_log):
    columns, settings = daily_rhythm(40, sensors=6), NetworkSettings(clusters=5)
    older = write_log({k: v[: 30 * 24] for k, v in columns.items()}, "a.csv")
    newer = write_log({k: v[30 * 24 :] for k, v in columns.items()}, "b.csv", "2024-04-03")
    saved = imports.import_files([older], ReadOptions(), None)
    before = network.compute(saved.id, settings, lambda *_: None)
    imports.import_files([newer], ReadOptions(), None, saved)
    after = network.compute(saved.id, settings, lambda *_: None)

    # The last old day is smoothed with the first new hour, so it may be placed again.
    old_before, old_after = before.patterns.day < 29, after.patterns.day < 29
    assert len(after.mapped.points) == after.clusters.sizes.sum() == 240
    np.testing.assert_array_equal(after.mapped.points[old_after], before.mapped.points[old_before])
    assert after.clusters.colors == before.clusters.colors
    np.testing.assert_array_equal(
        after.clusters.labels[old_after], before.clusters.labels[old_before]
    )


def test_without_edges_sensors_are_linked_by_similarity_and_it_says_so():
    columns = {**daily_rhythm(10), "Empty": np.full(240, np.nan)}
    found = network.analyze(dataset_of(columns), None, NetworkSettings(Distance.CORRELATION))
    assert found.graph.by_similarity
    assert "behave alike" in found.graph.notes[0]
    assert found.measured.tolist() == [True] * 4 + [False]
    assert (len(found.sketch.nodes), len(found.graph.edges), found.geographic) == (5, 3, None)


def test_the_planted_faults_of_the_simulated_grid_rank_first():
    found = network.compute("demo-grid", NetworkSettings(), lambda *_: None)
    top = unusual_days(found, np.ones(len(found.mapped.points), bool), 40)
    for fault in GRID_FAULTS:
        assert any(
            day.station in fault.sensors and fault.first <= day.date.item() <= fault.last
            for day in top
        ), fault
