"""The form in which a user says something about a finding, or about some of its days."""

from datetime import timedelta
from typing import Any

from dash import dcc, html

from components.findings import verdicts
from components.widgets import field, menu
from pages.findings import ids
from workspace import callers, marks
from workspace.marks import Mark, Status

_KEPT_OUT = "kept out"


def mark_form(
    mark: Mark, *, can_be_fixed: bool, name_dates: bool = False, can_be_kept_out: bool = True
) -> html.Div:
    """It edits this one mark, whose dates never change. `name_dates` shows which they are."""
    if not callers.current.get().may_store:
        said = [] if mark.status == Status.OPEN else [mark.status.value.capitalize()]
        return html.Div(": ".join(filter(None, [*said, mark.note])), className="quiet")
    key = mark.id or marks.new_id()
    statuses = {
        status.value: status.value.capitalize()
        for status in Status
        if status != Status.FIXED or can_be_fixed or mark.fixed_on
    }
    fixed_on = dcc.Input(
        id=ids.mark("fixed-on", key),
        value=str(mark.fixed_on or mark.last + timedelta(1)),
        placeholder="YYYY-MM-DD",
        debounce=True,
    )
    note = dcc.Input(
        id=ids.mark("note", key),
        value=mark.note,
        placeholder="Add a note",
        debounce=True,
        maxLength=marks.LONGEST_NOTE,
    )
    days = f"{verdicts.mark_dates(mark)} " * name_dates
    kept_out = dcc.Checklist(
        id=ids.mark("kept-out", key),
        options=[{"label": f"Keep {days}out of the baseline", "value": _KEPT_OUT}],
        value=[_KEPT_OUT] * mark.kept_out,
    )
    parts = [
        dcc.Store(id=ids.mark("place", key), data=marks.as_row(mark)),
        html.Div(menu(ids.mark("status", key), statuses, mark.status.value), title="Status"),
        html.Div(
            field("Fixed on", fixed_on, kind="inline"),
            id=ids.mark("date-field", key),
            hidden=mark.status != Status.FIXED,
            className="fixed-on",
        ),
        html.Div(note, className="mark-note"),
        html.Div(kept_out, hidden=not (can_be_kept_out or mark.kept_out)),
        html.Span(id=ids.mark("saved", key), className="quiet saved", role="status"),
    ]
    return html.Div(parts, className="mark")


def dated_form(mark: Mark, *, can_be_fixed: bool = False) -> html.Div:
    """For a mark that no finding's heading explains."""
    parts: list[Any] = [
        html.P(f"{verdicts.mark_dates(mark)}: {verdicts.mark_subject(mark)}", className="quiet"),
        mark_form(mark, can_be_fixed=can_be_fixed),
    ]
    return html.Div(parts, className="dated-mark")
