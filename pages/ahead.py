"""Computes what each page first shows of each demo, so that a visitor need not wait."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from pages.behavior import method as behavior
from pages.findings import scores
from pages.gate import Gate, Settings
from pages.network import method as network
from pages.radii import method as radii
from workspace import datasets
from workspace.errors import REFUSALS


def compute_demos(tell: Callable[[str], None]) -> None:
    """The default demo comes first."""
    for entry in datasets.entries():
        work: list[tuple[Gate[Any], Settings]] = [(radii.GATE, radii.request_for(entry, {}))]
        if entry.has_time:
            work[:0] = [
                (scores.GATE, {"data": entry.id}),
                (behavior.GATE, behavior.request_for(entry, {})),
                (network.LAYOUT_GATE, network.request_for(entry, {})),
            ]
        for gate, request in work:
            with suppress(*REFUSALS):  # The page will say why.
                if gate.lookup(request) is None:
                    gate.compute(request, lambda _fraction, _step: None)
        tell(entry.title)
