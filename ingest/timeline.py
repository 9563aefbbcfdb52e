"""Put the stamps of every table on one line of time, and sort the readings along it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ingest.dates import design_day_rows, to_seconds
from ingest.errors import AmbiguousError, Choice, ReadError
from ingest.notes import Notes
from ingest.options import ReadOptions
from ingest.reshape import Block
from ingest.stamps import DAY, HOUR, Floats, Integers
from ingest.values import Series
from ingest.zones import COMMON_ZONES, Zone, zone_of_clocks, zone_of_offsets

_YEAR = 365 * DAY


@dataclass(frozen=True)
class Track:
    """A series in time. `times` is (rows,), rising, and shared among the columns of a table."""

    label: str
    times: Integers
    series: Series
    ends: bool


@dataclass
class _Log:
    """Readings in file order. `offsets` is None where the stamps have no zone."""

    block: Block
    clock: Integers
    offsets: Integers | None
    series: list[Series]


def place(blocks: list[Block], options: ReadOptions, notes: Notes) -> tuple[list[Track], Zone]:
    """Empties `blocks`."""
    blocks[:] = [_without_design_days(block, notes) for block in blocks]
    seconds = to_seconds([(block.name, block.stamps) for block in blocks], options, notes)
    first, last = _main_span(seconds)
    logs = [
        log
        for block, own in zip(blocks, seconds, strict=True)
        for log in _logs(block, own, first, last, notes)
    ]
    blocks.clear()
    if not any(len(log.clock) for log in logs):
        raise ReadError(f"{logs[0].block.name}: no row has a readable date and time.")
    zone = _find_zone(logs, options.timezone, first, last, notes)
    standard = options.timezone is not None and _keeps_standard_time(logs, zone)
    if standard:
        notes.add(
            f"The log runs through the hour that {zone.name} skips, so its clock was taken to stay "
            "on standard time. Unset the time zone to see the times as written."
        )
    tracks = []
    for log in logs:
        ends = _ends_intervals(log) if options.interval_end is None else options.interval_end
        if standard and log.offsets is None:
            log.offsets = np.full(len(log.clock), zone.offsets.min())
        times = zone.to_instants(log.clock) if log.offsets is None else log.clock - log.offsets
        rows = None
        if np.any(times[1:] < times[:-1]):
            rows = np.argsort(times, kind="stable")
        if log.offsets is None and (skipped := zone.skipped(log.clock, ends)).any():
            what = "Moved an hour on the"
            if not _has_readings(log, skipped):
                rows = np.flatnonzero(~skipped) if rows is None else rows[~skipped[rows]]
                what = "Left out blank or zero"
            sentence = f"{what} rows at clock times that {zone.name} skips: {{count}} in {{names}}."
            notes.add(sentence, log.block.name, int(skipped.sum()))
        times = times if rows is None else times[rows]
        while log.series:
            series = log.series.pop(0)
            tracks.append(
                Track(log.block.label, times, series if rows is None else series.take(rows), ends)
            )
    return tracks, zone


def _without_design_days(block: Block, notes: Notes) -> Block:
    if len(block.parts) != 1 or block.parts[0][0] is not None:
        return block
    if not (count := design_day_rows(block.stamps)):
        return block
    sentence = "Left out the design days before the simulated run: {count} rows in {names}."
    notes.add(sentence, block.name, count)
    rows = np.arange(count, len(block.stamps.dates))
    series = [item.take(rows) for item in block.parts[0][1]]
    return replace(block, stamps=block.stamps.take(rows), parts=[(None, series)])


def _main_span(seconds: Sequence[Floats]) -> tuple[int, int]:
    """The first and last second of the log, without strays such as a reset clock's 1970."""
    found = np.concatenate([own[~np.isnan(own)].astype(np.int64) for own in seconds]) // DAY
    earliest = found.min()
    counts = np.bincount(found - earliest)
    days, counts = np.flatnonzero(counts) + earliest, counts[counts > 0]
    while len(days) > 1:
        gaps = np.diff(days)
        cut = int(gaps.argmax()) + 1
        early = counts[:cut].sum() < counts[cut:].sum()
        kept = slice(cut, None) if early else slice(cut)
        strays, total = counts.sum() - counts[kept].sum(), counts.sum()
        gap, span = gaps.max() * DAY, np.ptp(days[kept]) * DAY
        lone = gap > max(_YEAR, span) and strays <= 3 and strays < total / 3
        if not (lone or (gap > max(8 * _YEAR, span) and strays < 0.1 * total)):
            break
        days, counts = days[kept], counts[kept]
    return int(days[0]) * DAY, int(days[-1] + 1) * DAY


def _logs(block: Block, seconds: Floats, first: int, last: int, notes: Notes) -> list[_Log]:
    usable = (seconds >= first) & (seconds < last)
    if strays := np.count_nonzero(~usable & ~np.isnan(seconds)):
        day = np.datetime64(int(seconds[~usable & ~np.isnan(seconds)][0]) // DAY, "D")
        sentence = f"Left out rows dated far from the rest, as on {day}: {{count}} in {{names}}."
        notes.add(sentence, block.name, int(strays))
    offsets = block.stamps.offsets
    zoned = ~np.isnan(offsets)
    if zoned.any() and not zoned.all():  # A stamp without an offset takes its neighbor's.
        nearest = np.maximum.accumulate(np.where(zoned, np.arange(len(zoned)), zoned.argmax()))
        offsets = offsets[nearest]
    logs = []
    for rows, series in block.parts:
        chosen: Integers | slice = slice(None) if rows is None else rows
        keep = usable[chosen]
        if not keep.all():
            undated = np.isnan(seconds[chosen])
            filled = np.any([~np.isnan(item.values[undated]) for item in series], axis=0)
            _check_undated(block.name, int(np.sum(filled)), len(seconds), notes)
            if not keep.any() and len(block.parts) > 1:
                continue
            for index, item in enumerate(series):
                series[index] = item.take(keep)
            chosen = np.flatnonzero(keep) if rows is None else rows[keep]
        own = offsets[chosen].astype(np.int64) if zoned.any() else None
        logs.append(_Log(replace(block, parts=[]), seconds[chosen].astype(np.int64), own, series))
    return logs


def _check_undated(name: str, undated: int, rows: int, notes: Notes) -> None:
    if undated > max(10, 0.2 * rows):
        raise ReadError(f"{name}: {undated:,} of {rows:,} rows have values but no readable time.")
    if undated:
        notes.add(
            "Skipped rows with values but no readable time: {count} in {names}.", name, undated
        )


def _find_zone(logs: list[_Log], chosen: str | None, first: int, last: int, notes: Notes) -> Zone:
    if chosen is not None:
        notes.add(f"Times are shown in {chosen}, as set.")
        return Zone.named(chosen, first, last)
    plain = [log for log in logs if log.offsets is None]
    zoned = [(log.clock, log.offsets) for log in logs if log.offsets is not None and len(log.clock)]
    if not zoned:
        zone = zone_of_clocks([log.clock for log in plain], first, last)
        notes.add("The times have no zone and are shown as written.")
        for start, _, repeats in zone.windows():
            what = "went back on {names}; both passes of the repeated hour are kept"
            sentence = f"The clock {what if repeats else 'went forward an hour on {names}'}."
            notes.add(sentence, str(np.datetime64(start // DAY, "D")))
        return zone
    local = [pair for pair in zoned if pair[1].any()]
    if plain and not local:
        raise AmbiguousError(
            f"{plain[0].block.name}: its times have no zone, but other times are in UTC. "
            "Choose the time zone.",
            "timezone",
            tuple(Choice(name, f"Its times are in {name}") for name in ("UTC", *COMMON_ZONES)),
        )
    clock, offsets = (np.concatenate(arrays) for arrays in zip(*(local or zoned), strict=True))
    zone = zone_of_offsets(clock - offsets, offsets)
    if zone.name and len(zone.changes):
        zone = Zone.named(zone.name, first, last)
    if zone.name == "UTC":
        notes.add("The times are in UTC. Set the time zone to see days by the local clock.")
    else:
        notes.add(f"Times are shown with the offsets that they carry ({zone.name or 'several'}).")
    return zone


def _has_readings(log: _Log, rows: NDArray[np.bool_]) -> bool:
    """Reports with a fixed number of rows a day pad the skipped hour with blanks or zeros."""
    return any(np.any(np.abs(series.values[rows]) > 0) for series in log.series)


def _keeps_standard_time(logs: list[_Log], zone: Zone) -> bool:
    """Whether the logs read on through the skipped hour and the next, and never repeat an hour."""
    plain = [log for log in logs if log.offsets is None and len(log.clock)]
    through = False
    for start, end, repeats in zone.windows():
        for log in plain:
            inside = (log.clock >= start) & (log.clock < end)
            if not repeats and not np.any(inside & (log.clock > start)) and _ends_intervals(log):
                continue  # The last interval before the change ends on the old clock.
            if repeats and len(np.unique(log.clock[inside])) < np.count_nonzero(inside):
                return False
            if not repeats and _has_readings(log, inside):
                through |= bool(np.isin(log.clock[inside] + end - start, log.clock).all())
    return through


def _ends_intervals(log: _Log) -> bool:
    """By the header, by `24:00`, or by whole days that run from one step past midnight."""
    stamps = log.block.stamps
    if stamps.ends is not None:
        return stamps.ends and bool(np.any(stamps.seconds > 0))
    if np.any(stamps.seconds == DAY):
        return not np.any(stamps.seconds == 0)
    if len(log.clock) < 4 or log.clock.max() % DAY:
        return False
    earliest = np.unique(np.partition(log.clock, 3)[:4])
    step = int(earliest[0] % DAY)
    return bool(0 < step <= HOUR and len(earliest) > 1 and np.all(np.diff(earliest) == step))
