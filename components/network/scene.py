"""What the browser needs to draw and select patterns by itself: about seven bytes for each.

Tens of thousands of points are too many for SVG, and too slow in WebGL without a graphics card,
so `assets/network/` draws them on a canvas.
"""

import base64
from typing import Any

import numpy as np

from analytics.arrays import Ints
from workspace.network import Network

_GRID = 65_535


def scene(network: Network, days: Ints, curve_url: str) -> dict[str, Any]:
    """The patterns of the given days. A day is counted from the first of them."""
    patterns, clusters, points = network.patterns, network.clusters, network.mapped.points
    shown = np.flatnonzero(np.isin(patterns.day, days))
    first, last = patterns.dates[days[[0, -1]]]
    corner, size = points.min(axis=0), max(float(np.ptp(points, axis=0).max()), 1e-12)

    def on_grid(places: np.ndarray) -> np.ndarray:
        return np.asarray(np.clip(np.round((places - corner) / size * _GRID), 0, _GRID), "<u2")

    # A few far patterns would squeeze the rest, so the first view leaves them at its border.
    bulk = (
        np.percentile(points, [0.1, 99.9], axis=0)
        if len(points) > 2_000
        else [corner, points.max(0)]
    )
    described = [
        {
            "color": color,
            "size": int(np.count_nonzero(clusters.labels[shown] == label)),
            "center": on_grid(clusters.centers[label]).tolist(),
            "hull": on_grid(clusters.hulls[label]).tolist(),
            "shape": clusters.shapes[label].astype(float).round(2).tolist(),
        }
        for label, color in enumerate(clusters.colors)
    ]
    return {
        "firstDate": str(first),
        "dayCount": int((last - first).astype(int)) + 1,
        "stations": network.graph.ids,
        "bounds": on_grid(np.array(bulk)).tolist(),
        "clusters": described,
        "curveUrl": curve_url,
        "starts": np.searchsorted(
            patterns.station[shown], range(len(network.graph.ids) + 1)
        ).tolist(),
        "points": _packed(on_grid(points[shown])),
        "day": _packed((patterns.dates[patterns.day[shown]] - first).astype("<u2")),
        "cluster": _packed(clusters.labels[shown].astype("u1")),
        "backflow": _packed(network.backflow.mask[shown].astype("u1")),
    }


def _packed(array: np.ndarray) -> str:
    return base64.b64encode(array.tobytes()).decode()
