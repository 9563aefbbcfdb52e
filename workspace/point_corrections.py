"""What users say that their points are.

A correction holds the name that the file gave the point, or that name's pattern, so it outlives
renaming and appended data.
"""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from enum import StrEnum

from workspace.database import transaction


class Scope(StrEnum):
    POINT = "point"
    PATTERN = "pattern"


@dataclass(frozen=True)
class PointCorrection:
    """None keeps what was found, and an empty string makes it unknown.

    Attributes:
        subject: the file's name for the point, or a pattern.
        role: as text, since a later version may no longer have it.
        example: a point of the pattern. Other names in the log can change how patterns are cut.
    """

    scope: Scope
    subject: str
    role: str | None = None
    equipment: str | None = None
    example: str = ""


def listed(dataset_id: str) -> tuple[PointCorrection, ...]:
    with transaction() as database:
        rows = database.execute(
            """SELECT scope, subject, role, equipment, example FROM point_corrections
            WHERE dataset_id = ? ORDER BY scope, subject""",
            (dataset_id,),
        )
        return tuple(PointCorrection(Scope(row[0]), *row[1:]) for row in rows)


def put(dataset_id: str, corrections: Iterable[PointCorrection]) -> None:
    """Store all or none, each in place of any on its subject. One that says nothing is removed."""
    with transaction(write=True) as database:
        database.executemany(
            """INSERT OR REPLACE INTO point_corrections
            VALUES (:dataset_id, :scope, :subject, :role, :equipment, :example)""",
            [{**asdict(one), "dataset_id": dataset_id} for one in corrections],
        )
        database.execute("DELETE FROM point_corrections WHERE role IS NULL AND equipment IS NULL")
