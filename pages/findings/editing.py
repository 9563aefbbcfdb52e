"""The callbacks that store marks and what the user knows about the site."""

from dataclasses import replace
from datetime import date
from typing import Any

from dash import MATCH, Input, Output, State, callback, ctx, html, set_props

from pages.findings import ids
from pages.findings.scores import GATE
from pages.gate import Settings
from workspace import marks, site
from workspace.errors import REFUSALS, WorkspaceError
from workspace.marks import Status


@callback(
    Output(ids.mark("saved", MATCH), "children"),
    Output(ids.mark("date-field", MATCH), "hidden"),
    *(Input(ids.mark(part, MATCH), "value") for part in ("status", "fixed-on", "note", "kept-out")),
    State(ids.mark("place", MATCH), "data"),
    State(GATE.request, "data"),
    prevent_initial_call=True,
)
def store_mark(
    status: str,
    fixed_on: str | None,
    note: str | None,
    kept_out: list[str],
    place: dict[str, Any],
    request: Settings,
) -> tuple[Any, bool]:
    fixed = status == Status.FIXED
    try:
        mark = replace(
            marks.from_row(place),
            id=ctx.triggered_id["key"],
            status=Status(status),
            fixed_on=_date(fixed_on or "") if fixed else None,
            note=(note or "").strip(),
            kept_out=bool(kept_out),
        )
        marks.put(request["data"], mark)
    except REFUSALS as error:
        return html.Span(f"Not saved. {error}", className="problem"), not fixed
    # If the baseline has changed, drawing the headline finds no result and starts a job.
    set_props(ids.MARKED, {"data": marks.new_id()})
    return "Saved", not fixed


@callback(
    Output(ids.SITE_PROBLEM, "children"),
    Input(ids.APPLY, "n_clicks"),
    *(State(field, "value") for field in (ids.HOLIDAYS, ids.REFERENCE, ids.PRICE, ids.CURRENCY)),
    State(GATE.request, "data"),
    prevent_initial_call=True,
)
def store_site(
    _clicks: int, holidays: str, reference: str, price: str, currency: str, request: Settings
) -> str:
    try:
        typed = holidays.strip(), reference.strip(), _number(price), currency.strip()
        known = site.Site(*typed, checks=site.stored(request["data"]).checks)
        site.store(request["data"], known)
    except REFUSALS as error:
        return str(error)
    GATE.ask_again(request)
    return ""


def _number(text: str) -> float | None:
    try:
        return float(text.replace(",", ".")) if text.strip() else None
    except ValueError:
        raise WorkspaceError(f"The price must be a number such as 0.25, not {text!r}.") from None


def _date(text: str) -> date:
    try:
        return date.fromisoformat(text.strip())
    except ValueError:
        raise WorkspaceError(f"Write the date of the fix as 2025-03-24, not {text!r}.") from None
