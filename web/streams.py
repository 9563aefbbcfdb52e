"""The records API, and the changes that the Stream page polls."""

from typing import Any

import flask

from components.printed.text import as_json
from ingest.live.messages import parse_records
from workspace.errors import WorkspaceError
from workspace.streams import definitions, hub, reports
from workspace.streams.running import NoSuchStreamError

_MOST_LISTED = 10_000

streams = flask.Blueprint("streams", __name__, url_prefix="/api/streams")


@streams.post("/<name>/records")
def take_records(name: str) -> flask.Response:
    """What the reply counts as accepted is on the disk."""
    batch = parse_records(flask.request.get_data())
    if not definitions.is_name(name):
        return _json({"error": definitions.NAME_RULE}, 400)
    accepted, repeated, refused = 0, 0, batch.refusals
    if batch.messages:
        stream = hub().stream(name, create=True)
        if stream.definition.kind != "http":
            return _json({"error": f"The stream {name} has a source of its own."}, 409)
        receipt = stream.take(batch)
        accepted, repeated, refused = receipt.accepted, receipt.repeated, receipt.refused
    listed = [refusal._asdict() for refusal in refused]
    status = 400 if refused and not accepted + repeated else 200
    return _json({"accepted": accepted, "repeated": repeated, "refused": listed}, status)


@streams.get("/<name>/records")
def latest_records(name: str) -> flask.Response:
    count = min(max(flask.request.args.get("last", 100, type=int), 0), _MOST_LISTED)
    return _json({"records": reports.records(hub().stream(name), count)})


@streams.get("/<name>")
def stream_status(name: str) -> flask.Response:
    stream = hub().stream(name)
    return _json({**reports.status(stream), "alarms": reports.alarms(stream)})


@streams.get("/<name>/changes")
def stream_changes(name: str) -> flask.Response:
    return _json(reports.changes(hub().stream(name), flask.request.args.get("since", "")))


@streams.errorhandler(WorkspaceError)
def refuse(error: WorkspaceError) -> flask.Response:
    return _json({"error": str(error)}, 404 if isinstance(error, NoSuchStreamError) else 503)


def _json(content: dict[str, Any], status: int = 200) -> flask.Response:
    return flask.Response(as_json(content), status, mimetype="application/json")
