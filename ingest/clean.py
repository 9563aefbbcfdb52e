"""Step 6, clean: describe each sensor, mask its error codes and mend it if it is a counter."""

from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from ingest.cadence import Cadence, find_cadence
from ingest.counters import Register, is_counter, mend
from ingest.dataset import Kind, Sensor
from ingest.errors import ReadError
from ingest.naming import infer_groups, infer_kind
from ingest.notes import Notes
from ingest.options import Correction, ReadOptions
from ingest.sentinels import find_sentinels
from ingest.timeline import Track


@dataclass(frozen=True)
class Cleaned:
    """A sensor that is ready for the grid. `hold` is the user's word on holding it as steps."""

    sensor: Sensor
    track: Track
    cadence: Cadence | None
    register: Register | None
    hold: bool | None


def clean(
    tracks: list[Track], options: ReadOptions, notes: Notes
) -> tuple[list[Cleaned], tuple[Sensor, ...]]:
    """The sensors to keep, and those that the options leave out. Empties `tracks`."""
    names = [track.series.name for track in tracks]
    for name in sorted(options.sensors.keys() - set(names)):
        notes.add("Found no sensor for the corrections to {names}.", name)
    cadences: dict[int, Cadence | None] = {}
    kept, left_out = [], []
    for name, group in zip(names, infer_groups(names), strict=True):
        track = tracks.pop(0)
        change = options.sensors.get(name, Correction())
        sensor = _describe(track, group, change)
        if change.leave_out:
            left_out.append(sensor)
            notes.add("Left out, as set: {names}.", sensor.name)
        else:
            kept.append(_clean_one(sensor, track, change, cadences, notes))
    if not kept:
        raise ReadError("Every sensor is left out. Keep at least one.")
    for name, count in Counter(item.sensor.name for item in kept).items():
        if count > 1:
            raise ReadError(f'{count} sensors would be called "{name}". Give each its own name.')
    return kept, tuple(left_out)


def _describe(track: Track, group: str, change: Correction) -> Sensor:
    series = track.series
    unit = series.unit if change.unit is None else change.unit
    kind = infer_kind(series.name, unit)
    if series.labels or (series.switch and kind != Kind.OCCUPANCY):
        kind = Kind.STATE
    name = (change.name or "").strip() or series.name
    group = group if change.group is None else change.group
    return Sensor(name, unit, Kind(change.kind or kind), group, series.name)


def _clean_one(
    sensor: Sensor,
    track: Track,
    change: Correction,
    cadences: dict[int, Cadence | None],
    notes: Notes,
) -> Cleaned:
    series = track.series
    _note_words(sensor.name, track, notes)
    if not change.keep_masked and (masked := find_sentinels(series.values)) is not None:
        sensor = replace(sensor, masked=int(masked.sum()))
        sentence = (
            f"Masked error codes such as {series.values[masked][0]:.10g}: {{count}} in {{names}}."
        )
        notes.add(sentence, sensor.name, sensor.masked)
        lost = masked if series.lost is None else masked | series.lost
        series = replace(series, values=np.where(masked, np.nan, series.values), lost=lost)
        track = replace(track, series=series)
    known = ~np.isnan(series.values)
    if known.all():
        times, values = track.times, series.values
        if id(times) not in cadences:
            cadences[id(times)] = find_cadence(times)
        cadence = cadences[id(times)]
    else:
        times, values = track.times[known], series.values[known]
        # A word for a missing reading shows that one was due.
        cadence = find_cadence(times if series.lost is None else track.times[known | series.lost])
    if not values.size:
        notes.add("Found no readings for {names}.", sensor.name)
        return Cleaned(sensor, track, None, None, False)
    # The name that was found decides, so that renaming a sensor never changes its values.
    found = replace(sensor, name=sensor.detected_name)
    counter = is_counter(found, times, values) if change.counter is None else change.counter
    register = mend(times, values) if counter else None
    if register:
        notes.add("Turned cumulative counters into use per step: {names}.", sensor.name)
        if register.dropped:
            sentence = "Ignored counter readings that dropped out or spiked: {count} in {names}."
            notes.add(sentence, sensor.name, register.dropped)
        if register.restarts:
            notes.add(
                "Bridged counter restarts: {count} in {names}.", sensor.name, register.restarts
            )
    return Cleaned(replace(sensor, counter=counter), track, cadence, register, change.held)


def _note_words(name: str, track: Track, notes: Notes) -> None:
    series = track.series
    if series.lost is not None and series.lost.any():
        sentence = "Took status words and readings flagged as bad for missing: {count} in {names}."
        notes.add(sentence, name, int(series.lost.sum()))
    if series.labels:
        codes = ", ".join(f"{label} = {code}" for code, label in enumerate(series.labels))
        notes.add(f"Numbered the states of {{names}}: {codes}.", name)
    elif series.switch:
        notes.add("Read states such as On and Off as 1 and 0: {names}.", name)
