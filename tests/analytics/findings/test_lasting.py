from datetime import date

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analytics.findings import Category, Check, Evidence, Schedule, Weekdays
from analytics.findings.lasting.drift import MEMORY, products, regress
from tests.analytics.findings.sites import Site, at


def test_the_filter_equals_generalized_least_squares():
    rng = np.random.default_rng(0)
    days = np.sort(rng.choice(200, 60, replace=False)).astype(float)
    causes, targets, weights = rng.normal(size=(60, 3)), rng.normal(size=(60, 2)), rng.random(60)
    drift = 0.3 / (1 - np.exp(-2 / MEMORY)) * np.exp(-np.abs(days[:, None] - days) / MEMORY)
    errors, ridge = drift + np.diag(1 / weights), np.array([0.1, 0.2, 0.3])
    precision = np.linalg.inv(errors)
    information = causes.T @ precision @ causes + np.diag(ridge)
    slopes = np.linalg.solve(information, causes.T @ precision @ targets)
    assert regress(causes, ridge, targets, days, weights, 0.3) == pytest.approx(slopes)
    gram, logarithm = products(np.column_stack([causes, targets]), ridge, days, weights, 0.3)
    assert gram == pytest.approx(targets.T @ precision @ (targets - causes @ slopes))
    assert logarithm == pytest.approx(sum(np.linalg.slogdet(m)[1] for m in (errors, information)))


@pytest.mark.parametrize("weather", [True, False])
def test_years_of_weather_and_noise_have_no_lasting_finding(weather):
    for seed in range(8):
        site = Site(365, seed)
        site.meter()
        if weather:
            site.weather()
        assert not [finding for finding in site.findings() if finding.lasting]


@settings(max_examples=15)
@given(st.integers(30, 250), st.integers(14, 90), st.sampled_from([0.12, -0.12, 0.3]))
def test_a_change_of_level_is_one_finding_with_its_ends_and_energy(first, length, share):
    site = Site(365, first)
    load, _ = site.meter(), site.weather()
    change = share * load * site.during(first, first + length)
    load += change
    (finding,) = site.findings()
    assert (finding.check, finding.ongoing, finding.matters) == (Check.LEVEL, False, True)
    assert abs(finding.start - at(first)) <= np.timedelta64(1, "D")
    assert abs(finding.end - at(first + length)) <= np.timedelta64(1, "D")
    assert finding.excess_kwh == pytest.approx(change.sum(), rel=0.2)
    assert finding.yearly_kwh == pytest.approx(change.sum() * 365 / length, rel=0.25)


def test_a_fault_that_fills_most_of_the_log_goes_on_and_is_not_the_baseline():
    site = Site(300)
    load, _ = site.meter(), site.weather()
    load[24 * 100 + 14 :] += 15
    load[24 * 200 :] += 10
    (finding,) = site.findings()
    assert (finding.start, finding.end, finding.ongoing) == (at(100, 14), at(300), True)
    assert finding.excess_kwh == pytest.approx(24 * (15 * 200 + 10 * 100), rel=0.1)
    assert np.all(site.result.scores[101:] >= 1)


def test_a_fault_at_the_start_of_the_log_is_not_told_as_a_saving_after_it():
    site = Site(300)
    load, _ = site.meter(), site.weather()
    load[: 24 * 40] += 20
    (finding,) = site.findings()
    assert (finding.evidence, finding.days) == (Evidence.HIGH, tuple(range(40)))


def test_the_spell_between_two_faults_is_no_finding():
    site = Site(300)
    load, _ = site.meter(), site.weather()
    load += 20 * (site.during(90, 130) | site.during(150, 200))
    found = sorted((one.days[0], one.days[-1], one.evidence) for one in site.findings())
    assert found == [(90, 129, Evidence.HIGH), (150, 199, Evidence.HIGH)]


def test_a_lost_night_setback_has_its_hours():
    site = Site(200)
    load, _ = site.meter(), site.weather()
    change = 30 * site.during(91, 133) * ((site.hour >= 22) | (site.hour < 5))
    load += change
    (finding,) = site.findings()
    assert (finding.check, finding.days) == (Check.SCHEDULE, tuple(range(91, 133)))
    assert finding.schedule == Schedule(Weekdays.ALL, 22 * 3600, 5 * 3600)
    assert finding.hours_off == 7 * 42
    assert finding.excess_kwh == pytest.approx(change.sum(), rel=0.1)


def test_weekends_that_run_like_working_days():
    site = Site(200)
    load, _ = site.meter(), site.weather()
    load += 50 * site.during(91, 140) * ~site.working * (site.hour >= 7) * (site.hour < 19)
    (finding,) = site.findings()
    assert (finding.start, finding.end) == (at(96, 7), at(139, 19))
    assert finding.schedule == Schedule(Weekdays.OFF, 7 * 3600, 19 * 3600)


def test_a_fan_left_on_leads_what_it_drives_and_a_night_off_does_not_split_it():
    site = Site(90)
    site.air_handler(site.busy | site.during(35, 56) & ~(site.during(45, 46) & (site.hour < 7)))
    site.weather()
    (finding,) = site.findings()
    assert (finding.check, finding.equipment) == (Check.SCHEDULE, "AHU1")
    assert "fan" in site.names(finding)[0]
    assert "AHU1 duct pressure" in site.names(finding)


@pytest.mark.parametrize("wobble", [0, 0.2])
def test_a_damper_that_stops_moving_is_one_finding_and_its_release_is_none(wobble):
    site = Site(100)
    damper, _ = site.air_handler()[2], site.weather()
    held = site.during(21, 70)
    damper[held] = np.abs(site.noise(wobble))[held]
    (finding,) = site.findings()
    assert (finding.check, finding.category) == (Check.STUCK, Category.BUILDING)
    assert (finding.start, finding.end) == (at(18, 19), at(70, 7))
    assert finding.sensors[0].expected > 8


@pytest.mark.parametrize("weather", [True, False])
def test_a_heating_valve_that_is_shut_all_summer_is_not_stuck(weather):
    site = Site(365)
    need = np.clip(6 * (10 - site.outdoor + site.noise(0.5)), 0, 100)
    site.add("AHU1 heating valve", "%", "position", site.busy * need)
    site.meter()
    if weather:
        site.weather()
    assert Check.STUCK not in {finding.check for finding in site.findings()}


def school(first_vacation=(182, 238), second_vacation=(546, 602)):
    site = Site(730)
    load, _ = site.meter(), site.weather()
    load -= 40 * site.busy * (site.during(*first_vacation) | site.during(*second_vacation))
    return site, load


@pytest.mark.parametrize("second", [(546, 602), (553, 609)])
def test_a_vacation_that_came_last_year_too_is_no_fault(second):
    assert school(second_vacation=second)[0].findings() == ()


def test_a_vacation_may_have_a_week_of_its_own():
    site, load = school()
    load -= 18 * site.busy * (site.day % 7 == 4) * (site.during(182, 238) | site.during(546, 602))
    assert site.findings() == ()


def test_use_during_the_vacation_is_held_against_last_years():
    site, load = school()
    change = 35 * site.busy * site.during(546, 581)
    load += change
    (finding,) = site.findings()
    assert (finding.start, finding.end) == (at(546, 7), at(578, 19))
    assert finding.excess_kwh == pytest.approx(change.sum(), rel=0.15)


def test_a_calendar_flag_explains_the_only_vacation_of_a_log():
    site = Site(300)
    load, _ = site.meter(), site.weather()
    load -= 40 * site.busy * site.during(182, 238)
    assert len(site.findings()) == 1
    site.add("vacation", "", "other", site.during(182, 238))
    assert site.findings() == ()


def test_a_heating_season_at_both_ends_of_a_year_is_no_fault():
    site = Site(365)
    load = site.meter(cooling=0)
    load += 30 * np.where(site.day >= 290, 1, np.clip((140 - site.day) / 90, 0, 1))
    assert not [finding for finding in site.findings() if finding.lasting]


def test_seasons_wrap_around_a_reference_year():
    site = Site(730)
    load = site.meter(cooling=0)
    load += 25 * np.cos(2 * np.pi * site.day / 365)
    result = site.assess(reference=(date(2024, 1, 1), date(2024, 12, 31)))
    assert np.mean(result.scores[366:] >= 1) < 0.02
    assert np.abs(result.seen - result.expected)[520:580].mean() < 4


def test_a_cold_spell_on_a_steam_meter_is_no_fault_where_its_neighbors_agree():
    site = Site(150)
    cold = 50 * site.during(60, 80) + np.repeat(site.noise(4, 150), 24)
    meters = [site.meter(f"Hall {name} steam", cooling=0, unit="kBTU/h") for name in "ABCD"]
    for meter in meters:
        meter += cold
    assert not [finding for finding in site.findings() if len(finding.days) > 5]
    meters[0] += 40 * site.during(100, 120)
    assert site.findings()[0].days == tuple(range(100, 120))


def test_a_valve_that_is_pinned_for_weeks_at_a_time_is_found_after_its_fix():
    site = Site(120)
    site.room()
    valve = np.where(site.during(0, 20) | site.during(100, 120), 99 + site.noise(0.3), 40)
    site.add("Room 1 heating valve", "%", "position", valve + site.noise(5) * (valve < 50))
    (violation,) = site.assess().violations
    assert (violation.check, violation.ongoing) == (Check.PINNED_VALVE, True)
    assert np.flatnonzero(violation.faulty.any(axis=1)).tolist() == [*range(20), *range(100, 120)]
