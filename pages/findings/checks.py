"""The Checks panel: where each check ran, what it lacked elsewhere, and its settings."""

from typing import Any

from dash import dcc, html

from analytics.findings.checks import RULES, Limit, Rule
from components import shell
from components.findings.checks import coverage
from components.findings.checks.coverage import Reach
from components.widgets import field, menu, popover
from pages.findings import ids
from workspace import callers
from workspace.limits import Units, units_in
from workspace.review import Review

EVERYWHERE = "all"
RUN = "run"
_NAMES_SHOWN = 8


def panel() -> html.Details:
    """It is filled in when it is first opened."""
    waiting = html.P("The checks are listed once the findings are ready.", className="quiet")
    content = html.Div(waiting, id=ids.CHECKS, className="checks")
    return popover("Checks", content, "settings checks-panel", ids.OPEN_CHECKS)


def content(dataset_id: str, review: Review) -> list[Any]:
    units = units_in(review.assessment)
    names = sorted(
        {one.equipment for one in review.assessment.coverage}, key=coverage.counting_order
    )
    places = {EVERYWHERE: "All equipment"} | {
        f"={one}": one or coverage.UNASSIGNED for one in names
    }
    head = [
        html.P(
            [
                html.Strong(id=ids.CHECKS_OVERVIEW),
                " A check runs wherever it finds its points. If one was taken for something else, ",
                dcc.Link(
                    "correct its role",
                    href=shell.link_to(shell.DATA, data=dataset_id, view="points"),
                ),
                ".",
            ]
        ),
        field("Show", menu(ids.CHECKED_EQUIPMENT, places, EVERYWHERE), kind="inline"),
    ]
    foot = [
        html.P(id=ids.CHECKS_PROBLEM, className="problem", role="alert"),
        html.Span(id=ids.CHECKS_SAVED, className="quiet", role="status"),
        html.Button("Save and check again", id=ids.SAVE_CHECKS, className="button primary"),
    ]
    return [
        html.Div(head, className="checks-head"),
        html.Div([_row(review, rule, units) for rule in RULES], className="checks-rows"),
        html.Div(foot, className="checks-foot stores"),
    ]


def status(review: Review, reach: Reach) -> list[html.Span]:
    check, settings = reach.rule.check, review.site.checks
    badges = [html.Span("Limits changed", className="badge")] * (check in settings.limits)
    if reach.failed:
        badges.append(html.Span(f"{len(reach.failed):,} failed", className="badge failed"))
    brief = "Turned off" if check in settings.off else reach.brief
    return [*badges, html.Span(brief, className="reach" if reach.ran else "reach quiet")]


def whereabouts(reach: Reach) -> list[Any]:
    lines = [html.Div([html.Strong(f"{label}: "), *_names(names)]) for label, names in reach.lines]
    return lines or [html.P("There are no points of the sort that it looks at.", className="quiet")]


def _names(names: list[str]) -> list[Any]:
    first, rest = names[:_NAMES_SHOWN], names[_NAMES_SHOWN:]
    if len(rest) <= _NAMES_SHOWN // 2:
        return [", ".join(names)]
    more = html.Details([html.Summary(f"and {len(rest):,} more"), ", ".join(rest)])
    return [", ".join(first) + " ", more]


def _row(review: Review, rule: Rule, units: Units) -> html.Details:
    switch = dcc.Checklist(
        id=ids.check("on", rule.check),
        options=[{"label": "Run this check", "value": RUN}],
        value=[RUN] * (rule.check not in review.site.checks.off),
        className="stores",
    )
    limits = [_limit(review, rule, limit, units) for limit in rule.limits]
    summary = [html.Strong(rule.title), html.Span(id=ids.check("status", rule.check))]
    parts = [
        html.Summary(summary),
        html.Div(id=ids.check("where", rule.check), className="check-where"),
        html.Div([switch, *limits], className="check-limits"),
    ]
    return html.Details(parts, className="check")


def _limit(review: Review, rule: Rule, limit: Limit, units: Units) -> html.Label:
    value, usual = coverage.limit_of(review, rule.check, limit), units.shown(limit, limit.default)
    entry = dcc.Input(
        id=ids.limit(rule.check, limit.name),
        value=units.shown(limit, value),
        placeholder=usual,
        disabled=not callers.current.get().may_store,
    )
    remark = html.Span(f"{units.scale(limit).unit} (default {usual})", className="quiet")
    return html.Label([html.Span(limit.label), entry, remark], className="limit")
