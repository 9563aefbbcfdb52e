"""Tell which columns with the same heading, in different files, are one sensor."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations

import numpy as np

from ingest import file_names
from ingest.file_names import letters, own_letters, without_period
from ingest.timeline import Track

_SPLITS = (own_letters, letters, without_period, str)
_MIN_INTERLEAVED = 3  # readings


def grouped(tracks: Sequence[Track], key: Callable[[Track], str]) -> list[list[Track]]:
    groups: dict[str, list[Track]] = defaultdict(list)
    for track in tracks:
        groups[key(track)].append(track)
    return list(groups.values())


def are_named_for_points(tracks: Sequence[Track]) -> bool:
    """Whether some files are told apart by name alone, which shows that the others are too."""
    unnamed = [track for track in tracks if not track.series.name]
    return any(
        file_names.differ_in_words(one.label, other.label) and _are_two(one, other, False)
        for one, other in combinations(unnamed, 2)
    )


def sensors_among(tracks: list[Track], by_name: bool, depth: int = 0) -> Iterator[list[Track]]:
    """Split by ever more of the file's name, until each group could come from one sensor."""
    pairs = combinations(tracks, 2)
    if depth == len(_SPLITS) or not any(_are_two(*pair, by_name) for pair in pairs):
        yield tracks
        return
    for group in grouped(tracks, lambda track: _SPLITS[depth](track.label)):
        yield from sensors_among(group, by_name, depth + 1)


def _are_two(one: Track, other: Track, by_name: bool) -> bool:
    if one.label == other.label or not (len(one.times) and len(other.times)):
        return False
    # With no name in the header, only the file's name says which point it is.
    strangers = not one.series.name and without_period(one.label) != without_period(other.label)
    overlap = min(one.times[-1], other.times[-1]) - max(one.times[0], other.times[0])
    shorter, longer = sorted(int(track.times[-1] - track.times[0]) for track in (one, other))
    if overlap <= (0.5 * shorter if strangers else 0.9 * longer):
        if _names_differ(one, other, by_name):
            return overlap < 0 or not _repeat_each_other(one, other)
        return strangers and (
            _interleave(one, other)
            or (letters(one.label) != letters(other.label) and _far_apart(one, other))
        )
    _, here, there = np.intersect1d(one.times, other.times, return_indices=True)
    ours, theirs = one.series.values[here], other.series.values[there]
    both = ~np.isnan(ours) & ~np.isnan(theirs)
    if not both.any():
        return strangers or not here.size
    agreement = np.mean(np.isclose(ours[both], theirs[both], rtol=1e-4))
    if strangers:
        return bool(agreement < 0.9 or overlap > 0.99 * longer or np.ptp(ours[both]) == 0)
    return bool(agreement < 0.5 or (agreement < 0.95 and _differ_by_number(one.label, other.label)))


def _names_differ(one: Track, other: Track, by_name: bool) -> bool:
    """Whether the files' names are those of two points."""
    labels, heading = (one.label, other.label), one.series.name
    if file_names.names_equipment(heading) or file_names.is_code(heading):
        return False  # The heading says it all.
    if file_names.name_other_equipment(*labels):
        return True
    if heading:
        return all(map(file_names.is_code, labels)) and file_names.differ_in_words(*labels)
    return file_names.differ_in_words(*labels) and (
        by_name or all(map(file_names.names_a_point, labels))
    )


def _repeat_each_other(one: Track, other: Track) -> bool:
    """Whether both hold the same moving readings where they meet, as two exports of a point do."""
    _, here, there = np.intersect1d(one.times, other.times, return_indices=True)
    ours, theirs = one.series.values[here], other.series.values[there]
    both = ~np.isnan(ours) & ~np.isnan(theirs)
    same = np.isclose(ours[both], theirs[both], rtol=1e-4)
    return bool(both.any() and same.mean() >= 0.9 and np.ptp(ours[both]) > 0)


def _interleave(one: Track, other: Track) -> bool:
    """Whether they overlap and yet share no stamp, which two exports of one log would."""
    first, last = max(one.times[0], other.times[0]), min(one.times[-1], other.times[-1])
    if first >= last:
        return False
    ours, theirs = (t[(t >= first) & (t <= last)] for t in (one.times, other.times))
    return max(len(ours), len(theirs)) >= _MIN_INTERLEAVED and not np.isin(ours, theirs).any()


def _differ_by_number(one: str, other: str) -> bool:
    return letters(one) == letters(other) and without_period(one) != without_period(other)


def _far_apart(one: Track, other: Track) -> bool:
    ours, theirs = (track.series.values[~np.isnan(track.series.values)] for track in (one, other))
    if not (ours.size and theirs.size):
        return False
    distance = max(ours.min() - theirs.max(), theirs.min() - ours.max())
    return bool(distance > 2 * max(np.ptp(ours), np.ptp(theirs)) > 0)
