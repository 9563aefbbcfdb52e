"""Equipment, patterns, setpoints, air handlers and a user's corrections."""

import pytest

from analytics.errors import AnalysisError
from analytics.points import EquipmentKind, Role, Service, identify, with_roles


@pytest.mark.parametrize(
    ("name", "equipment", "kind"),
    [
        ("RTU_11_DA1_P", "RTU_11", "air handler"),
        ("AHU: Supply Air Temperature", "AHU", "air handler"),
        ("Supply Air Temp AHU 4", "AHU 4", "air handler"),
        ("AHU1_SF2_STS", "AHU1", "air handler"),
        ("AHU-B Return Temp", "AHU-B", "air handler"),
        ("Site.AHU04NW.CCV", "AHU04NW", "air handler"),
        ("points/AHU$2d1/Return$20Air$20Temp", "AHU$2d1", "air handler"),
        ("trends/VAV-3-SUPFLOW", "VAV-3", "box"),
        ("VAV 2-4-1 Space Temperature", "VAV 2-4-1", "box"),
        ("Tower/vav room 310 office/zone temp", "vav room 310", "box"),
        ("Tower/310 corridor/zone temp", "310 corridor", "zone"),
        ("EV.RMG04.RT", "RMG04", "zone"),
        ("Hall.RM12F-B.Zone Temp", "RM12F-B", "zone"),
        ("East office CO2", "East office", "zone"),
        ("ZONE_TEMP_3", "Zone 3", "zone"),
        ("FCU-2/Supply Fan/Status", "FCU-2", "fan coil"),
        ("EF-1 Status", "EF-1", "fan"),
        ("EV.HX2.V1P", "HX2", "plant"),
        ("HWP-1 Status", "HWP-1", "plant"),
        ("Library - kWh", "Library", "meter"),
        ("OAT035", "Outdoors", "weather"),
        ("kW", "", "unknown"),
    ],
)
def test_the_equipment_in_a_name(name, equipment, kind):
    (point,) = identify([name])
    assert (point.equipment, point.equipment_kind) == (equipment, kind)


def test_the_group_is_used_only_where_the_name_gives_no_equipment():
    bare, named = identify(["Damper", "AHU2 SAT"], groups=["VAV-9", "VAV-9"])
    assert (bare.equipment, bare.role) == ("VAV-9", Role.ZONE_DAMPER)
    assert named.equipment == "AHU2"


def test_two_spellings_are_one_box_but_other_numbers_are_not():
    points = identify(["VAV-1_ZN-T", "vav_1 DPR-O", "VAV-1-1_ZN-T", "VAV-11_ZN-T"])
    assert [point.equipment for point in points] == ["VAV-1", "VAV-1", "VAV-1-1", "VAV-11"]


def test_boxes_of_one_name_under_two_air_handlers_stay_apart():
    points = identify([f"AHU{n}/VAV1/{end}" for n in (1, 2) for end in ("ZN-T", "ZNT-SP")])
    assert [(point.equipment, point.served_by) for point in points[::2]] == [
        ("AHU1/VAV1", "AHU1"),
        ("AHU2/VAV1", "AHU2"),
    ]
    assert points[2].setpoints == ("AHU2/VAV1/ZNT-SP",)


def test_bare_points_join_the_one_air_handler_that_lacks_them():
    points = identify(["S-2_SF-S", "S-2_DAT-SP", "dat", "mat", "rat", "VAV-1_DPR-O", "kW"])
    assert [point.equipment for point in points] == ["S-2"] * 5 + ["VAV-1", ""]
    assert points[2].setpoints == ("S-2_DAT-SP",)
    assert points[5].served_by == "S-2"


def test_a_box_is_not_linked_when_nothing_tells_two_air_handlers_apart():
    assert identify(["AHU1 SAT", "AHU2 SAT", "VAV1 Damper"])[2].served_by == ""


def test_a_sites_letters_are_passed_over_in_fixed_width_codes():
    names = [f"LIB{letter}0{number}__STA" for letter in "EP" for number in range(5)]
    roles = [point.role for point in identify(names)]
    assert roles == [Role.FAN_STATUS] * 5 + [Role.PUMP_STATUS] * 5


def test_a_pattern_has_no_numbering_but_keeps_what_tells_points_apart():
    names = ["EV.RM003.RT", "EV.RMG04.RT", "EV.RM12B.RT", "EV.RM003.V", "AH1.CO2"]
    patterns = [point.pattern for point in identify(names)]
    assert patterns == ["EV.RM#.RT"] * 3 + ["EV.RM#.V", "AH#.CO2"]


def test_a_reading_is_held_to_its_own_setpoints_with_those_for_empty_hours_last():
    names = ["VAV1 ZN-T", "VAV1 Unocc Htg SP", "VAV1 Clg SP", "VAV2 Clg SP", "VAV1 Flow SP"]
    assert identify(names)[0].setpoints == ("VAV1 Clg SP", "VAV1 Unocc Htg SP")


def test_setpoints_keep_to_their_air_stream_and_their_water_loop():
    names = ["AHU1 SA CFM", "AHU1 OA CFM", "AHU1 OA CFM SP", "P1 HWST", "P1 CHWST", "P1 CHWST SP"]
    held = [point.setpoints for point in identify(names)]
    assert held == [(), (names[2],), (), (), (names[5],), ()]


def test_a_correction_is_certain_and_is_paired_and_linked():
    points = identify(["AHU1 SAT", "VAV1 ZN-T", "X9", "Y9"])
    corrections = {"X9": (Role.ZONE_TEMP_SETPOINT, "VAV1"), "Y9": (Role.ZONE_DAMPER, "North")}
    _, zone, setpoint, damper = with_roles(points, corrections)
    assert zone.setpoints == ("X9",)
    assert (setpoint.confidence, setpoint.equipment_kind) == (1, EquipmentKind.BOX)
    assert (damper.equipment_kind, damper.served_by) == (EquipmentKind.BOX, "AHU1")


def test_a_correction_undoes_a_pairing():
    points = identify(["AHU1 SAT", "AHU1 SAT SP", "AHU1 CCV"])
    corrections = {"AHU1 SAT SP": (None, "AHU1"), "AHU1 CCV": (Role.HEATING_VALVE, "AHU1")}
    supply, unknown, valve = with_roles(points, corrections)
    assert (supply.setpoints, unknown.role, unknown.confidence) == ((), None, 0)
    assert valve.service == Service.HEATING


def test_boxes_follow_their_air_handler_when_it_is_renamed():
    points = identify(["AHU1 SAT", "VAV1 ZN-T"])
    assert with_roles(points, {"AHU1 SAT": (Role.SUPPLY_AIR_TEMP, "RTU-5")})[1].served_by == "RTU-5"


def test_lists_of_other_lengths_are_refused():
    with pytest.raises(AnalysisError, match="1 units do not fit 2 names"):
        identify(["a", "b"], ["°C"])
