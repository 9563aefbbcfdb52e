"""Findings as downloads."""

import flask

from analytics.findings import DEFAULT_SENSITIVITY, Assessment
from components.findings.records import findings_csv
from components.findings.report import findings_html
from web.files import attachment
from workspace import datasets, findings
from workspace.errors import REFUSALS

exports = flask.Blueprint("exports", __name__)


@exports.get("/api/datasets/<dataset_id>/findings.<any(csv, html):form>")
def export_findings(dataset_id: str, form: str) -> flask.Response | tuple[dict[str, str], int]:
    """Only what a job has computed, so that a download never does heavy work."""
    sensitivity = flask.request.args.get("sensitivity", DEFAULT_SENSITIVITY, type=int)
    try:
        opened = flask.current_app.config[datasets.OPENED_FILES]
        entry = datasets.find(dataset_id, datasets.entries(opened))
        assessment = findings.cached(entry.id)
        if not isinstance(assessment, Assessment):
            return {"error": str(assessment or "Open the Findings page first.")}, 409
        review = findings.stored_review(entry.id, assessment, min(max(sensitivity, 1), 5))
    except REFUSALS as error:
        return {"error": str(error)}, 404
    content = findings_csv(review) if form == "csv" else findings_html(review, entry.title)
    return attachment(content, f"{entry.title} findings.{form}", f"text/{form}")
