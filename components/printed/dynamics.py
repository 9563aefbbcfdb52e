"""What `offbeat markov` prints."""

from dataclasses import asdict
from typing import Any

import numpy as np

from components.dynamics import sentences
from components.printed.text import columns, one_line
from workspace.dynamics import Dynamics, Stretch


def markov_json(found: Dynamics) -> dict[str, Any]:
    encoding = found.encoding

    def ends(stretch: Stretch) -> dict[str, Any]:
        times = found.times[[stretch.first, stretch.last]]
        start, end = (times.astype(str) if times.dtype.kind == "M" else times).tolist()
        return {"start": start, "end": end}

    def community(number: int, typical: int) -> dict[str, Any]:
        members, readings = encoding.graph.community == number, found.readings_of(number)
        return {
            "id": number + 1,
            "vertices": np.flatnonzero(members).tolist(),
            "share": len(readings) / len(found.values),
            "mean": float(readings.mean()),
            "shape": found.values[encoding.bounds[typical] : encoding.bounds[typical + 1]].tolist(),
            "stretches": list(map(ends, found.stretches(members))),
        }

    return {
        "sensor": found.name,
        "bins": len(encoding.matrix),
        "size": len(encoding.field),
        "statistics": asdict(encoding.graph.statistics),
        "communities": [community(*pair) for pair in enumerate(encoding.typical.tolist())],
        "rare": [{**ends(one), "isolation": found.isolation_of(one)} for one in found.rare],
    }


def markov_text(found: Dynamics) -> str:
    count = found.encoding.graph.statistics.communities
    modes = [[str(one + 1), sentences.mode_range(found, one)] for one in range(count)]
    rare = [[sentences.when(found, one), sentences.what_is_rare(found, one)] for one in found.rare]
    statistics = list(zip(sentences.STATISTICS, sentences.statistics_of(found), strict=True))
    parts = [
        one_line("".join(sentences.summary(found))),
        columns(["Mode", "Range, and share of the time"], modes),
        columns(["Rare stretch", "What it does"], rare) if rare else "",
        columns(["Statistic", "Value"], statistics, right=(1,)),
    ]
    return "\n\n".join(filter(None, parts))
