"""From users' files to a saved dataset, by way of a preview."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ingest import (
    Dataset,
    Limits,
    NoTimeError,
    ReadError,
    ReadOptions,
    Table,
    read,
    read_table,
)
from workspace import cache, catalog, datasets, folders, originals, snapshots
from workspace.catalog import Recipe, Saved

_ENDINGS = re.compile(r"(\.(csv|tsv|txt|dat|xlsx?|parquet|gz|zip))+$", re.IGNORECASE)


@dataclass(frozen=True)
class Preview:
    """What reading a recipe gave: a log's snapshot, a plain table, or a refusal."""

    description: str = ""
    snapshot: str | None = None
    table: Table | None = None
    refusal: ReadError | None = None

    def content(self) -> Dataset | Table | ReadError:
        return self.refusal or self.table or datasets.load_snapshot(str(self.snapshot))


def cached_preview(recipe: Recipe) -> Preview | None:
    found: Preview | None = cache.get(_key(recipe))
    if found and found.snapshot:
        return found if (folders.folder(catalog.SNAPSHOTS) / found.snapshot).exists() else None
    return found


def make_preview(recipe: Recipe, progress: Callable[[float, str], None]) -> None:
    if cached_preview(recipe) is None:
        cache.put(_key(recipe), read_recipe(recipe, progress))


def save(
    recipe: Recipe, preview: Preview, title: str, replacing: Saved | None = None, new_id: str = ""
) -> Saved:
    if preview.refusal:
        raise preview.refusal
    return catalog.put(title, preview.description, recipe, preview.snapshot, replacing, new_id)


def import_files(
    paths: Sequence[Path], options: ReadOptions, title: str | None, append_to: Saved | None = None
) -> Saved:
    """Save the files as a new dataset, or add them to one. `options` override its own."""
    recipe = Recipe((), options)
    if append_to:
        own, given = append_to.recipe.options.to_json(), options.to_json()
        sensors = own.get("sensors", {})
        for name, change in given.get("sensors", {}).items():
            sensors[name] = {**sensors.get(name, {}), **change}
        merged = ReadOptions.from_json({**own, **given, "sensors": sensors})
        recipe = replace(append_to.recipe, options=merged)
    recipe = recipe.with_files([originals.keep_file(path) for path in paths])
    title = title or (append_to.title if append_to else default_title(recipe))
    return save(recipe, read_recipe(recipe), title, append_to)


def default_title(recipe: Recipe) -> str:
    first, more = recipe.files[0].name, len(recipe.files) - 1
    return (_ENDINGS.sub("", first).strip()[:150] or "Dataset") + f" and {more} more" * (more > 0)


def read_recipe(recipe: Recipe, progress: Callable[[float, str], None] | None = None) -> Preview:
    sources = [file.source() for file in recipe.files]
    try:
        try:
            dataset = read(sources, recipe.options, progress=progress)
        except NoTimeError:
            if len(sources) > 1:
                raise
            table = read_table(sources[0], recipe.options)
            rows, columns = len(table.values), len(table.names) + len(table.text)
            return Preview(f"A table of {rows:,} rows and {columns:,} columns", table=table)
    except ReadError as error:
        return Preview(refusal=error)
    path = snapshots.save(dataset, folders.folder(catalog.SNAPSHOTS))
    return Preview(datasets.describe(dataset), path.name)


def _key(recipe: Recipe) -> str:
    return cache.key_for("preview", recipe.to_json(), Limits.from_environment())
