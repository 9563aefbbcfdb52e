"""The geometry of a fault's chart in the report, which its template turns into SVG."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analytics.arrays import Floats
from analytics.periods import DAY
from components.findings.checks.evidence import Line, Panel, Proof, Stroke, colors_of
from components.findings.drawings import path
from components.theme import LIGHT

_LEFT, _RIGHT, _TOP = 72, 690, 6
_CURVE, _STATE, _BETWEEN, _STRIP, _LABELS = 62, 9, 12, 14, 22


@dataclass(frozen=True)
class Drawing:
    """Attributes:
    lines: each one's name, kind of stroke, color and path data.
    panels: as (y, height).
    faulty: the shaded parts, as (x, width).
    labels: as (x, y, anchor, text).
    logged, held, frame: path data of the strip: days with readings, faulty hours, the window.
    """

    title: str
    lines: list[tuple[str, str, str, str]]
    panels: list[tuple[int, int]]
    height: int
    faulty: list[tuple[float, float]]
    labels: list[tuple[float, float, str, str]]
    logged: str
    held: str
    frame: str


def drawing(proof: Proof) -> Drawing:
    shown, colors, whole = proof.window, iter(colors_of(proof, LIGHT)), len(proof.calendar) * DAY
    lines, labels, panels, bottom = [], [], [], _TOP - _BETWEEN
    for panel in proof.panels:
        top = bottom + _BETWEEN
        bottom = top + (_STATE if panel.of_state else _CURVE)
        panels.append((top - 2, bottom - top + 4))
        for line in panel.lines:
            data = _path(line, _across(line.seconds, shown.length), panel, top, bottom)
            lines.append((line.name, line.stroke.name.lower(), next(colors), data))
        ticks = {0.5: "On"} if panel.of_state else panel.ticks
        places = _up(list(ticks), panel, top, bottom) + 3
        labels += [(_LEFT - 5.0, y, "end", text) for y, text in _paired(places, ticks)]
    floor = bottom + _LABELS + _STRIP
    for y, marks, length in (
        (bottom, shown.ticks, shown.length),
        (floor, proof.calendar_ticks, whole),
    ):
        places = _across(list(marks), length)
        labels += [(x, y + 13.0, "middle", text) for x, text in _paired(places, marks)]
    labels.append((_LEFT - 5.0, floor - 3.0, "end", "Whole log"))
    left, right = _across(proof.frame, whole)
    spells = _across(proof.faulty, shown.length).tolist()
    return Drawing(
        proof.title,
        lines,
        panels,
        floor + 16,
        [(round(first, 1), round(last - first, 1)) for first, last in spells],
        labels,
        _bars(np.isfinite(proof.daily_hours).astype(np.float64), floor),
        _bars(proof.daily_shares, floor),
        f"M{left:.1f} {floor}H{right:.1f}v-{_STRIP}H{left:.1f}Z",
    )


def _across(seconds: ArrayLike, length: int) -> Floats:
    return np.asarray(_LEFT + np.asarray(seconds, float) / length * (_RIGHT - _LEFT))


def _up(values: ArrayLike, panel: Panel, top: int, bottom: int) -> Floats:
    least, most = panel.extent
    return np.asarray(
        bottom - (np.asarray(values, float) - least) / (most - least) * (bottom - top)
    )


def _paired(places: Floats, ticks: dict[int, str] | dict[float, str]) -> list[tuple[float, str]]:
    return list(zip(places.round(1).tolist(), ticks.values(), strict=True))


def _path(line: Line, x: Floats, panel: Panel, top: int, bottom: int) -> str:
    if line.stroke is not Stroke.STATE:
        return path(x, _up(line.values, panel, top, bottom))
    return path(
        np.r_[x[0], x, x[-1]], _up(np.pad(np.nan_to_num(line.values), 1), panel, top, bottom)
    )


def _bars(shares: Floats, floor: int) -> str:
    edges = _across(np.arange(1, len(shares) + 1), len(shares))
    steps = (f"V{floor - _STRIP * one:.1f}H{x:.1f}" for one, x in zip(shares, edges, strict=True))
    return f"M{_LEFT} {floor}{''.join(steps)}V{floor}Z"
