"""Files in and out over plain HTTP. Both ways are streamed, so memory stays flat."""

import re
import sys
from collections.abc import Iterable
from dataclasses import asdict, replace
from urllib.parse import quote

import flask

from components.printed.points import mapping_csv
from components.spreadsheet import dataset_csv, table_csv
from ingest import LimitError
from web import access
from web.hosting import hosting
from workspace import callers, datasets, originals, points, visitors
from workspace.errors import REFUSALS, WorkspaceError

files = flask.Blueprint("files", __name__)


@files.post("/api/uploads")
def upload() -> flask.Response:
    """The body is the file itself, and `?name=` is what its owner calls it."""
    request, key = flask.request, ""
    request.max_content_length = sys.maxsize  # Files have a limit of their own.
    name = request.args.get("name", "").strip()[:255] or "upload"
    try:
        if hosting().demo:
            originals.check_size(name, request.content_length or 0)
            if not (caller := callers.current.get()).visitor:
                key = visitors.admit()
                callers.current.set(replace(caller, visitor=visitors.name_for(key)))
            visitors.check_room()
        kept = originals.keep_stream(request.stream, name, request.content_length)
        response = flask.make_response(asdict(kept), 201)
    except (LimitError, WorkspaceError) as error:
        status = 413 if isinstance(error, LimitError) else 507
        response = flask.make_response({"error": str(error)}, status)
    if key:
        access.set_cookie(response, access.VISITOR_COOKIE, key, visitors.lifetime_seconds())
    return response


@files.get("/api/datasets/<dataset_id>/table.csv")
def cleaned_table(dataset_id: str) -> flask.Response | tuple[dict[str, str], int]:
    try:
        entry = _entry(dataset_id)
        content = (
            dataset_csv(datasets.load(entry.id))
            if entry.has_time
            else table_csv(datasets.load_table(entry.id))
        )
    except REFUSALS as error:
        return {"error": str(error)}, 404
    return attachment(content, f"{entry.title} cleaned.csv", "text/csv")


@files.get("/api/datasets/<dataset_id>/points.csv")
def point_mapping(dataset_id: str) -> flask.Response | tuple[dict[str, str], int]:
    try:
        entry = _entry(dataset_id)
        units = [sensor.unit for sensor in datasets.load(entry.id).sensors]
        content = mapping_csv(points.stored(entry.id), units)
    except REFUSALS as error:
        return {"error": str(error)}, 404
    return attachment(content, f"{entry.title} points.csv", "text/csv")


def _entry(dataset_id: str) -> datasets.Entry:
    opened = flask.current_app.config[datasets.OPENED_FILES]
    return datasets.find(dataset_id, datasets.entries(opened))


def attachment(content: str | Iterable[bytes], name: str, media_type: str) -> flask.Response:
    """A download whose name, which may be a user's, can be neither a path nor a header."""
    safe = re.sub(r"[^\w .()-]", "_", name).lstrip(". ")
    disposition = f"attachment; filename*=UTF-8''{quote(safe)}"
    return flask.Response(
        content, mimetype=media_type, headers={"Content-Disposition": disposition}
    )
