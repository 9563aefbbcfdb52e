"""What users say about findings.

A mark holds dates and a sensor, not a finding, so it outlives recomputing and appended data.
"""

import secrets
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from enum import StrEnum

from workspace.database import transaction
from workspace.errors import WorkspaceError

LONGEST_NOTE = 2_000


class Status(StrEnum):
    OPEN = "open"
    CONFIRMED = "confirmed"
    EXPECTED = "expected"
    DISMISSED = "dismissed"


@dataclass(frozen=True)
class Mark:
    """`sensor` is the name that the file gave it, which renaming does not change."""

    first: date
    last: date
    sensor: str
    status: Status = Status.OPEN
    note: str = ""
    kept_out: bool = False
    id: str = ""

    @property
    def days(self) -> list[date]:
        return [self.first + timedelta(n) for n in range((self.last - self.first).days + 1)]


def listed(dataset_id: str) -> list[Mark]:
    with transaction() as database:
        rows = database.execute(
            "SELECT * FROM marks WHERE dataset_id = ? ORDER BY first, id", (dataset_id,)
        )
        return [
            Mark(
                date.fromisoformat(row["first"]),
                date.fromisoformat(row["last"]),
                row["sensor"],
                Status(row["status"]),
                row["note"],
                bool(row["kept_out"]),
                row["id"],
            )
            for row in rows
        ]


def new_id() -> str:
    return secrets.token_hex(8)


def put(dataset_id: str, mark: Mark) -> None:
    """Store the mark under its id. One that says nothing is removed."""
    if len(mark.note) > LONGEST_NOTE:
        raise WorkspaceError(f"A note can have up to {LONGEST_NOTE:,} characters.")
    if mark.status == Status.OPEN and not mark.note and not mark.kept_out:
        remove(dataset_id, mark.id)
        return
    dates = {"first": mark.first.isoformat(), "last": mark.last.isoformat()}
    with transaction(write=True) as database:
        database.execute(
            """INSERT OR REPLACE INTO marks
            VALUES (:dataset_id, :id, :first, :last, :sensor, :status, :note, :kept_out)""",
            {**vars(mark), **dates, "dataset_id": dataset_id, "id": mark.id or new_id()},
        )


def remove(dataset_id: str, mark_id: str) -> None:
    with transaction(write=True) as database:
        database.execute("DELETE FROM marks WHERE dataset_id = ? AND id = ?", (dataset_id, mark_id))


def assign(
    marks: Sequence[Mark], findings: Sequence[tuple[date, date, Sequence[str]]]
) -> list[Mark | None]:
    """The mark of each finding, given as its first day, last day and sensors in order of blame.

    A mark goes to one finding at most: one that overlaps its dates and blames its sensor. The
    higher the blame and then the longer the overlap, the better the match.
    """
    matches = sorted(
        (sensors.index(mark.sensor), max(first, mark.first) - min(last, mark.last), at, which)
        for at, (first, last, sensors) in enumerate(findings)
        for which, mark in enumerate(marks)
        if mark.sensor in sensors and mark.first <= last and first <= mark.last
    )
    assigned: list[Mark | None] = [None] * len(findings)
    used = set()
    for *_, at, which in matches:
        if assigned[at] is None and which not in used:
            assigned[at] = marks[which]
            used.add(which)
    return assigned


def kept_out_days(marks: Collection[Mark]) -> tuple[date, ...]:
    return tuple(sorted({day for mark in marks if mark.kept_out for day in mark.days}))
