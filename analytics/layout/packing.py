"""Separate drawings, set side by side."""

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.layout.seed import ASPECT


def pack(count: int, parts: list[tuple[Ints, Floats]]) -> Floats:
    """Shelve (node numbers, their places), tallest first. Nodes of no part fill rows below."""
    nodes = np.full((count, 2), np.nan)
    sizes = [np.ceil(np.ptp(places, axis=0)) + 2 for _, places in parts]
    single = count - sum(len(members) for members, _ in parts)
    area = single + sum(size.prod() for size in sizes)
    shelf = max([np.ceil(np.sqrt(ASPECT * area)), *(size[0] for size in sizes)])
    left = top = bottom = used = 0.0
    for at in sorted(range(len(parts)), key=lambda at: -sizes[at][1]):
        (members, places), (width, height) = parts[at], sizes[at]
        if left + width > shelf + 1:
            left, top = 0.0, bottom
        nodes[members] = places - [places[:, 0].min(), places[:, 1].max()] + [left, top]
        left, bottom = left + width, min(bottom, top - height)
        used = max(used, left - 1)
    rows, columns = np.divmod(np.arange(single), used if used**2 > single else shelf)
    nodes[np.isnan(nodes[:, 0])] = np.column_stack([columns, bottom - rows])
    return np.asarray(nodes - nodes.min(axis=0))
