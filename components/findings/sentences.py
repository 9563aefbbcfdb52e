"""What a finding is, and when, in plain words. No Dash here."""

import numpy as np

from analytics.findings import Assessment, Category, Check, Evidence, Finding, Schedule, Weekdays
from analytics.findings.checks import RULE_OF
from analytics.periods import DAY
from components.bands import readable_range
from components.findings.checks import sentences as of_checks
from components.findings.parts import Part, part_of
from components.findings.phrases import PHRASES
from components.findings.readings import per_step, reading_labels
from components.words import count_label, date_label, offset_label, span_label
from ingest import Kind
from workspace.matching import direction_of

_HOUR = 3600
_DAYTIME = (9 * _HOUR, 16 * _HOUR)
_DEAD_OF_NIGHT = (1 * _HOUR, 4 * _HOUR)
_MOST_OF_A_DAY = 20 * _HOUR
_RUNNING = (Part.METER, Part.FAN, Part.PUMP, Part.SWITCH)


def label(finding: Finding) -> str:
    return RULE_OF[finding.check].title if finding.parts else PHRASES[finding.check].label


def sensor_names(assessment: Assessment, finding: Finding) -> list[str]:
    return [assessment.channels[blame.sensor].name for blame in finding.sensors]


def subject(assessment: Assessment, finding: Finding) -> str:
    if finding.parts and finding.category == Category.BUILDING:
        return of_checks.holder(assessment, finding.parts[0])
    return "The logger" if finding.check == Check.OUTAGE else sensor_names(assessment, finding)[0]


def equipment(assessment: Assessment, finding: Finding) -> str:
    several = len({part.equipment for part in finding.parts}) > 1
    return of_checks.holders(assessment, finding.parts) if several else finding.equipment


def when(finding: Finding) -> str:
    """`Tue 12 Mar 2024, 02:00–09:00`; for a few days each end with its time; or only dates."""
    first, last = finding.start.astype("datetime64[D]"), (finding.end - 1).astype("datetime64[D]")
    start, end = (finding.start - first).astype(int), (finding.end - last).astype(int)
    lasting = finding.lasting or (finding.parts and first != last)
    if (start, end) == (0, DAY) or (lasting and finding.check != Check.OUTAGE):
        return span_label(first, last) + ", all day" * bool(first == last and end - start == DAY)
    if first == last:
        return f"{date_label(first)}, {offset_label(start)}–{offset_label(end)}"
    opening = f"{date_label(first, year=False)} {offset_label(start)}"
    return f"{opening} – {date_label(last)} {offset_label(end)}"


def schedule_label(schedule: Schedule | None) -> str:
    """`nights, 22:00–05:00, on working days`; nothing if it is all the time."""
    if schedule is None:
        return ""
    hours = f"{offset_label(schedule.start)}–{offset_label(schedule.end)}"
    parts = ["nights"] * _is_night(schedule) + [hours] * (_seconds(schedule) < DAY)
    return ", ".join(parts + [f"on {schedule.weekdays}"] * (schedule.weekdays != Weekdays.ALL))


def sentence(assessment: Assessment, finding: Finding) -> str:
    if finding.parts:
        return of_checks.sentence(assessment, finding)
    phrase, lead = PHRASES[finding.check], finding.sensors[0]
    channel, names = assessment.channels[lead.sensor], sensor_names(assessment, finding)
    limits = readable_range(assessment.seen[:, :, lead.sensor], channel.unit, channel.kind)
    usual = float(np.clip(lead.expected, *limits))
    seen, expected = reading_labels(lead.seen, usual, channel.unit)
    against = f"{seen} against an expected {expected}{per_step(assessment, lead.sensor)}"
    if switch := channel.kind == Kind.STATE and limits == (0, 1):
        against = f"on {lead.seen:.0%} of the time, against an expected {usual:.0%}"
        seen, expected = "On" if lead.seen > 0.5 else "Off", f"{usual:.0%} On"
    held = "read" if finding.category == Category.SENSOR else "was held at"
    schedule, days = schedule_label(finding.schedule), _working_days(assessment, finding)
    text = phrase.text.format(
        name=names[0],
        names=_listing(names),
        points=count_label(len(names), "point"),
        seen=seen,
        expected=expected,
        against=against,
        length=length_label(finding),
        schedule=f" ({schedule})" if schedule else "",
        feel="warm" if direction_of(lead) > 0 else "cold",
        stuck=f"{held} {seen}",
        moved=_moved(finding, switch=switch),
        ran=_ran(finding, part_of(assessment, lead.sensor)) or _moved(finding, switch=switch),
        working_days=f"{days} working days ran like days off"
        if days > 1
        else "A working day ran like a day off",
    )
    if len(names) > 1 and not phrase.shared:
        text += f". Also affected: {_listing(names[1:])}"
    if finding.check in (Check.OUTAGE, Check.MISSING) and (late := _caught_up(assessment, finding)):
        text += f". Then {count_label(late, 'meter')} booked the gap's use at once"
    return f"{text}."


def length_label(finding: Finding) -> str:
    seconds = int((finding.end - finding.start).astype(int))
    if finding.schedule and finding.schedule.start < finding.schedule.end and seconds > DAY:
        return count_label(-(-seconds // DAY), "day")  # as on a calendar
    if seconds >= 2 * DAY:
        return count_label(round(seconds / DAY), "day")
    if seconds >= 2 * _HOUR:
        return count_label(round(seconds / _HOUR), "hour")
    return count_label(max(round(seconds / 60), 1), "minute")


def _listing(names: list[str]) -> str:
    named = names if len(names) <= 2 else [names[0], count_label(len(names) - 1, "other")]
    return " and ".join(named)


def _caught_up(assessment: Assessment, finding: Finding) -> int:
    """How many of a gap's meters caught up as it ended."""
    slots, last = assessment.seen.shape[1], max(finding.days)
    late = {
        sensor
        for episode in assessment.episodes
        if episode.check == Check.CATCH_UP and (episode.end - 1) // slots in (last, last + 1)
        for sensor in episode.sensors
    }
    return sum(blame.sensor in late for blame in finding.sensors)


def _working_days(assessment: Assessment, finding: Finding) -> int:
    return int((~assessment.off[list(finding.days)]).sum())


def _moved(finding: Finding, *, switch: bool) -> str:
    direction = direction_of(finding.sensors[0])
    if not direction or finding.evidence == Evidence.PATTERN:
        return "had an unusual pattern"
    if switch:
        return f"was on {'more' if direction > 0 else 'less'} than usual"
    verb = "read" if finding.category == Category.SENSOR else "ran"
    return f"{verb} {'high' if direction > 0 else 'low'}"


def _ran(finding: Finding, part: Part) -> str:
    """How something that can run left its schedule; nothing if it was only high or low."""
    schedule = finding.schedule
    if not schedule or part not in _RUNNING or direction_of(finding.sensors[0]) <= 0:
        return ""
    if schedule.weekdays == Weekdays.OFF:
        return "kept running"
    if _covers(schedule, _DEAD_OF_NIGHT):
        return "ran day and night" if _seconds(schedule) >= _MOST_OF_A_DAY else "ran all night"
    return "" if _covers(schedule, _DAYTIME) else "ran outside its usual hours"


def _covers(schedule: Schedule, hours: tuple[int, int]) -> bool:
    needed = (hours[0] - schedule.start) % DAY + hours[1] - hours[0]
    return _seconds(schedule) >= min(needed, DAY)


def _seconds(schedule: Schedule) -> int:
    return (schedule.end - schedule.start) % DAY or DAY


def _is_night(schedule: Schedule) -> bool:
    """It takes in 02:00, and none of the daytime."""
    morning, afternoon = _DAYTIME
    starts_at_night = schedule.start >= afternoon or schedule.start <= 2 * _HOUR
    return starts_at_night and 2 * _HOUR < schedule.end <= morning and _seconds(schedule) < DAY
