"""What holds for any names."""

import random

import numpy as np
import pytest

from analytics.points import identify, with_roles
from analytics.points.vocabulary import WORDS

PIECES = [*sorted(WORDS), *"abcpstv", *[*"012İß温½٣%#", "17", "304", "CO2"] * 30]
SEPARATORS = ["", "", " ", "_", "-", ".", "/", ":", " - ", "(", "\n"]
UNITS = ["", "", "", "°F", "K", "%", "kW", "cfm", "Pa", "ppm", "W/m²", "furlongs"]


def random_names(rng, count):
    def piece():
        return rng.choice([str.upper, str.title, str])(rng.choice(PIECES)) + rng.choice(SEPARATORS)

    return list(
        dict.fromkeys("".join(piece() for _ in range(rng.randrange(8))) for _ in range(count))
    )


@pytest.mark.parametrize("seed", range(4))
def test_any_names_give_points_that_agree_with_each_other(seed):
    rng = random.Random(seed)
    names = random_names(rng, 500)
    values = np.random.default_rng(seed).choice([0, 1, 20, 70.5, np.nan], (48, len(names)))
    clock = np.arange(48).astype("datetime64[h]")
    points = identify(names, rng.choices(UNITS, k=len(names)), clock=clock, values=values)
    by_name = {point.name: point for point in points}
    assert list(by_name) == names
    assert len({(one.equipment, one.equipment_kind) for one in points}) == len(
        {one.equipment for one in points}
    )
    for point in points:
        assert 0 <= point.confidence < 1
        assert (point.role is None) == (point.confidence == 0)
        for setpoint in map(by_name.get, point.setpoints):
            assert setpoint.equipment == point.equipment
            assert setpoint.role == f"{point.role}_setpoint"
    assert with_roles(points, {}) == points


@pytest.mark.parametrize("seed", range(4))
def test_numbers_separators_and_order_do_not_change_a_role(seed):
    rng = random.Random(seed)
    roles = {
        "AHU {} Supply Air Temp": "supply_air_temp",
        "AHU {} OA Damper Cmd": "outdoor_damper",
        "VAV {} Zone Temp Setpoint": "zone_temp_setpoint",
        "VAV {} Reheat Valve": "heating_valve",
        "Boiler {} Return Temp": "return_water_temp",
    }
    expected = {}
    for template in rng.choices(list(roles), k=60):
        name = template.format(rng.randrange(2000)).replace(
            " ", rng.choice([" ", "_", "-", ".", ""])
        )
        expected[rng.choice([str.upper, str.lower, str])(name)] = roles[template]
    assert {point.name: point.role for point in identify(list(expected))} == expected


def test_no_names():
    assert identify([]) == with_roles([], {}) == ()
