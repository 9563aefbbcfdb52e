"""The ids of the components that show and correct points."""

from typing import Any

SUMMARY = "points-summary"
TREE = "points-tree"
TABLE = "points-table"
SEARCH = "points-search"
FORM = "points-form"
ROLE = "points-role"
EQUIPMENT = "points-equipment"
SCOPE = "points-scope"
APPLY = "points-apply"
CORRECTIONS = "points-corrections"
OUTCOME = "points-outcome"

# Stores. The first changes whenever a correction does, and the second holds the form's point.
CHANGED = "points-changed"
SUBJECT = "points-subject"


def undo(name: Any) -> dict[str, str]:
    """A button that undoes one correction, or all."""
    return {"type": "points-undo", "name": name}
