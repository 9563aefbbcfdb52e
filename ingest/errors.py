"""The ways in which a read is refused. Each message is one line, meant for the user."""

from dataclasses import dataclass
from typing import Any


class ReadError(ValueError):
    """A file cannot be read. The message names the file and the cause."""


class NoTimeError(ReadError):
    """The file is a table with no dates or times. `read_table` reads it."""


class NotATableError(ReadError):
    """The file is empty, or is something other than a table."""


class LimitError(ReadError):
    """The input is larger than `Limits` allows."""


@dataclass(frozen=True)
class Choice:
    """A value for a field of `ReadOptions`, and what it would mean for the file at hand."""

    value: str
    label: str


class AmbiguousError(ReadError):
    """The file has several fair readings. `option` is the `ReadOptions` field that picks one."""

    def __init__(self, message: str, option: str, choices: tuple[Choice, ...]) -> None:
        super().__init__(message)
        self.option = option
        self.choices = choices

    def __reduce__(self) -> tuple[Any, ...]:
        # Lets the error cross from a background job's process.
        return type(self), (str(self), self.option, self.choices)
