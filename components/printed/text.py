"""The two forms of output that every command shares."""

from collections.abc import Mapping, Sequence
from typing import Any

import orjson

from analytics.periods import LeftOutPeriod, LeftOutSensor
from components.words import iso_label, left_out_lines


def as_json(content: Mapping[str, Any]) -> str:
    """One object, with `null` for a missing number."""
    return orjson.dumps(content, option=orjson.OPT_SERIALIZE_NUMPY).decode()


def one_line(text: str) -> str:
    """Text from a file may hold line breaks, or codes that a terminal would act on."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def columns(header: Sequence[str], rows: Sequence[Sequence[str]], right: Sequence[int] = ()) -> str:
    """A table in which the columns numbered in `right` are aligned to the right."""
    cells = [[one_line(cell) for cell in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    lines = [
        "  ".join(
            cell.rjust(widths[index]) if index in right else cell.ljust(widths[index])
            for index, cell in enumerate(row)
        ).rstrip()
        for row in cells
    ]
    return "\n".join(lines)


def left_out_json(
    periods: Sequence[LeftOutPeriod], sensors: Sequence[LeftOutSensor]
) -> dict[str, Any]:
    return {
        "left_out_days": [{"date": iso_label(one.start), "reason": one.reason} for one in periods],
        "left_out_sensors": [{"name": one.name, "reason": one.reason} for one in sensors],
    }


def left_out_text(
    periods: Sequence[LeftOutPeriod], sensors: Sequence[LeftOutSensor], period_seconds: int
) -> str:
    lines = left_out_lines(periods, sensors, period_seconds)
    return "\n".join(one_line(f"Left out {what}: {why}") for what, why in lines)
