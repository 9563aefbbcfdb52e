import json

import pytest

from analytics.findings import CheckSettings
from analytics.findings.checks import RULES
from ingest import ReadOptions
from tests.analytics.findings.checks.exports import Dialect
from tests.analytics.findings.checks.simulator import Building
from tests.equipment import log_of
from tests.logs import with_a_long_night
from workspace import callers, findings, imports, limits, points, site
from workspace.database import transaction
from workspace.errors import REFUSALS, WorkspaceError
from workspace.limits import Units
from workspace.site import Site

METRIC, CUSTOMARY = Units(), Units(fahrenheit=True, inches=True)
CHANGED = CheckSettings(("no_reset",), {"hunting": {"swing": 30.0}})


def settings(text, units=METRIC):
    return limits.settings_from((), limits.assignments([text]), units)


@pytest.fixture
def dataset_id(write_log):
    return imports.import_files([write_log(with_a_long_night())], ReadOptions(), None).id


@pytest.mark.parametrize("imperial", [False, True])
@pytest.mark.parametrize("unitless", [False, True])
def test_the_units_are_the_log_s(imperial, unitless):
    log = log_of(Building(days=3), Dialect(imperial, unitless))
    found = limits.units_of(points.of_log(log), [one.unit for one in log.sensors], log.values)
    assert found == Units(imperial, imperial)


@pytest.mark.parametrize(
    ("text", "units", "value"),
    [
        ("leaking_valve.change=9", CUSTOMARY, 5),
        ("leaking_valve.change=9 °F", METRIC, 5),
        ("leaking_valve.change=4,5K", CUSTOMARY, 4.5),
        ("not_economizing.high_limit=68", CUSTOMARY, 20),
        ("low_duct_pressure.short=0.2", CUSTOMARY, 49.818),
        ("low_duct_pressure.short=0.2inH2O", METRIC, 49.818),
        ("high_co2.limit=1,200 ppm", METRIC, 1200),
    ],
)
def test_a_limit_is_stored_in_si(text, units, value):
    (changed,) = settings(text, units).limits.values()
    assert list(changed.values()) == [pytest.approx(value)]


@pytest.mark.parametrize("units", [METRIC, CUSTOMARY])
def test_saving_the_defaults_as_shown_changes_nothing(units):
    shown = {
        (rule.check.value, limit.name): units.shown(limit, limit.default)
        for rule in RULES
        for limit in rule.limits
    }
    assert limits.settings_from((), shown, units) == CheckSettings()
    assert limits.settings_from((), dict.fromkeys(shown, " "), units) == CheckSettings()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("leaking_valve.change=55", "from 0 to 54 °F, not '55'"),
        ("leaking_valve.change=3 Pa", "from 0 to 54 °F, not '3 Pa'"),
        ("hunting.swing=nan", "must be a number from 0 to 100 %"),
        ("hunting.swing=-1", "must be a number"),
        ("hunting.sing=1", "Hunting has no limit 'sing'. It has: swing"),
        ("hunter.swing=1", "There is no check 'hunter'"),
        ("hunting=1", "Write a limit as ID.NAME=VALUE"),
    ],
)
def test_a_bad_limit_is_named(text, message):
    with pytest.raises(REFUSALS, match=message):
        settings(text, CUSTOMARY)


def test_the_settings_are_stored_and_need_new_findings(dataset_id):
    findings.compute(dataset_id)
    site.store(dataset_id, Site(checks=CHANGED))
    assert (site.stored(dataset_id).checks, findings.cached(dataset_id)) == (CHANGED, None)
    site.store(dataset_id, Site(price=2))
    assert findings.cached(dataset_id) is not None


@pytest.mark.parametrize(
    "more",
    [{}, {"checks": {"off": ["gone"], "limits": {"gone": {}, "hunting": {"swing": 900, "x": 1}}}}],
)
def test_another_version_s_row_loads(dataset_id, more):
    row = {"holidays": "US", "reference": "", "price": 0.2, "currency": "USD", **more}
    with transaction(write=True) as database:
        database.execute("INSERT INTO sites VALUES (?, ?)", (dataset_id, json.dumps(row)))
    assert site.stored(dataset_id) == Site("US", "", 0.2, "USD")


def test_a_viewer_cannot_change_them(dataset_id):
    token = callers.current.set(callers.Caller(refusal="This link only views."))
    try:
        with pytest.raises(WorkspaceError, match="only views"):
            site.store(dataset_id, Site(checks=CHANGED))
    finally:
        callers.current.reset(token)
    assert site.stored(dataset_id) == Site()
