"""What `offbeat network` prints."""

from dataclasses import asdict
from typing import Any

import numpy as np

from analytics.layout import Layout
from components.network.rankings import backflow_stations, unusual_days
from components.printed.text import columns, one_line
from components.words import count_label, number_label
from workspace.network import Network

_LISTED = 20


def network_json(network: Network, layout: Layout) -> dict[str, Any]:
    clusters, graph = network.clusters, network.graph
    everything = np.ones(len(clusters.labels), dtype=bool)
    return {
        "patterns": len(clusters.labels),
        "quality": float(network.mapped.fitted.quality),
        "clusters": [
            {"id": at + 1, "size": int(size), "color": color, "shape": shape.tolist()}
            for at, (size, color, shape) in enumerate(
                zip(clusters.sizes, clusters.colors, clusters.shapes, strict=True)
            )
        ],
        "layout": layout.method,
        "nodes": [
            {"id": name, "x": x, "y": y}
            for name, (x, y) in zip(graph.ids, layout.nodes.tolist(), strict=True)
        ],
        "edges": [
            {"source": graph.ids[a], "target": graph.ids[b], "open": is_open, "path": path.tolist()}
            for (a, b), is_open, path in zip(
                graph.edges.tolist(), graph.is_open.tolist(), layout.paths, strict=True
            )
        ],
        "unusual": [
            asdict(day) | {"date": str(day.date)}
            for day in unusual_days(network, everything, _LISTED)
        ],
        "backflow": [
            asdict(one) | {"dates": one.dates.astype(str).tolist()}
            for one in backflow_stations(network, everything)
        ],
        "notes": graph.notes,
    }


def network_text(network: Network, layout: Layout) -> str:
    found = network_json(network, layout)
    summary = (
        f"{count_label(found['patterns'], 'day pattern')} in "
        f"{count_label(len(found['clusters']), 'cluster')}; the map keeps "
        f"{found['quality']:.0%} of neighbors. {count_label(len(found['nodes']), 'node')} and "
        f"{count_label(len(found['edges']), 'edge')}, {layout.method} layout."
    )
    unusual = [
        (day["station"], day["date"], *(number_label(day[k]) for k in ("own", "against_neighbors")))
        for day in found["unusual"]
    ]
    backflow = [
        (one["station"], str(len(one["dates"])), number_label(one["peak"], one["unit"]))
        for one in found["backflow"]
    ]
    blocks = (
        summary,
        columns(("Unusual at", "Date", "For itself", "Against neighbors"), unusual, (2, 3)),
        columns(("Backflow at", "Days", "Lowest"), backflow, (1, 2)) if backflow else "",
        "\n".join(f"- {one_line(note)}" for note in found["notes"]),
    )
    return "\n\n".join(filter(None, blocks))
