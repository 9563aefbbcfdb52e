"""What the Radii page says in words."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from dash import dcc, html

from analytics.radii import Classic, gaps_between, interval
from components import shell
from components.words import count_label, date_label, number_label
from workspace.items import Items
from workspace.radii import Projection

_MOST_GAPS = 8


def names_of(items: Items) -> Sequence[str]:
    return items.names if items.dates is None else [date_label(date) for date in items.dates]


def headline(found: Projection) -> list[Any]:
    items, radii = found.items, found.circles.radii
    counted = count_label(len(radii), items.noun)
    if radii.sum() <= 1e-7 * items.distances.max():
        return [f"This map of {counted} is ", html.Strong("exact"), ": every distance is true."]
    typical = float(items.distances.sum()) / (len(radii) * (len(radii) - 1))
    return [
        f"Of {counted}, ",
        html.Strong(names_of(items)[first_pair(found)[0]]),
        " is least like the rest. The map's distances hold to ",
        html.Strong(f"±{2 * radii.mean() / typical:.0%}"),
        " on average.",
    ]


def totals(found: Projection) -> str:
    total, bound = found.circles.total, found.lower_bound
    if total <= 1e-7 * found.items.distances.max():
        return "Total radius 0"
    return f"Total radius {total:.4g}; no map has under {bound:.3g} (gap {1 - bound / total:.0%})"


def pair_facts(dataset_id: str, found: Projection, first: int, second: int) -> list[Any]:
    least, drawn, most = interval(found.circles, first, second)
    facts = {
        "True distance": number_label(found.items.distances[first, second]),
        "Drawn": number_label(drawn),
        "Guaranteed": f"{number_label(least)} to {number_label(most)}",
    }
    parts: list[Any] = [
        html.Span([f"{name} ", html.Strong(value)]) for name, value in facts.items()
    ]
    if found.items.noun != "row":
        links = [
            _behavior_link(dataset_id, found.items, at) for at in dict.fromkeys((first, second))
        ]
        parts.append(html.Span(["In Behavior:", *links], className="links"))
    return parts


def apart(found: Projection, groups: Sequence[str]) -> Any:
    if len(set(groups)) < 2:
        return html.P("With a label column, this says which groups are apart.", className="quiet")
    gaps = gaps_between(found.circles, groups)
    if not gaps:
        return html.P("None: every two groups have circles that touch.", className="quiet")
    lines = [
        html.Li(
            [html.Strong(gap.first), " and ", html.Strong(gap.second), f": {gap.least:.2g} or more"]
        )
        for gap in gaps[:_MOST_GAPS]
    ]
    more = len(gaps) - _MOST_GAPS
    return html.Ul([*lines, html.Li(f"and {count_label(more, 'more pair')}") if more > 0 else None])


def classic_caption(classic: Classic) -> list[Any]:
    caption = [html.Strong(classic.name), f" total {number_label(classic.circles.total)}"]
    if classic.quality is None:
        caption.append(html.Div("Not Euclidean, so no cos²", className="quiet"))
    return caption


def first_pair(found: Projection) -> tuple[int, int]:
    """The item farthest from all others, and the most central one."""
    remoteness = np.argsort(found.items.distances.sum(axis=1), kind="stable")
    return int(remoteness[-1]), int(remoteness[0])


def _behavior_link(dataset_id: str, items: Items, at: int) -> dcc.Link:
    name = items.names[at]
    target = shell.link_to(shell.BEHAVIOR, data=dataset_id, **{items.noun: name})
    return dcc.Link(
        name if items.dates is None else date_label(items.dates[at], year=False), href=target
    )
