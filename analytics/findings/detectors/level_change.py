"""For days on end, a sensor is higher or lower than it was."""

from analytics.findings.detection import Detection
from analytics.findings.detectors.schedule_change import changes_schedule
from analytics.findings.detectors.under_reading import under_reads
from analytics.findings.lasting.episodes import episode_of, offsets_of
from analytics.findings.lasting.shifts import find_shifts
from analytics.findings.results import Category, Check
from analytics.findings.scene import Scene


def detect(scene: Scene) -> Detection:
    shifts = [
        shift
        for shift in scene.shared(find_shifts)
        if not (shift.is_season or under_reads(scene, shift) or changes_schedule(scene, shift))
    ]
    episodes = (episode_of(scene, shift, Check.LEVEL, Category.BUILDING) for shift in shifts)
    return Detection(tuple(episodes), faults=offsets_of(scene, shifts))
