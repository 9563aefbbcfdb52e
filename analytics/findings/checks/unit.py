"""One piece of equipment: its readings by role, and when it runs."""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import TypeVar

import numpy as np

from analytics.arrays import Floats, Mask
from analytics.findings.checks.readings import POSITIONS, Reading
from analytics.findings.checks.site import Site
from analytics.findings.results import Standing
from analytics.points import EquipmentKind, Place, Point, Role, Service, Signal

Key = TypeVar("Key")
Result = TypeVar("Result")
SURE = 0.55  # the confidence below which a role is too much of a guess to accuse anything by
START_UP_MINUTES = 30  # Guideline 36's delay after a change of mode
TURNING = 5.0  # % of a fan's speed
MOVING_AIR = 0.3  # of a duct's high pressure or flow, or of a fan's power
USABLE = 0.1  # a sensor with less of its readings left voids the checks that rest on it
_SUPPLY = (Place.SUPPLY, Place.ZONE, None)


class CannotRunError(Exception):
    """A check lacks something on this equipment. `need` says what, such as a role."""

    def __init__(self, need: str, standing: Standing = Standing.MISSING) -> None:
        super().__init__(need)
        self.need, self.standing = need, standing


class Unit:
    """`units` holds all of a site's equipment by name, this one too."""

    def __init__(self, site: Site, name: str, units: dict[str, "Unit"]) -> None:
        self.site, self.name, self._units = site, name, units
        self._points = {at: site.scene.points[at] for at in site.members[name]}
        self.asked = False  # a check has found one of its points here
        self.kind = next(iter(self._points.values())).equipment_kind

    @cached_property
    def parent(self) -> "Unit | None":
        """The air handler that serves it."""
        name = next((one.served_by for one in self._points.values() if one.served_by), None)
        return self._units.get(name) if name and name != self.name else None

    @property
    def served(self) -> list["Unit"]:
        if self.kind is not EquipmentKind.AIR_HANDLER:
            return []
        return [unit for unit in self._units.values() if unit.parent is self]

    def sensors(self, *roles: Role) -> list[int]:
        """Those of the roles, what a device reports before what it was asked to do."""
        fitting = [
            at for at, one in self._points.items() if one.role in roles and one.confidence >= SURE
        ]
        return sorted(fitting, key=lambda at: _preference(self._points[at]))

    def each(self, *roles: Role) -> Iterator[Reading]:
        """Every usable point of the roles. There must be one."""
        if not (sensors := self.sensors(*roles)):
            raise CannotRunError(" or ".join(roles))
        self.asked = True
        readings = [reading for reading in map(self.site.reading, sensors) if self._usable(reading)]
        if not readings:
            raise self._why_not(self.site.reading(sensors[0]))
        return iter(readings)

    def get(self, role: Role, service: Service | None = None) -> Reading:
        """The main point of a role: a supply fan's rather than a return fan's."""
        on_air = role in (Role.FAN_STATUS, Role.FAN_SPEED, Role.AIRFLOW, Role.DUCT_PRESSURE)
        on_air &= self.kind is not EquipmentKind.FAN
        for reading in self.each(role):
            point = reading.point
            if service in (None, point.service) and (not on_air or point.place in _SUPPLY):
                return reading
        raise CannotRunError(role)

    def maybe(self, role: Role) -> Reading | None:
        try:
            return self.get(role)
        except CannotRunError:
            return None

    def anywhere(self, role: Role) -> Reading:
        """Its own, or else its air handler's, or else the building's."""
        common = [self._units.get("")]
        if role is Role.OUTDOOR_AIR_TEMP:
            common = [unit for unit in self._units.values() if unit.sensors(role)]
        holders = [unit for unit in (self, self.parent, *common) if unit and unit.sensors(role)]
        return next(filter(None, (unit.maybe(role) for unit in holders)), None) or (
            holders[0] if holders else self
        ).get(role)

    def setpoint(self, reading: Reading, role: Role, service: Service | None = None) -> Reading:
        """The one in force, and of a pair, the one for the `service`."""
        paired = reading.point.setpoints
        every = list(self.each(role))
        # Beside ones for heating or cooling, one that says neither may be anything.
        allowed = (service,) if any(one.point.service for one in every) else (None,)
        fitting = [
            one
            for one in every
            if not one.point.unoccupied and (not service or one.point.service in allowed)
        ]
        fitting.sort(key=lambda one: (*paired, one.point.name).index(one.point.name))
        if not fitting:
            raise CannotRunError(role)
        return fitting[0]

    def of_loop(self, service: Service, *roles: Role) -> Iterator[Reading]:
        """Its own points of the roles, or else those of the plant that has the `service`."""
        if self.sensors(*roles):
            return self.each(*roles)
        others = [unit.each(*roles) for unit in self._units.values() if unit.sensors(*roles)]
        fitting = [one for some in others for one in some if one.point.service is service]
        return iter(fitting) if fitting else self.each(*roles)

    def shared(self, key: Key, work: Callable[[Key, list["Unit"]], Result]) -> Result:
        """The result of `work` on all of the site's equipment, worked out once for each key."""
        if (work, key) not in self.site.memo:
            self.site.memo[work, key] = work(key, list(self._units.values()))
        result: Result = self.site.memo[work, key]
        return result

    @cached_property
    def fan(self) -> tuple[Reading, Floats] | None:
        """The point that tells best whether air moves, and 1, 0 or NaN for each row."""
        found: tuple[Reading, Floats] | None = None
        for reading, on in self._signs_of_running():
            state = np.where(reading.known, on, np.nan)
            if found is None:
                found = reading, state
            else:  # a status that says on proves nothing while the speed is 0
                join = np.fmin if reading.point.role is Role.FAN_SPEED else _filled
                found = found[0], join(found[1], state)
        return found or (self.parent.fan if self.parent else None)

    @cached_property
    def running(self) -> Mask:
        """With air moving and the start-up over. What has no fan of its own always runs."""
        if self.fan is not None and self.parent and self.fan is self.parent.fan:
            return self.parent.running
        if self.fan is not None:
            return self.site.after(self.fan[1] == 1, START_UP_MINUTES)
        if self.kind is EquipmentKind.AIR_HANDLER:
            raise CannotRunError(f"{Role.FAN_STATUS} or {Role.FAN_SPEED}")
        if self.kind is EquipmentKind.BOX:  # a box opens wide whenever its air handler is off
            return self.site.after(self.occupied, START_UP_MINUTES)
        return np.ones(len(self.site.day), dtype=bool)

    @cached_property
    def occupancy(self) -> Floats | None:
        """1, 0 or NaN, where a point says whether people are in."""
        try:
            reading = self.anywhere(Role.OCCUPANCY)
        except CannotRunError:
            return None
        # A mode with more states than two, or none that changes, says nothing certain.
        values = reading.values[reading.known]
        if values.min() != 0 or values.max() == 0:
            return None
        return np.where(reading.known, (reading.values > 0.5) != reading.point.unoccupied, np.nan)

    @property
    def occupied(self) -> Mask:
        """By a point if there is one, or else in working hours."""
        return self.site.working if self.occupancy is None else self.occupancy == 1

    def forget(self) -> None:
        """Free what has been worked out."""
        for name in ("fan", "running", "occupancy"):
            vars(self).pop(name, None)

    def _signs_of_running(self) -> Iterator[tuple[Reading, Mask]]:
        if status := self.maybe(Role.FAN_STATUS):
            yield status, status.values > 0.5
        # A speed that never changes and is next to nothing is not wired up.
        if (speed := self.maybe(Role.FAN_SPEED)) and not 0 < np.nanmax(speed.values) < 2 * TURNING:
            yield speed, speed.values > TURNING
        if self.kind is EquipmentKind.AIR_HANDLER:
            for reading in filter(None, map(self.maybe, (Role.DUCT_PRESSURE, Role.AIRFLOW))):
                low, high = np.nanquantile(reading.values, (0.02, 0.9))
                if low < MOVING_AIR * high:
                    yield reading, reading.values > MOVING_AIR * high

    def _usable(self, reading: Reading) -> bool:
        if reading.point.role in POSITIONS and not reading.scaled:
            return False
        doubted = sum(int(rows.sum()) for rows in self.site.doubted.get(reading.sensor, ()))
        return bool(np.count_nonzero(reading.known) > USABLE * doubted)

    def _why_not(self, reading: Reading) -> CannotRunError:
        if reading.point.role in POSITIONS and not reading.scaled:
            return CannotRunError(f"{reading.point.name} as a percentage")
        return CannotRunError(reading.point.name, Standing.VOID)


def _preference(point: Point) -> tuple[bool, float]:
    return point.signal is Signal.COMMAND, -point.confidence


def _filled(values: Floats, fill: Floats) -> Floats:
    return np.where(np.isnan(values), fill, values)
