"""The commands that analyze a file and print the result."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from commands.shared import (
    Edges,
    Files,
    Json,
    Nodes,
    read_log,
    reading,
    title_of,
    topology_of,
    write_file,
)
from components.printed.text import as_json
from ingest import NoTimeError, ReadOptions, read_table
from workspace.settings import parse_duration


@reading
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
    result = analyze(read_log(files, options), settings)
    print(as_json(behavior_json(result)) if json else behavior_text(result))


@reading
def findings(
    options: ReadOptions,
    files: Files,
    sensitivity: Annotated[int, typer.Option(min=1, max=5, help="Higher flags more days.")] = 3,
    holidays: Annotated[str, typer.Option(help="Such as US,2025-12-24..2025-12-31.")] = "",
    reference: Annotated[str, typer.Option(help="Known to be good: 2025-01-06..2025-02-28.")] = "",
    price: Annotated[float | None, typer.Option(help="The price of a kWh.")] = None,
    currency: Annotated[str, typer.Option(help="Written after each cost.")] = "",
    skip_check: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="Turn a check off. Can be repeated.")
    ] = None,
    limit: Annotated[
        list[str] | None,
        typer.Option(metavar="ID.NAME=VALUE", help="Such as hunting.swing=30. Can be repeated."),
    ] = None,
    report: Annotated[Path | None, typer.Option(help="Write an HTML report here.")] = None,
    csv: Annotated[Path | None, typer.Option(help="Write the findings here as CSV.")] = None,
    json: Json = False,
) -> None:
    """Say what is wrong, since when, what it costs and what to check first."""
    from dataclasses import replace

    from components.findings.records import findings_csv
    from components.findings.report import findings_html
    from components.printed.findings import findings_json, findings_text
    from workspace import limits, points
    from workspace.findings import assess
    from workspace.review import review
    from workspace.site import Site

    site = Site(holidays, reference, price, currency)
    typed = limits.assignments(limit or ())
    dataset = read_log(files, options)
    identified = points.of_log(dataset)
    units = limits.units_of(identified, [one.unit for one in dataset.sensors], dataset.values)
    site = replace(site, checks=limits.settings_from(skip_check or (), typed, units))
    result = review(dataset, assess(dataset, site, corrected=identified), sensitivity, site)
    if report:
        write_file(report, findings_html(result, title_of(files)), files)
    if csv:
        write_file(csv, findings_csv(result), files)
    print(as_json(findings_json(result)) if json else findings_text(result))


@reading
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

    given = topology_of(nodes, edges)
    settings = NetworkSettings(Distance(distance), clusters, representative)
    result = analyze(read_log(files, options), given, settings)
    layout = straighten(result)
    print(as_json(network_json(result, layout)) if json else network_text(result, layout))


@reading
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
        things = of_log(read_log([file], options), choice)
    found = project(things, RadiiSettings(choice, algorithm, analysis.Solver(solver)), dimensions)
    if scree:
        found = replace(found, scree=analysis.scree(things.distances, found.circles))
    print(as_json(radii_json(found)) if json else radii_text(found))


@reading
def markov(
    options: ReadOptions,
    file: Annotated[Path, typer.Argument(help="A sensor log, or a table of series.")],
    sensor: Annotated[str | None, typer.Option(help="By default, the first that moves.")] = None,
    bins: Annotated[int, typer.Option(help="How many levels.")] = 10,
    size: Annotated[int | None, typer.Option(help="How many vertices.")] = None,
    scheme: Annotated[
        Literal["gaussian", "quantile", "uniform"], typer.Option(help="Of the bins.")
    ] = "gaussian",
    reduction: Annotated[
        Literal["gaussian", "flat", "paa"], typer.Option(help="Of the field.")
    ] = "gaussian",
    resolution: Annotated[float, typer.Option(help="Higher finds more communities.")] = 1.0,
    seed: Annotated[int, typer.Option(min=0)] = 0,
    first: Annotated[str, typer.Option("--from", help="An ISO date or time.")] = "",
    last: Annotated[str, typer.Option("--to", help="An ISO date or time.")] = "",
    graphml: Annotated[Path | None, typer.Option(help="Write the graph here.")] = None,
    json: Json = False,
) -> None:
    """Find one signal's operating modes and rare stretches."""
    from analytics.markov import MarkovSettings
    from components.dynamics.graphml import graphml as graphml_of
    from components.printed.dynamics import markov_json, markov_text
    from workspace import dynamics

    settings = MarkovSettings(bins, size, scheme, reduction, resolution, seed)
    try:
        log = read_log([file], options)
        found = dynamics.of_log(log, sensor, dynamics.Span(first, last), settings)
    except NoTimeError:
        if first or last:
            raise
        found = dynamics.of_table(read_table(file, options), sensor, settings)
    if graphml:
        write_file(graphml, graphml_of(found), [file])
    print(as_json(markov_json(found)) if json else markov_text(found))
