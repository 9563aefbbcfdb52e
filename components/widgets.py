"""Cards, fields and notices that every page is built from."""

from collections.abc import Mapping, Sequence
from typing import Any

from dash import dcc, html

from analytics.periods import LeftOutPeriod, LeftOutSensor
from components.words import count_label, left_out_lines, period_noun


def card(
    title: Any, body: Any, *, tools: Sequence[Any] = (), how_to_read: str = "", kind: str = ""
) -> html.Section:
    explanation = [popover("How to read this", html.P(how_to_read), "help")] if how_to_read else []
    ending = html.Div([*explanation, saver()], className="card-end")
    head = html.Div([html.H2(title), *tools, ending], className="card-head")
    return html.Section([head, html.Div(body, className="card-body")], className=f"card {kind}")


def marked_button(label: str, kind: str, value: str, style: str = "button") -> html.Button:
    """A button that a file in `assets/` finds by its `data-<kind>`, and acts on."""
    marked: dict[str, Any] = {f"data-{kind}": value}
    return html.Button(label, className=style, **marked)


def saver() -> html.Details:
    """Downloads the charts of the card that it is in. `assets/downloads.js` does the work."""
    buttons = [marked_button("Image", "save", "png"), marked_button("Data as CSV", "save", "csv")]
    return popover("Download", buttons, "saver")


def canvas(name: str, label: str) -> html.Div:
    """A view that a file in `assets/` draws."""
    named: dict[str, Any] = {"role": "img", "aria-label": label}
    return html.Div(html.Canvas(**named), className=f"canvas {name}")


def popover(label: str, content: Any, kind: str = "", summary_id: str = "") -> html.Details:
    """Folded away until asked for, and then laid over the page so that nothing moves."""
    named: dict[str, Any] = {"id": summary_id} if summary_id else {}
    return html.Details(
        [html.Summary(label, title=label, **named), html.Div(content, className="popover-panel")],
        className=f"popover {kind}",
    )


def field(label: str, control: Any, *, readout: Any = None, kind: str = "") -> html.Div:
    """A control under its label. `readout` shows the present value beside the label."""
    head = html.Div([html.Span(label, className="field-label"), readout], className="field-head")
    named: dict[str, Any] = {"role": "group", "aria-label": label}
    return html.Div([head, control], className=f"field {kind}", **named)


def choice(
    component_id: Any, options: Mapping[str, str], value: str | None, kind: str = "segments"
) -> dcc.RadioItems:
    """Radio buttons drawn as `segments`, `tabs` or `chips`."""
    return dcc.RadioItems(
        id=component_id,
        options=options_of(options),
        value=value,
        inline=True,
        className=f"choice {kind}",
    )


def menu(
    component_id: Any, options: Mapping[str, str], value: Any, **settings: Any
) -> dcc.Dropdown:
    return dcc.Dropdown(
        id=component_id,
        options=options_of(options),
        value=value,
        maxHeight=360,
        **{"clearable": False, "searchable": len(options) > 12, **settings},
    )


def range_slider(
    label: str, component_id: str, labels: list[str], value: Sequence[int], extra: Any = None
) -> html.Div:
    """A range over the positions of `labels`. The page calls `follow_slider` for its readout."""
    slider = dcc.RangeSlider(
        id=component_id,
        min=0,
        max=len(labels) - 1,
        step=1,
        value=list(value),
        marks=None,
        allow_direct_input=False,
    )
    readout = html.Span([html.Span(id=readout_of(component_id)), extra], className="readout")
    names = dcc.Store(id=labels_of(component_id), data=labels)
    return field(label, html.Div([slider, names]), readout=readout)


def labels_of(slider: str) -> str:
    return f"{slider}-labels"


def readout_of(slider: str) -> str:
    return f"{slider}-readout"


def options_of(labels: Mapping[str, str]) -> Any:
    # A list, since a browser would reorder the keys of an object that look like numbers.
    return [{"value": value, "label": label} for value, label in labels.items()]


def notice(title: str, message: Any, *actions: Any) -> html.Div:
    """Fills the place of a result that is missing, and says what to do next."""
    return html.Div([html.H2(title), html.P(message), *actions], className="notice", role="alert")


def notes_list(notes: Sequence[str]) -> html.Details | None:
    items = html.Ul([html.Li(note) for note in notes])
    return popover(count_label(len(notes), "note"), items, "list") if notes else None


def left_out_list(
    periods: Sequence[LeftOutPeriod], sensors: Sequence[LeftOutSensor], period_seconds: int
) -> html.Details | None:
    counts = {period_noun(period_seconds): len(periods), "sensor": len(sensors)}
    label = ", ".join(count_label(count, noun) for noun, count in counts.items() if count)
    lines = left_out_lines(periods, sensors, period_seconds)
    items = html.Ul([html.Li([html.Strong(what), f": {why}"]) for what, why in lines])
    return popover(f"Left out: {label}", items, "list") if lines else None


def table(header: Sequence[Any], rows: Sequence[Sequence[Any]]) -> html.Table:
    """A small table whose first column names its rows."""
    head = html.Thead(html.Tr([html.Th(cell, scope="col") for cell in header]))
    body = [
        html.Tr([html.Th(row[0], scope="row"), *(html.Td(cell) for cell in row[1:])])
        for row in rows
    ]
    return html.Table([head, html.Tbody(body)], className="table")
