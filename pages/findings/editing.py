"""The callbacks that store marks and what the user knows about the site."""

from datetime import date

from dash import MATCH, Input, Output, State, callback, ctx, set_props

from pages.findings import ids
from pages.findings.scores import GATE
from pages.gate import Settings
from workspace import marks, site
from workspace.errors import REFUSALS, WorkspaceError
from workspace.marks import Mark, Status


@callback(
    Output(ids.mark("saved", MATCH), "children"),
    Input(ids.mark("status", MATCH), "value"),
    Input(ids.mark("note", MATCH), "value"),
    Input(ids.mark("kept-out", MATCH), "value"),
    State(ids.mark("place", MATCH), "data"),
    State(GATE.request, "data"),
    prevent_initial_call=True,
)
def store_mark(
    status: str, note: str | None, kept_out: list[str], place: dict[str, str], request: Settings
) -> str:
    first, last = date.fromisoformat(place["first"]), date.fromisoformat(place["last"])
    said = Status(status), (note or "").strip(), bool(kept_out), ctx.triggered_id["key"]
    try:
        marks.put(request["data"], Mark(first, last, place["sensor"], *said))
    except REFUSALS as error:
        return str(error)
    # If the baseline has changed, drawing the headline finds no result and starts a job.
    set_props(ids.MARKED, {"data": marks.new_id()})
    return "Saved"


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
        known = site.Site(holidays.strip(), reference.strip(), _number(price), currency.strip())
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
