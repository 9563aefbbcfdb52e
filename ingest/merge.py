"""Join the series of several files, sheets or sections into one for each sensor."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ingest.file_names import without_period
from ingest.namesakes import are_named_for_points, grouped, sensors_among
from ingest.notes import Notes
from ingest.timeline import Track


def merge(tracks: Sequence[Track], notes: Notes) -> list[Track]:
    """One track for each sensor, each with a name of its own. Later tracks win where they meet."""
    by_name: dict[str, list[Track]] = defaultdict(list)
    for track in tracks:
        by_name[track.series.name].append(track)
    named_for_points = are_named_for_points(tracks)
    merged: list[Track] = []
    for name, namesakes in by_name.items():
        units = {track.series.unit for track in namesakes} - {""}
        for alike in (
            grouped(namesakes, lambda track: track.series.unit) if len(units) > 1 else [namesakes]
        ):
            sensors = list(sensors_among(alike, named_for_points))
            stems = Counter(without_period(members[0].label) for members in sensors)
            for members in sensors:
                stem = without_period(members[0].label)
                label = (
                    stem if stems[stem] == 1 and (stem or len(sensors) == 1) else members[0].label
                )
                track = _join(members, notes)
                full = f"{label}: {name}" if name and len(sensors) > 1 else name or label or "Value"
                if name and len(sensors) > 1:
                    notes.add(
                        "Kept apart columns whose files hold different points: {names}.",
                        name,
                    )
                merged.append(replace(track, series=replace(track.series, name=full)))
    return _with_distinct_names(merged)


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
