"""A lasting change that another year has too. It is expected, and no finding."""

from analytics.findings.detection import Detection
from analytics.findings.lasting.episodes import offsets_of
from analytics.findings.lasting.shifts import find_shifts
from analytics.findings.scene import Scene


def detect(scene: Scene) -> Detection:
    seasons = [shift for shift in scene.shared(find_shifts) if shift.is_season]
    return Detection(seasons=offsets_of(scene, seasons))
