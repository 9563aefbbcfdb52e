"""Tell a change that comes every year, such as a vacation, from one that does not."""

from collections.abc import Sequence

import numpy as np

from analytics.arrays import Floats, Ints, Mask
from analytics.findings.lasting.stretches import Stretch

YEAR = 364  # days: whole weeks, so that the weekdays match
LONGEST = 300  # days; what lasts longer is no season
SLACK = 14  # days by which a season's ends may move from one year to the next
WRAP = 21  # days that may lie between a log's end and the date on which it began
SAME_LEVEL = 0.35  # of a shift: the other year may differ by this much


def yearly_seasons(stretches: Sequence[Stretch], numbers: Ints) -> list[Mask]:
    """For each change that another year has too, its days in every year.

    `numbers` (days,) are the day numbers of the log. The first year sets a season's dates.
    """
    seasons: list[Mask] = []
    span = int(numbers[-1] - numbers[0] + WRAP) // YEAR + 1
    moves = YEAR * np.arange(-span, span + 1)
    for stretch in sorted(stretches, key=lambda one: one.first):
        first, last = numbers[stretch.first], numbers[stretch.end - 1]
        alike = [one for one in stretches if 0.5 < one.size / stretch.size < 2]
        if last - first > LONGEST or any(
            old[stretch.first : stretch.end].mean() > 0.5 for old in seasons
        ):
            continue
        others = moves[moves != 0]
        if not any(_came_again(stretch, alike, numbers, move) for move in others.tolist()):
            continue
        starts = np.array([numbers[one.first] for one in alike])
        ends = np.array([numbers[one.end - 1] for one in alike])
        days = np.zeros(len(numbers), dtype=bool)
        for move in moves:
            days |= (numbers >= _snap(first + move, starts)) & (numbers <= _snap(last + move, ends))
        seasons.append(days)
    return seasons


def _came_again(stretch: Stretch, alike: Sequence[Stretch], numbers: Ints, move: int) -> bool:
    """Whether the other year has a like stretch on these dates, or simply the same level."""
    first, last = numbers[stretch.first] + move, numbers[stretch.end - 1] + move
    for other in alike:
        start, stop = numbers[other.first], numbers[other.end - 1]
        shared = min(last, stop) - max(first, start) + 1
        if stop - start <= LONGEST and 2 * shared > min(last - first, stop - start):
            return True
    days = stretch.view.series.days
    now, then = (days >= first - move) & (days <= last - move), (days >= first) & (days <= last)
    if 2 * then.sum() < now.sum():
        # A log of one year ends where it began, so its ends can vouch for each other.
        now &= (days + move > days[0] - WRAP) & (days + move < days[-1] + WRAP)
        then = (days >= first - WRAP) & (days <= last + WRAP)
        then &= (days < first - move) | (days > last - move)
        if min(now.sum(), then.sum()) < 3:
            return False
    difference = _middle(stretch.edges.adjusted[now]) - _middle(stretch.edges.adjusted[then])
    return abs(difference) < SAME_LEVEL * abs(stretch.size)


def _middle(values: Floats) -> float:
    return float(np.median(values))


def _snap(day: int, edges: Ints) -> int:
    nearest = int(edges[np.abs(edges - day).argmin()])
    return nearest if abs(nearest - day) <= SLACK else day
