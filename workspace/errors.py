"""The errors whose message is meant for the user."""

from analytics.errors import AnalysisError
from ingest import ReadError


class WorkspaceError(Exception):
    """Something cannot be found, stored or set as asked. The message is one line, for the user."""


REFUSALS = (AnalysisError, ReadError, WorkspaceError)
