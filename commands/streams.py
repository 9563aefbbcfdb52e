"""The commands for streams."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

from commands.shared import (
    Json,
    read_log,
    reading,
)
from components.printed.text import as_json, one_line
from ingest import NoTimeError, ReadOptions, read_table
from ingest.live.scripts import Per
from workspace.errors import WorkspaceError
from workspace.settings import parse_duration

_PER = typer.Option(help="What one record of a log is.")
_FORGETTING = typer.Option(help="The weight left to the past after each record; 1 keeps all.")
_WARM_UP = typer.Option(min=10, help="How many records are taken as usual before any is judged.")


@reading
def stream(
    options: ReadOptions,
    file: Annotated[Path, typer.Argument(help="A sensor log or a table.")],
    per: Annotated[Per, _PER] = "step",
    forgetting: Annotated[float, _FORGETTING] = 1.0,
    standardize: Annotated[bool, typer.Option(help="Give each feature the same spread.")] = True,
    warm_up: Annotated[int | None, _WARM_UP] = None,
    json: Json = False,
) -> None:
    """Replay the rows in order through the live analysis, and list its alarms."""
    from analytics.stream import MonitorSettings
    from components.printed.stream import stream_json, stream_text
    from ingest.live import scripts
    from workspace.streams.offline import play

    settings = MonitorSettings(forgetting, standardize, warm_up=warm_up)
    try:
        script = scripts.of_log(read_log([file], options), per)
    except NoTimeError:
        if per == "day":
            raise
        script = scripts.of_table(read_table(file, options), left_out=options.sensors)
    played = play(script, per, settings)
    print(as_json(stream_json(played)) if json else stream_text(played))


@reading
def feed(
    options: ReadOptions,
    name: Annotated[str | None, typer.Argument(help="Without one, the streams are listed.")] = None,
    csv: Annotated[Path | None, typer.Option(help="Follow this growing file.")] = None,
    mqtt: Annotated[str | None, typer.Option(help="Such as mqtt://HOST:1883.")] = None,
    topic: Annotated[str | None, typer.Option(help="The MQTT topic; wildcards work.")] = None,
    per: Annotated[Per | None, _PER] = None,
    feature: Annotated[list[str] | None, typer.Option(help="To use. May be repeated.")] = None,
    forgetting: Annotated[float | None, _FORGETTING] = None,
    warm_up: Annotated[int | None, _WARM_UP] = None,
    keep: Annotated[int | None, typer.Option(min=100, help="How many records to store.")] = None,
    keep_for: Annotated[str | None, typer.Option(help="And for how long: 30day.")] = None,
    stale_after: Annotated[str | None, typer.Option(help="Warn after this silence.")] = None,
    webhook: Annotated[str | None, typer.Option(help="A URL to post alarms to.")] = None,
    remove: Annotated[bool, typer.Option("--remove", help="With all its records.")] = False,
) -> None:
    """Set up or change a live stream. A running server picks the change up by itself."""
    from components.printed.stream import feeds_text
    from workspace.streams import Definition, definitions, hub

    stored = definitions.stored()
    if name is None:
        print(feeds_text(stored.values()))
        return
    if remove:
        hub().remove(name)
        print(one_line(f"Removed {name}."))
        return
    if csv and mqtt:
        raise WorkspaceError("A stream has one source. Give --csv or --mqtt.")
    old = stored.get(name, Definition(name))
    settings = replace(old.settings, **_given(forgetting=forgetting, warm_up=warm_up))
    changes = _given(
        kind="csv" if csv else "mqtt" if mqtt else None,
        source=str(csv.absolute()) if csv else mqtt,
        topic=topic,
        per=per,
        features=tuple(feature) if feature else None,
        keep=keep,
        keep_seconds=parse_duration(keep_for) if keep_for else None,
        stale_seconds=parse_duration(stale_after) if stale_after else None,
        webhook=webhook,
    )
    new = replace(old, **changes, settings=settings, options=old.options | options.to_json())
    definitions.check(new, stored.get(name))
    definitions.save(new)
    print(feeds_text([new]))


def _given(**values: Any) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value is not None}
