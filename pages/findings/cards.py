"""The ranked findings, each with its chart and its mark."""

from typing import Any

from dash import dcc, html

from analytics.findings import Category, Evidence
from components import shell
from components.charts import graph
from components.findings import sentences
from components.findings.figures import finding_chart
from components.findings.links import behavior_link, dynamics_link
from components.theme import Theme
from components.widgets import menu, saver
from pages.findings import ids
from workspace import callers, marks
from workspace.findings import Review, Reviewed
from workspace.marks import Mark, Status

KEPT_OUT = "kept out"
_STATUSES = {status.value: status.value.capitalize() for status in Status}
_NONE = {
    Category.BUILDING: "The building kept to its usual rhythm.",
    Category.SENSOR: "No sensor looks broken.",
}


def finding_lists(
    dataset_id: str, review: Review, most: int, theme: Theme
) -> tuple[list[Any], bool]:
    """A column for each category, and whether there are more. Settled findings go last."""
    columns, more = [], False
    for category, heading in sentences.CATEGORIES.items():
        items = [item for item in review.items if item.finding.category == category]
        items.sort(key=lambda item: item.settled)
        more |= len(items) > most
        shown: list[Any] = [_card(dataset_id, review, item, theme) for item in items[:most]]
        title = html.H2([heading, html.Span(len(items), className="badge")])
        empty = html.P(_NONE[category], className="card quiet")
        columns.append(html.Section([title, *(shown or [empty])], className="stack finding-list"))
    return [html.Div(columns, className="pair"), _unmatched(review.unmatched)], more


def _card(dataset_id: str, review: Review, item: Reviewed, theme: Theme) -> html.Article:
    finding, names = item.finding, sentences.sensor_names(review, item.finding)
    if finding.evidence == Evidence.MISSING:
        link = "See the gap", shell.link_to(shell.DATA, data=dataset_id, sensor=names[0])
    else:
        link = (
            "Open this day",
            behavior_link(dataset_id, review.assessment, finding.peak_day, names[0]),
        )
    head = [
        html.Span(item.rank, className="rank", title=f"Score {finding.score:.1f}"),
        html.H3(sentences.when(finding)),
        html.Span(sentences.evidence_label(finding), className="badge"),
        dcc.Link(link[0], href=link[1]),
        dcc.Link("Dynamics", href=dynamics_link(dataset_id, finding, names[0])),
        saver(),
    ]
    words = [
        html.P(sentences.sentence(review, finding), title="To blame: " + ", ".join(names)),
        html.P(sentences.excess_label(review, finding), className="quiet"),
    ]
    chart = html.Div(graph(figure=finding_chart(review, finding, theme)), className="finding-chart")
    parts = [
        html.Div(head, className="finding-head"),
        html.Div([html.Div(words), chart], className="finding-body"),
        _mark_form(item.mark),
    ]
    return html.Article(parts, className="card finding" + " settled" * item.settled)


def _mark_form(mark: Mark) -> html.Div:
    if not callers.current.get().may_store:
        said = [] if mark.status == Status.OPEN else [_STATUSES[mark.status.value]]
        return html.Div(": ".join(filter(None, [*said, mark.note])), className="quiet")
    key = mark.id or marks.new_id()
    place = {"first": mark.first.isoformat(), "last": mark.last.isoformat(), "sensor": mark.sensor}
    note = dcc.Input(
        id=ids.mark("note", key),
        value=mark.note,
        placeholder="Add a note",
        debounce=True,
        maxLength=marks.LONGEST_NOTE,
    )
    kept_out = dcc.Checklist(
        id=ids.mark("kept-out", key),
        options=[{"label": "Keep out of the baseline", "value": KEPT_OUT}],
        value=[KEPT_OUT] * mark.kept_out,
    )
    parts = [
        dcc.Store(id=ids.mark("place", key), data=place),
        html.Div(menu(ids.mark("status", key), _STATUSES, mark.status.value), title="Status"),
        note,
        kept_out,
        html.Span(id=ids.mark("saved", key), className="quiet saved", role="status"),
    ]
    return html.Div(parts, className="mark")


def _unmatched(kept: tuple[Mark, ...]) -> html.Details | None:
    """Marks stay within reach, since one may still be keeping days out of the baseline."""
    if not kept:
        return None
    rows = [
        html.Div([html.P(f"{mark.first} to {mark.last}: {mark.sensor}"), _mark_form(mark)])
        for mark in kept
    ]
    title = html.Summary(f"Marks with no finding at this sensitivity ({len(kept)})")
    return html.Details([title, *rows], className="card unmatched")
