"""What each stream is and where it comes from, as kept in the catalog."""

import json
import re
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, Literal

from analytics.stream import MonitorSettings
from ingest.live.mqtt import check_broker
from ingest.live.scripts import Per
from workspace.database import transaction
from workspace.errors import WorkspaceError

_MOST_STREAMS = 32
NAME_RULE = "A stream's name has up to 64 letters, digits, spaces, dots, dashes or underscores."


@dataclass(frozen=True)
class Definition:
    """Attributes:
    source: a replay's dataset id, a CSV file's path or a broker's URL. Never shown in a page.
    features: those in use, or for days the sensors. None: all that come while warming up.
    keep, keep_seconds: how many records are stored, and for how long.
    stale_seconds: the silence that is warned of. None: judged from the stream's own pace.
    options: `ReadOptions` as JSON, for a CSV file.
    """

    name: str
    kind: Literal["http", "csv", "mqtt", "replay"] = "http"
    title: str = ""
    source: str = ""
    topic: str = ""
    per: Per = "step"
    features: tuple[str, ...] | None = None
    settings: MonitorSettings = field(default_factory=MonitorSettings)
    keep: int = 100_000
    keep_seconds: int | None = None
    stale_seconds: int | None = None
    webhook: str = ""
    options: dict[str, Any] = field(default_factory=dict)

    @property
    def dataset_id(self) -> str:
        return self.source if self.kind == "replay" else ""


DEMO = Definition("assembly-line", "replay", "Assembly line (simulated)", keep=3_000)


def stored() -> dict[str, Definition]:
    """By name. The demo is always there."""
    with transaction() as database:
        rows = database.execute("SELECT definition FROM streams ORDER BY name").fetchall()
    found = [_from_json(json.loads(text)) for (text,) in rows]
    return {one.name: one for one in (DEMO, *found)}


def is_name(text: str) -> bool:
    return bool(re.fullmatch(r"\w[\w .-]{0,63}", text))


def check(new: Definition, old: Definition | None) -> None:
    """Refuse a feed that could not run, or that would mix two kinds of records."""
    if old and (old.kind, old.per) != (new.kind, new.per):
        raise WorkspaceError(f"{old.name} holds records of another kind. Remove it first.")
    if new.per == "day" and new.kind not in ("csv", "replay"):
        raise WorkspaceError("A record a day is for logs. Give one with --csv.")
    if new.kind == "csv" and not Path(new.source).parent.is_dir():
        raise WorkspaceError(f"There is no folder {Path(new.source).parent}.")
    if new.kind == "mqtt":
        check_broker(new.source)
        if not new.topic:
            raise WorkspaceError("Give the topic to subscribe to with --topic.")
    if new.webhook and not re.fullmatch(r"https?://[^\s/@]+(/[!-~]*)?", new.webhook):
        raise WorkspaceError("The webhook must be an http or https URL, with no user name.")


def save(definition: Definition) -> None:
    if not is_name(definition.name):
        raise WorkspaceError(NAME_RULE)
    with transaction(write=True) as database:
        row = (definition.name, json.dumps(asdict(definition)))
        database.execute("INSERT OR REPLACE INTO streams VALUES (?, ?)", row)
        if database.execute("SELECT count(*) FROM streams").fetchone()[0] > _MOST_STREAMS:
            raise WorkspaceError(f"There are {_MOST_STREAMS} streams already. Remove one first.")


def remove(name: str) -> None:
    with transaction(write=True) as database:
        database.execute("DELETE FROM streams WHERE name = ?", (name,))


def _from_json(plain: dict[str, Any]) -> Definition:
    features = plain["features"] and tuple(plain["features"])
    settings = MonitorSettings(**plain["settings"])
    return Definition(**{**plain, "features": features, "settings": settings})
