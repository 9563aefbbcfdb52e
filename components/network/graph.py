"""The network as Cytoscape elements. `assets/network/topology.js` adds what depends on zoom."""

import uuid
from itertools import pairwise
from typing import Any

import dash_cytoscape

from analytics.layout import Layout
from components.theme import FONT, Theme
from workspace.network import Network

_CELL = 100


def network_view(network: Network, layout: Layout, theme: Theme) -> Any:
    """It has a new id each time, so that no node of the last drawing can linger."""
    return dash_cytoscape.Cytoscape(
        id=f"network-{uuid.uuid4().hex}",
        elements=_elements(network, layout),
        stylesheet=_stylesheet(theme),
        layout={"name": "preset", "padding": 6},
        autoRefreshLayout=False,
        autoungrabify=True,
        autounselectify=True,
        minZoom=0.02,
        maxZoom=8,
        wheelSensitivity=0.4,
        style={"width": "100%", "height": "100%"},
    )


def _elements(network: Network, layout: Layout) -> list[dict[str, Any]]:
    """An edge is a chain of straight pieces, joined at unseen nodes where it bends."""

    def node(name: str, place: Any, classes: str, **data: int) -> dict[str, Any]:
        position = {"x": round(_CELL * float(place[0]), 3), "y": round(-_CELL * float(place[1]), 3)}
        return {"data": {"id": name, **data}, "position": position, "classes": classes}

    elements = [
        node(f"n{at}", place, "station" + " silent" * (not network.measured[at]), station=at)
        for at, place in enumerate(layout.nodes)
    ]
    lines = zip(network.graph.edges.tolist(), layout.paths, network.graph.is_open, strict=True)
    for number, ((source, target), path, is_open) in enumerate(lines):
        bends = {f"b{number}-{at}": place for at, place in enumerate(path[1:-1])}
        elements += [node(name, place, "bend") for name, place in bends.items()]
        elements += [
            {"data": {"source": start, "target": end}, "classes": "open" * bool(is_open)}
            for start, end in pairwise([f"n{source}", *bends, f"n{target}"])
            if start != end
        ]
    return elements


def _stylesheet(theme: Theme) -> list[dict[str, Any]]:
    station = {
        "shape": "round-rectangle",
        "width": 82,
        "height": 68,
        "background-color": theme.surface,
        "border-color": theme.muted,
        "border-width": 2.5,
        "color": theme.ink,
        "font-family": FONT.replace('"', ""),
        "text-valign": "center",
        "text-wrap": "wrap",
        "line-height": 0.95,
        "overlay-opacity": 0,
    }
    line = {"width": 9, "line-color": theme.muted, "line-cap": "round", "events": "no"}
    rules = {
        ".station": station,
        ".detailed": {"width": 82, "height": 82, "border-width": 0.6, "text-opacity": 0},
        ".silent": {"border-style": "dashed", "color": theme.muted, "background-color": theme.grid},
        ".chosen": {"border-color": theme.accent, "border-width": 7},
        ".chosen.detailed": {"border-width": 2},
        ".bend": {"width": 1, "height": 1, "opacity": 0, "events": "no"},
        "edge": line | {"curve-style": "haystack", "haystack-radius": 0},
        ".open": {"line-style": "dashed", "line-dash-pattern": [12, 14], "width": 5},
    }
    return [{"selector": selector, "style": style} for selector, style in rules.items()]
