"""The `offbeat` command. Each command imports what it needs, so that the others start fast."""

import functools
import inspect as introspect
import io
import os
import sys
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from components.printed.text import as_json, one_line
from ingest import AmbiguousError, Correction, Dataset, ReadError, ReadOptions, read, read_table
from ingest.topology import Topology, read_topology
from workspace.errors import REFUSALS, WorkspaceError
from workspace.settings import parse_duration

_REFUSED = 2

commands = typer.Typer(
    help="See which days and sensors are off their usual rhythm, and why. "
    "With no command, `offbeat [FILE...]` serves the app.",
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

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


def _reading(command: Callable[..., None]) -> Callable[..., None]:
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


def _read(files: list[Path], options: ReadOptions) -> Dataset:
    dataset = read(files, options)
    known = {sensor.detected_name for sensor in (*dataset.sensors, *dataset.left_out)}
    if unknown := set(options.sensors) - known:
        raise ReadError(f"There is no sensor {min(unknown)!r}. `offbeat inspect` lists them.")
    return dataset


@commands.command()
@_reading
def serve(
    options: ReadOptions,
    files: Annotated[list[Path] | None, typer.Argument(help="Sensor logs to open.")] = None,
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 8050,
    browser: Annotated[bool, typer.Option(help="Open the app in a browser.")] = True,
) -> None:
    """Serve the app, on the files given or on what the workspace holds."""
    from workspace import datasets

    opened = []
    if files:
        opened.append(datasets.open_for_viewing(_read(files, options), _title(files)))

    import app

    app.serve(opened, host, port, browser=browser)


@commands.command()
@_reading
def inspect(options: ReadOptions, files: Files, json: Json = False) -> None:
    """Show what is read from the files: times, sensors, and what was cleaned."""
    from components.printed.dataset import dataset_json, dataset_text

    dataset = _read(files, options)
    print(as_json(dataset_json(dataset)) if json else dataset_text(dataset))


@commands.command("import")
@_reading
def import_files(
    options: ReadOptions,
    files: Files,
    name: Annotated[str | None, typer.Option(help="What to call the dataset.")] = None,
    append: Annotated[
        str | None, typer.Option(help="Add the files to the dataset with this name or id.")
    ] = None,
    nodes: Nodes = None,
    edges: Edges = None,
    json: Json = False,
) -> None:
    """Save the files as a dataset in the workspace."""
    from workspace import catalog, imports, topology

    given = _topology(nodes, edges)
    saved = imports.import_files(files, options, name, catalog.named(append) if append else None)
    if given:
        topology.attach(saved.id, given)
    if json:
        print(as_json({"id": saved.id, "name": saved.title, "description": saved.description}))
    else:
        print(one_line(f"Saved {saved.title} as {saved.id}: {saved.description}."))


@commands.command()
@_reading
def behavior(
    options: ReadOptions,
    files: Files,
    kernel: Annotated[
        Literal["linear", "rbf", "isomap", "lle", "laplacian"],
        typer.Option(case_sensitive=False, help="How readings are compared."),
    ] = "linear",
    period: Annotated[str, typer.Option(help="day, week, or a length such as 8h.")] = "day",
    step: Annotated[
        str | None, typer.Option(help="The length of one point of a curve, such as 30min.")
    ] = None,
    json: Json = False,
) -> None:
    """Turn each day into one curve, and rank the days by their distance from the usual one."""
    from analytics.cmds import Kernel
    from components.printed.behavior import behavior_json, behavior_text
    from workspace.behavior import BehaviorSettings, analyze

    slot_seconds = parse_duration(step) if step else None
    settings = BehaviorSettings(Kernel(kernel), parse_duration(period), slot_seconds)
    result = analyze(_read(files, options), settings)
    print(as_json(behavior_json(result)) if json else behavior_text(result))


@commands.command()
@_reading
def findings(
    options: ReadOptions,
    files: Files,
    sensitivity: Annotated[int, typer.Option(min=1, max=5, help="Higher flags more days.")] = 3,
    holidays: Annotated[str, typer.Option(help="Such as US,2025-12-24..2025-12-31.")] = "",
    reference: Annotated[str, typer.Option(help="Known to be good: 2025-01-06..2025-02-28.")] = "",
    price: Annotated[float | None, typer.Option(help="The price of a kWh.")] = None,
    currency: Annotated[str, typer.Option(help="Written after each cost.")] = "",
    report: Annotated[Path | None, typer.Option(help="Write an HTML report here.")] = None,
    csv: Annotated[Path | None, typer.Option(help="Write the findings here as CSV.")] = None,
    json: Json = False,
) -> None:
    """Say which days are off, which sensor is to blame, and what it looks like."""
    from components.findings.report import findings_csv, findings_html
    from components.printed.findings import findings_json, findings_text
    from workspace.findings import assess, review
    from workspace.site import Site

    site = Site(holidays, reference, price, currency)
    dataset = _read(files, options)
    result = review(dataset, assess(dataset, site), sensitivity, site)
    if report:
        _write(report, findings_html(result, _title(files)), files)
    if csv:
        _write(csv, findings_csv(result), files)
    print(as_json(findings_json(result)) if json else findings_text(result))


@commands.command()
@_reading
def network(
    options: ReadOptions,
    files: Files,
    nodes: Nodes = None,
    edges: Edges = None,
    distance: Annotated[
        Literal["euclidean", "correlation", "dtw"],
        typer.Option(case_sensitive=False, help="How days are compared."),
    ] = "euclidean",
    clusters: Annotated[int, typer.Option(min=2, max=30, help="How many to find.")] = 12,
    representative: Annotated[
        Literal["mean", "medoid"], typer.Option(help="Of a cluster.")
    ] = "mean",
    json: Json = False,
) -> None:
    """Map and cluster every station's days, and lay the network out."""
    from analytics.patterns import Distance
    from components.printed.network import network_json, network_text
    from workspace.network import NetworkSettings, analyze, straighten

    given = _topology(nodes, edges)
    settings = NetworkSettings(Distance(distance), clusters, representative)
    result = analyze(_read(files, options), given, settings)
    layout = straighten(result)
    print(as_json(network_json(result, layout)) if json else network_text(result, layout))


@commands.command()
@_reading
def radii(
    options: ReadOptions,
    file: Annotated[Path, typer.Argument(help="A table, a distance matrix or a sensor log.")],
    metric: Annotated[
        Literal["euclidean", "curves", "dtw", "eskin", "gower", "precomputed"] | None,
        typer.Option(case_sensitive=False, help="By default, what suits the table."),
    ] = None,
    standardize: Annotated[bool, typer.Option(help="Give each column the same spread.")] = False,
    dimensions: Annotated[int, typer.Option(min=1, max=100, help="Of the map.")] = 2,
    label: Annotated[str, typer.Option(help="A column of groups, which is not compared.")] = "",
    items: Annotated[
        Literal["rows", "days", "sensors"], typer.Option(help="What the points are.")
    ] = "rows",
    algorithm: Annotated[Literal["descent", "metropolis"], typer.Option()] = "descent",
    solver: Annotated[
        Literal["assignment", "lp"], typer.Option(help="For the radii.")
    ] = "assignment",
    seed: Annotated[int, typer.Option(min=0)] = 0,
    scree: Annotated[bool, typer.Option(help="Also give the total in each dimension.")] = False,
    json: Json = False,
) -> None:
    """Map the rows of a table, each with a radius that bounds its error."""
    from dataclasses import replace

    from analytics import radii as analysis
    from components.printed.radii import radii_json, radii_text
    from workspace.items import Choice, of_log, of_table
    from workspace.radii import RadiiSettings, project

    choice = Choice(items, metric or "", standardize, label, seed=seed)
    if items == "rows":
        things = of_table(read_table(file, options), choice)
    else:
        things = of_log(_read([file], options), choice)
    found = project(things, RadiiSettings(choice, algorithm, analysis.Solver(solver)), dimensions)
    if scree:
        found = replace(found, scree=analysis.scree(things.distances, found.circles))
    print(as_json(radii_json(found)) if json else radii_text(found))


def _topology(*files: Path | None) -> Topology | None:
    return read_topology([file for file in files if file]) if any(files) else None


def _title(files: list[Path]) -> str:
    return files[0].name + f" and {len(files) - 1} more" * (len(files) > 1)


def _write(path: Path, text: str, inputs: list[Path]) -> None:
    if path.exists() and any(map(path.samefile, inputs)):
        raise WorkspaceError(f"{path} is an input, and is not overwritten.")
    try:
        path.write_text(text, encoding="utf-8")
    except OSError as error:
        raise WorkspaceError(f"{path} cannot be written: {error.strerror}.") from error


def main() -> None:
    sys.exit(run(sys.argv[1:]))


def run(arguments: list[str]) -> int:
    """Run a command and return its exit status. A refusal is one line on stderr."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # A pipe on Windows would not take every name.
    if arguments == ["--version"]:
        print(f"offbeat {version('offbeat')}")
        return 0
    try:
        return commands(_with_command(arguments), "offbeat", standalone_mode=False) or 0
    except AmbiguousError as error:
        flag = "--" + error.option.replace("_", "-")
        choices = " or ".join(f"{one.value!r} ({one.label})" for one in error.choices[:3])
        message = f"{error} Add {flag} with {choices}."
    except REFUSALS as error:
        message = str(error)
    except typer.TyperException as error:
        message = error.format_message().replace("Value error, ", "")
    except MemoryError:
        message = "This needs more memory than there is. Try a longer --step or less data."
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    print(f"offbeat: {one_line(message)}", file=sys.stderr)
    return _REFUSED


def _with_command(arguments: list[str]) -> list[str]:
    names = typer.main.get_group(commands).commands
    explicit = arguments and arguments[0] in (*names, "-h", "--help")
    return arguments if explicit else ["serve", *arguments]


if __name__ == "__main__":
    main()
