"""The Findings page's layout."""

from typing import Any

import dash
import numpy as np
from dash import dcc, html

from analytics.findings import DEFAULT_SENSITIVITY, Assessment
from analytics.periods import DAY
from components.calendar import calendar_pages
from components.charts import graph
from components.findings.consequences import HEADINGS
from components.findings.links import behavior_link, similar_day_links
from components.widgets import card, choice, field, left_out_list, menu, popover
from components.words import date_label
from pages.findings import checks, ids
from pages.findings.scores import GATE, SENSITIVITIES
from pages.framing import Content, Query, one_of
from workspace import site
from workspace.datasets import Entry
from workspace.review import Group, Review

_BLAMED_SHOWN = 3
_HOW_TO_READ = (
    "Findings are ranked by their consequences. In a chart, the solid line is what was read, the "
    "dotted line and its band are what was expected, and the tinted part is the time of the "
    "finding. A lasting fault is drawn day by day, and then as its average day, without "
    "false readings. A check's chart shows its points on a few telling days, with setpoints "
    "dashed and the faulty hours shaded; the strip below it has each day's faulty hours over the "
    "whole log. Click a line of the list to open it."
)


def build(entry: Entry, _query: Query) -> Content:
    main = [
        GATE.layout("Comparing each day with others like it", {"data": entry.id}),
        html.Div(id=ids.BODY, className="stack findings"),
        dcc.Store(id=ids.CHECKS_UNITS),
    ]
    return Content(html.Div(main), [checks.panel(), _site_settings(site.stored(entry.id))])


def body(assessment: Assessment, query: Query) -> list[Any]:
    sensitivity = one_of(SENSITIVITIES, query.get("sensitivity"), str(DEFAULT_SENSITIVITY))
    days = {str(date): date_label(date) for date in assessment.dates}
    day = one_of(days, query.get("day"), str(assessment.dates[assessment.scores.argmax()]))
    years = {label: label for label in calendar_pages(assessment.dates)}
    leading = [
        html.H2(HEADINGS[Group.LEADING]),
        field("Sensitivity", choice(ids.SENSITIVITY, SENSITIVITIES, sensitivity), kind="inline"),
        popover("How to read this", html.P(_HOW_TO_READ), "help"),
    ]
    calendar = card(
        "Day scores",
        graph(ids.CALENDAR),
        tools=[html.Div(choice(ids.YEAR, years, None), hidden=len(years) == 1)],
        how_to_read="Each day is scored against days like it: the same season, day type and "
        "weather. A stronger color is more unusual, and a number is the day's finding. Blank "
        "days had too little data. Click a day to see more.",
    )
    day_card = card(
        html.Label("Day", htmlFor=ids.DAY),
        html.Div(id=ids.DAY_DETAILS, className="day-details"),
        tools=[html.Div(menu(ids.DAY, days, day), className="card-menu")],
    )
    omitted = left_out_list(assessment.left_out_days, assessment.left_out_sensors, DAY)
    actions = html.Div(
        [omitted, html.Div(id=ids.EXPORTS, className="actions")], className="actions"
    )
    return [
        *(dcc.Store(id=store) for store in (ids.LIST_IN_URL, ids.DAY_IN_URL, ids.MARKED)),
        html.Div([html.H1(id=ids.HEADLINE), actions], className="headline"),
        html.Div(leading, className="list-head first"),
        html.Div(id=ids.LISTS, className="stack"),
        html.Div([calendar, day_card], className="scores"),
        html.Div(id=ids.FOLDS, className="stack"),
        html.Button("Show more findings", id=ids.MORE, className="button more", hidden=True),
    ]


def export_links(dataset_id: str, sensitivity: int) -> list[html.A]:
    address = dash.get_relative_path(f"/api/datasets/{dataset_id}/findings")
    return [
        html.A(
            label,
            href=f"{address}.{form}?sensitivity={sensitivity}",
            download="",
            className="button",
        )
        for label, form in (("CSV", "csv"), ("Report", "html"))
    ]


def day_details(dataset_id: str, review: Review, day: int) -> list[Any]:
    assessment, rank = review.assessment, review.rank_of_day.get(day)
    verdict = f"Part of finding {rank}." if rank else "An ordinary day."
    score = f" Score {assessment.scores[day]:.1f}; flagged from {review.threshold:g}."
    blame = np.sort(assessment.blame[day])[::-1]
    sensors = [
        html.Li(
            [
                dcc.Link(name, href=behavior_link(dataset_id, assessment, day, name), title=name),
                html.Span(className="bar", style={"width": f"{share:.0%}"}),
            ]
        )
        for name, share in zip(
            review.blamed_on(day)[:_BLAMED_SHOWN],
            0.3 * blame / max(blame[0], review.threshold),
            strict=False,
        )
    ]
    alike = [
        html.Span("Days like this one", className="field-label"),
        *similar_day_links(dataset_id, assessment, day),
    ]
    return [
        html.P([html.Strong(verdict), score]),
        html.Ol(sensors, className="blamed"),
        html.Div(alike, className="chip-row"),
    ]


def _site_settings(known: site.Site) -> html.Details:
    def text(label: str, component_id: str, value: Any, example: str) -> html.Div:
        return field(label, dcc.Input(id=component_id, value=value, placeholder=example))

    price = "" if known.price is None else f"{known.price:g}"
    fields = [
        text(
            "Holidays: a country, dates or spans",
            ids.HOLIDAYS,
            known.holidays,
            "US, 2025-12-24..2025-12-31",
        ),
        text("A period known to be good", ids.REFERENCE, known.reference, "2025-01-06..2025-02-28"),
        text("Price of a kWh", ids.PRICE, price, "0.25"),
        text("Currency", ids.CURRENCY, known.currency, "USD"),
        html.P(id=ids.SITE_PROBLEM, className="problem", role="alert"),
        html.Button("Apply", id=ids.APPLY, className="button primary"),
    ]
    return popover("Holidays and price", fields, "settings stores")
