"""The ids of the Network page's components. `assets/network/page.js` knows the first four."""

from pages.framing import url_id

STATION = "network-station"
COMPARE = "network-compare"
PICKED_DAY = "network-picked-day"
PANEL = "network-panel"

GRAPH = "network-graph"
DATES = "network-dates"
BODY = "network-body"
HEADLINE = "network-headline"
SCENE = "network-scene"
DRAWING = "network-drawing"
YEAR = "network-year"
LAYOUT = "network-layout"
DAY_LINKS = "network-day-links"

DISTANCE = "network-distance"
CLUSTERS = "network-clusters"
REPRESENTATIVE = "network-representative"

PANELS = "network-panels"
UNUSUAL = "network-unusual"
BACKFLOW = "network-backflow"
WORK_STATIONS = "network-work-stations"
WORK_HOURS = "network-work-hours"
WINDOWS = "network-windows"

METHOD_IN_URL = url_id("network-method")
DATES_IN_URL = url_id("network-dates")
STATIONS_IN_URL = url_id("network-stations")
LAYOUT_IN_URL = url_id("network-layout")
PANEL_IN_URL = url_id("network-panel")
PICK_IN_URL = url_id("network-pick")
