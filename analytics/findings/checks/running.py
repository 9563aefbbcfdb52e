"""Run every check on every piece of equipment that has its points."""

from collections.abc import Iterator

import numpy as np

from analytics.arrays import Mask
from analytics.findings import checks
from analytics.findings.checks.rules import CheckSettings, Fault, Rule
from analytics.findings.checks.site import Site
from analytics.findings.checks.unit import CannotRunError, Unit
from analytics.findings.results import Category, Check, Coverage, Standing, Violation
from analytics.points import EquipmentKind

# A day counts as faulty from this many hours, and from this share of those that could be judged.
LEAST_HOURS, LEAST_SHARE = 1.5, 0.2
ONGOING_DAYS = 3  # a fault on one of the last days that could be judged is not known to be over
COARSEST_STEP = 3600  # seconds; longer means mix running with standing still
AMPLE_STEP = 300
Results = tuple[tuple[Violation, ...], tuple[Coverage, ...]]


def run_checks(site: Site, settings: CheckSettings) -> Results:
    violations: list[Violation] = []
    coverage: list[Coverage] = []
    thinned = site.thinned(AMPLE_STEP)
    every = {seen: _units(seen) for seen in (thinned, site)}
    for of_sensors in (True, False):
        rules = [one for one in checks.RULES if (one.category is Category.SENSOR) == of_sensors]
        for name in site.members:
            for rule in rules:
                unit = every[site if rule.quick else thinned][name]
                if not rule.kinds or unit.kind in rule.kinds:
                    found, standing = _run(rule, unit, settings)
                    violations += found
                    coverage += standing
            for units in every.values():
                # An air handler's state is asked for by each of its boxes.
                if units[name].kind is not EquipmentKind.AIR_HANDLER:
                    units[name].forget()
    return tuple(violations), tuple(coverage)


def _units(site: Site) -> dict[str, Unit]:
    units: dict[str, Unit] = {}
    units.update({name: Unit(site, name, units) for name in site.members})
    return units


def _run(rule: Rule, unit: Unit, settings: CheckSettings) -> tuple[list[Violation], list[Coverage]]:
    unit.asked = False
    try:
        faults = list(rule.find(unit, **rule.validated(settings.limits.get(rule.check, {}))))
        if rule.check in settings.off:
            return [], [Coverage(rule.check, unit.name, Standing.OFF)]
        if unit.site.step_seconds > COARSEST_STEP and rule.category is not Category.SENSOR:
            raise CannotRunError("a reading every hour")
    except CannotRunError as reason:
        # A check for any equipment is not missed on one that has none of its points.
        if not (rule.kinds or unit.asked):
            return [], []
        standing = Standing.OFF if rule.check in settings.off else reason.standing
        return [], [Coverage(rule.check, unit.name, standing, reason.need)]
    return list(_violations(rule, unit, faults)), [Coverage(rule.check, unit.name, Standing.RAN)]


def _violations(rule: Rule, unit: Unit, faults: list[Fault]) -> Iterator[Violation]:
    site, hours = unit.site, unit.site.step_seconds / 3600
    count = len(site.scene.dates)
    for fault in (one for one in faults if one.when.any()):
        wrong, judged = (
            np.bincount(site.day[rows], minlength=count) for rows in (fault.when, fault.among)
        )
        days = wrong >= np.maximum(LEAST_HOURS / hours, LEAST_SHARE * judged)
        if days.any():
            yield _violation(rule, unit, fault, fault.when & days[site.day])
        if fault.voids:
            # A sensor that is provably wrong for hours is as wrong when it happens to look right.
            all_day = days[site.day] & (rule.check is not Check.PLACEHOLDER)
            site.void(fault.readings[0].sensor, fault.when | all_day)


def _violation(rule: Rule, unit: Unit, fault: Fault, when: Mask) -> Violation:
    site, lead, hours = unit.site, fault.readings[0], unit.site.step_seconds / 3600
    faulty = np.zeros(len(site.scene.dates) * site.scene.slots, dtype=bool)
    faulty[site.slot[when]] = True
    wanted = np.broadcast_to(fault.wanted, when.shape)[when]
    # A check that only sees its own fault is judged by the hours with readings.
    among = lead.known if fault.among is fault.when else fault.among
    judged = np.unique(site.day[among | when])
    kwh = None if fault.kw is None else float(np.nansum(fault.kw[when]) * hours)
    logged = len(np.unique(site.day[lead.known]))
    return Violation(
        check=rule.check,
        equipment=unit.name,
        sensors=tuple(dict.fromkeys(reading.sensor for reading in fault.readings)),
        direction=fault.direction,
        faulty=faulty.reshape(-1, site.scene.slots),
        hours=float(when.sum() * hours),
        share=float(when.sum() / (among | when).sum()),
        share_of_days=len(np.unique(site.day[when])) / len(judged),
        seen=lead.as_logged(float(np.nanmean(lead.values[when]))),
        wanted=lead.as_logged(float(wanted.mean())),
        ongoing=bool(
            site.day[when][-1] >= max(judged[-ONGOING_DAYS:][0], len(site.scene.dates) - 14)
        ),
        kwh=kwh,
        yearly_kwh=None if kwh is None else kwh * 365.25 / logged,
        assumption=fault.assumption,
    )
