"""The commands that read and save files."""

from pathlib import Path
from typing import Annotated

import typer

from commands.shared import (
    Edges,
    Files,
    Json,
    Nodes,
    read_log,
    reading,
    topology_of,
    write_file,
)
from components.printed.text import as_json, one_line
from ingest import ReadOptions


@reading
def inspect(options: ReadOptions, files: Files, json: Json = False) -> None:
    """Show what is read from the files: times, sensors, and what was cleaned."""
    from components.printed.dataset import dataset_json, dataset_text
    from workspace.points import of_log

    dataset = read_log(files, options)
    print(as_json(dataset_json(dataset, of_log(dataset))) if json else dataset_text(dataset))


@reading
def points(
    options: ReadOptions,
    files: Annotated[list[Path], typer.Argument(help="Logs, or lists with a column `name`.")],
    csv: Annotated[Path | None, typer.Option(help="Write the mapping here as CSV.")] = None,
    json: Json = False,
) -> None:
    """Say what each point is: its role and its equipment."""
    from components.printed.points import mapping_csv, points_json, points_text
    from workspace.point_files import points_in

    found, units = points_in(files, options, lambda: read_log(files, options))
    if csv:
        write_file(csv, mapping_csv(found, units), files)
    print(as_json(points_json(found)) if json else points_text(found))


@reading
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

    given = topology_of(nodes, edges)
    saved = imports.import_files(files, options, name, catalog.named(append) if append else None)
    if given:
        topology.attach(saved.id, given)
    if json:
        print(as_json({"id": saved.id, "name": saved.title, "description": saved.description}))
    else:
        print(one_line(f"Saved {saved.title} as {saved.id}: {saved.description}."))
