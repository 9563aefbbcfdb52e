"""The Markov graph for Cytoscape, in the paper's two encodings."""

from typing import Any

import numpy as np
from dash import html
from plotly.colors import sample_colorscale

from analytics.arrays import Floats
from analytics.markov import drawing
from components.dynamics.figures import mode_color
from components.theme import FONT, Theme
from workspace.dynamics import Dynamics

_PITCH = 26
_SHADES = 12


def elements(found: Dynamics) -> list[dict[str, Any]]:
    graph = found.encoding.graph
    places, pairs = _PITCH * drawing.positions(graph), drawing.drawn_edges(graph)
    community, size = graph.community.tolist(), len(places)
    ranks, clustering = _shares(graph.pagerank), _shares(graph.clustering)
    nodes = [
        {
            "data": {
                "id": f"v{at}",
                "vertex": at,
                "mode": community[at],
                "shade": at * _SHADES // size,
                "rank": ranks[at],
                "clustering": clustering[at],
            },
            "position": {"x": x, "y": y},
            "classes": "vertex" + " rare" * bool(found.encoding.rare[at]),
            "grabbable": False,
        }
        for at, (x, y) in enumerate(places.round(1).tolist())
    ]
    labels = [
        {
            "data": {"id": f"mode{one}", "label": f"Mode {one + 1}"},
            "position": {"x": own[:, 0].mean(), "y": own[:, 1].min() - _PITCH},
            "classes": "label",
            "selectable": False,
            "grabbable": False,
        }
        for one in range(max(community) + 1)
        if len(own := places[graph.community == one]) > 1
    ]
    weights = _shares(graph.weights[tuple(pairs.T)])
    edges = [
        {
            "data": {"source": f"v{a}", "target": f"v{b}", "mode": community[b], "weight": weight},
            "selectable": False,
        }
        for (a, b), weight in zip(pairs.tolist(), weights, strict=True)
    ]
    return [*nodes, *labels, *edges]


def stylesheet(theme: Theme, encoding: str, chosen: list[int], size: int) -> list[dict[str, Any]]:
    """Flow: color by time, size by PageRank. Modularity: color by mode, size by clustering."""
    diameter = f"mapData({'rank' if encoding == 'flow' else 'clustering'}, 0, 1, 11, 23)"
    label = {"label": "data(label)", "color": theme.ink, "font-family": FONT, "events": "no"}
    label |= {"font-size": f"{max(1.5 * size**0.5, 12):.0f}", "text-valign": "center"}
    rules: dict[str, dict[str, Any]] = {
        ".vertex": {"width": diameter, "height": diameter},
        ".label": {**label, "background-opacity": 0},
        "edge": {"width": 1.3, "opacity": 0.4, "events": "no", "curve-style": "haystack"},
    }
    if encoding == "flow":
        shades = sample_colorscale(list(theme.date_scale), _SHADES)
        rules |= {f"[shade = {at}]": {"background-color": one} for at, one in enumerate(shades)}
        rules["edge"]["line-color"] = f"mapData(weight, 0, 1, {theme.calm}, {theme.ink})"
    else:
        for at in range(len(theme.categories)):
            color = mode_color(theme, at)
            rules[f"[mode >= {at}]"] = {"background-color": color, "line-color": color}
    rules[".rare"] = {
        "shape": "diamond",
        "width": 26,
        "height": 26,
        "background-color": theme.alert,
    }
    if chosen:
        selector = ", ".join(f"#v{vertex}" for vertex in chosen)
        rules[selector] = {"border-width": 4, "border-color": theme.ink}
    return [{"selector": selector, "style": style} for selector, style in rules.items()]


def key(theme: Theme, encoding: str) -> list[Any]:
    if encoding != "flow":
        return ["Color: mode · size: clustering · ◆ rare"]
    shades = [html.Span("●", style={"color": color}) for color in theme.date_scale]
    return ["Early ", *shades, " late · size: PageRank · ◆ rare"]


def _shares(values: Floats) -> list[float]:
    """From 0 at the least to 1 at the most."""
    if not len(values) or np.ptp(values) < 1e-12:
        return [0.5] * len(values)
    return list(((values - values.min()) / np.ptp(values)).round(3).tolist())
