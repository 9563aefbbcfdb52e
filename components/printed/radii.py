"""What `offbeat radii` prints, and the page's download. No Dash here."""

from typing import Any

import numpy as np

from analytics.radii import Circles
from components.printed.text import columns, one_line
from components.spreadsheet import csv_text
from components.words import count_label, number_label
from workspace.items import Items
from workspace.radii import Projection

_LISTED = 20


def radii_json(found: Projection) -> dict[str, Any]:
    content: dict[str, Any] = {
        "points": found.circles.points.tolist(),
        "radii": found.circles.radii.tolist(),
        "total": found.circles.total,
        "lower_bound": found.lower_bound,
        "names": found.items.names,
        "rows": found.items.rows.tolist(),
        "metric": found.items.metric,
        "notes": found.items.notes,
    }
    if found.trace is not None:
        content["trace"] = found.trace.tolist()
    if found.scree:
        content["scree"] = [one.total for one in found.scree.maps]
        content["suggested_dimensions"] = found.scree.suggested
    return content


def radii_text(found: Projection) -> str:
    circles, names = found.circles, found.items.names
    summary = (
        f"{count_label(len(names), found.items.noun)} by {found.items.metric} distance. The radii "
        f"add up to {circles.total:.5g}; no map can have less than {found.lower_bound:.3g}."
    )
    axes = _axes(circles)
    rows = [
        (names[at], *map(number_label, (circles.radii[at], *circles.points[at])))
        for at in np.argsort(-circles.radii, kind="stable")[:_LISTED]
    ]
    blocks = [summary, columns(("Least certain", "Radius", *axes), rows, range(1, len(axes) + 2))]
    if found.scree:
        totals = ", ".join(number_label(one.total) for one in found.scree.maps)
        blocks.append(f"Totals by dimension: {totals}. Suggested: {found.scree.suggested}.")
    blocks.append("\n".join(f"- {one_line(note)}" for note in found.items.notes))
    return "\n\n".join(filter(None, blocks))


def radii_csv(items: Items, circles: Circles) -> str:
    cells = (items.names, *circles.points.T.tolist(), circles.radii.tolist())
    header = [items.noun, *_axes(circles), "radius", *items.groupings]
    return csv_text(header, zip(*cells, *items.groupings.values(), strict=True))


def _axes(circles: Circles) -> list[str]:
    return [f"x{axis + 1}" for axis in range(circles.points.shape[1])]
