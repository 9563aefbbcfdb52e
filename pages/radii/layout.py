"""The Radii page's layout."""

from typing import Any

from dash import dcc, html

from components import shell
from components.charts import graph
from components.radii import sentences
from components.widgets import card, choice, field, menu, notes_list, popover
from pages.framing import Content, Query, one_of, setting_id
from pages.gate import Settings
from pages.radii import ids, method
from workspace import datasets
from workspace.datasets import Entry
from workspace.radii import Projection, groupings_of


def build(entry: Entry, query: Query) -> Content:
    request = method.request_for(entry, query)
    main = [
        dcc.Store(id=ids.DRAFT),
        html.Div(id=ids.BODY, className="stack"),
        method.GATE.layout("Shrinking the circles", request),
    ]
    tools: list[Any] = [popover("Method", _method_fields(entry, request), "settings")]
    if entry.has_time:
        tools.insert(0, choice(setting_id("items"), method.ITEMS, request["items"]))
    if request["days"]:
        rest = {name: query[name] for name in query.keys() - {"days", "from", "to"}}
        everything = shell.link_to(shell.RADII, **rest)
        tools.insert(0, dcc.Link("Chosen days only ✕", href=everything, className="chip"))
    return Content(html.Div(main, className="radii"), tools)


def body(found: Projection, request: Settings, query: Query) -> list[Any]:
    notes = found.items.notes
    side = [
        card(
            "Other maps of the same",
            html.Div(id=ids.CLASSICS, className="classics"),
            how_to_read="A larger dot is placed worse: by squared cosine in PCA and kernel PCA, by "
            "stress per point in MDS. Neither is a distance. The total is what each map's own "
            "radii would add up to.",
        ),
        _totals(found),
        card("Provably apart", html.Div(id=ids.APART), kind="apart"),
    ]
    sampled = [html.P(note, className="quiet") for note in notes if "random sample" in note]
    return [
        dcc.Store(id=ids.VIEW_IN_URL),
        html.Div([html.H1(sentences.headline(found)), notes_list(notes)], className="headline"),
        *sampled,
        html.Div(
            [_map(found, request, query), html.Div(side, className="side")], className="views"
        ),
    ]


def _method_fields(entry: Entry, request: Settings) -> list[Any]:
    def setting(label: str, name: str, options: dict[str, str]) -> html.Div:
        control = choice if len(options) == 2 else menu
        return field(label, control(setting_id(name), options, request[name]))

    metrics = method.LOG_METRICS if entry.has_time else method.TABLE_METRICS
    fields = [setting("Distance", "metric", metrics), setting("Values", "scale", method.SCALES)]
    if not entry.has_time:
        table = datasets.load_table(entry.id)
        columns = {name: name for name in (*table.text, *table.names)}
        labels = menu(setting_id("label"), columns, request["label"] or None, clearable=True)
        fields.append(field("Label column", labels))
    return [
        *fields,
        setting("Search", "algorithm", method.ALGORITHMS),
        setting("Solver for the radii", "solver", method.SOLVERS),
        setting("Seed", "seed", method.SEEDS),
    ]


def _map(found: Projection, request: Settings, query: Query) -> html.Section:
    colorings = {name: name for name in groupings_of(request["data"], found.items)}
    color = one_of(colorings, query.get("color")) if colorings else None
    names = dict(zip(found.items.names, sentences.names_of(found.items), strict=True))
    followed = query.get("day" if found.items.noun == "day" else "sensor")
    wanted = (query.get("first") or followed, query.get("second"))
    first, second = (
        one_of(names, name, found.items.names[default])
        for name, default in zip(wanted, sentences.first_pair(found), strict=True)
    )
    pair = [
        field("From", menu(ids.FIRST, names, first), kind="inline"),
        field("to", menu(ids.SECOND, names, second), kind="inline"),
    ]
    coloring = field("Color", menu(ids.COLOR, colorings, color), kind="inline")
    return card(
        f"Which {found.items.noun}s are alike?",
        [
            graph(ids.MAP),
            html.P(sentences.totals(found), className="quiet totals"),
            html.Div(pair, className="pair"),
            html.Div(id=ids.PAIR, className="facts", role="status"),
        ],
        tools=[html.Div(coloring, hidden=not colorings, className="coloring")],
        how_to_read="Items that are alike lie close together. The true distance between two of "
        "them differs from the drawn one by no more than their two radii, so a small, dark circle "
        "can be trusted. Click two points to check. The gap is how much of the total a perfect "
        "search might still save; the proved bound is cautious.",
        kind="map",
    )


def _totals(found: Projection) -> html.Section:
    counts = {str(n + 1): f"{n + 1}-D" for n in range(len(found.scree.maps))} if found.scree else {}
    download = [
        field("Dimensions", menu(ids.DIMENSIONS, counts or {"2": "2-D"}, "2"), kind="unlabelled"),
        html.Button("Points", id=ids.SAVE, className="link-button", title="Points and radii"),
        dcc.Download(id=ids.DOWNLOAD),
    ]
    return card(
        "Total radius",
        html.Div(id=ids.TOTALS, className="totals-charts"),
        tools=download,
        how_to_read="More dimensions need smaller radii. Past the suggested number they gain "
        "little. Points downloads the coordinates and radii in the chosen number. After "
        "Metropolis-Hastings, the second chart follows the chain.",
    )
