"""The detectors, in the order in which they run. A new one is a module, a row here and a test."""

from analytics.findings.detection import Detector, Stage
from analytics.findings.detectors import (
    catch_up,
    comfort,
    course,
    day_off,
    erratic_meter,
    false_reading,
    frozen,
    jump,
    level_change,
    lost_off,
    missing,
    noise,
    offset,
    outage,
    relations,
    schedule_change,
    season,
    stuck,
    swinging,
    under_reading,
)
from analytics.findings.results import Check

# The surprises at alarm were chosen on faults planted in three real logs, so that about one of
# their untouched days in twenty is flagged; docs/methods/findings.md names the logs.
DETECTORS = (
    Detector(Check.OUTAGE, Stage.DATA, outage.detect),
    Detector(Check.MISSING, Stage.DATA, missing.detect),
    Detector(Check.CATCH_UP, Stage.DATA, catch_up.detect),
    Detector(Check.FALSE_READING, Stage.DATA, false_reading.detect),
    Detector(Check.ERRATIC_METER, Stage.DATA, erratic_meter.detect),
    Detector(Check.LOST_OFF, Stage.DATA, lost_off.detect),
    Detector(Check.STUCK, Stage.DATA, stuck.detect),
    Detector(Check.FROZEN, Stage.HEALTH, frozen.detect, 5.5),
    Detector(Check.NOISE, Stage.HEALTH, noise.detect, 4.2),
    Detector(Check.JUMP, Stage.HEALTH, jump.detect, 6.0),
    Detector("season", Stage.LASTING, season.detect),
    Detector(Check.UNDER_READING, Stage.LASTING, under_reading.detect),
    Detector(Check.SCHEDULE, Stage.LASTING, schedule_change.detect),
    Detector(Check.LEVEL, Stage.LASTING, level_change.detect),
    Detector(Check.DAY_OFF, Stage.LASTING, day_off.detect),
    Detector(Check.COURSE, Stage.COMPARED, course.detect, 4.6),
    Detector(Check.RELATIONS, Stage.COMPARED, relations.detect, 3.4),
    Detector(Check.OFFSET, Stage.COMPARED, offset.detect, 6.0),
    Detector(Check.COMFORT, Stage.COMPARED, comfort.detect, 1.2),
    Detector(Check.SWINGING, Stage.COMPARED, swinging.detect, 4.5),
)
