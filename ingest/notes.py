"""The report of what was detected and done."""

from collections.abc import Sequence

NAMES_SHOWN = 3


class Notes:
    """Collects sentences. The same thing done to many sensors or files becomes one sentence."""

    def __init__(self) -> None:
        self._subjects: dict[str, dict[str, int]] = {}

    def add(self, sentence: str, subject: str = "", count: int = 0) -> None:
        """In `sentence`, {names} stands for all its subjects and {count} for their summed count."""
        subjects = self._subjects.setdefault(sentence, {})
        subjects[subject] = subjects.get(subject, 0) + int(count)

    def sentences(self) -> tuple[str, ...]:
        return tuple(
            sentence.replace("{count}", f"{sum(subjects.values()):,}").replace(
                "{names}", listing(list(subjects))
            )
            for sentence, subjects in self._subjects.items()
        )


def listing(names: Sequence[str]) -> str:
    if len(names) > NAMES_SHOWN + 1:
        return f"{', '.join(names[:NAMES_SHOWN])} and {len(names) - NAMES_SHOWN} more"
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))


def duration(seconds: int) -> str:
    for size, word in ((86400, "day"), (3600, "hour"), (60, "minute"), (1, "second")):
        if seconds % size == 0:
            return f"{seconds // size} {word}{'' if seconds == size else 's'}"
    raise ValueError(f"{seconds} is not a whole number of seconds")
