"""What the user looks at, to and from the URL. A setting that makes no sense takes its default."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from analytics.periods import DAY
from components.words import iso_label
from pages.framing import moment
from workspace.behavior import Behavior
from workspace.behavior_focus import Choice, DayType, Focus

InUrl = Mapping[str, str | None]

# Few enough to share a season, and enough for a nominal curve of each day type.
_WINDOW_PERIODS = 28


@dataclass(frozen=True)
class View:
    """`opened` is the period that the user picked; None stands for the most unusual one."""

    choice: Choice
    opened: int | None = None

    def open_period(self, focus: Focus | None) -> int | None:
        if focus is None or not focus.shown.any():
            return None
        return self.opened if self.opened in focus.periods[focus.shown] else focus.standout


def window_around(behavior: Behavior, period: int) -> tuple[int, int]:
    """The first and last of the periods with which one period is compared by default."""
    count = len(behavior.starts)
    if count <= 1.5 * _WINDOW_PERIODS:
        return 0, count - 1
    first = min(max(period - _WINDOW_PERIODS // 2, 0), count - _WINDOW_PERIODS)
    return first, first + _WINDOW_PERIODS - 1


def view_from_url(behavior: Behavior, url: InUrl) -> View:
    count, slots = behavior.profiles.shape
    opened = _period_holding(behavior, url.get("day"))
    first, last = window_around(behavior, count - 1 if opened is None else opened)
    start, end = _moment(url.get("from")), _moment(url.get("to"))
    if start is not None or end is not None:
        ends = behavior.starts + np.timedelta64(behavior.period_seconds, "s")
        first = 0 if start is None else min(int((ends <= start).sum()), count - 1)
        last = count - 1 if end is None else max(int((behavior.starts <= end).sum()) - 1, first)
    hours = _pair(url.get("hours")) or (0, behavior.period_seconds / 3600)
    low, high = (min(round(hour * 3600 / behavior.slot_seconds), slots) for hour in hours)
    day_type, mode = url.get("type") or "", url.get("mode") or ""
    by_day_type = behavior.period_seconds == DAY and day_type in list(DayType)
    choice = Choice(
        first,
        last,
        (low, high) if low < high else (0, slots),
        _pair(url.get("outlierness")) or (0.0, 1.0),
        DayType(day_type) if by_day_type else DayType.ALL,
        int(mode) if re.fullmatch(r"[0-9]{1,2}", mode) else None,
    )
    return View(choice, opened)


def view_to_url(behavior: Behavior, view: View) -> dict[str, str | None]:
    choice = view.choice
    low, high = (slot * behavior.slot_seconds / 3600 for slot in choice.slots)
    whole_period = choice.slots == (0, behavior.profiles.shape[1])
    every_degree = choice.outlierness == (0, 1)
    return {
        "from": iso_label(behavior.starts[choice.first]),
        "to": iso_label(behavior.starts[choice.last]),
        "hours": None if whole_period else f"{low:g}-{high:g}",
        "outlierness": None if every_degree else "{:g}-{:g}".format(*choice.outlierness),
        "type": None if choice.day_type == DayType.ALL else choice.day_type.value,
        "mode": None if choice.mode is None else str(choice.mode),
        "day": None if view.opened is None else iso_label(behavior.starts[view.opened]),
    }


def _moment(text: str | None) -> np.datetime64 | None:
    if not moment(text):
        return None
    try:
        return np.datetime64(text, "s")
    except ValueError:
        return None


def _period_holding(behavior: Behavior, text: str | None) -> int | None:
    if (time := _moment(text)) is None:
        return None
    elapsed = (time - behavior.starts).astype(np.int64)
    holding = np.flatnonzero((elapsed >= 0) & (elapsed < behavior.period_seconds))
    return int(holding[0]) if len(holding) else None


def _pair(text: str | None) -> tuple[float, float] | None:
    number = r"([0-9]{1,6}(?:\.[0-9]+)?)"
    match = re.fullmatch(f"{number}-{number}", text or "")
    return (float(match[1]), float(match[2])) if match else None
