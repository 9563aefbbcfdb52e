"""The ids of the Stream page's components. `assets/stream/` knows the first two."""

from pages.framing import url_id

ACTION = "stream-action"
PAUSE = "stream-pause"

NAME = "stream-name"
ADDRESS = "stream-address"
TICK = "stream-tick"
TRACK = "stream-track"
SCALE = "stream-scale"
SPEED = "stream-speed"
RESTART = "stream-restart"
REMOVE = "stream-remove"
REPLAY_DAYS = "stream-replay-days"
REPLAY_STEPS = "stream-replay-steps"
PROBLEM = "stream-problem"

METHOD = "stream-method"
FEATURES = "stream-features"
ESTIMATE = "stream-estimate"
MEMORY = "stream-memory"
STANDARDIZE = "stream-standardize"
APPLY = "stream-apply"

VIEW_IN_URL = url_id("stream-view")
NAME_IN_URL = url_id("stream-name")
