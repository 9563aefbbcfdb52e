"""The ids of the Dynamics page's components."""

from typing import Any

from pages.framing import url_id

REQUEST = "dynamics-request"
CHOSEN = "dynamics-chosen"
SPAN = "dynamics-span"
OTHER_SPAN = "dynamics-other-span"
SIGNAL = "dynamics-signal"
GRAPH = "dynamics-graph"
ENCODING = "dynamics-encoding"
KEY = "dynamics-key"
FIELD = "dynamics-field"
MATRIX = "dynamics-matrix"
CLOSE_UP = "dynamics-close-up"
CAPTION = "dynamics-caption"
SHAPES = "dynamics-shapes"
TAB = "dynamics-tab"
TABS = "dynamics-tabs"
COMPARISON = "dynamics-comparison"
SAVE = "dynamics-save"
DOWNLOAD = "dynamics-download"

VIEW_IN_URL = url_id("dynamics-view")
TAB_IN_URL = url_id("dynamics-tab")
OTHER_IN_URL = url_id("dynamics-other")


def rare(number: Any) -> dict[str, Any]:
    return {"type": "dynamics-rare", "number": number}
