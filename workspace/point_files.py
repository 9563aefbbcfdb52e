"""The points of files that are not stored: of a log, or of bare lists of names."""

from collections.abc import Callable, Sequence
from pathlib import Path

from analytics.points import Point, identify
from ingest import Dataset, NoTimeError, ReadError, ReadOptions
from ingest.errors import NotATableError
from ingest.point_lists import PointList, find_point_lists
from workspace import points

_NO_NAMES = "For a list of points, head its column of names `name`."


def points_in(
    files: Sequence[Path], options: ReadOptions, read_log: Callable[[], Dataset]
) -> tuple[tuple[Point, ...], list[str]]:
    """The points and their units. A list gives one for each of its rows, in order."""
    lists: list[PointList] = []
    others: dict[Path, ReadError | None] = {}
    for file in files:
        try:
            found = find_point_lists(file, options.encoding)
        except ReadError as error:  # It may still be a log whose title begins with `Name`.
            others[file] = error
            continue
        lists += found
        if not found:
            others[file] = None
    if others or any(one.may_be_a_log for one in lists):
        sure = [one.title for one in lists if not one.may_be_a_log]
        try:
            log = read_log()
            return points.of_log(log, options), [sensor.unit for sensor in log.sensors]
        except (NoTimeError, NotATableError) as error:
            if others:
                raise _refusal(others, sure, error) from None
        except ReadError:
            if others or _repeat_names(lists):
                raise
    if empty := [one.title for one in lists if not one.names]:
        raise ReadError(f"{empty[0]}: no points follow the header.")
    units = [unit for one in lists for unit in one.units]
    return identify([name for one in lists for name in one.names], units), units


def _repeat_names(lists: Sequence[PointList]) -> bool:
    return any(len(set(one.names)) < len(one.names) for one in lists)


def _refusal(others: dict[Path, ReadError | None], lists: list[str], error: ReadError) -> ReadError:
    if as_list := next(filter(None, others.values()), None):
        return as_list
    if lists:
        other = next(iter(others)).name
        return ReadError(f"{lists[0]} is a list of points, and {other} is not. Give them apart.")
    return ReadError(f"{error} {_NO_NAMES}")
