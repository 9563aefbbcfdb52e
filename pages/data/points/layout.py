"""The three cards of the view: equipment, points, and the correction of one."""

import hashlib
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import dash
from dash import dcc, html

from analytics.points import BRICK_CLASSES, Point, Role
from components.data.points import confidence_label, points_grid, role_label, tree_grid
from components.widgets import card, choice, field, marked_button, menu, popover
from components.words import count_label, number_label
from ingest import Sensor, Statistics
from pages.data.points import ids
from workspace import callers
from workspace.point_corrections import PointCorrection, Scope
from workspace.point_editing import LONGEST_EQUIPMENT, Imported
from workspace.points import pattern_corrections

UNKNOWN, ALL_CORRECTIONS = "unknown", "all"
_CORRECTIONS_LISTED = 50
_STRANGERS_NAMED = 5


def view(dataset_id: str) -> list[Any]:
    address = dash.get_relative_path(f"/api/datasets/{dataset_id}/points.csv")
    search = dcc.Input(id=ids.SEARCH, type="search", placeholder="Name or role", debounce=0.25)
    transfer = [
        html.A("Export mapping", href=address, download="", className="button"),
        marked_button("Import mapping", "upload", "points", "button stores"),
    ]
    finder = html.Div([html.Label("Find", htmlFor=ids.SEARCH), search], className="points-search")
    cards = [
        card("Equipment", tree_grid(ids.TREE), kind="points-tree"),
        card(
            "Points",
            points_grid(ids.TABLE),
            tools=[finder],
            how_to_read="Each point's role and equipment are worked out from its name, unit and "
            "readings, and the checks on Findings rest on them. The least certain come first. "
            "Click one to correct it. The mapping is this table as CSV, with Brick classes: "
            "edit its role and equipment in a spreadsheet, and import it again.",
            kind="points-table",
        ),
        html.Section(
            [html.Div(id=ids.FORM), html.Div(id=ids.CORRECTIONS)], className="card points-side"
        ),
    ]
    top = [
        html.H1(id=ids.SUMMARY),
        html.P(id=ids.OUTCOME, role="status"),
        html.Div(transfer, className="actions"),
    ]
    return [
        html.Div(top, className="headline points-said"),
        html.Div(cards, className="points"),
        dcc.Store(id=ids.CHANGED),
        dcc.Store(id=ids.SUBJECT),
    ]


def form(point: Point, sensor: Sensor, figures: Statistics, alike: Sequence[Point]) -> list[Any]:
    """`alike` are the points of its pattern, with itself."""
    facts = {
        "Readings": _readings(figures, sensor.unit),
        "Confidence": confidence_label(point),
        "Brick class": BRICK_CLASSES[point.role].replace("_", " ") if point.role else "",
        "Setpoint": ", ".join(point.setpoints),
        "Served by": point.served_by,
    }
    may_correct = callers.current.get().may_store
    if not may_correct:
        facts = {"Role": role_label(point.role), "Equipment": point.equipment, **facts}
    pairs = [
        part for name, text in facts.items() if text for part in (html.Dt(name), html.Dd(text))
    ]
    shown = [html.H2(point.name), html.Dl(pairs, className="points-facts")]
    return shown + _controls(point, len(alike)) if may_correct else shown


def corrections_list(
    corrections: Sequence[PointCorrection], points: Mapping[str, Point]
) -> list[Any]:
    if not corrections:
        return []
    sizes = Counter(point.pattern for point in points.values())
    covered = {
        one: sizes[now]
        for now, one in pattern_corrections(corrections, points).items()
        if now in sizes
    }
    items = [
        _correction(one, points, covered.get(one, 0)) for one in corrections[:_CORRECTIONS_LISTED]
    ]
    if more := len(corrections) - len(items):
        items.append(html.Li(f"And {more:,} more.", className="quiet"))
    confirm = [
        html.P("Undo every correction? Export the mapping first to keep a copy."),
        html.Button("Undo them all", id=ids.undo(ALL_CORRECTIONS), className="button danger"),
    ]
    head = [
        html.H3(count_label(len(corrections), "correction")),
        popover("Undo all", confirm, "stores") if len(corrections) > 1 else None,
    ]
    return [
        html.Div(head, className="corrections-head"),
        html.Ul(items, className="corrections", tabIndex=0),
    ]


def undo_name(correction: PointCorrection) -> str:
    """It stays the same when others change the list, and holds no text of a user's."""
    return hashlib.sha256(f"{correction.scope} {correction.subject}".encode()).hexdigest()[:16]


def import_sentence(name: str, imported: Imported) -> str:
    sentences = [f"{name} changed {count_label(imported.changed, 'point')}."]
    if strangers := imported.strangers:
        more = len(strangers) - _STRANGERS_NAMED
        named = ", ".join(strangers[:_STRANGERS_NAMED]) + f" and {more:,} more" * (more > 0)
        sentences.append(f"Not in this dataset: {named}.")
    if imported.overruled:
        rows = count_label(imported.overruled, "row")
        sentences.append(
            f"In {rows} the role overruled the Brick class; empty it to use the class."
        )
    return " ".join(sentences)


def _controls(point: Point, alike: int) -> list[Any]:
    roles = {role.value: role_label(role) for role in sorted(Role, key=role_label)}
    everyone = f"All {alike:,} like it" if alike > 1 else "Later ones too"
    scopes = {Scope.POINT.value: "This point", Scope.PATTERN.value: everyone}
    scope = [
        field("Apply to", choice(ids.SCOPE, scopes, Scope.POINT.value)),
        html.P(f"Names like it are {point.pattern}, with any number for #.", className="quiet"),
    ]
    equipment = dcc.Input(
        id=ids.EQUIPMENT, value=point.equipment, maxLength=LONGEST_EQUIPMENT, placeholder="None"
    )
    return [
        field("Role", menu(ids.ROLE, {UNKNOWN: "Unknown", **roles}, point.role or UNKNOWN)),
        field("Equipment", equipment),
        html.Div(scope, hidden=alike == 1 and "#" not in point.pattern, className="points-scope"),
        html.Button("Apply", id=ids.APPLY, className="button primary"),
    ]


def _readings(figures: Statistics, unit: str) -> str:
    if figures.min is None or figures.max is None:
        return "None"
    low, high = number_label(figures.min), number_label(figures.max)
    return (f"Always {low}" if figures.min == figures.max else f"{low} to {high}") + f" {unit}"


def _correction(correction: PointCorrection, points: Mapping[str, Point], covered: int) -> html.Li:
    subject = correction.subject
    if correction.scope == Scope.PATTERN:
        subject = f"{subject} ({count_label(covered, 'point')})"
    elif subject in points:
        subject = points[subject].name
    said = [] if correction.role is None else [role_label(correction.role)]
    if correction.equipment is not None:
        said.append(f"on {correction.equipment or 'no equipment'}")
    named: dict[str, Any] = {"aria-label": f"Undo {subject}"}
    undo = html.Button(
        "Undo", id=ids.undo(undo_name(correction)), className="link-button stores", **named
    )
    return html.Li(
        [html.Div([html.Div(subject), html.Div(" ".join(said), className="quiet")]), undo]
    )
