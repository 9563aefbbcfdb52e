import numpy as np

from components.behavior.sensors import sensor_card
from components.theme import LIGHT
from tests.logs import daily_rhythm, dataset_of
from workspace.behavior import BehaviorSettings, analyze
from workspace.behavior_focus import SensorBand


def test_a_band_stops_at_zero_for_a_sensor_that_never_reads_less():
    log = dataset_of(daily_rhythm(8))
    behavior = analyze(log, BehaviorSettings())
    slots = behavior.profiles.shape[1]
    band = SensorBand(log.sensors[0], 1.0, *np.outer([-5, 20, 45], np.ones(slots)))
    card = sensor_card(behavior, log, 0, slice(0, slots), band, LIGHT, opened=False)
    outline = card.children[1].children.figure.data[0].y
    assert (np.nanmin(outline), np.nanmax(outline)) == (0, 45)
