"""The `offbeat` command. Each command imports what it needs, so that the others start fast."""

import io
import os
import sys
from importlib.metadata import version
from pathlib import Path
from typing import Annotated, Literal

import typer

from components.printed.text import as_json, one_line
from ingest import read
from workspace.errors import REFUSALS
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
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]


@commands.command()
def serve(
    files: Annotated[list[Path] | None, typer.Argument(help="Sensor logs to open.")] = None,
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 8050,
    browser: Annotated[bool, typer.Option(help="Open the app in a browser.")] = True,
) -> None:
    """Serve the app, on the files given or on what the workspace holds."""
    from workspace import datasets

    opened = []
    if files:
        title = files[0].name + f" and {len(files) - 1} more" * (len(files) > 1)
        opened.append(datasets.open_for_viewing(read(files), title))

    import app

    app.serve(opened, host, port, browser=browser)


@commands.command()
def inspect(files: Files, json: Json = False) -> None:
    """Show what is read from the files: times, sensors, and what was cleaned."""
    from components.printed.dataset import dataset_json, dataset_text

    dataset = read(files)
    print(as_json(dataset_json(dataset)) if json else dataset_text(dataset))


@commands.command()
def behavior(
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
    result = analyze(read(files), settings)
    print(as_json(behavior_json(result)) if json else behavior_text(result))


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
