"""What users say about findings.

A mark holds dates and a sensor, not a finding, so it outlives recomputing and appended data.
"""

import json
import secrets
from collections.abc import Collection, Mapping
from dataclasses import asdict, dataclass
from datetime import date, timedelta
from enum import StrEnum
from typing import Any

from analytics.findings import Category, Schedule, Weekdays
from workspace.database import transaction
from workspace.errors import WorkspaceError

LONGEST_NOTE = 2_000


class Status(StrEnum):
    OPEN = "open"
    CONFIRMED = "confirmed"
    FIXED = "fixed"
    EXPECTED = "expected"
    DISMISSED = "dismissed"


@dataclass(frozen=True)
class Symptom:
    """What a finding was like when it was marked, so that a fix can be judged without it.

    Attributes:
        check: the id of the check, as text, since a later version may no longer have it.
        direction: 1 if the sensor read too high, -1 if too low, and otherwise 0.
        meter: the file's name for the meter that showed the cost, if there was one.
        points: of a check's finding, the file's name for the first point of each of its parts.
        daily_hours: how long each of those was faulty on an average day.
    """

    check: str
    category: Category
    direction: int
    schedule: Schedule
    lasting: bool = False
    ongoing: bool = False
    meter: str = ""
    points: tuple[str, ...] = ()
    daily_hours: float = 0.0


@dataclass(frozen=True)
class Mark:
    """`sensor` is the name that the file gave it, which renaming does not change.

    Marks of catalog format 1 have no `symptom`.
    """

    first: date
    last: date
    sensor: str
    status: Status = Status.OPEN
    note: str = ""
    kept_out: bool = False
    id: str = ""
    fixed_on: date | None = None
    symptom: Symptom | None = None

    @property
    def days(self) -> list[date]:
        return [self.first + timedelta(n) for n in range((self.last - self.first).days + 1)]


def as_row(mark: Mark) -> dict[str, Any]:
    """Plain values, for the catalog and for a form in the browser."""
    return vars(mark) | {
        "first": mark.first.isoformat(),
        "last": mark.last.isoformat(),
        "fixed_on": mark.fixed_on and mark.fixed_on.isoformat(),
        "symptom": mark.symptom and json.dumps(_symptom_row(mark.symptom)),
    }


def from_row(row: Mapping[str, Any]) -> Mark:
    return Mark(
        date.fromisoformat(row["first"]),
        date.fromisoformat(row["last"]),
        row["sensor"],
        Status(row["status"]),
        row["note"],
        bool(row["kept_out"]),
        row["id"],
        date.fromisoformat(row["fixed_on"]) if row["fixed_on"] else None,
        _symptom(json.loads(row["symptom"])) if row["symptom"] else None,
    )


def listed(dataset_id: str) -> list[Mark]:
    with transaction() as database:
        rows = database.execute(
            "SELECT * FROM marks WHERE dataset_id = ? ORDER BY first, id", (dataset_id,)
        )
        return [from_row(row) for row in rows]


def new_id() -> str:
    return secrets.token_hex(8)


def put(dataset_id: str, mark: Mark) -> None:
    """Store the mark under its id. One that says nothing is removed."""
    if len(mark.note) > LONGEST_NOTE:
        raise WorkspaceError(f"A note can have up to {LONGEST_NOTE:,} characters.")
    if mark.status == Status.FIXED and mark.fixed_on is None:
        raise WorkspaceError("Give the date of the fix, such as 2025-03-24.")
    if mark.fixed_on and mark.fixed_on < mark.first:
        raise WorkspaceError(
            f"The fix on {mark.fixed_on} cannot come before the fault, which began on {mark.first}."
        )
    if mark.status == Status.OPEN and not mark.note and not mark.kept_out:
        remove(dataset_id, mark.id)
        return
    with transaction(write=True) as database:
        database.execute(
            """INSERT OR REPLACE INTO marks VALUES (:dataset_id, :id, :first, :last, :sensor,
            :status, :note, :kept_out, :fixed_on, :symptom)""",
            {**as_row(mark), "dataset_id": dataset_id, "id": mark.id or new_id()},
        )


def remove(dataset_id: str, mark_id: str) -> None:
    with transaction(write=True) as database:
        database.execute("DELETE FROM marks WHERE dataset_id = ? AND id = ?", (dataset_id, mark_id))


def kept_out_days(marks: Collection[Mark]) -> tuple[date, ...]:
    return tuple(sorted({day for mark in marks if mark.kept_out for day in mark.days}))


def _symptom_row(symptom: Symptom) -> dict[str, Any]:
    """Members are stored by name, since their values are words that may change."""
    schedule = symptom.schedule
    return asdict(symptom) | {
        "category": symptom.category.name,
        "schedule": [schedule.weekdays.name, int(schedule.start), int(schedule.end)],
    }


def _symptom(row: dict[str, Any]) -> Symptom:
    weekdays, start, end = row.pop("schedule")
    category, schedule = Category[row.pop("category")], Schedule(Weekdays[weekdays], start, end)
    points = tuple(row.pop("points", ()))
    return Symptom(**row, category=category, schedule=schedule, points=points)
