import numpy as np
import pytest
from sklearn.metrics import roc_auc_score

import ingest
from analytics.findings import Category, Check, list_findings
from benchmarks import checks_quality, findings_real
from benchmarks.findings_faults import assess, plant
from benchmarks.findings_logs import FILES, LBNL_BUILDINGS, LBNL_INPUTS, labelled_logs
from workspace.demos import FAULTS, simulate_building


def test_the_demo_faults_are_found_named_and_told_apart():
    result = assess(simulate_building())
    findings = {str(result.dates[f.days[0]]): f for f in reversed(list_findings(result))}
    assert findings["2025-04-02"].check is Check.OUTAGE
    clean = ~np.isin(result.dates, np.array(["2025-04-03", "2025-05-26"], "M8[D]"))
    for fault in FAULTS:
        finding = findings[str(fault.first)]
        assert result.dates[finding.days[-1]] == np.datetime64(fault.last)
        assert result.channels[finding.sensors[0].sensor].name in fault.sensors
        assert (finding.category is Category.SENSOR) == fault.broken_sensor
        clean[list(finding.days)] = False
    assert np.mean(result.scores[clean] >= 1) <= 0.02


def test_faults_planted_in_a_real_house_are_ranked_first(reference):
    log = ingest.read([reference / "buildings/energydata_complete.csv.zip"])
    assert np.mean(assess(log).scores >= 1) <= 0.1
    areas, right = [], []
    for seed in range(3):
        faulty, planted = plant(log, seed)
        result = assess(faulty)
        days = np.searchsorted(result.dates, [fault.day for fault in planted])
        areas.append(roc_auc_score(np.isin(np.arange(len(result.dates)), days), result.scores))
        blamed = result.blame[days].argmax(axis=1)
        right += [
            result.channels[s].name in f.sensors for s, f in zip(blamed, planted, strict=True)
        ]
    assert np.mean(areas) >= 0.95
    assert np.mean(right) >= 0.85


@pytest.mark.parametrize("name", sorted(set(FILES) - {"Siemens"}))
def test_the_faults_of_real_logs_lead_and_their_data_problems_are_not_blamed(reference, name):
    result = assess(ingest.read([reference / FILES[name]]))
    findings = list_findings(result)
    faults = [one for one in findings_real.FAULTS if one.log == name]
    missed = [one for one in faults if not findings_real.rank_of(result, findings[:10], one)]
    events = [one for one in findings_real.NOT_FAULTS if one.log == name]
    assert (missed, [one for one in events if findings_real.misread(result, findings, one)]) == (
        [],
        [],
    )


@pytest.mark.parametrize("form", LBNL_INPUTS)
@pytest.mark.parametrize("building", LBNL_BUILDINGS)
def test_the_events_of_lbnl_lead_with_their_energy(reference, building, form):
    rank, error, flagged = findings_real.lbnl_result(reference, building, form)
    assert rank in (1, 2, 3)
    assert abs(error) <= 0.3
    assert flagged >= 0.8


@pytest.mark.parametrize("name", sorted({fault.log for fault in checks_quality.CHRONIC}))
def test_the_faults_that_were_always_there_are_among_the_first_ten(reference, name):
    result = assess(ingest.read([reference / FILES[name]]))
    findings = list_findings(result)[:10]
    faults = [one for one in checks_quality.CHRONIC if one.log == name]
    assert [one for one in faults if not findings_real.rank_of(result, findings, one)] == []
    # A room that is set back over a break, with its valve shut, is no fault.
    blamed = {result.channels[one.sensors[0]].name for one in result.violations}
    assert not blamed & {"EV.RM213.V", "EV.RM213.RT"}


@pytest.mark.usefixtures("reference")
def test_the_checks_touch_lbnls_faulty_days_and_spare_the_others():
    handlers = [one for one in labelled_logs() if one.name.startswith("LBNL")]
    labels, touched, _ = np.concatenate(list(map(checks_quality.days_touched, handlers)), axis=1)
    assert touched[labels].mean() >= 0.7
    assert touched[~labels].mean() <= 0.15
