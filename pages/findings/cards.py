"""One finding: in full with its charts and marks, or as a line that opens into that."""

from collections.abc import Sequence
from typing import Any

from dash import dcc, html

from analytics.findings import Check, Finding
from components import shell
from components.charts import graph
from components.findings import consequences, sentences, verdicts
from components.findings.actions import action
from components.findings.figures import series_chart
from components.findings.links import behavior_link, dynamics_link
from components.findings.series import Series, charts_of, fix_charts
from components.theme import Theme
from components.widgets import saver
from components.words import number_label
from pages.findings import faults, ids
from pages.findings.forms import dated_form, mark_form
from workspace.marks import Mark, Status
from workspace.review import Group, Review, Reviewed

_NAMES_IN_TOOLTIP = 20


def finding_card(dataset_id: str, review: Review, item: Reviewed, theme: Theme) -> html.Article:
    assessment, finding = review.assessment, item.finding
    names = sentences.sensor_names(assessment, finding)
    head = [
        _rank(item),
        html.H3(sentences.when(finding)),
        html.Span(sentences.label(finding), className="badge"),
        html.Span(sentences.equipment(assessment, finding), className="quiet equipment"),
    ]
    words: list[Any] = [
        html.P(
            sentences.sentence(assessment, finding),
            title="To blame: " + ", ".join(names[:_NAMES_IN_TOOLTIP]),
            className="sentence",
        ),
        html.P(consequences.consequence(review, finding), className="consequence"),
        html.P([html.Strong("First step: "), action(assessment, finding)], className="advice"),
    ]
    if finding.parts:
        words += [*faults.explanation(review, finding), *faults.chooser(review, item)]
    charts, links = _evidence(dataset_id, review, item, theme)
    span = tuple(assessment.dates[[min(finding.days), max(finding.days)]].tolist())
    own_dates = (item.mark.first, item.mark.last) != span
    # With most of the days kept out, there would be little to learn from.
    shares = [
        max(one.share_of_days, len(finding.days) / len(assessment.dates)) for one in finding.parts
    ]
    brief = max(shares, default=0) < 0.5
    parts = [
        html.Div([html.Div(head, className="finding-head"), *words], className="finding-body"),
        charts,
        html.P(verdicts.standing(review, item), id=ids.standing(item.rank), className="standing"),
        _foot(
            mark_form(item.mark, can_be_fixed=True, name_dates=own_dates, can_be_kept_out=brief),
            *links,
        ),
        *map(dated_form, item.other_marks),
    ]
    return html.Article(parts, className=f"card finding {_kind(item)}")


def finding_line(review: Review, item: Reviewed) -> html.Details:
    """Its card is fetched when it is opened, since a page of charts is slow to draw."""
    finding = item.finding
    said = "marked" if item.status == Status.OPEN else verdicts.status_label(item)
    badges = ["still going on"] * finding.ongoing + [said] * bool(item.mark.id or item.other_marks)
    line = [
        _rank(item),
        html.Span(sentences.when(finding), className="line-when"),
        html.Span(sentences.sentence(review.assessment, finding), className="line-sentence"),
        *(html.Span(badge.capitalize(), className="badge") for badge in badges),
        html.Span(_energy(finding), className="line-kwh"),
    ]
    return html.Details(
        [
            html.Summary(line, id=ids.line("summary", item.rank)),
            html.Div(id=ids.line("card", item.rank)),
        ],
        id=ids.fresh_line(),
        className=f"finding-line {_kind(item)}",
    )


def unlisted_fix_card(review: Review, mark: Mark, theme: Theme) -> html.Article:
    words = [
        html.Div(html.H3(verdicts.mark_dates(mark)), className="finding-head"),
        html.P(verdicts.mark_subject(mark), className="sentence"),
        html.P("The finding is no longer listed.", className="advice"),
    ]
    parts = [
        html.Div(words, className="finding-body"),
        _charts(fix_charts(review, mark), theme),
        html.P(verdicts.fix_sentence(review, mark), id=ids.standing(mark.id), className="standing"),
        _foot(mark_form(mark, can_be_fixed=True)),
    ]
    return html.Article(parts, className="card finding fixed")


def _kind(item: Reviewed) -> str:
    """`advice` is taken, as a class, by the small print."""
    group = "saving" if item.group == Group.ADVICE else item.group.name.lower()
    return group + " pressing" * (item.group == Group.DATA and item.prominent)


def _energy(finding: Finding) -> str:
    kwh = finding.excess_kwh
    if not finding.parts:
        return "+" * (kwh > 0) + number_label(kwh, "kWh") if kwh else ""
    estimate, unit = (kwh, "kWh") if kwh else (finding.yearly_kwh, "kWh a year")
    return f"about {number_label(float(f'{estimate:.2g}'), unit)}" if estimate else ""


def _evidence(
    dataset_id: str, review: Review, item: Reviewed, theme: Theme
) -> tuple[html.Div, list[Any]]:
    """Its charts, and the links that go with them."""
    if not item.finding.parts:
        return _charts(charts_of(review, item), theme), _links(dataset_id, review, item)
    proof, links = faults.proof_and_links(dataset_id, review, item, 0, theme)
    chart = html.Div(proof, id=ids.fault("proof", item.rank), className="finding-charts")
    linked = html.Div(links, id=ids.fault("links", item.rank), className="actions")
    return chart, [linked]


def _foot(form: html.Div, *links: Any) -> html.Div:
    return html.Div(
        [form, html.Div([*links, saver()], className="actions")], className="finding-foot"
    )


def _rank(item: Reviewed) -> html.Span:
    return html.Span(item.rank, className="rank", title=f"Score {item.finding.score:.1f}")


def _links(dataset_id: str, review: Review, item: Reviewed) -> list[dcc.Link]:
    finding = item.finding
    name = sentences.sensor_names(review.assessment, finding)[0]
    if finding.check in (Check.OUTAGE, Check.MISSING):
        return [
            dcc.Link("See the gap", href=shell.link_to(shell.DATA, data=dataset_id, sensor=name))
        ]
    day = behavior_link(dataset_id, review.assessment, finding.peak_day, name)
    return [
        dcc.Link("Open this day" if len(finding.days) == 1 else "Open its worst day", href=day),
        dcc.Link("Dynamics", href=dynamics_link(dataset_id, finding, name)),
    ]


def _charts(charts: Sequence[Series], theme: Theme) -> html.Div:
    figures: list[Any] = []
    for series in charts:
        caption = series.title + f" ({series.unit})" * bool(series.unit)
        chart = html.Div(graph(figure=series_chart(series, theme)), className="finding-chart")
        figures.append(html.Figure([html.Figcaption(caption, title=caption), chart]))
    return html.Div(figures, className="finding-charts")
