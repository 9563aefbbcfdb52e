"""NEM12, in which a record's first field gives its type, as tables with a day in each row."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from ingest.cells import Cell, classify
from ingest.delimited import Row
from ingest.errors import ReadError

_MINUTES_A_DAY = 1440


def is_nem12(rows: Sequence[Row]) -> bool:
    types = [row[0].strip() for row in rows[:12]]
    if types[0] == "100" and [cell.strip().upper() for cell in rows[0][1:2]] == ["NEM12"]:
        return True
    return any(
        pair == ("200", "300") and len(rows[index]) >= 9 and not rows[index][7].isdigit()
        for index, pair in enumerate(pairwise(types))
    )


def nem12_to_rows(records: Iterable[Row], name: str) -> list[list[Row]]:
    """One table, header first, for each interval length."""
    tables: dict[int, list[Row]] = {}
    point, unit, count = "", "", 0
    for record in records:
        kind = record[0].strip() if record else ""
        if kind == "200":
            minutes = int(record[8]) if len(record) > 8 and record[8].strip().isdigit() else 0
            if not minutes or _MINUTES_A_DAY % minutes:
                raise ReadError(f"{name}: a NEM12 200 record has no valid interval length.")
            point, unit, count = f"{record[1]}: {record[4]}", record[7], _MINUTES_A_DAY // minutes
            times = [f"{at // 60:02}:{at % 60:02}" for at in range(0, _MINUTES_A_DAY, minutes)]
            tables.setdefault(count, [["date", "name", "unit", *times]])
        elif kind == "300":
            if not count:
                raise ReadError(f"{name}: a NEM12 300 record has no 200 record before it.")
            if len(record) > 2 + count and classify(record[2 + count]) == Cell.NUMBER:
                raise ReadError(
                    f"{name}: a NEM12 300 record has more than the {count} readings that its "
                    "interval length allows."
                )
            if len(record) < 2 + count:
                raise ReadError(
                    f"{name}: a NEM12 300 record has {len(record)} fields, too few for "
                    f"{count} readings."
                )
            null = record[2 + count : 3 + count] == ["N"]
            values = [""] * count if null else record[2 : 2 + count]
            tables[count].append([record[1], point, unit, *values])
        elif kind == "400" and len(record) > 3 and record[3] == "N" and count:
            _blank_intervals(tables[count], record)
    if all(len(table) == 1 for table in tables.values()):
        raise ReadError(f"{name}: this NEM12 file has no 300 record, so no readings.")
    return [table for table in tables.values() if len(table) > 1]


def _blank_intervals(table: list[Row], record: Row) -> None:
    if len(table) > 1 and record[1].isdigit() and record[2].isdigit():
        for index in range(2 + max(1, int(record[1])), min(3 + int(record[2]), len(table[-1]))):
            table[-1][index] = ""
