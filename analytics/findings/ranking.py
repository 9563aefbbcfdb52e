"""Put findings in the order in which an engineer should take them up."""

from collections.abc import Iterable
from dataclasses import replace
from enum import IntEnum, auto

from analytics.findings.checks import RULE_OF
from analytics.findings.merging import DRIVERS
from analytics.findings.meters import Meters
from analytics.findings.results import Category, Check, Evidence, Finding
from analytics.findings.scene import METERS

# A drop in use costs nothing, but may be plant that has failed, so it counts for something.
SAVING_WEIGHT = 0.25
MATERIAL = 0.1  # of a day's use on the site's largest meter
DISCOMFORT_HOURS = 2.0
GOING_ON_HOURS = 6.0  # less may yet turn out to be a blip
SEASON_DAYS = 120  # less use for longer than this, which then came back, was a season
NOW_AND_THEN = 0.05  # of the running hours
LEAST_YEARLY = 1000.0  # kWh; an estimate of less would not pay for the visit
CLEAR = 1.25  # a brief excess that scores less is as likely a hot day or a busy one
WORKING_DAY_HOURS = 10  # less discomfort than this settles no tie
STRONG = 2.0  # the threshold of the lowest sensitivity
PAST_GLITCHES = (Check.CATCH_UP, Check.FALSE_READING, Check.JUMP, Check.LOST_OFF)


class _Tier(IntEnum):
    GOING_ON = auto()
    ENERGY = auto()
    DISCOMFORT = auto()
    LASTED = auto()
    STRONG = auto()
    ADVICE = auto()
    MINOR = auto()
    QUIET = auto()
    DAY_OFF = auto()


def ranked(findings: Iterable[Finding], meters: Meters) -> tuple[Finding, ...]:
    findings = list(findings)
    metered = {blame.sensor for finding in findings for blame in finding.sensors}
    material = MATERIAL * max(map(meters.daily_kwh, metered), default=0)
    places = sorted((_place(one, meters, material), at) for at, one in enumerate(findings))
    return tuple(replace(findings[at], matters=place[0] < _Tier.ADVICE) for place, at in places)


def _place(finding: Finding, meters: Meters, material: float) -> tuple[float, ...]:
    stake, days, lead = _stake(finding, meters), len(finding.days), finding.sensors[0].sensor
    # Readings that were lost and have come back leave nothing to do.
    over = finding.evidence is Evidence.MISSING or finding.check in PAST_GLITCHES
    # These cost something, though no meter says how much.
    runs_on = finding.check is Check.SCHEDULE and meters.assessment.points[lead].role in DRIVERS
    held = finding.check is Check.STUCK and finding.category is Category.BUILDING
    odd_weather = meters.assessment.weather[lead] and finding.category is Category.BUILDING
    advisory = bool(finding.parts) and RULE_OF[finding.check].advisory
    # A check that fails now and then is not yet a state of things.
    steady = finding.lasting and all(part.share >= NOW_AND_THEN for part in finding.parts[:1])
    going_on = steady if finding.parts else finding.hours_off >= GOING_ON_HOURS
    rate = stake / days if not finding.parts or (finding.yearly_kwh or 0) >= LEAST_YEARLY else 0
    material = max(material, LEAST_YEARLY / 10) if finding.parts else material
    sure = finding.lasting or finding.score >= CLEAR
    tiers = {
        _Tier.DAY_OFF: (finding.check is Check.DAY_OFF, finding.score),
        _Tier.ADVICE: (advisory, finding.yearly_kwh or 0),
        _Tier.QUIET: (odd_weather or _is_a_quiet_spell(finding, meters), days),
        _Tier.GOING_ON: (finding.ongoing and going_on, rate),
        _Tier.ENERGY: ((stake > material and sure) or runs_on or held, stake),
        _Tier.DISCOMFORT: (finding.discomfort_hours >= DISCOMFORT_HOURS, finding.discomfort_hours),
        _Tier.LASTED: (steady and not over, finding.score * days),
        _Tier.STRONG: (finding.score >= STRONG and not over, finding.score),
        _Tier.MINOR: (True, finding.score + days * finding.lasting),
    }
    discomfort = finding.discomfort_hours // WORKING_DAY_HOURS
    tier = next(tier for tier, (applies, _) in tiers.items() if applies)
    return (
        tier,
        -tiers[tier][1],
        -discomfort,
        not steady,
        -finding.score,
        finding.peak_day,
    )


def _is_a_quiet_spell(finding: Finding, meters: Meters) -> bool:
    """Less water for a while, or less on several separate meters: fewer people were in."""
    if finding.check is not Check.LEVEL or finding.evidence is not Evidence.LOW:
        return False
    kinds = {one.sensor: meters.assessment.channels[one.sensor].kind for one in finding.sensors}
    if not set(kinds.values()) <= set(METERS):
        return False
    apart = meters.outermost({one.sensor: one.excess_kwh or -1.0 for one in finding.sensors})
    a_season = len(finding.days) > SEASON_DAYS and not finding.ongoing
    return "volume" in kinds.values() or len(apart) > 1 or a_season


def _stake(finding: Finding, meters: Meters) -> float:
    """The kWh by which a finding ranks. Those that a meter fails to count are never priced."""
    lead = finding.sensors[0]
    if finding.category is Category.SENSOR:
        if finding.check not in (Check.UNDER_READING, Check.STUCK):
            return 0.0
        return abs(lead.expected - lead.seen) * finding.hours_off * (meters.rate(lead.sensor) or 0)
    kwh = finding.excess_kwh or 0.0
    return kwh if kwh > 0 else -SAVING_WEIGHT * kwh * finding.lasting
