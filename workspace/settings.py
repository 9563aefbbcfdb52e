"""Settings that come as text, from a flag, a link or the environment."""

import os
import re

from workspace.errors import WorkspaceError

# The key in the server's configuration that says how it is hosted.
HOSTING = "OFFBEAT_HOSTING"

_SECONDS_IN = {"week": 604_800, "day": 86_400, "h": 3_600, "min": 60, "s": 1}
_SPELLINGS = {
    "week": ("w", "week", "weeks"),
    "day": ("d", "day", "days"),
    "h": ("h", "hr", "hour", "hours"),
    "min": ("m", "min", "mins", "minute", "minutes"),
    "s": ("", "s", "sec", "second", "seconds"),
}
_LONGEST_SECONDS = 366 * 86_400


def parse_duration(text: str) -> int:
    """Seconds in `15min`, `1.5 h`, `day` or `2 weeks`. A bare number is seconds."""
    match = re.fullmatch(r"(\d+(?:\.\d+)?)?\s*([a-z]*)", text.strip().lower())
    if match and match[0]:
        for unit, spellings in _SPELLINGS.items():
            seconds = float(match[1] or 1) * _SECONDS_IN[unit]
            if match[2] in spellings and 1 <= seconds <= _LONGEST_SECONDS:
                return round(seconds)
    raise WorkspaceError(
        f"{text!r} is not a length of time from a second to a year. "
        "Write it like 15min, 1h, day or week."
    )


def format_duration(seconds: int) -> str:
    """The length in its largest whole unit, in a form that `parse_duration` reads."""
    unit = next(unit for unit, size in _SECONDS_IN.items() if seconds % size == 0)
    count = seconds // _SECONDS_IN[unit]
    plural = "s" if count > 1 and unit in ("week", "day") else ""
    return f"{count} {unit}{plural}"


def positive_setting(variable: str, default: int) -> int:
    """A whole number from the environment."""
    text = os.environ.get(variable, "").strip()
    if not text:
        return default
    if not text.isdecimal() or int(text) < 1:
        raise WorkspaceError(f"{variable} must be a whole number above 0, not {text!r}.")
    return int(text)


def is_demo() -> bool:
    return os.environ.get("OFFBEAT_DEMO", "").strip().lower() not in ("", "0", "false", "no")


def broker() -> str:
    return os.environ.get("OFFBEAT_BROKER", "").strip()
