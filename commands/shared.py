"""The arguments that commands share, and reading and writing the files that they name."""

import functools
import inspect as introspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from ingest import Correction, Dataset, ReadError, ReadOptions, read
from ingest.topology import Topology, read_topology
from workspace.errors import WorkspaceError
from workspace.settings import parse_duration

Files = Annotated[list[Path], typer.Argument(help="Sensor logs. Several are merged into one.")]
Nodes = Annotated[Path | None, typer.Option(help="A table of id, and x and y or lon and lat.")]
Edges = Annotated[Path | None, typer.Option(help="A table of source, target and perhaps open.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]


def _read_options(
    timezone: Annotated[str | None, typer.Option(help="Such as Europe/Berlin.")] = None,
    date_order: Annotated[str | None, typer.Option(help="dmy, mdy or ymd.")] = None,
    decimal: Annotated[str | None, typer.Option(help="The decimal mark: . or ,")] = None,
    encoding: Annotated[str | None, typer.Option(help="Such as cp1252.")] = None,
    step: Annotated[str | None, typer.Option(help="Resample to this, such as 15min.")] = None,
    interval_end: Annotated[
        bool | None,
        typer.Option("--interval-end/--interval-start", help="What a time stamp marks."),
    ] = None,
    year: Annotated[int | None, typer.Option(help="For dates that have none.")] = None,
    leave_out: Annotated[
        list[str] | None, typer.Option(help="A sensor to leave out. May be repeated.")
    ] = None,
) -> ReadOptions:
    sensors = {name: Correction(leave_out=True) for name in leave_out or ()}
    seconds = parse_duration(step) if step else None
    return ReadOptions(
        timezone, date_order, decimal, encoding, seconds, interval_end, year, sensors
    )


def reading(command: Callable[..., None]) -> Callable[..., None]:
    """Turn a command's `options` parameter into the reader's flags, unless it has one's name."""
    own = dict(introspect.signature(command).parameters)
    del own["options"]
    flags = introspect.signature(_read_options).parameters
    added = {name: flag for name, flag in flags.items() if name not in own}

    @functools.wraps(command)
    def with_flags(**given: Any) -> None:
        options = _read_options(**{name: given.pop(name) for name in added})
        command(**given, options=options)

    parameters = {**own, **added}
    vars(with_flags)["__signature__"] = introspect.Signature(list(parameters.values()))
    with_flags.__annotations__ = {name: one.annotation for name, one in parameters.items()}
    return with_flags


def read_log(files: list[Path], options: ReadOptions) -> Dataset:
    dataset = read(files, options)
    known = {sensor.detected_name for sensor in (*dataset.sensors, *dataset.left_out)}
    if unknown := set(options.sensors) - known:
        raise ReadError(f"There is no sensor {min(unknown)!r}. `offbeat inspect` lists them.")
    return dataset


def topology_of(*files: Path | None) -> Topology | None:
    return read_topology([file for file in files if file]) if any(files) else None


def title_of(files: list[Path]) -> str:
    return files[0].name + f" and {len(files) - 1} more" * (len(files) > 1)


def write_file(path: Path, text: str, inputs: list[Path]) -> None:
    if path.exists() and any(map(path.samefile, inputs)):
        raise WorkspaceError(f"{path} is an input, and is not overwritten.")
    try:
        path.write_text(text, encoding="utf-8")
    except OSError as error:
        raise WorkspaceError(f"{path} cannot be written: {error.strerror}.") from error
