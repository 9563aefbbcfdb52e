"""What a caller may say about a read: the files, the options and the limits."""

import math
import os
import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields
from datetime import timedelta, timezone, tzinfo
from pathlib import Path
from typing import Any, Self
from zoneinfo import ZoneInfo

from ingest.dataset import Kind
from ingest.errors import LimitError, ReadError

DATE_ORDERS = ("dmy", "mdy", "ymd")
DECIMAL_MARKS = (".", ",")


def named_zone(name: str) -> tzinfo:
    """The zone for an IANA name, or for a fixed offset such as UTC+02:00."""
    if fixed := re.fullmatch(r"UTC([+-])(\d\d):(\d\d)", name):
        offset = timedelta(hours=int(fixed[2]), minutes=int(fixed[3]))
        return timezone(offset if fixed[1] == "+" else -offset)
    return ZoneInfo(name)


@dataclass(frozen=True)
class Source:
    """A file, and the name by which its owner knows it."""

    path: Path
    name: str


def as_source(path: Path | Source) -> Source:
    return path if isinstance(path, Source) else Source(Path(path), Path(path).name)


@dataclass(frozen=True)
class Correction:
    """Changes to one sensor. None keeps what was detected."""

    name: str | None = None
    unit: str | None = None
    kind: Kind | None = None
    group: str | None = None
    counter: bool | None = None
    held: bool | None = None
    keep_masked: bool = False
    leave_out: bool = False


@dataclass(frozen=True)
class ReadOptions:
    """Answers and corrections. None leaves the matter to detection.

    Attributes:
        timezone: an IANA name, or an offset such as UTC+02:00. UTC and offset stamps are shown in
            it; other stamps are taken to be in it.
        date_order: "dmy", "mdy" or "ymd". Dates with a four-digit year first ignore it.
        decimal: "." or ",".
        encoding: a Python codec name. A byte-order mark overrides it.
        step: seconds between rows of the result.
        interval_end: whether a stamp marks the end of its interval.
        year: the year in which stamps without a year begin.
        sensors: corrections, keyed by `Sensor.detected_name`.
    """

    timezone: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    step: int | None = None
    interval_end: bool | None = None
    year: int | None = None
    sensors: Mapping[str, Correction] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        if self.date_order not in (None, *DATE_ORDERS):
            raise ReadError(f"The date order must be dmy, mdy or ymd, not {self.date_order!r}.")
        if self.decimal not in (None, *DECIMAL_MARKS):
            raise ReadError(f"The decimal mark must be '.' or ',', not {self.decimal!r}.")
        if self.step is not None and not (isinstance(self.step, int) and 1 <= self.step < 2**31):
            raise ReadError(f"The step must be a whole number of seconds, not {self.step!r}.")
        if self.year is not None and not (isinstance(self.year, int) and 1900 <= self.year <= 2200):
            raise ReadError(f"The year must be from 1900 to 2200, not {self.year!r}.")
        try:
            if self.timezone is not None:
                named_zone(self.timezone)
        except (KeyError, ValueError, OSError, TypeError):
            raise ReadError(
                f"Unknown time zone {self.timezone!r}. Use a name such as Europe/Berlin."
            ) from None
        try:
            if self.encoding is not None:
                "a".encode(self.encoding)
        except (LookupError, ValueError):
            raise ReadError(
                f"Unknown encoding {self.encoding!r}. Use a name such as cp1252."
            ) from None

    def to_json(self) -> dict[str, Any]:
        """Plain values for `json.dumps`, with the defaults left out."""
        sensors = {
            name: {key: value for key, value in asdict(change).items() if value != _UNCHANGED[key]}
            for name, change in sorted(self.sensors.items())
        }
        plain = {item.name: getattr(self, item.name) for item in fields(self)}
        plain["sensors"] = sensors or None
        return {key: value for key, value in plain.items() if value is not None}

    @classmethod
    def from_json(cls, plain: Mapping[str, Any]) -> Self:
        """The inverse of `to_json`."""
        try:
            sensors = {
                name: Correction(**{**change, "kind": change.get("kind") and Kind(change["kind"])})
                for name, change in plain.get("sensors", {}).items()
            }
            return cls(**{**plain, "sensors": sensors})
        except ReadError:
            raise
        except (TypeError, ValueError, AttributeError) as error:
            raise ReadError(f"The read options are not valid: {error}.") from None


_UNCHANGED: Mapping[str, Any] = asdict(Correction())


@dataclass(frozen=True)
class Limits:
    """The most that a read accepts. The defaults suit a machine with 16 GB of memory.

    Attributes:
        file_bytes: the size of one file as given.
        unpacked_bytes: the size of one archive's or workbook's content.
        columns: columns in one table, and sensors in the result.
        cells: rows times sensors in the result, at 8 bytes each.
    """

    file_bytes: int = 1_000_000_000
    unpacked_bytes: int = 2_000_000_000
    columns: int = 10_000
    cells: int = 250_000_000

    @classmethod
    def from_environment(cls) -> Self:
        """The defaults, each replaced by its OFFBEAT_MAX_<FIELD> variable where that is set."""
        given = {}
        for item in fields(cls):
            variable = f"OFFBEAT_MAX_{item.name.upper()}"
            if text := os.environ.get(variable):
                try:
                    number = float(text)
                except ValueError:
                    number = math.nan
                if not 1 <= number < math.inf:
                    raise ReadError(f"{variable} must be a positive number, not {text!r}.")
                given[item.name] = int(number)
        return cls(**given)

    def check_table(self, name: str, rows: int, columns: int, advice: str = "") -> None:
        if columns > self.columns:
            raise LimitError(
                f"{name}: {columns:,} columns are over the limit of {self.columns:,} "
                "(OFFBEAT_MAX_COLUMNS)."
            )
        if rows * columns > self.cells:
            raise LimitError(
                f"{name}: {rows:,} rows by {columns:,} columns are over the limit of "
                f"{self.cells:,} cells (OFFBEAT_MAX_CELLS).{advice}"
            )
