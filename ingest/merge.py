"""Join the series of several files, sheets or sections into one for each sensor."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import combinations

import numpy as np

from ingest.notes import Notes
from ingest.timeline import Track
from ingest.vocabulary import MONTHS

_PERIOD = re.compile(
    r"(?<![a-z\d])(?:(?:19|20)\d\d(?:[-_.]?[01]\d(?:[-_.]?[0-3]\d(?:[T_ -]?\d{4,6})?)?)?"
    r"|(?:\d\d?[-_.]){1,2}20\d\d|(?:part|week|month|kw|q)[-_ ]?\d+|copy|new(?:er)?|old(?:er)?"
    rf"|(?:{'|'.join(MONTHS)})(?:[-_ ]?\d{{2,4}})?)(?![a-z\d])|\(\d+\)",
    re.IGNORECASE,
)


@lru_cache(maxsize=4096)
def _without_period(label: str) -> str:
    """`boiler_2024-03` and `boiler (2)` are both `boiler`."""
    return re.sub(r"([-_ ./])[-_ ./]+", r"\1", _PERIOD.sub("", label)).strip("-_ ./")


@lru_cache(maxsize=4096)
def _letters(label: str) -> str:
    return re.sub(r"[\W\d_]", "", _without_period(label)).lower()


def merge(tracks: Sequence[Track], notes: Notes) -> list[Track]:
    """One track for each sensor, each with a name of its own. Later tracks win where they meet."""
    by_name: dict[str, list[Track]] = defaultdict(list)
    for track in tracks:
        by_name[track.series.name].append(track)
    merged: list[Track] = []
    for name, namesakes in by_name.items():
        units = {track.series.unit for track in namesakes} - {""}
        for alike in (
            _grouped(namesakes, lambda track: track.series.unit) if len(units) > 1 else [namesakes]
        ):
            sensors = list(_sensors(alike, 0))
            stems = Counter(_without_period(members[0].label) for members in sensors)
            for members in sensors:
                stem = _without_period(members[0].label)
                label = (
                    stem if stems[stem] == 1 and (stem or len(sensors) == 1) else members[0].label
                )
                track = _join(members, notes)
                full = f"{label}: {name}" if name and len(sensors) > 1 else name or label or "Value"
                if name and len(sensors) > 1:
                    notes.add(
                        "Kept apart columns that differ between files at the same times: {names}.",
                        name,
                    )
                merged.append(replace(track, series=replace(track.series, name=full)))
    return _with_distinct_names(merged)


def _grouped(tracks: Sequence[Track], key: Callable[[Track], str]) -> list[list[Track]]:
    groups: dict[str, list[Track]] = defaultdict(list)
    for track in tracks:
        groups[key(track)].append(track)
    return list(groups.values())


def _sensors(tracks: list[Track], depth: int) -> Iterator[list[Track]]:
    """Split by ever more of the file's name, until each group could come from one sensor."""
    keys = (_letters, _without_period, str)
    if depth == len(keys) or not any(_are_two(*pair) for pair in combinations(tracks, 2)):
        yield tracks
        return
    for group in _grouped(tracks, lambda track: keys[depth](track.label)):
        yield from _sensors(group, depth + 1)


def _are_two(one: Track, other: Track) -> bool:
    if one.label == other.label or not (len(one.times) and len(other.times)):
        return False
    # With no name in the header, only the file's name says which point it is.
    strangers = not one.series.name and _without_period(one.label) != _without_period(other.label)
    overlap = min(one.times[-1], other.times[-1]) - max(one.times[0], other.times[0])
    shorter, longer = sorted(int(track.times[-1] - track.times[0]) for track in (one, other))
    if overlap <= (0.5 * shorter if strangers else 0.9 * longer):
        return strangers and _letters(one.label) != _letters(other.label) and _far_apart(one, other)
    _, here, there = np.intersect1d(one.times, other.times, return_indices=True)
    ours, theirs = one.series.values[here], other.series.values[there]
    both = ~np.isnan(ours) & ~np.isnan(theirs)
    if not both.any():
        return strangers or not here.size
    agreement = np.mean(np.isclose(ours[both], theirs[both], rtol=1e-4))
    if strangers:
        return bool(agreement < 0.9 or overlap > 0.99 * longer or np.ptp(ours[both]) == 0)
    return bool(agreement < 0.5 or (agreement < 0.95 and _differ_by_number(one.label, other.label)))


def _differ_by_number(one: str, other: str) -> bool:
    return _letters(one) == _letters(other) and _without_period(one) != _without_period(other)


def _far_apart(one: Track, other: Track) -> bool:
    ours, theirs = (track.series.values[~np.isnan(track.series.values)] for track in (one, other))
    if not (ours.size and theirs.size):
        return False
    distance = max(ours.min() - theirs.max(), theirs.min() - ours.max())
    return bool(distance > 2 * max(np.ptp(ours), np.ptp(theirs)) > 0)


def _join(tracks: list[Track], notes: Notes) -> Track:
    if len(tracks) == 1:
        return tracks[0]
    labels = tuple(sorted({label for track in tracks for label in track.series.labels}))
    times = np.concatenate([track.times for track in tracks])
    values = np.concatenate([_recoded(track, labels) for track in tracks])
    lost = np.concatenate(
        [
            np.zeros(len(track.times), bool) if track.series.lost is None else track.series.lost
            for track in tracks
        ]
    )
    origin = np.repeat(np.arange(len(tracks)), [len(track.times) for track in tracks])
    order = np.argsort(times, kind="stable")
    times, values, lost, origin = times[order], values[order], lost[order], origin[order]
    # At each time the last file that has a reading wins; a blank erases nothing.
    fresh = np.append(True, np.diff(times) > 0)[: len(times)]
    rank = np.where(np.isnan(values), origin - len(tracks), origin)
    keep = (
        rank == np.maximum.reduceat(rank, np.flatnonzero(fresh))[np.cumsum(fresh) - 1]
        if len(times)
        else fresh
    )
    if replaced := np.count_nonzero(~keep & ~np.isnan(values)):
        notes.add(
            "Where files overlap, the later one was used (readings: {count}).", "", int(replaced)
        )
    for track in tracks:
        notes.add("Joined the readings of {names} in time.", track.label)
    series = replace(
        tracks[0].series,
        unit=max(track.series.unit for track in tracks),
        values=values[keep],
        lost=lost[keep] if lost.any() else None,
        labels=labels,
        switch=any(track.series.switch for track in tracks),
    )
    return Track(tracks[0].label, times[keep], series, any(track.ends for track in tracks))


def _recoded(track: Track, labels: tuple[str, ...]) -> np.typing.NDArray[np.float64]:
    series = track.series
    own = series.labels or (("off", "on") if series.switch and labels else ())
    if not own:
        return series.values
    codes = np.array(
        [*(labels.index(label) if label in labels else np.nan for label in own), np.nan]
    )
    return np.asarray(codes[np.nan_to_num(series.values, nan=len(own)).astype(int)])


def _with_distinct_names(tracks: list[Track]) -> list[Track]:
    counts = Counter(track.series.name for track in tracks)
    taken: set[str] = set()
    result = []
    for track in tracks:
        base, unit = track.series.name, track.series.unit
        name = base = f"{base} ({unit})" if counts[base] > 1 and unit else base
        copy = 1
        while name in taken:
            copy += 1
            name = f"{base} ({copy})"
        taken.add(name)
        result.append(replace(track, series=replace(track.series, name=name)))
    return result
