"""The Data page's layout: the drop zone, and under it whatever is shown."""

from typing import Any

import dash
from dash import dcc, html

from analytics.coverage import daily_coverage
from components.charts import graph
from components.data.tables import first_rows, sensor_grid
from components.widgets import card, choice, field, marked_button, menu, popover
from components.words import count_label, span_label
from ingest import AmbiguousError, Dataset, Limits, ReadError, Table
from pages.data import ids
from pages.data import points as points_view
from pages.data.options import options_form
from pages.data.shown import GATE, Shown
from pages.framing import Content, Query, one_of, setting_id
from pages.gate import Settings
from workspace import callers, point_corrections, points, topology, visitors
from workspace.datasets import Entry
from workspace.settings import format_duration, is_demo

_VIEWS = {"": "Readings", "points": "Equipment and points"}


def build(entry: Entry, query: Query) -> Content:
    main = [
        dcc.Store(id=ids.UPLOADED),
        _drop_zone(),
        html.P(id=ids.PROBLEM, className="problem", role="alert"),
        GATE.layout("Reading the files", {"data": entry.id}),
        html.Div(id=ids.BODY, className="stack"),
    ]
    views = choice(setting_id("view"), _VIEWS, one_of(_VIEWS, query.get("view")), "segments views")
    return Content(html.Div(main, className="stack data"), [views] if entry.has_time else [])


def body(shown: Shown, request: Settings, query: Query) -> list[Any]:
    content = shown.content
    if isinstance(content, ReadError):
        return [_refusal(shown, content)]
    # A draft has no id yet to keep corrections under.
    if query.get("view") == "points" and isinstance(content, Dataset) and not shown.draft:
        return points_view.view(request["data"])
    top = html.Div(
        [html.H1(_headline(shown, content)), _actions(shown, request)], className="headline"
    )
    reading = card("How it was read", _reading(shown, content), kind="reading")
    rows = first_rows(ids.FIRST_ROWS, content)
    if isinstance(content, Table):
        return [top, html.Div([reading, card("First rows", rows)], className="details tall")]
    sensors = _sensor_table(shown, content, request)
    tables = card(
        "Sensors",
        html.Div([sensors, rows], id=ids.TABLES, className="tables shows-sensors"),
        tools=[choice(ids.TABLE_KIND, {"sensors": "Details", "rows": "First rows"}, "sensors")],
        how_to_read="The figures are over the cleaned readings. In your own datasets, click a cell "
        "to correct it, and untick Use to leave a sensor out. A counter is a running total, shown "
        "as use per step. A held sensor keeps its value until its next reading. The original "
        "files are kept, so every change can be undone.",
    )
    return [top, _maps(content, query), html.Div([reading, tables], className="details")]


def _sensor_table(shown: Shown, dataset: Dataset, request: Settings) -> Any:
    options = shown.recipe.options if shown.recipe else None
    is_new = shown.draft and "replaces" not in request
    corrections = () if is_new else point_corrections.listed(request["data"])
    found = points.of_log(dataset, options, corrections)
    settled = points.with_set_equipment(dataset, found, corrections)
    return sensor_grid(ids.SENSORS, dataset, options, found, settled)


def _drop_zone() -> html.Div:
    settings: dict[str, Any] = {
        "data-url": dash.get_relative_path("/api/uploads"),
        "data-most-bytes": Limits.from_environment().file_bytes,
    }
    words = "or drop them anywhere here: CSV, Excel or Parquet, also zipped. Several are merged."
    if is_demo():
        size, kept = settings["data-most-bytes"] / 1e6, format_duration(visitors.lifetime_seconds())
        words = f"of up to {size:g} MB. Only this browser sees them, and they go after {kept}."
    parts = [
        _file_button("Add files", "new", "button primary"),
        html.Span(words, className="when-idle"),
        html.Span(id=ids.UPLOAD_STATUS, className="when-uploading"),
        html.Progress(id=ids.UPLOAD_BAR, max="1", className="when-uploading", title="Upload"),
        _file_button("Cancel", "cancel", "button when-uploading"),
    ]
    return html.Div(parts, className="drop-zone", hidden=not _may_upload(), **settings)


def _may_upload() -> bool:
    return is_demo() or callers.current.get().may_store


def _file_button(label: str, purpose: str, style: str = "button") -> html.Button:
    return marked_button(label, "upload", purpose, style)


def _button(label: str, name: str, style: str = "") -> html.Button:
    return html.Button(label, id=ids.action(name), className=f"button {style}")


def _headline(shown: Shown, content: Dataset | Table) -> list[Any]:
    badge = html.Span("Not saved yet", className="badge") if shown.draft else None
    if isinstance(content, Table):
        size = count_label(len(content.values), "row")
        return [badge, "A table of ", html.Strong(size), " with no dates."]
    coverage = daily_coverage(content.instants, content.clock, content.values, content.step_seconds)
    return [
        badge,
        html.Strong(count_label(len(content.sensors), "sensor")),
        f" every {format_duration(content.step_seconds)}, ",
        html.Strong(span_label(content.clock[0], content.clock[-1])),
        f", {int(100 * coverage.shares.mean())}% complete.",
    ]


def _actions(shown: Shown, request: Settings) -> html.Div:
    title = field("Name", dcc.Input(id=ids.TITLE, value=shown.title, maxLength=200), kind="inline")
    if shown.draft:
        buttons = [title, _button("Discard", "discard"), _button("Save", "save", "primary")]
        return html.Div(buttons, className="actions")
    address = dash.get_relative_path(f"/api/datasets/{request['data']}/table.csv")
    actions: list[Any] = [html.A("Download", href=address, download="", className="button")]
    if isinstance(shown.content, Dataset):
        actions.insert(0, html.Div(_topology(shown.content, request["data"]), className="stores"))
    if shown.recipe and callers.current.get().may_store:
        warning = html.P(f"Delete {shown.title}, with its stored files? This cannot be undone.")
        actions += [
            _file_button("Append", "append") if isinstance(shown.content, Dataset) else None,
            popover("Rename", [title, _button("Save the name", "rename", "primary")], "as-button"),
            popover(
                "Delete", [warning, _button("Delete for good", "delete", "danger")], "as-button"
            ),
        ]
    return html.Div(actions, className="actions")


def _topology(dataset: Dataset, dataset_id: str) -> html.Details:
    given = topology.stored(dataset_id)
    label, notes = "Nodes and edges", topology.graph_of(dataset.sensors, given).notes
    if given:
        label = f"{count_label(len(given.nodes), 'node')}, {count_label(len(given.edges), 'edge')}"
    about = (
        "For the Network page. A nodes file has id, and x and y or lon and lat. An edges file has "
        "source, target and, if you like, open. An id is a sensor's name."
    )
    buttons = [
        _file_button("Attach files", "topology"),
        _button("Remove", "detach") if given else None,
    ]
    parts = [html.P(about), *(html.P(note, className="problem") for note in notes)]
    return popover(label, [*parts, html.Div(buttons, className="actions")], "as-button")


def _maps(dataset: Dataset, query: Query) -> html.Div:
    names = dataset.names
    moving = [
        name for name, one in zip(names, dataset.statistics, strict=True) if one.min != one.max
    ]
    sensor = query["sensor"] if query.get("sensor") in names else (moving or names)[0]
    picker = menu(ids.SENSOR, {name: name for name in names}, sensor)
    coverage = card(
        "Coverage",
        graph(ids.COVERAGE),
        how_to_read="A row is a sensor and a column is a day. Orange marks missing readings: a "
        "stripe down is an outage, one across is a dead sensor. Click a row to see it by hour.",
    )
    heatmap = card(
        html.Label("By day and hour", htmlFor=ids.SENSOR),
        [graph(ids.HEATMAP), dcc.Store(id=ids.SENSOR_IN_URL)],
        tools=[html.Div(picker, className="card-menu")],
        how_to_read="A column is a day, from midnight up to midnight, and color is the reading. "
        "Schedules show as bands across, odd days as stripes down. Gaps are blank.",
    )
    return html.Div([coverage, heatmap], className="pair")


def _reading(shown: Shown, content: Dataset | Table) -> list[Any]:
    if shown.recipe is None or not callers.current.get().may_store:
        hint = "To correct or keep a log of your own, add its files above." * _may_upload()
        return [_notes(content.notes), html.P(hint, className="quiet")]
    names = ", ".join(file.name for file in shown.recipe.files[-5:])
    files = f"Read from {count_label(len(shown.recipe.files), 'file')}: {names}."
    dataset = content if isinstance(content, Dataset) else None
    keep = None if shown.draft else _button("Save corrections", "save")
    return [
        _notes((files, *content.notes)),
        options_form(shown.recipe.options, dataset),
        html.Div([_button("Preview corrections", "preview"), keep], className="actions"),
    ]


def _notes(notes: tuple[str, ...]) -> html.Ul:
    return html.Ul([html.Li(note) for note in notes], className="notes", tabIndex=0)


def _refusal(shown: Shown, error: ReadError) -> html.Div:
    assert shown.recipe is not None
    asks = isinstance(error, AmbiguousError)
    answers = [
        html.Button(one.label, id=ids.answer(one.value), className="button primary")
        for one in (error.choices if isinstance(error, AmbiguousError) else ())
    ]
    form = [options_form(shown.recipe.options, None), _button("Read again", "preview")]
    parts = [
        html.H1("One choice is open" if asks else "This could not be read"),
        html.P(str(error)),
        html.Div(answers, className="actions"),
        html.Details([html.Summary("Reading options"), *form], className="refusal-options"),
        _button("Discard", "discard"),
    ]
    return html.Div(parts, className="notice refusal", role="alert")
