"""The `offbeat` command."""

import io
import os
import sys
from importlib.metadata import version

import typer

from commands import analyses, data, serving, streams
from components.printed.text import one_line
from ingest import AmbiguousError
from workspace.errors import REFUSALS

_REFUSED = 2

commands = typer.Typer(
    help="See which days and sensors are off their usual rhythm, and why. "
    "With no command, `offbeat [FILE...]` serves the app.",
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for _command in (
    serving.serve,
    serving.worker,
    data.inspect,
    data.points,
    data.import_files,
    analyses.findings,
    analyses.behavior,
    analyses.network,
    analyses.radii,
    analyses.markov,
    streams.stream,
    streams.feed,
):
    commands.command(_command.__name__.removesuffix("_files"))(_command)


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
