"""The ids of the Radii page's components."""

from pages.framing import url_id

BODY = "radii-body"
DRAFT = "radii-draft"
MAP = "radii-map"
COLOR = "radii-color"
FIRST = "radii-first"
SECOND = "radii-second"
PAIR = "radii-pair"
APART = "radii-apart"
CLASSICS = "radii-classics"
TOTALS = "radii-totals"
DIMENSIONS = "radii-dimensions"
SAVE = "radii-save"
DOWNLOAD = "radii-download"

VIEW_IN_URL = url_id("radii-view")
