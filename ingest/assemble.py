"""The last step: choose the step, hold slow points, keep outages open, and build the Dataset."""

from dataclasses import dataclass, field, replace

import numpy as np

from ingest.cadence import SHORTEST_OUTAGE, Cadence, choose_step, longest_silence
from ingest.clean import Cleaned
from ingest.counters import Register
from ingest.dataset import Dataset, Kind, Sensor
from ingest.errors import ReadError
from ingest.grid import (
    FOREVER,
    Flags,
    Grid,
    Slotted,
    averaged,
    counter_outages,
    expand,
    held,
    run_starts,
    union,
    use_per_slot,
)
from ingest.notes import Notes, duration
from ingest.options import Limits
from ingest.stamps import DAY, HOUR, Floats, Integers
from ingest.units import unit_kind
from ingest.values import MAX_STATES
from ingest.zones import Zone

_ADVICE = " Choose a longer step."


@dataclass
class _Placed:
    """`yields` marks values that are only inferred, and so must give way to an outage."""

    sensor: Sensor
    slotted: Slotted
    yields: bool = False


def assemble(
    name: str, sensors: list[Cleaned], zone: Zone, step: int | None, limits: Limits, notes: Notes
) -> Dataset:
    """Empties `sensors`."""
    cadences = [item.cadence for item in sensors if item.cadence]
    if not cadences:
        raise ReadError(f"{name}: no sensor has readings at two different times.")
    spans = [item.track.times[[0, -1]] for item in sensors if len(item.track.times)]
    width = step or choose_step(cadences, int(np.ptp(spans)))
    notes.add(f"The step is {duration(width)}{', as set' if step else ''}.")
    # Months differ in length, so such readings keep their own days.
    grid = Grid(width if step or width <= DAY else DAY, zone)
    last = int(grid.position(np.array([np.max(spans)]))[0]) // grid.width
    placer = _Placer(name, grid, width, last, len(sensors), limits, notes)
    placed = [placer.place(sensors.pop(0)) for _ in range(len(sensors))]
    rows = _rows(placed, placer)
    values, filled = _fill(placed, rows)
    alive = np.zeros(len(rows), bool)
    for column in values.T:
        alive |= ~np.isnan(column)
    if not alive.any():
        raise ReadError(f"{name}: no readings are left after cleaning.")
    if not alive.all():
        rows, values = rows[alive], _keep_rows(values, alive)
        filled = None if filled is None else filled[alive]
    instants, clock = (times.astype("datetime64[s]") for times in grid.starts(rows))
    _note_gaps(rows * grid.width, clock, width, notes)
    found = tuple(item.sensor for item in placed)
    return Dataset(instants, clock, values, found, width, zone.name, filled=filled)


@dataclass
class _Placer:
    """Puts one sensor at a time on the grid."""

    name: str
    grid: Grid
    step: int
    last_slot: int
    columns: int
    limits: Limits
    notes: Notes
    # The columns of a table share their times, so each result is worked out once.
    shared: dict[tuple[int, Cadence, bool], tuple[Integers, Integers, Integers, Integers]] = field(
        default_factory=dict
    )

    def check(self, rows: int) -> None:
        self.limits.check_table(self.name, rows, self.columns, _ADVICE)

    def place(self, item: Cleaned) -> _Placed:
        cadence = item.cadence or Cadence(self.step, False)
        if item.register:
            return self._counter(item.sensor, item.register, cadence)
        track = item.track
        if track.ends:
            self.notes.add(
                "Moved stamps that end their interval to its start: {names}.", item.sensor.name
            )
        values = track.series.values
        amount = cadence.regular and unit_kind(item.sensor.unit) in (Kind.ENERGY, Kind.VOLUME)
        if amount and cadence.step != self.step and cadence.step <= DAY:
            values = values * (self.step / cadence.step)
            self.notes.add(
                "Scaled amounts to the step, keeping their totals: {names}.", item.sensor.name
            )
        slow = not cadence.regular or cadence.step > 1.5 * self.step
        if (slow if item.hold is None else item.hold) and not np.isnan(values).all():
            return self._steps(item, values, cadence, amount)
        key = (id(track.times), cadence, track.ends)
        if key not in self.shared:
            slots = self.grid.settle(track.times, cadence, track.ends) // self.grid.width
            starts = run_starts(slots)
            # Keeping the times keeps their id from being reused.
            self.shared[key] = (
                slots,
                starts,
                slots if len(starts) == len(slots) else slots[starts],
                track.times,
            )
            self._note_moves(item, slots)
        slots, starts, distinct, _ = self.shared[key]
        if len(starts) < len(slots) and (extra := _sharing(slots, values)):
            sentence = "Averaged readings that share a step: {count} more than steps in {names}."
            self.notes.add(sentence, item.sensor.name, extra)
        return _Placed(item.sensor, Slotted(distinct, averaged(slots, values, starts)))

    def _note_moves(self, item: Cleaned, slots: Integers) -> None:
        if item.cadence and item.cadence.step == self.step and not item.track.ends:
            moved = self.grid.position(item.track.times) != slots * self.grid.width
            if np.any(moved & ~np.isnan(item.track.series.values)):
                self.notes.add("Moved stamps that lie off the grid to the start of their step.")

    def _steps(self, item: Cleaned, values: Floats, cadence: Cadence, amount: bool) -> _Placed:
        lost = item.track.series.lost
        rows = ~np.isnan(values) if lost is None else ~np.isnan(values) | lost
        times, values = item.track.times[rows], values[rows]
        width = self.grid.width
        levels = np.unique(values[~np.isnan(values)])
        few = len(levels) <= min(MAX_STATES, max(2, len(values) / 3)) or len(values) < 4
        sampled = (
            cadence.regular
            and not item.hold
            and (amount or cadence.step < SHORTEST_OUTAGE or not few)
        )
        if sampled:
            longest = np.full(len(times), cadence.step * 3 // 2)
        else:
            # A setting, or a valve at either end of its travel, may rest for any length of time.
            resting = few | np.isin(values, (0, 100)) | bool(item.hold)
            longest = np.where(resting, FOREVER, longest_silence(times))
        slots = self.grid.settle(times, cadence, item.track.ends) // width
        least = max(1, cadence.step // width) if sampled else 1
        last = int(slots[-1]) if sampled and cadence.step <= HOUR else self.last_slot
        slotted = held(slots, values, -(-longest // width), least, last)
        if amount:  # Each share of an amount is a reading, so that totals hold.
            assert slotted.reach is not None
            self.check(int(slotted.reach.sum()))
            slots, owners = expand(slotted.slots, np.minimum(slotted.reach, least))
            return _Placed(item.sensor, Slotted(slots, slotted.values[owners]))
        return _Placed(item.sensor, slotted, yields=not (sampled and cadence.step <= HOUR))

    def _counter(self, sensor: Sensor, register: Register, cadence: Cadence) -> _Placed:
        positions = self.grid.settle(register.times, cadence, False)
        gaps = np.diff(positions)
        outages = counter_outages(positions, register.use, cadence)
        if np.nansum(register.use[outages]):
            self.notes.add(
                "What counters added during outages is in no step: {count} outages in {names}.",
                sensor.name,
                int(outages.sum()),
            )
        if np.any(gaps[~outages] > 1.5 * self.step):
            self.notes.add(
                "Spread use evenly between readings that are steps apart: {names}.", sensor.name
            )
        self.check(int(gaps[~outages].sum()) // self.grid.width)
        if self.step > self.grid.width:
            return _Placed(sensor, Slotted(positions[:-1] // self.grid.width, register.use))
        use = np.where(outages, np.nan, register.use)
        return _Placed(sensor, use_per_slot(positions, use, self.grid.width))


def _sharing(slots: Integers, values: Floats) -> int:
    return int(np.count_nonzero(np.diff(slots[~np.isnan(values)]) == 0))


def _rows(placed: list[_Placed], placer: _Placer) -> Integers:
    """Every slot with a reading, and those that held values may fill without hiding an outage."""
    firm = []
    alive: dict[int, tuple[Integers, Flags]] = {}
    for item in placed:
        slotted = item.slotted
        if slotted.reach is None:
            _, mask = alive.setdefault(
                id(slotted.slots), (slotted.slots, np.zeros(len(slotted.slots), bool))
            )
            mask |= ~np.isnan(slotted.values)
        elif not item.yields:
            placer.check(int(slotted.reach.sum()))
            firm.append(expand(slotted.slots, slotted.reach)[0])
    steady = union([slots[mask] for slots, mask in alive.values()] + firm)
    events = union([item.slotted.slots for item in placed if item.yields])
    rows = union([steady, events]) if len(events) else steady
    if len(events) > 1:
        # Where no steady sensor shows whether the system was up, only a long silence does.
        width = placer.grid.width
        gaps = np.diff(rows, append=rows[-1] + 1)
        usual = gaps * width <= longest_silence(events * width)
        covered = (rows >= steady[0]) & (rows < steady[-1]) if steady.size else False
        counts = np.where(usual & ~np.asarray(covered), gaps, 1)
        placer.check(int(counts.sum()))
        rows = expand(rows, counts)[0]
    placer.check(len(rows))
    for item in placed:
        if item.slotted.reach is not None and np.any(item.slotted.reach > 1):
            item.sensor = replace(item.sensor, held=True)
            placer.notes.add(
                "Held the values of points logged seldom or on change as steps: {names}.",
                item.sensor.name,
            )
    return rows


def _fill(placed: list[_Placed], rows: Integers) -> tuple[Floats, Flags | None]:
    # Column by column, so that each sensor's own array is freed as the table grows.
    values = np.empty((len(rows), len(placed)), order="F")
    filled = (
        np.zeros(values.shape, bool, order="F")
        if any(item.sensor.held for item in placed)
        else None
    )
    for index, item in enumerate(placed):
        slotted, item.slotted = item.slotted, Slotted(rows[:0], np.zeros(0))
        if np.array_equal(slotted.slots, rows):
            values[:, index] = slotted.values
            continue
        column = values[:, index]
        column[:] = np.nan
        if filled is not None and slotted.reach is not None and slotted.carried is not None:
            latest = np.searchsorted(slotted.slots, rows, side="right") - 1
            since = rows - slotted.slots[latest]
            carried = (latest >= 0) & (since > 0) & (since < slotted.reach[latest])
            column[carried] = slotted.carried[latest[carried]]
            filled[:, index] = carried
        known = ~np.isnan(slotted.values)
        column[np.searchsorted(rows, slotted.slots[known])] = slotted.values[known]
    return values, filled


def _keep_rows(values: Floats, keep: Flags) -> Floats:
    """`values[keep]` for a column-major table, without a second table in memory."""
    count = int(keep.sum())
    flat = values.ravel(order="F")
    for index in range(values.shape[1]):
        flat[index * count : (index + 1) * count] = values[keep, index]
    return flat[: count * values.shape[1]].reshape((count, -1), order="F")


def _note_gaps(
    positions: Integers, clock: np.typing.NDArray[np.datetime64], step: int, notes: Notes
) -> None:
    gaps = np.diff(positions) - step
    long = gaps >= max(SHORTEST_OUTAGE, step)
    if long.any():
        since = str(clock[gaps.argmax()] + np.timedelta64(step, "s"))[:16].replace("T", " ")
        hours = round(int(gaps.max()) / HOUR)
        length = duration(hours * HOUR if hours < 72 else round(hours / 24) * DAY)
        notes.add(
            f"Gaps with no readings stay open: {long.sum():,}, the longest {length} from {since}."
        )
