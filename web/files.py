"""Files in and out over plain HTTP. Both ways are streamed, so memory stays flat."""

import re
from collections.abc import Iterable
from dataclasses import asdict
from urllib.parse import quote

import flask

from components.spreadsheet import dataset_csv, table_csv
from ingest import LimitError
from workspace import datasets, originals
from workspace.errors import REFUSALS, WorkspaceError

files = flask.Blueprint("files", __name__)


@files.post("/api/uploads")
def upload() -> tuple[dict[str, str], int]:
    """The body is the file itself, and `?name=` is what its owner calls it."""
    request = flask.request
    name = request.args.get("name", "").strip()[:255] or "upload"
    try:
        return asdict(originals.keep_stream(request.stream, name, request.content_length)), 201
    except LimitError as error:
        return {"error": str(error)}, 413
    except WorkspaceError as error:
        return {"error": str(error)}, 507


@files.get("/api/datasets/<dataset_id>/table.csv")
def cleaned_table(dataset_id: str) -> flask.Response | tuple[dict[str, str], int]:
    try:
        opened = flask.current_app.config[datasets.OPENED_FILES]
        entry = datasets.find(dataset_id, datasets.entries(opened))
        content = (
            dataset_csv(datasets.load(entry.id))
            if entry.has_time
            else table_csv(datasets.load_table(entry.id))
        )
    except REFUSALS as error:
        return {"error": str(error)}, 404
    return attachment(content, f"{entry.title} cleaned.csv", "text/csv")


def attachment(content: str | Iterable[bytes], name: str, media_type: str) -> flask.Response:
    """A download whose name, which may be a user's, can be neither a path nor a header."""
    safe = re.sub(r"[^\w .()-]", "_", name).lstrip(". ")
    disposition = f"attachment; filename*=UTF-8''{quote(safe)}"
    return flask.Response(
        content, mimetype=media_type, headers={"Content-Disposition": disposition}
    )
