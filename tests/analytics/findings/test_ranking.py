import numpy as np
import pytest

from analytics.findings import Check, total_kwh
from tests.analytics.findings.sites import Site


def test_going_on_then_energy_then_discomfort_then_evidence_then_days_off():
    site = Site(140)
    small, large, third = (
        site.meter(f"Hall {n} meter", s) for n, s in zip("ABC", (1, 3, 1), strict=True)
    )
    warm, frozen = site.room("Room 1"), site.room("Room 2")
    site.weather()
    small += 10 * site.during(120, 140)
    large += 60 * site.during(40, 70)
    third += 30 * site.during(80, 90)
    warm += 5 * site.during(22, 23) * site.busy
    frozen[site.during(100, 102)] = 22
    for meter, size in ((small, 1), (large, 3), (third, 1)):
        meter -= 60 * size * site.busy * site.during(14, 15)
    for room in (warm, frozen):
        room -= 1.5 * site.busy * site.during(14, 15)
    found = site.findings()
    assert [finding.days[0] for finding in found] == [120, 40, 80, 22, 100, 14]
    assert (found[3].discomfort_hours, found[-1].check) == (10, Check.DAY_OFF)
    assert (found[3].matters, found[-1].matters) == (True, False)
    totals = total_kwh(site.result, found)
    assert totals.wasted == pytest.approx(24 * (10 * 20 + 60 * 30 + 30 * 10), rel=0.1)
    assert totals.yearly == pytest.approx(10 * 8766, rel=0.15)


def test_a_room_that_overheats_with_the_weather_is_still_a_finding():
    site = Site(100)
    site.outdoor += 14 * site.during(60, 61)
    hot = 0.5 * np.maximum(site.outdoor - np.quantile(site.outdoor, 0.8), 0)
    for name in "123":
        site.room(f"Room {name}")[:] += hot
    site.weather()
    (finding,) = (one for one in site.findings() if 60 in one.days and one.discomfort_hours)
    assert finding.check is Check.COMFORT
    assert finding.sensors[0].seen > finding.sensors[0].expected + 1


def nested_meters():
    site = Site(150)
    lights = site.add("Lighting power", "kW", "power", 4 + 15 * site.busy + site.noise(1))
    return site, lights, site.meter("Main meter"), site.weather()


@pytest.mark.parametrize("days", [1, 30])
def test_a_main_meter_and_its_submeter_count_the_same_energy_once(days):
    site, lights, main, _ = nested_meters()
    change = 30 * ~site.busy * site.during(60, 60 + days)
    lights += change
    main += lights
    (finding,) = site.findings()
    assert "Lighting power" in site.names(finding)
    assert finding.excess_kwh == pytest.approx(change.sum(), rel=0.15)


def test_two_findings_on_nested_meters_count_their_overlap_once():
    site, lights, main, _ = nested_meters()
    lights += 12 * site.during(60, 72)
    main += lights + 25 * site.during(50, 110)
    found = site.findings()
    assert sum(finding.excess_kwh for finding in found) > 24 * (25 * 60 + 12 * 12 * 1.5)
    assert total_kwh(site.result, found).wasted == pytest.approx(24 * (25 * 60 + 12 * 12), rel=0.05)


def test_separate_meters_that_go_wrong_together_add_up():
    site = Site(150)
    for name, size in (("A", 1), ("B", 2)):
        site.meter(f"Hall {name} meter", size)[:] += 20 * size * site.during(60, 90)
    site.weather()
    (finding,) = site.findings()
    assert finding.excess_kwh == pytest.approx(60 * 24 * 30, rel=0.1)


def test_a_break_on_several_meters_ranks_below_what_costs():
    site = Site(150)
    meters = [site.meter(f"Hall {name} meter") for name in "ABC"]
    site.weather()
    for meter in meters:
        meter -= 30 * site.busy * site.during(56, 84)
    meters[0] += 12 * site.during(110, 120)
    waste, rest = site.findings()
    assert (waste.days[0], waste.matters, rest.days[0], rest.matters) == (110, True, 56, False)
