"""The ids of the Behavior page's components."""

from pages.framing import url_id

BODY = "behavior-body"
HEADLINE = "behavior-headline"

KERNEL = "behavior-kernel"
PERIOD = "behavior-period"
LENGTH = "behavior-length"
STEP = "behavior-step"
SUGGESTION = "behavior-suggestion"

DATES = "behavior-dates"
ALL_DATES = "behavior-all-dates"
HOURS = "behavior-hours"
OUTLIERNESS = "behavior-outlierness"
DAY_TYPE = "behavior-day-type"
MODES = "behavior-modes"
MODE = "behavior-mode"

OVERVIEW = "behavior-overview"
OVERVIEW_KIND = "behavior-overview-kind"
OVERVIEW_BOX = "behavior-overview-box"
CHOSEN = "behavior-chosen"
COLOR = "behavior-color"

DAY = "behavior-day"
ORDER = "behavior-order"
ALIKE = "behavior-alike"
GROUPING = "behavior-grouping"
TAB = "behavior-tab"
SENSORS = "behavior-sensors"
MORE = "behavior-more"

METHOD_IN_URL = url_id("behavior-method")
VIEW_IN_URL = url_id("behavior-view")
OVERVIEW_IN_URL = url_id("behavior-overview")
COLOR_IN_URL = url_id("behavior-color")
TABS_IN_URL = url_id("behavior-tabs")
