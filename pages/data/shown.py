"""What the page shows: a dataset as it is, or a draft that has not been saved.

A request is `{"data": id}`. A draft adds `recipe` and `title`, and `replaces` if it would
take that dataset's place: the time of the change that the draft started from.
"""

from dataclasses import dataclass

from ingest import Dataset, ReadError, Table
from pages.framing import offered
from pages.gate import Gate, Progress, Settings
from workspace import catalog, datasets, imports
from workspace.catalog import Recipe


@dataclass(frozen=True)
class Shown:
    """`recipe` is None for a demo or an opened file, which cannot be changed."""

    title: str
    recipe: Recipe | None
    content: Dataset | Table | ReadError
    draft: bool = False


def _lookup(request: Settings) -> Shown | None:
    if "recipe" not in request:
        entry = datasets.find(request["data"], offered())
        content = (datasets.load if entry.has_time else datasets.load_table)(entry.id)
        return Shown(entry.title, catalog.get(entry.id).recipe if entry.saved else None, content)
    recipe = Recipe.from_json(request["recipe"])
    preview = imports.cached_preview(recipe)
    if preview is None:
        return None
    return Shown(request["title"], recipe, preview.content(), draft=True)


def _compute(request: Settings, progress: Progress) -> None:
    imports.make_preview(Recipe.from_json(request["recipe"]), progress)


GATE = Gate("data", _lookup, _compute).register()
