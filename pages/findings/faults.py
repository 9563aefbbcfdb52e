"""What the card of a check's finding has beyond any other: causes, effects, parts and proof."""

from typing import Any

from dash import dcc, html

from analytics.findings import Finding, Violation
from components.charts import graph
from components.findings import consequences
from components.findings.checks import sentences
from components.findings.checks.evidence import Proof, proof_of
from components.findings.checks.figures import proof_chart
from components.findings.checks.phrases import wording_of
from components.findings.links import behavior_link, window_link
from components.theme import Theme
from components.widgets import options_of
from components.words import count_label
from pages.findings import ids
from workspace.review import Review, Reviewed

_LETTERS_IN_A_ROW, _KEY_LETTERS = 88, 7  # of a legend on a laptop, and the width of one key


def faults_of(finding: Finding) -> tuple[Violation, ...]:
    return (*finding.parts, *finding.effects)


def explanation(review: Review, finding: Finding) -> list[Any]:
    causes = html.Ol([html.Li(cause) for cause in sentences.causes(finding)])
    effects = [html.Li(effect) for effect in sentences.effects(review.assessment, finding)]
    return [
        html.Div([html.Strong("Likely causes: "), causes], className="advice causes"),
        html.Div(
            [html.Strong("It also explains:"), html.Ul(effects)] if effects else None,
            className="advice effects",
        ),
        html.P(consequences.basis(finding), className="advice"),
    ]


def chooser(review: Review, item: Reviewed) -> list[html.Details]:
    """One list and one chart, however many fail: the chart follows the choice."""
    finding, faults = item.finding, faults_of(item.finding)
    if len(faults) == 1:
        return []
    labels = {
        str(at): "Effect: " * (at >= len(finding.parts)) + consequences.fault_line(review, fault)
        for at, fault in enumerate(faults)
    }
    shown = [f"all {len(finding.parts):,} faults" if finding.parts[2:] else "both faults"] * bool(
        finding.parts[1:]
    )
    shown += [count_label(len(finding.effects), "effect")] * bool(finding.effects)
    choices = dcc.RadioItems(
        id=ids.fault("choice", item.rank), options=options_of(labels), value="0", className="faults"
    )
    summary = html.Summary(f"Show {' and '.join(shown)}")
    return [html.Details([summary, choices], className="parts")]


def proof_and_links(
    dataset_id: str, review: Review, item: Reviewed, at: int, theme: Theme
) -> tuple[html.Figure, list[dcc.Link]]:
    assessment, fault = review.assessment, faults_of(item.finding)[at]
    proof, name = (
        proof_of(review, fault, item.mark.fixed_on),
        assessment.channels[fault.sensors[0]].name,
    )
    caption = f"{proof.title}. Faulty hours are shaded."
    figure = graph(figure=proof_chart(proof, theme))
    chart = html.Div(figure, className="finding-chart proof", style=_needs(proof))
    worst = int(fault.faulty.sum(axis=1).argmax())
    links = [
        dcc.Link("Open its worst day", href=behavior_link(dataset_id, assessment, worst, name))
    ]
    if wording_of(fault.check).in_cycles:
        cycles = window_link(dataset_id, proof.window.start, proof.window.end, name)
        links.append(dcc.Link("See its cycles on Dynamics", href=cycles))
    return html.Figure([html.Figcaption(caption, title=caption), chart]), links


def _needs(proof: Proof) -> dict[str, int]:
    """What the stylesheet works the chart's height out from."""
    names = [line.name for panel in proof.panels for line in panel.lines]
    columns = max(_LETTERS_IN_A_ROW // (_KEY_LETTERS + max(map(len, names), default=0)), 1)
    curves = sum(not panel.of_state for panel in proof.panels)
    return {"--curves": max(curves, 2), "--keys": len(names), "--rows": -(-len(names) // columns)}
