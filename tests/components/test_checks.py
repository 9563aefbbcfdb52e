import csv
import json
from dataclasses import replace

import numpy as np
import pytest

from analytics.findings import Check
from components.findings import consequences, sentences
from components.findings.checks import coverage
from components.findings.checks.evidence import Stroke, proof_of
from components.findings.checks.figures import proof_chart
from components.findings.checks.sentences import share_label, summary
from components.findings.records import findings_csv
from components.findings.report import findings_html
from components.printed.findings import findings_json, findings_text
from components.theme import DARK
from tests.analytics.findings.checks.exports import Dialect
from tests.analytics.findings.checks.simulator import Building
from tests.analytics.findings.checks.test_rules import CASES
from tests.equipment import hunting, item_of, log_of, review_of
from workspace.review import Group


def faulty(*faults, dialect=None, **options):
    return review_of(log_of(Building(*faults), dialect), **options)


def record_of(review, check):
    return findings_json(review)["findings"][item_of(review, check).rank - 1]


@pytest.fixture(scope="module")
def hunted():
    return review_of(hunting())


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.fault)
def test_every_check_has_words_with_figures_and_a_chart_of_its_fault(case):
    if case.check is Check.SHORT_CYCLING:
        review = review_of(log_of(Building(case.fault, days=5, step=60), only=("CU", "Outdoor")))
    else:
        review = faulty(case.fault)
    (fault,) = item_of(review, case.check).finding.parts
    record = record_of(review, case.check)
    assert case.equipment in record["sentence"] or case.lead in record["sentence"]
    assert f"{share_label(fault)}." in record["sentence"]
    assert "–" not in record["sentence"]  # which stands for a figure that is missing
    assert summary(review.assessment, [fault] * 23).startswith("23 ")
    assert record["action"] and record["causes"]
    json.dumps(findings_json(review), allow_nan=False)

    proof = proof_of(review, fault)
    assert proof.panels[0].lines[0].name == case.lead
    assert proof.faulty
    assert np.nansum(proof.daily_hours) == pytest.approx(fault.hours)
    assert proof_chart(proof, DARK).data[0].name == case.lead
    assert "nan" not in findings_html(review, "Site")


def test_a_dead_box_in_words_and_in_its_chart():
    review = faulty("damper slipped", dialect=Dialect(imperial=True))
    finding = item_of(review, Check.DEAD_BOX).finding
    assert sentences.sentence(review.assessment, finding).startswith("VAV-3 passed 4.")
    assert "cfm with its damper wide open, for 100% of running hours." in findings_text(review)
    proof = proof_of(review, finding.parts[0])
    assert [(panel.unit, [line.stroke for line in panel.lines]) for panel in proof.panels] == [
        ("cfm", [Stroke.READING, Stroke.SETPOINT]),
        ("%", [Stroke.READING]),
        ("", [Stroke.STATE]),
    ]
    # The fan runs from 06:00 to 19:00, and its first half hour is not judged.
    assert {(start % 86_400, end % 86_400) for start, end in proof.faulty} == {(23_400, 68_400)}


def test_fractions_and_bare_temperatures_get_their_units():
    review = faulty("no chilled water", dialect=Dialect(unitless=True, fractions=True))
    sentence = record_of(review, Check.COIL_DOES_NOTHING)["sentence"]
    assert "cooling valve 99.9% open and nothing cooled" in sentence
    assert "° and left at" in sentence


def test_short_cycles_are_drawn_from_the_log_since_the_slots_would_blur_them():
    review = review_of(log_of(Building("low refrigerant", days=5, step=60), only=("CU", "Outdoor")))
    line = (
        proof_of(review, item_of(review, Check.SHORT_CYCLING).finding.parts[0]).panels[0].lines[0]
    )
    assert (len(line.values), set(line.values)) == (180, {0, 1})


def test_many_valves_are_one_finding_with_a_part_for_each(hunted):
    record = record_of(hunted, Check.HUNTING)
    assert record["sentence"].startswith("3 valves hunt. The worst: Room 10")
    assert {part["equipment"] for part in record["parts"]} == {"Room 102", "Room 103", "Room 105"}
    assert record["share"] == max(part["share"] for part in record["parts"])
    assert record["dates"] == sorted({day for part in record["parts"] for day in part["dates"]})
    report = findings_html(hunted, "Site")
    assert all(part["sentence"] in report for part in record["parts"])
    rows = csv.DictReader(findings_csv(hunted).lstrip("\ufeff").splitlines())
    row = next(row for row in rows if row["check"] == "hunting")
    assert row["parts"].count("Heating Valve (hunting, ") == 3
    assert rows.fieldnames.index("share") == rows.fieldnames.index("fix_sentence") + 1


def test_a_name_stays_text():
    log = hunting()
    names = [replace(one, name=one.name.replace("Valve", "Valve <b>{0}")) for one in log.sensors]
    review = review_of(replace(log, sensors=tuple(names)))
    finding = item_of(review, Check.HUNTING).finding
    assert "Valve <b>{0} hunted" in sentences.sentence(review.assessment, finding)
    assert "<b>" not in findings_html(review, "Site")
    assert "<b>" not in proof_chart(proof_of(review, finding.parts[0]), DARK).data[0].name


def test_a_cause_holds_its_effects():
    review = faulty("belt slips")
    record = record_of(review, Check.LOW_DUCT_PRESSURE)
    assert sum(effect["check"] == "starved_box" for effect in record["effects"]) == 6
    assert "Effect: 6 boxes get too little air: VAV-" in findings_text(review)


def test_a_check_s_kwh_read_as_an_estimate_and_advice_is_in_no_total():
    review = faulty("heating valve leaks", "lights left on", price=0.1)
    leak, advice = item_of(review, Check.LEAKING_VALVE), item_of(review, Check.HIGH_NIGHT_LOAD)
    text = findings_text(review)
    assert "An estimated " in consequences.consequence(review, leak.finding)
    assert "USD) a year at this rate. Assumed: the measured airflow" in text
    assert consequences.headline(review)[1].startswith("About ")
    assert advice.group == Group.ADVICE
    assert consequences.consequence(review, advice.finding).startswith("Could save about ")
    assert review.total.wasted == pytest.approx(leak.finding.excess_kwh)


def test_a_broken_sensor_is_named_above_the_list_and_explains_the_checks_that_it_voids():
    review = faulty("open wire")
    assert consequences.broken_sensors(review) == "VAV-3 Zone Temp (Out of range)"
    reach = next(r for r in coverage.reaches(review.assessment) if r.rule.title.startswith("Zone"))
    lines = dict(reach.lines)
    assert lines["Rests on a sensor that is in doubt"] == ["VAV-3 (VAV-3 Zone Temp)"]
    assert lines["Needs a point for zone temperature setpoint"][:2] == ["Room 101", "Room 102"]
    assert reach.brief == "Ran on 5 of 12"


def test_a_fault_that_is_always_there_is_not_on_the_calendar():
    always = faulty("damper slipped")
    assert item_of(always, Check.DEAD_BOX).rank not in always.rank_of_day.values()
    brief = review_of(log_of(Building("damper slipped", during=(8, 9))))
    assert record_of(brief, Check.DEAD_BOX)["dates"] == ["2024-01-09", "2024-01-10"]
    assert {8, 9} <= set(brief.rank_of_day)
