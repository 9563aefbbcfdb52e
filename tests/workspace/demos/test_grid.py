import numpy as np
import pytest

from workspace.demos import DEMOS, GRID_FAULTS, simulate_grid


@pytest.fixture(scope="module")
def clean():
    return simulate_grid(faults=())


def test_every_station_is_fed_from_the_substation_over_closed_lines(clean):
    topology = DEMOS["demo-grid"].topology()
    ids = {node.id for node in topology.nodes}
    assert ids == {"Substation", *clean.names}
    assert max(map(len, ids)) <= 11
    assert {end for edge in topology.edges for end in (edge.source, edge.target)} == ids
    fed = {"Substation"}
    for _ in ids:
        fed |= {edge.target for edge in topology.edges if edge.source in fed and not edge.open}
    assert fed == ids
    assert sum(edge.open for edge in topology.edges) == 4


def test_six_stations_feed_back_and_only_by_day(clean):
    rows, columns = np.nonzero(clean.values < 0)
    solar = {"Elmreach", "Fernwick", "Hazelmoss", "Cloverhay", "Dovermead", "Pipersend"}
    assert {clean.names[column] for column in columns} == solar
    hours = clean.clock[rows].astype("datetime64[h]").astype(int) % 24
    assert 6 <= hours.min() < hours.max() <= 19


def test_works_rest_on_a_holiday(clean):
    works = clean.values[:, clean.names.index("Ironlea")]
    holiday, workday = (works[clean.clock == np.datetime64(f"2025-07-0{d}T10")] for d in (4, 3))
    assert holiday < 0.4 * workday


@pytest.mark.parametrize("fault", GRID_FAULTS, ids=lambda fault: fault.effect.name)
def test_a_fault_changes_its_stations_in_its_hours_and_no_gap_hides_it(fault, clean):
    changed = np.abs(simulate_grid(faults=(fault,)).values - clean.values) > 0
    rows, columns = fault.active(clean.clock), np.flatnonzero(changed.any(axis=0))
    assert {clean.names[column] for column in columns} == set(fault.sensors)
    assert not changed[~rows].any()
    assert np.isfinite(clean.values[rows][:, columns]).all()
